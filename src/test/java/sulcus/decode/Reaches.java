package sulcus.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.KernelFilter;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Samples;
import sulcus.signal.TimeAxis;

/**
 * Random signals at 100 Hz, with a target that some inputs' latest samples give by a known rule.
 */
final class Reaches {
  private Reaches() {}

  static List<Channel> channels(int count) {
    return IntStream.range(0, count).mapToObj(c -> Channel.of("E" + c, ChannelType.EEG)).toList();
  }

  static Matrix gaussian(int rows, int columns, Random random) {
    return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
  }

  /** Trials of different lengths; {@code weights} is lags × inputs, the oldest lag first. */
  static List<MovementTrial> trials(
      int count,
      int channels,
      UnaryOperator<Matrix> inputs,
      Matrix weights,
      double noise,
      Random random) {
    List<MovementTrial> trials = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int length = 40 + random.nextInt(20);
      Matrix signals = gaussian(channels, length, random);
      for (int c = 0; c < channels; c++) {
        for (int t = 1; t < length; t++) {
          signals.set(c, t, signals.get(c, t) + 0.6 * signals.get(c, t - 1) + 0.5);
        }
      }
      Matrix terms = weights.times(inputs.apply(signals));
      int lags = weights.rows();
      trials.add(
          new MovementTrial(
              "t" + i,
              new TimeAxis(0, 100, length),
              Samples.of(signals),
              Matrix.of(
                  1,
                  length,
                  (k, t) ->
                      t < lags - 1
                          ? Double.NaN
                          : 7
                              + noise * random.nextGaussian()
                              + IntStream.range(0, lags)
                                  .mapToDouble(j -> terms.get(j, t - lags + 1 + j))
                                  .sum())));
    }
    return trials;
  }

  /**
   * The design written out: a row for each known target, with the lags' inputs and then the target.
   */
  static Matrix design(List<MovementTrial> trials, UnaryOperator<Matrix> inputs, int lags) {
    List<double[]> rows = new ArrayList<>();
    for (MovementTrial trial : trials) {
      Matrix own = inputs.apply(trial.signals().readAll());
      for (int t = lags - 1; t < own.columns(); t++) {
        if (Double.isFinite(trial.targets().get(0, t))) {
          rows.add(
              DoubleStream.concat(
                      Arrays.stream(own.columnRange(t - lags + 1, t + 1).transpose().data()),
                      DoubleStream.of(trial.targets().get(0, t)))
                  .toArray());
        }
      }
    }
    return Matrix.of(rows.size(), rows.get(0).length, (i, j) -> rows.get(i)[j]);
  }

  /** Kernels that change at the given times, on sources along a line. */
  static KernelFilter filter(List<Matrix> kernels, double... changes) {
    int count = kernels.get(0).rows();
    return new KernelFilter(
        channels(kernels.get(0).columns()),
        SourceSpace.of(
            new Points(
                Frame.HEAD, IntStream.range(0, count).mapToObj(s -> new Vec3(s, 0, 0)).toList()),
            Collections.nCopies(count, Vec3.Z)),
        1,
        "Current",
        "A·m",
        changes,
        kernels);
  }

  static UnaryOperator<Matrix> through(KernelFilter filter) {
    return signals -> filter.apply(signals, new TimeAxis(0, 100, signals.columns()));
  }
}
