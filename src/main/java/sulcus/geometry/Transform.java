package sulcus.geometry;

import java.util.List;
import sulcus.linalg.Matrix;

/** The affine map p ↦ px·x + py·y + pz·z + shift from one frame to another, in mm. */
public record Transform(Frame from, Frame to, Vec3 x, Vec3 y, Vec3 z, Vec3 shift) {
  public static Transform identity(Frame from, Frame to) {
    return translation(from, to, Vec3.ZERO);
  }

  public static Transform translation(Frame from, Frame to, Vec3 shift) {
    return new Transform(from, to, Vec3.X, Vec3.Y, Vec3.Z, shift);
  }

  /** From the upper left 3 × 3 entries of a matrix, and a shift. */
  public static Transform of(Frame from, Frame to, Matrix linear, Vec3 shift) {
    return new Transform(
        from,
        to,
        Vec3.of(linear.column(0), 0),
        Vec3.of(linear.column(1), 0),
        Vec3.of(linear.column(2), 0),
        shift);
  }

  public Vec3 apply(Vec3 point) {
    return turn(point).plus(shift);
  }

  public Points apply(Points points) {
    from.require(points.frame());
    return new Points(to, points.map(this::apply).list());
  }

  /** Maps a direction, which the shift does not move. */
  public Vec3 turn(Vec3 direction) {
    return x.times(direction.x()).plus(y.times(direction.y())).plus(z.times(direction.z()));
  }

  /** Negative if the map mirrors. */
  public double determinant() {
    return x.dot(y.cross(z));
  }

  public Matrix linear() {
    return new Points(to, List.of(x, y, z)).toMatrix().transpose();
  }

  public Transform inverse() {
    Transform back = of(to, from, linear().solve(Matrix.identity(3)), Vec3.ZERO);
    return new Transform(to, from, back.x, back.y, back.z, back.turn(shift).times(-1));
  }

  /** This map followed by the next. */
  public Transform then(Transform next) {
    next.from.require(to);
    return new Transform(
        from, next.to, next.turn(x), next.turn(y), next.turn(z), next.apply(shift));
  }
}
