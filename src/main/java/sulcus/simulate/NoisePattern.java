package sulcus.simulate;

import sulcus.core.Text;
import sulcus.geometry.Vec3;

/** Where on the cap the noise is strong: the four patterns of Hori and He. */
public enum NoisePattern {
  WHITE,
  EDGE,
  CENTRE,
  SIDE;

  /** No electrode is free of noise. */
  private static final double FLOOR = 0.05;

  /** The noise's relative amplitude in a direction, on a cap that reaches to a polar angle. */
  double amplitude(Vec3 direction, double capAngle) {
    double outward = direction.angle(Vec3.Z) / capAngle;
    return switch (this) {
      case WHITE -> 1;
      case EDGE -> FLOOR + Math.pow(outward, 2);
      case CENTRE -> FLOOR + Math.pow(1 - outward, 2);
      case SIDE -> FLOOR + Math.pow((1 + direction.x()) / 2, 2);
    };
  }

  /** As options spell it. */
  @Override
  public String toString() {
    return Text.id(this);
  }
}
