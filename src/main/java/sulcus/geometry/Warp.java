package sulcus.geometry;

import java.util.function.UnaryOperator;
import sulcus.core.Parallel;

/**
 * A smooth, invertible map to MNI space: an affine map, and then a shift that depends on the place.
 *
 * @param shifts three frames, with the shift's x, y and z in mm, on a grid whose world is MNI
 *     space; beyond the grid its edge's shifts hold
 */
public record Warp(Transform affine, Volume shifts) {
  private static final Grid POINT = Grid.covering(Vec3.ZERO, Vec3.ZERO, 1);

  public Warp {
    Frame.MNI.require(affine.to());
    if (shifts.frames() != 3) {
      throw new IllegalArgumentException("A warp has three shifts at each place");
    }
  }

  /** The affine map alone. */
  public static Warp of(Transform affine) {
    return new Warp(affine, new Volume(POINT, new float[3], Volume.Space.MNI, Vec3.ZERO, 0));
  }

  public boolean isAffine() {
    return shifts.grid().equals(POINT) && shift(Vec3.ZERO).norm() == 0;
  }

  public Vec3 apply(Vec3 point) {
    Vec3 rough = affine.apply(point);
    return rough.plus(shift(rough));
  }

  public Points apply(Points points) {
    return affine.apply(points).map(rough -> rough.plus(shift(rough)));
  }

  /** The way back from MNI space, to within 0.001 mm. */
  public UnaryOperator<Vec3> inverse() {
    Transform back = affine.inverse();
    return goal -> {
      Vec3 rough = goal;
      for (int step = 0; step < 500; step++) {
        Vec3 off = goal.minus(rough.plus(shift(rough)));
        if (off.norm() < 1e-4) {
          break;
        }
        // Whole steps are quick where the warp is mild, and shorter ones arrive where it is not.
        rough = rough.plus(off.times(step < 6 ? 1 : 0.4));
      }
      return back.apply(rough);
    };
  }

  /** The same way for points that another map has moved. */
  public Warp after(Transform moved) {
    return new Warp(moved.inverse().then(affine), shifts);
  }

  /**
   * An image of MNI space on a grid in the head: interpolated, or for labels the nearest voxel's.
   */
  public Volume toHead(Volume image, Grid target, boolean labels) {
    return pulled(image, target, this::apply, labels);
  }

  /** An image of the head on a grid in MNI space. */
  public Volume toMni(Volume image, Grid target, boolean labels) {
    return pulled(image, target, inverse(), labels);
  }

  private static Volume pulled(
      Volume image, Grid target, UnaryOperator<Vec3> origin, boolean labels) {
    Transform toVoxel = image.grid().toWorld().inverse();
    float[] values = new float[target.size()];
    Parallel.ranges(
        values.length,
        1 << 14,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            Vec3 at = toVoxel.apply(origin.apply(target.position(i)));
            values[i] =
                labels
                    ? image.nearest(at.x(), at.y(), at.z())
                    : image.interpolate(at.x(), at.y(), at.z());
          }
        });
    return image.with(target, values);
  }

  /** The grid's axes are the world's. */
  private Vec3 shift(Vec3 place) {
    Grid grid = shifts.grid();
    Transform toWorld = grid.toWorld();
    double x =
        Math.max(0, Math.min(grid.nx() - 1, (place.x() - toWorld.shift().x()) / toWorld.x().x()));
    double y =
        Math.max(0, Math.min(grid.ny() - 1, (place.y() - toWorld.shift().y()) / toWorld.y().y()));
    double z =
        Math.max(0, Math.min(grid.nz() - 1, (place.z() - toWorld.shift().z()) / toWorld.z().z()));
    int first = grid.index((int) x, (int) y, (int) z);
    float[] values = shifts.values();
    double sumX = 0;
    double sumY = 0;
    double sumZ = 0;
    for (int k = 0; k < 8; k++) {
      double weight = share(x, k & 1) * share(y, k & 2) * share(z, k & 4);
      if (weight > 0) {
        int at = first + grid.index(k & 1, k >> 1 & 1, k >> 2);
        sumX += weight * values[at];
        sumY += weight * values[at + grid.size()];
        sumZ += weight * values[at + 2 * grid.size()];
      }
    }
    return new Vec3(sumX, sumY, sumZ);
  }

  private static double share(double index, int upper) {
    double part = index - (int) index;
    return upper == 0 ? 1 - part : part;
  }
}
