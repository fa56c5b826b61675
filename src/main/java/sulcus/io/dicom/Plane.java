package sulcus.io.dicom;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * Where a slice lies, in the world frame.
 *
 * @param corner the centre of its first pixel
 * @param across the step to the next pixel in a row
 * @param down the step to the next row
 */
public record Plane(Vec3 corner, Vec3 across, Vec3 down) {
  /**
   * From the numbers of Image Position, Image Orientation and Pixel Spacing; empty if one is
   * incomplete.
   */
  public static Optional<Plane> of(double[] position, double[] orientation, double[] spacing) {
    if (position.length != 3 || orientation.length != 6 || spacing.length != 2) {
      return Optional.empty();
    }
    // The spacing between rows comes first.
    return Optional.of(
            new Plane(
                ras(Vec3.of(position, 0)),
                ras(Vec3.of(orientation, 0)).unit().times(spacing[1]),
                ras(Vec3.of(orientation, 3)).unit().times(spacing[0])))
        .filter(plane -> plane.normal().norm() > 0);
  }

  /** DICOM's axes point left, back and up. */
  static Vec3 ras(Vec3 patient) {
    return new Vec3(-patient.x(), -patient.y(), patient.z());
  }

  Vec3 normal() {
    return across.cross(down).unit();
  }

  Plane moved(Vec3 shift) {
    return new Plane(corner.plus(shift), across, down);
  }

  boolean isParallelTo(Plane other) {
    return across.distance(other.across) + down.distance(other.down) < 2e-3 * across.norm();
  }

  /**
   * The grid of slices in the given order. A tilted gantry gives a sheared grid, so no voxel is
   * resampled.
   *
   * @param thicknessMm what stands for the step if there is only one slice
   */
  public static Grid stack(List<Plane> planes, int columns, int rows, double thicknessMm) {
    Plane first = planes.get(0);
    int count = planes.size();
    Vec3 step =
        count == 1
            ? first.normal().times(thicknessMm)
            : planes.get(count - 1).corner.minus(first.corner).times(1.0 / (count - 1));
    double[] gaps =
        IntStream.range(1, count)
            .mapToDouble(k -> planes.get(k).corner.distance(planes.get(k - 1).corner))
            .toArray();
    for (int k = 1; k < count; k++) {
      if (planes.get(k).corner.distance(first.corner.plus(step.times(k))) > 0.1 * step.norm()
          || !planes.get(k).isParallelTo(first)) {
        int widest =
            IntStream.range(0, gaps.length)
                .boxed()
                .max(Comparator.comparingDouble(g -> gaps[g]))
                .orElseThrow();
        throw new InputException(
            "Its slices are not evenly spaced: after slice "
                + (widest + 1)
                + " of "
                + count
                + " comes a step of "
                + Text.number(gaps[widest], 3)
                + " mm, where the smallest is "
                + Text.number(Arrays.stream(gaps).min().orElseThrow(), 3)
                + " mm. Slices are missing; copy the whole series again.");
      }
    }
    return new Grid(
        columns,
        rows,
        count,
        new Transform(Frame.VOXEL, Frame.MRI, first.across, first.down, step, first.corner));
  }
}
