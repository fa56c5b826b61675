package sulcus.decode.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import sulcus.core.Monitor;
import sulcus.decode.Decoder;
import sulcus.decode.MovementTrial;
import sulcus.decode.Readout;
import sulcus.decode.Regression;
import sulcus.decode.Training;
import sulcus.decode.Trajectory;

/**
 * Scales a decoder's paths to the movements of trials that it has not seen. The sparse regression
 * takes neighbouring bins for independent, and so trusts its inputs more than new trials bear out.
 */
public final class HeldOutGain {

  /** Fewer trials leave too few to train on in a fold. */
  public static final int LEAST_TRIALS = 2 * Folds.COUNT;

  private HeldOutGain() {}

  /** {@code train} makes a decoder like that of {@code whole} from some of the trials. */
  public static Training.Fit of(
      Training.Fit whole,
      List<MovementTrial> trials,
      Function<List<MovementTrial>, Decoder> train,
      Monitor monitor) {
    Decoder decoder = whole.decoder();
    int targets = decoder.targets().size();
    List<SimpleRegression> lines = Stream.generate(SimpleRegression::new).limit(targets).toList();
    Folds.forEach(
        trials,
        train,
        monitor,
        (other, unseen) ->
            unseen.forEach(
                trial -> add(other.decode(trial, Integer.MAX_VALUE, monitor.quiet()), lines)));
    double[] gains = new double[targets];
    List<Regression> scaled = new ArrayList<>();
    for (int k = 0; k < targets; k++) {
      SimpleRegression line = lines.get(k);
      Regression own = whole.regressions().get(k);
      boolean shrinks = line.getSlope() > 0 && line.getSlope() < 1;
      gains[k] = shrinks ? line.getSlope() : 1;
      Map<String, Object> figures = new TreeMap<>(own.figures());
      figures.put("gain", gains[k]);
      scaled.add(
          new Regression(
              own.weights().times(gains[k]),
              shrinks ? line.predict(own.offset()) : own.offset(),
              figures));
    }
    double[] rows =
        IntStream.range(0, targets * decoder.lags())
            .mapToDouble(row -> gains[row / decoder.lags()])
            .toArray();
    return new Training.Fit(
        new Decoder(
            decoder.channels(),
            decoder.targets(),
            new Readout(
                decoder.terms().bins(),
                decoder.terms().kernels().stream().map(kernel -> kernel.scaleRows(rows)).toList()),
            scaled.stream().mapToDouble(Regression::offset).toArray()),
        scaled,
        whole.inputs(),
        whole.trials(),
        whole.bins(),
        whole.missingBins());
  }

  private static void add(Trajectory path, List<SimpleRegression> lines) {
    for (int k = 0; k < lines.size(); k++) {
      for (int t = 0; t < path.times().length; t++) {
        double decoded = path.decoded().get(k, t);
        double measured = path.measured().get(k, t);
        if (Double.isFinite(decoded + measured)) {
          lines.get(k).addData(decoded, measured);
        }
      }
    }
  }
}
