package sulcus.forward;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.geometry.Vec3;

/** A kind of MEG coil, as points in its own axes (mm) at which the field along z is weighed. */
record CoilShape(List<Point> points) {
  record Point(Vec3 place, double weight) {}

  private static final CoilShape POINT = new CoilShape(List.of(new Point(Vec3.ZERO, 1)));

  /** Vectorview's and TRIUX's wires lie this far above the origin that their files give. */
  private static final Vec3 ON_CHIP = new Vec3(0, 0, 0.3);

  /** The shape with a number of the FIF standard; the dimensions are the makers'. */
  static Optional<CoilShape> of(int type) {
    return Optional.ofNullable(
        switch (type) {
          // Neuromag 122, Vectorview and TRIUX
          case 2 -> planar(27.89, 16.2);
          case 3011, 3012, 3013, 3014, 3015 -> planar(26.39, 16.8).moved(ON_CHIP);
          case 3021, 3022, 3023 -> square(25.8).moved(ON_CHIP);
          case 3024 -> square(21).moved(ON_CHIP);
          case 3025 -> square(28).moved(ON_CHIP);
          // 4D Magnes, then its references
          case 4001 -> disc(23);
          case 4002 -> disc(18).axial(50);
          case 4003 -> square(30);
          case 4004 -> square(80).axial(135);
          case 4005 -> square(80).sideBySide(135);
          // CTF, then its references
          case 5001 -> disc(18).axial(50);
          case 5002 -> disc(16);
          case 5003 -> disc(34.4).axial(78.6);
          case 5004 -> disc(34.4).sideBySide(78.6);
          // Yokogawa, KIT and Ricoh, then their references
          case 6001 -> disc(15.5).axial(50);
          case 6002 -> disc(15.5);
          // A point, and the vapour cells of QuSpin, FieldLine and Kernel, which are under 3 mm
          // across
          case 2000, 8001, 8002, 8101, 8201 -> POINT;
          default -> null;
        });
  }

  /** The mean over a disc, exact to degree 5 (Abramowitz and Stegun, 25.4.61). */
  private static CoilShape disc(double diameter) {
    List<Point> points = new ArrayList<>(List.of(new Point(Vec3.ZERO, 0.25)));
    for (int k = 0; k < 6; k++) {
      points.add(
          new Point(
              Vec3.spherical(Math.PI / 2, k * Math.PI / 3).times(diameter / Math.sqrt(6)), 0.125));
    }
    return new CoilShape(points);
  }

  private static CoilShape square(double side) {
    return rectangle(side, 3, side);
  }

  /** The mean over a rectangle, by Gauss's rule: two or three points across and three along. */
  private static CoilShape rectangle(double width, int across, double length) {
    List<Point> points = new ArrayList<>();
    for (double[] x : gauss(across)) {
      for (double[] y : gauss(3)) {
        points.add(new Point(new Vec3(x[0] * width, y[0] * length, 0), x[1] * y[1]));
      }
    }
    return new CoilShape(points);
  }

  /** Places and weights on an interval of length 1. */
  private static double[][] gauss(int count) {
    double outer = Math.sqrt(count == 2 ? 1.0 / 3 : 0.6) / 2;
    return count == 2
        ? new double[][] {{-outer, 0.5}, {outer, 0.5}}
        : new double[][] {{-outer, 5.0 / 18}, {0, 8.0 / 18}, {outer, 5.0 / 18}};
  }

  /** Two opposed loops at the sides of a square, read in T/m. */
  private static CoilShape planar(double side, double baseline) {
    return rectangle(side - baseline, 2, side).sideBySide(baseline).times(1000 / baseline);
  }

  private CoilShape axial(double baseline) {
    return minus(moved(Vec3.Z.times(baseline)));
  }

  private CoilShape sideBySide(double baseline) {
    return moved(Vec3.X.times(baseline / 2)).minus(moved(Vec3.X.times(-baseline / 2)));
  }

  private CoilShape moved(Vec3 shift) {
    return new CoilShape(
        points.stream().map(p -> new Point(p.place.plus(shift), p.weight)).toList());
  }

  private CoilShape times(double factor) {
    return new CoilShape(points.stream().map(p -> new Point(p.place, p.weight * factor)).toList());
  }

  private CoilShape minus(CoilShape other) {
    return new CoilShape(Stream.concat(points.stream(), other.times(-1).points.stream()).toList());
  }
}
