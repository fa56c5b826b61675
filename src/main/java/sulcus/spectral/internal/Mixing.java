package sulcus.spectral.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.core.Parallel;
import sulcus.geometry.Vec3;
import sulcus.inverse.internal.MainDirection;
import sulcus.inverse.internal.QuadraticForms;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/** How signals are made of a trial's channels: as they are, or through a filter's rows. */
public final class Mixing {
  /** A filter's channels give way to the directions that it sees, if those are so much fewer. */
  private static final double WORTH_REDUCING = 0.8;

  private final int[] channels;
  private final @Nullable Matrix reduction;
  private final @Nullable Matrix kernel;
  private final List<int[]> members;
  private final int components;
  private final List<Vec3> normals;

  private Mixing(
      int[] channels,
      @Nullable Matrix reduction,
      @Nullable Matrix kernel,
      List<int[]> members,
      int components,
      List<Vec3> normals) {
    this.channels = channels;
    this.reduction = reduction;
    this.kernel = kernel;
    this.members = members;
    this.components = components;
    this.normals = normals;
  }

  /** Some channels themselves. */
  public static Mixing of(int[] channels) {
    return new Mixing(channels, null, null, List.of(), 1, List.of());
  }

  /**
   * Sets of sources.
   *
   * @param kernel (sources × components) × {@code channels}
   * @param members the sources of each signal
   */
  public static Mixing of(int[] channels, Matrix kernel, List<int[]> members, List<Vec3> normals) {
    int components = kernel.rows() / normals.size();
    Matrix products = kernel.transposedTimes(kernel);
    double[] sizes = Arrays.stream(products.diagonal()).map(Math::sqrt).toArray();
    double[] inverse = Arrays.stream(sizes).map(size -> size > 0 ? 1 / size : 0).toArray();
    Eigen eigen = products.scaleRows(inverse).scaleColumns(inverse).eigen();
    int rank = eigen.countAbove(1e-13 * eigen.values()[0]);
    if (rank == 0 || rank > WORTH_REDUCING * channels.length) {
      return new Mixing(channels, null, kernel, members, components, normals);
    }
    Matrix seen = eigen.leading(rank).vectors();
    return new Mixing(
        channels,
        seen.scaleRows(sizes).transpose(),
        kernel.times(seen.scaleRows(inverse)),
        members,
        components,
        normals);
  }

  /** With one more set of sources, at the end. */
  public Mixing plus(int[] sources) {
    return new Mixing(
        channels,
        reduction,
        kernel,
        Stream.concat(members.stream(), Stream.of(sources)).toList(),
        components,
        normals);
  }

  public int size() {
    return kernel == null ? channels.length : members.size();
  }

  /** How many rows {@link #inputs} gives. */
  public int inputs() {
    return reduction == null ? channels.length : reduction.rows();
  }

  /** What the signals are made of, from all channels × samples. */
  public Matrix inputs(Matrix trial) {
    return reduced(trial.selectRows(channels));
  }

  /** The same from the channels in use. */
  public Matrix reduced(Matrix used) {
    return reduction == null ? used : reduction.times(used);
  }

  public boolean isFiltered() {
    return kernel != null;
  }

  private int[] rowsOf(int signal) {
    int[] sources = members.get(signal);
    int[] rows = new int[sources.length * components];
    Arrays.setAll(rows, k -> sources[k / components] * components + k % components);
    return rows;
  }

  /** Signals × moments: the mean power of each one's sources, from packed moments of the inputs. */
  Matrix powers(Matrix moments) {
    Matrix powers = Matrix.zeros(size(), moments.rows());
    ObjIntConsumer<Matrix> keep =
        (part, first) -> {
          for (int s = 0; s < part.rows(); s++) {
            double share = 1.0 / members.get(first + s).length;
            for (int m = 0; m < part.columns(); m++) {
              powers.set(first + s, m, Math.max(0, share * part.get(s, m)));
            }
          }
        };
    QuadraticForms.apply(Objects.requireNonNull(kernel), size(), this::rowsOf, moments, keep);
    return powers;
  }

  /**
   * Signals × inputs: one course for each, the first principal component of its sources. Its size
   * and sign are those of {@link sulcus.inverse.RegionSummary#COMPONENT}.
   *
   * @param moment the inputs' second moment
   */
  public Matrix courses(Supplier<Matrix> moment) {
    Matrix rows = kernel;
    if (rows == null) {
      return Matrix.identity(channels.length);
    }
    Matrix weighed = rows.times(moment.get());
    Matrix courses = Matrix.zeros(size(), inputs());
    Parallel.ranges(
        size(),
        1 + size() / 64,
        (from, to) -> {
          for (int s = from; s < to; s++) {
            int[] own = rowsOf(s);
            courses.set(
                s, 0, component(rows.selectRows(own), weighed.selectRows(own), members.get(s)));
          }
        });
    return courses;
  }

  private Matrix component(Matrix rows, Matrix weighed, int[] sources) {
    if (rows.rows() == 1) {
      return rows;
    }
    double[] pattern = leading(rows, weighed);
    List<Vec3> own = Arrays.stream(sources).mapToObj(normals::get).toList();
    double[] axis = MainDirection.of(own).toArray();
    double[] sides =
        components == 1
            ? MainDirection.sides(own)
            : IntStream.range(0, pattern.length).mapToDouble(k -> axis[k % 3]).toArray();
    Matrix weights = Matrix.wrap(1, pattern.length, pattern);
    double length = weights.norm() * Math.sqrt(sources.length);
    return weights
        .times(rows)
        .times(length == 0 ? 0 : (weights.times(sides)[0] < 0 ? -1 : 1) / length);
  }

  /** The first eigenvector of K M Kᵀ, from K and K M; among many rows, within the span of K. */
  private static double[] leading(Matrix rows, Matrix weighed) {
    if (rows.rows() <= rows.columns()) {
      return weighed.timesTransposed(rows).eigen().vectors().column(0);
    }
    Matrix products = rows.transposedTimes(rows);
    double[] inverse =
        Arrays.stream(products.diagonal()).map(v -> v > 0 ? 1 / Math.sqrt(v) : 0).toArray();
    Eigen spread = products.scaleRows(inverse).scaleColumns(inverse).eigen();
    int rank = spread.countAbove(1e-12 * spread.values()[0]);
    if (rank == 0) {
      return new double[rows.rows()];
    }
    Matrix span =
        rows.times(spread.leading(rank).scaledVectors(v -> 1 / Math.sqrt(v)).scaleRows(inverse));
    return span.times(
        span.transposedTimes(weighed)
            .timesTransposed(span.transposedTimes(rows))
            .eigen()
            .vectors()
            .column(0));
  }
}
