package sulcus.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.forward.LeadField;
import sulcus.geometry.Points;
import sulcus.inverse.Contrast;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.linalg.internal.Vectors;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;

/**
 * Sets an average against its noise: warns of an offset, when nothing stands out, and of a peak
 * that is not at the source.
 *
 * @param whitener for a single trial's noise
 */
public record AverageCheck(Contrast data, Matrix whitener) {
  /** Only the samples of greatest power are searched for a source. */
  private static final int STRONGEST = 24;

  /**
   * Noise alone gives the best of some thousand patterns up to about so many standard deviations.
   */
  private static final double NOISE_ALONE = 5;

  private static final double CLEAR = 6;

  /**
   * The most by which a covariance from a short baseline is taken to understate the noise's power.
   */
  private static final double UNDERSTATED = 4;

  /** So many trials measure the average's noise by their own spread. */
  private static final int LEAST_TRIALS = 8;

  private static final int MOST_TRIALS = 60;

  /** The share of the data that the errors of a head model may leave unexplained. */
  private static final double MODEL_ERROR = 0.15;

  private static final double APART_MM = 30;

  /** Both checks, with the gain of the channels in use. */
  public void run(Matrix gain, Monitor monitor) {
    warnOfOffsets(monitor);
    warnOfWeakness(gain, monitor);
  }

  /** Warns if the mean before 0 stands out. */
  public void warnOfOffsets(Monitor monitor) {
    data.warnOfOffsets(data.axis().beforeZero(), forAverage(), monitor);
  }

  private Matrix forAverage() {
    return whitener.times(1 / Math.sqrt(data.averageNoiseShare()));
  }

  /** Warns if no source's pattern shows in the data much more clearly than in noise. */
  public void warnOfWeakness(Matrix gain, Monitor monitor) {
    double best = clearest(gain);
    if (best < CLEAR) {
      monitor.warn(
          "The data are hardly stronger than the noise: the clearest source has "
              + Text.number(best, 2)
              + " times its standard deviation, and noise alone can give "
              + Text.number(NOISE_ALONE)
              + ". So the map may show only noise. Average more trials, or choose a ‘time range’"
              + " with a response.");
    }
  }

  /** The whitened power of each sample in use. */
  private double[] powers() {
    Matrix samples = forAverage().times(data.amplitude(data.range())).transpose();
    return samples.rowDots(samples);
  }

  /** The most standard deviations of the noise by which any source's pattern shows. */
  private double clearest(Matrix gain) {
    double[] powers = powers();
    int[] strongest =
        IntStream.range(0, powers.length)
            .boxed()
            .sorted(Comparator.comparingDouble(t -> -powers[t]))
            .limit(STRONGEST)
            .mapToInt(t -> t)
            .toArray();
    // Some of the columns stand for all, since neighbours have nearly the same pattern.
    int stride = 3 * (gain.columns() / 4500) + 1;
    Matrix patterns =
        whitener
            .times(
                gain.selectColumns(
                    IntStream.range(0, gain.columns() / stride).map(c -> c * stride).toArray()))
            .transpose();
    double[] variances =
        spreadOfTrials(strongest)
            .map(noise -> patterns.times(noise).rowDots(patterns))
            .orElseGet(() -> patterns.times(noiseLevel()).rowDots(patterns));
    return patterns
        .times(forAverage().times(data.amplitude(data.range()).selectColumns(strongest)))
        .scaleRows(
            Arrays.stream(variances)
                .map(v -> 1 / Math.sqrt(Math.max(v, Double.MIN_NORMAL)))
                .toArray())
        .maxAbs();
  }

  /**
   * The whitened noise of the average at some samples, as the trials differ there. A short baseline
   * understates it.
   */
  private Optional<Matrix> spreadOfTrials(int[] samples) {
    if (data.conditions().stream()
        .anyMatch(c -> c.trials() == null || c.requireTrials("Noise").size() < LEAST_TRIALS)) {
      return Optional.empty();
    }
    int[] columns = Arrays.stream(samples).map(t -> t + data.range().from()).toArray();
    TimeAxis.Range baseline = data.baseline();
    UnaryOperator<Matrix> part =
        all ->
            (baseline == null
                    ? all.selectColumns(columns)
                    : all.selectColumns(columns).minusPerRow(baseline.of(all).rowMeans()))
                .selectRows(data.rows());
    return data.conditions().stream()
        .map(
            condition -> {
              Epochs all = condition.requireTrials("Noise");
              int count = Math.min(MOST_TRIALS, all.size());
              Matrix mean = part.apply(condition.average().data());
              return new Epochs(
                      all.sensors(),
                      all.times(),
                      IntStream.range(0, count)
                          .mapToObj(i -> all.trials().get(i * all.size() / count))
                          .toList(),
                      all.band())
                  .scatter(trial -> part.apply(trial).minus(mean), Monitor.SILENT)
                  .times(1.0 / count / columns.length / (all.size() - 1));
            })
        .reduce(Matrix::plus)
        .map(forAverage()::sandwich);
  }

  /**
   * Warns if one source explains the data at a map's peak, and lies far from that peak. Most
   * methods have a bias, which grows as the sensors get fewer and the signal weaker.
   */
  public void warnOfDisplacedPeak(LeadField field, SourceEstimate.Peak peak, Monitor monitor) {
    int sample = data.range().from() + peak.sample();
    Matrix measured = forAverage().times(data.amplitude(new TimeAxis.Range(sample, sample + 1)));
    int components = field.orientation().components();
    Matrix patterns = field.gain().transposedTimes(whitener.transpose());
    double[] explained =
        Parallel.values(
            field.sources().size(),
            s -> explained(patterns, s * components, components, measured.data()));
    int best =
        IntStream.range(0, explained.length)
            .reduce((a, b) -> explained[b] > explained[a] ? b : a)
            .orElseThrow();
    double whole = Math.pow(measured.norm(), 2);
    Points places = field.sources().positions();
    double apart = places.get(best).distance(places.get(peak.source()));
    if (explained[best] < NOISE_ALONE * NOISE_ALONE * noiseLevel()) {
      if (Arrays.stream(powers()).max().orElseThrow() > whole + CLEAR * CLEAR * noiseLevel()
          && clearest(field.gain()) >= CLEAR) {
        monitor.warn(
            "The map's peak may be noise: at "
                + TimeSpan.at(data.axis().time(sample))
                + " no source stands out, as one does at other times. Choose a ‘time range’ with"
                + " the response, or use linear-inverse ‘method’ sloreta.");
      }
    } else if (apart > APART_MM
        && explained[best] > explained[peak.source()] + 1
        && whole - explained[best] < MODEL_ERROR * whole + 2 * noiseLevel() * whitener.rows()) {
      monitor.warn(
          "The map's peak may be misplaced: one source at "
              + places.get(best)
              + " mm explains the data at that time, and lies "
              + Math.round(apart)
              + " mm from it. This method's bias grows with few sensors and a weak signal. Compare"
              + " with linear-inverse ‘method’ sloreta, or with dipole-fit.");
    }
  }

  /** The power of the data within the span of some rows, which are made orthogonal one by one. */
  private static double explained(Matrix patterns, int first, int count, double[] measured) {
    List<double[]> axes = new ArrayList<>();
    double power = 0;
    for (int row = first; row < first + count; row++) {
      double[] axis = patterns.row(row);
      double whole = Vectors.dot(axis, axis);
      for (double[] earlier : axes) {
        double share = Vectors.dot(axis, earlier) / Vectors.dot(earlier, earlier);
        for (int c = 0; c < axis.length; c++) {
          axis[c] -= share * earlier[c];
        }
      }
      double left = Vectors.dot(axis, axis);
      if (left > 1e-6 * whole) {
        axes.add(axis);
        power += Math.pow(Vectors.dot(axis, measured), 2) / left;
      }
    }
    return power;
  }

  /**
   * The whitened power of the quieter samples from the event on, which were not used for the noise.
   */
  private double noiseLevel() {
    TimeAxis axis = data.axis();
    int from = Math.min(axis.beforeZero().to(), axis.count() - 1);
    Matrix after =
        forAverage().times(data.amplitude(new TimeAxis.Range(from, axis.count()))).transpose();
    double quiet = Statistics.quantile(after.rowDots(after), 0.2) / whitener.rows();
    return quiet > 1 ? Math.min(quiet, UNDERSTATED) : 1;
  }
}
