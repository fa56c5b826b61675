package sulcus.forward;

import java.util.List;
import sulcus.core.Text;
import sulcus.geometry.Vec3;

/** Whether a source points along its normal, or is three dipoles along x, y and z. */
public enum Orientation {
  NORMAL,
  FREE;

  /** The lead field's columns per source. */
  public int components() {
    return this == NORMAL ? 1 : 3;
  }

  /** The moments of one source's columns. */
  List<Vec3> moments(Vec3 normal) {
    return this == NORMAL ? List.of(normal) : List.of(Vec3.X, Vec3.Y, Vec3.Z);
  }

  /** As options spell it. */
  @Override
  public String toString() {
    return Text.id(this);
  }
}
