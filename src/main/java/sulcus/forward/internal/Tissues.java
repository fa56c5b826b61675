package sulcus.forward.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.segment.Mask;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * A head's labels on cubes, of which 2 × 2 × 2 make an element. There is an element of air all
 * round.
 *
 * @param sigma each label's conductivity in S/m; 0 for air
 * @param barrier the conductivity below which a tissue counts as bone
 */
public record Tissues(Grid grid, byte[] labels, double[] sigma, double barrier) {
  /** A tissue that conducts so many times worse than scalp and brain is a barrier. */
  private static final double CONTRAST = 6;

  /** A smaller gap in the scalp is a slip of the brush that changes nothing. */
  private static final double GAP_MM2 = 3;

  private static final int SCALP = Tissue.SCALP.label();
  private static final int SKULL = Tissue.SKULL.label();
  private static final int CSF = Tissue.CSF.label();

  /** The labels must be whole numbers that {@code sigma} has. */
  public static Tissues of(Volume given, double[] sigma, double elementMm) {
    Volume labels = given.canonical();
    Grid grid = lattice(labels, elementMm / 2);
    Memory.require(
        40.0 * grid.size(),
        "Finite elements of " + Text.number(elementMm) + " mm",
        "Give a larger ‘element size’");
    float[] values = labels.resampled(grid, true).values();
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = sigma[(int) values[i]] > 0 ? (byte) values[i] : 0;
    }
    Tissues tissues =
        new Tissues(
            grid,
            bytes,
            sigma,
            Math.min(sigma[SCALP], sigma[Math.min(Tissue.GREY_MATTER.label(), sigma.length - 1)])
                / CONTRAST);
    tissues.keepSkull(labels);
    tissues.requireScalp();
    return tissues;
  }

  /**
   * Along the image's axes, and on its voxels if they have that size; along the world's if the
   * image is sheared.
   */
  private static Grid lattice(Volume labels, double spacing) {
    Grid own = labels.grid();
    List<Vec3> axes = IntStream.range(0, 3).mapToObj(axis -> own.step(axis).unit()).toList();
    boolean square = axes.get(0).dot(axes.get(1).cross(axes.get(2))) > 1 - 1e-6;
    Transform frame =
        new Transform(
            Frame.VOXEL,
            Frame.MRI,
            (square ? axes.get(0) : Vec3.X).times(spacing),
            (square ? axes.get(1) : Vec3.Y).times(spacing),
            (square ? axes.get(2) : Vec3.Z).times(spacing),
            own.toWorld().shift());
    List<Vec3> corners =
        Mask.of(own, i -> labels.values()[i] > 0).box(spacing, 1).corners().list().stream()
            .map(frame.inverse()::apply)
            .toList();
    double[] low = new double[3];
    int[] counts = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int along = axis;
      DoubleSummaryStatistics span =
          corners.stream().mapToDouble(at -> at.get(along)).summaryStatistics();
      low[axis] = Math.floor(span.getMin()) - 3;
      counts[axis] = 2 * (int) Math.ceil((span.getMax() + 4 - low[axis]) / 2);
    }
    return new Grid(
        counts[0],
        counts[1],
        counts[2],
        new Transform(
            Frame.VOXEL,
            Frame.MRI,
            frame.x(),
            frame.y(),
            frame.z(),
            frame.apply(Vec3.of(low, 0)).plus(centring(own, frame))));
  }

  /**
   * From the first voxel's centre to that of the first cube, so that the two share a corner but for
   * a trifle, which settles ties.
   */
  private static Vec3 centring(Grid own, Transform cubes) {
    return cubes
        .turn(new Vec3(0.499, 0.499, 0.499))
        .minus(own.toWorld().turn(new Vec3(0.5, 0.5, 0.5)));
  }

  int[] steps() {
    return new int[] {1, grid.nx(), grid.nx() * grid.ny()};
  }

  double sigma(int cube) {
    return sigma[labels[cube]];
  }

  /** Whether a cube is tissue that conducts well. */
  boolean conducts(int cube) {
    return sigma(cube) > barrier;
  }

  static boolean isInside(int label) {
    return label >= CSF && label <= Tissue.WHITE_MATTER.label();
  }

  /**
   * Where the cubes step over a skull that is thinner than they are, the outer one becomes skull,
   * or current would leak there.
   */
  private void keepSkull(Volume source) {
    Transform toSource = source.grid().toWorld().inverse();
    int[] steps = steps();
    for (int i = 0; i < labels.length; i++) {
      for (int k = 0; k < 6 && isInside(labels[i]); k++) {
        int other = i + (k < 3 ? 1 : -1) * steps[k % 3];
        for (int part = 1; part < 12 && labels[other] == SCALP; part++) {
          Vec3 at =
              toSource.apply(
                  grid.position(i)
                      .times(1 - part / 12.0)
                      .plus(grid.position(other).times(part / 12.0)));
          labels[other] =
              source.nearest(at.x(), at.y(), at.z()) == SKULL ? (byte) SKULL : labels[other];
        }
      }
    }
  }

  /**
   * The face and the neck may be cut anyhow, so only what lies above the middle of the cranium is
   * judged.
   */
  private void requireScalp() {
    Mask outside = Mask.of(grid, i -> labels[i] != 0).filled().not();
    double middle =
        Mask.of(grid, i -> isInside(labels[i])).quantile(i -> grid.position(i).z(), 0.5);
    int[] steps = steps();
    int[] bare =
        IntStream.range(0, labels.length)
            .filter(
                i ->
                    (labels[i] == SKULL || isInside(labels[i]))
                        && Arrays.stream(steps)
                            .anyMatch(step -> outside.has(i + step) || outside.has(i - step))
                        && grid.position(i).z() > middle)
            .toArray();
    double areaMm2 = bare.length * Math.pow(grid.step(0).norm(), 2);
    if (areaMm2 > GAP_MM2) {
      throw new InputException(
          "The labels have a gap in the scalp: about "
              + Math.round(areaMm2)
              + " mm² of skull or brain touch the air, as at "
              + grid.position(bare[bare.length / 2])
              + " mm. Paint scalp (1) over it. A hole in the skull is painted with scalp or CSF,"
              + " and not with 0.");
    }
  }
}
