package sulcus.decode;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.inverse.KeptFilter;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;

/**
 * Gives each target as a constant plus a linear map of the channels' latest bins.
 *
 * @param terms the weights times the inverse filter: a row for each lag of the first target, from
 *     the oldest to the present, then of the next
 */
public record Decoder(
    List<Channel> channels, List<String> targets, Readout terms, double[] offsets) {
  /** The targets at a time, which is that of the last sample that they rest on. */
  public record Position(int sample, double time, double[] values) {}

  public Decoder {
    channels = List.copyOf(channels);
    targets = List.copyOf(targets);
    if (terms.channels() != channels.size()
        || offsets.length != targets.size()
        || terms.size() % targets.size() != 0) {
      throw new IllegalArgumentException("The terms do not fit the channels and targets");
    }
  }

  /** Joins the regressions with the readout that gives their inputs. */
  static Decoder of(
      List<Channel> channels, List<String> targets, Readout inputs, List<Regression> regressions) {
    int lags = regressions.get(0).weights().rows();
    Matrix weights =
        Matrix.of(
            targets.size() * lags,
            inputs.size(),
            (row, i) -> regressions.get(row / lags).weights().get(row % lags, i));
    return new Decoder(
        channels,
        targets,
        inputs.map(weights::times),
        regressions.stream().mapToDouble(Regression::offset).toArray());
  }

  public int lags() {
    return terms.size() / targets.size();
  }

  /** Begins a trial, or a recording, whose first sample has this time. */
  public Session begin(double time) {
    return new Session(time);
  }

  /** Decodes a whole trial, in blocks of so many samples; the result does not depend on them. */
  public Trajectory decode(MovementTrial trial, int blockSamples, Monitor monitor) {
    Session session = begin(trial.times().start());
    List<Position> positions = new ArrayList<>();
    trial
        .signals()
        .forEachBlock(
            "Decoding",
            monitor,
            (samples, first) -> {
              for (int from = 0;
                  from < samples.columns();
                  from += Math.min(blockSamples, samples.columns())) {
                positions.addAll(
                    session.next(
                        samples.columnRange(
                            from, from + Math.min(blockSamples, samples.columns() - from))));
              }
            });
    return new Trajectory(
        trial.name(),
        positions.stream().mapToDouble(Position::time).toArray(),
        Matrix.of(targets.size(), positions.size(), (k, t) -> positions.get(t).values()[k]),
        trial.targets().selectColumns(positions.stream().mapToInt(Position::sample).toArray()));
  }

  /**
   * Decodes samples as they come. It keeps one bin of samples, and the terms of the latest bins.
   */
  public final class Session {
    private final double start;
    private final Matrix bin = Matrix.zeros(channels.size(), terms.bins().samples());
    private final Deque<double[]> latest = new ArrayDeque<>();
    private int seen;
    private int filled;

    private Session(double start) {
      this.start = start;
    }

    /** Takes the next channels × samples, and gives a position for each bin that they complete. */
    public List<Position> next(Matrix samples) {
      if (samples.rows() != channels.size()) {
        throw new IllegalArgumentException(
            "The decoder needs " + channels.size() + " channels, but got a " + samples);
      }
      List<Position> positions = new ArrayList<>();
      for (int t = 0; t < samples.columns(); t++, seen++) {
        for (int c = 0; c < bin.rows(); c++) {
          bin.set(c, filled, samples.get(c, t));
        }
        filled = (filled + 1) % bin.columns();
        if (filled == 0) {
          latest.addLast(termsOfBin());
          if (latest.size() == lags()) {
            positions.add(new Position(seen, start + seen / terms.bins().rateHz(), sum()));
            latest.removeFirst();
          }
        }
      }
      return positions;
    }

    private double[] termsOfBin() {
      double[] sums = new double[terms.size()];
      for (Bins.Part part :
          terms.bins().parts(bin, start + (seen + 1 - bin.columns()) / terms.bins().rateHz())) {
        double[] own = terms.kernels().get(part.piece()).times(part.mean());
        Arrays.setAll(sums, i -> sums[i] + own[i]);
      }
      return sums;
    }

    private double[] sum() {
      double[] values = offsets.clone();
      int lag = 0;
      for (double[] own : latest) {
        for (int k = 0; k < values.length; k++) {
          values[k] += own[k * latest.size() + lag];
        }
        lag++;
      }
      return values;
    }
  }

  /**
   * The same decoder behind another filter of its sources; {@code weights} has the terms' rows, and
   * a column for each of the filter's.
   */
  public Decoder through(KeptFilter filter, Matrix weights) {
    int components = filter.components();
    int[] used =
        IntStream.range(0, weights.columns())
            .filter(i -> i == 0 || Arrays.stream(weights.column(i)).anyMatch(w -> w != 0))
            .map(i -> i / components)
            .distinct()
            .toArray();
    Inputs inputs = Inputs.currents(filter, used, used.length);
    Bins bins = new Bins(terms.bins().rateHz(), terms.bins().samples(), filter.changes());
    return new Decoder(
        filter.channels(),
        targets,
        inputs
            .readout(bins, used, Monitor.SILENT)
            .map(weights.selectColumns(inputs.rowsOf(used))::times),
        offsets);
  }
}
