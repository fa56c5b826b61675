package sulcus.inverse.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.inverse.Conditioning;
import sulcus.inverse.Contrast;
import sulcus.inverse.Regularisation;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.internal.Modality;
import sulcus.signal.internal.SampleSet;

/**
 * What stands for the noise when a rhythm's power is imaged. A baseline that is filtered to the
 * band holds the rhythm itself, and only on one side of the contrast, so it is never whitened by.
 * Both kinds here are blind to which side a trial is on, which keeps a permutation test valid.
 */
public enum RhythmNoise {
  /** White noise of a tenth of the median channel's variance in the band. */
  WHITE,

  /**
   * That, and the covariance of both sides together, in which every trial weighs the same. To each
   * source the rest of the band's activity is interference, and a filter that knows its patterns
   * lets less of it leak in. It is balanced against the model's covariance, so the filter lies
   * between a minimum norm and a beamformer. It shrinks strong rhythms most, so it suits only
   * ratios.
   */
  POOLED;

  private static final double SENSOR_SHARE = 0.1;

  /** The pattern to whose level the stronger ones are lowered. */
  private static final int LEVELLED = 5;

  private static final double RULING = 0.6;

  private static final double USUAL_LAMBDA = 1.0 / 9;

  /** The regularisation that goes with it. */
  public Regularisation regularisation() {
    return this == POOLED
        ? Regularisation.by(Regularisation.Rule.BALANCED)
        : Regularisation.fixed(USUAL_LAMBDA);
  }

  /**
   * A covariance with its strongest patterns lowered to one level. A rhythm that rules the band
   * would otherwise cancel itself wherever the lead field is a little off.
   */
  public static Eigen levelled(Eigen covariance) {
    double[] values = covariance.values();
    double most = values[Math.min(LEVELLED, covariance.countAbove(1e-12 * values[0])) - 1];
    return new Eigen(
        Arrays.stream(values).map(value -> Math.min(value, most)).toArray(), covariance.vectors());
  }

  /**
   * The same only if one pattern holds most of the power, since a beamformer lives on the others'
   * differences.
   */
  public static Eigen levelledIfRuled(Eigen covariance) {
    return covariance.values()[0] > RULING * Arrays.stream(covariance.values()).sum()
        ? levelled(covariance)
        : covariance;
  }

  /** Over the contrast's channels in use. */
  public Covariance of(Contrast data, Monitor monitor) {
    Sensors sensors = data.sensors();
    Matrix projection = Conditioning.of(sensors).projection();
    List<Epochs> conditions =
        data.conditions().stream().map(c -> c.requireTrials("Power")).toList();
    List<TimeAxis.Range> ranges =
        Stream.concat(Stream.of(data.range()), Stream.ofNullable(data.baseline())).toList();
    double[] units =
        Modality.typicalVariances(
            sensors,
            projection.sandwich(
                SampleSet.of(conditions, data.rows(), data.axis().all()).covariance()));
    double[] inverse = Arrays.stream(units).map(v -> 1 / Math.sqrt(v)).toArray();
    Matrix sum = Matrix.zeros(sensors.size(), sensors.size());
    for (Epochs trials : conditions) {
      for (TimeAxis.Range range : ranges) {
        sum.add(
            1,
            trials.scatter(
                trial -> {
                  Matrix part = projection.times(range.of(trial).selectRows(data.rows()));
                  double size = part.scaleRows(inverse).norm();
                  return size > 0 ? part.times(1 / size) : part;
                },
                monitor));
      }
    }
    if (!(sum.trace() > 0)) {
      throw new InputException(
          "The trials are flat, or are not numbers, within ‘time range’. Choose another range.");
    }
    Matrix pooled =
        sum.times(
            (double) sensors.size()
                / ranges.size()
                / conditions.stream().mapToInt(Epochs::size).sum());
    if (this == POOLED) {
      Eigen eigen = levelled(pooled.scaleRows(inverse).scaleColumns(inverse).eigen());
      double[] sizes = Arrays.stream(units).map(Math::sqrt).toArray();
      pooled = eigen.map(value -> value).scaleRows(sizes).scaleColumns(sizes);
    }
    Matrix white =
        Matrix.diagonalOf(Modality.typicalVariances(sensors, pooled)).times(SENSOR_SHARE);
    return Covariance.of(sensors, this == POOLED ? pooled.plus(white) : white, 0);
  }
}
