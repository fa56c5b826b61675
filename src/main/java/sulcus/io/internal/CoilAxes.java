package sulcus.io.internal;

import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.signal.Coil;

/** Coils of which a file gives only the centre and the normal. */
public final class CoilAxes {
  private CoilAxes() {}

  /** The axes in its plane are free; these are the ones that MNE-Python would write. */
  public static Coil around(int type, int compensation, Vec3 origin, Vec3 direction) {
    Vec3 normal = direction.unit();
    Vec3 start =
        1 - Math.abs(normal.z()) < 1e-5 || normal.x() < Math.min(normal.y(), normal.z())
            ? Vec3.X
            : normal.y() < normal.z() ? Vec3.Y : Vec3.Z;
    // A normal along the chosen axis leaves nothing of it.
    Vec3 across = start.cross(normal).norm() > 1e-12 ? start : new Vec3(1, 1, 1);
    Vec3 x = across.minus(normal.times(normal.dot(across))).unit();
    return new Coil(type, compensation, origin, x, normal.cross(x), normal);
  }

  public static Coil moved(Coil coil, Transform map) {
    return new Coil(
        coil.type(),
        coil.compensation(),
        map.apply(coil.origin()),
        map.turn(coil.x()),
        map.turn(coil.y()),
        map.turn(coil.normal()));
  }
}
