package sulcus.inverse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Projector;
import sulcus.signal.Rank;
import sulcus.signal.Sensors;
import sulcus.signal.internal.Modality;

/**
 * The one step that gives data, noise and lead field the same reference, projectors and rank.
 * Electrodes are referenced to their average, which undoes any original reference.
 */
public final class Conditioning {
  /** Variances below this share of their type's mean count as "no noise on this channel". */
  private static final double NOISELESS = 1e-8;

  private final Sensors sensors;
  private final List<Projector> projectors;

  private Conditioning(Sensors sensors, List<Projector> projectors) {
    this.sensors = sensors;
    this.projectors = projectors;
  }

  /** For the channels in use. */
  public static Conditioning of(Sensors sensors) {
    return new Conditioning(sensors, Modality.projectors(sensors));
  }

  /** Orthonormal rows that span what reference and projectors leave. */
  public Matrix basis() {
    return Projector.complement(projectors, sensors.names()).transpose();
  }

  /** Channels × channels: applies reference and projectors. */
  public Matrix projection() {
    return Projector.projection(projectors, sensors.names());
  }

  /**
   * A whitener W, with W Q Wᵀ = I, and orthonormal rows that span the same space. Both are rank ×
   * channels and include reference and projectors.
   */
  public record Whitening(Matrix whitener, Matrix subspace) {}

  /** Whitens a noise covariance; the data's moment tells silent channels from noiseless ones. */
  public Whitening whiten(Matrix noise, Matrix dataMoment) {
    Matrix projection = projection();
    Matrix projected = projection.sandwich(floored(noise, dataMoment));
    List<double[]> directions = new ArrayList<>();
    List<Double> scales = new ArrayList<>();
    double[] units =
        Arrays.stream(Modality.typicalVariances(sensors, projected))
            .map(v -> 1 / Math.sqrt(v))
            .toArray();
    for (int[] rows : groups(projection)) {
      double[] unit = Arrays.stream(rows).mapToDouble(c -> units[c] / units[rows[0]]).toArray();
      Eigen eigen = projected.select(rows).scaleRows(unit).scaleColumns(unit).eigen();
      int rank = Math.min(Rank.of(eigen), (int) Math.round(projection.select(rows).trace()));
      if (rank == 0) {
        throw new InputException(
            "The noise covariance of the "
                + Text.id(sensors.get(rows[0]).type())
                + " channels is zero. Give a ‘noise’ that was estimated from real samples.");
      }
      for (int k = 0; k < rank; k++) {
        double[] direction = new double[sensors.size()];
        for (int i = 0; i < rows.length; i++) {
          direction[rows[i]] = unit[i] * eigen.vectors().get(i, k);
        }
        directions.add(direction);
        scales.add(1 / Math.sqrt(eigen.values()[k]));
      }
    }
    Matrix subspace =
        Matrix.of(directions.size(), sensors.size(), (k, c) -> directions.get(k)[c])
            .times(projection);
    Matrix perType = subspace.scaleRows(scales.stream().mapToDouble(Double::doubleValue).toArray());
    Eigen joint = perType.sandwich(projected).eigen();
    return new Whitening(
        joint
            .leading(joint.countAbove(1e-8))
            .scaledVectors(v -> 1 / Math.sqrt(v))
            .transposedTimes(perType),
        mixesTypes(projection) ? subspace.svd().v().transpose() : subspace);
  }

  /** Types differ in their units, so each is taken by itself, unless cleaning has mixed them. */
  private List<int[]> groups(Matrix projection) {
    return (mixesTypes(projection)
            ? Arrays.stream(Modality.values()).map(modality -> modality.rows(sensors))
            : Arrays.stream(ChannelType.values())
                .map(type -> sensors.indices(c -> c.type() == type)))
        .filter(rows -> rows.length > 0)
        .toList();
  }

  private boolean mixesTypes(Matrix projection) {
    return projection
            .selectRows(sensors.indices(c -> c.type() == ChannelType.MAG))
            .selectColumns(sensors.indices(c -> c.type() == ChannelType.GRAD))
            .maxAbs()
        > 1e-9;
  }

  /** A channel with signal but no noise is the best one, and must not be lost as a drop in rank. */
  private Matrix floored(Matrix noise, Matrix dataMoment) {
    if (!noise.isFinite()) {
      throw new InputException(
          "The noise covariance has entries that are not numbers. Estimate ‘noise’ again.");
    }
    Matrix result = noise.copy();
    for (ChannelType type : ChannelType.values()) {
      int[] rows = sensors.indices(channel -> channel.type() == type);
      double mean = Arrays.stream(rows).mapToDouble(i -> noise.get(i, i)).average().orElse(0);
      for (int c : rows) {
        if (noise.get(c, c) < NOISELESS * mean && dataMoment.get(c, c) > 1e4 * NOISELESS * mean) {
          result.set(c, c, 1e4 * NOISELESS * mean);
        }
      }
    }
    return result;
  }
}
