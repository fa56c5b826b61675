package sulcus.render;

import java.util.DoubleSummaryStatistics;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/** The standard views of a head. None is mirrored. */
public enum Side {
  LEFT("Left"),
  TOP("From above"),
  RIGHT("Right"),
  LEFT_MEDIAL("Left, medial"),
  BOTTOM("From below"),
  RIGHT_MEDIAL("Right, medial"),
  FRONT("From the front"),
  BACK("From behind");

  private final String caption;

  Side(String caption) {
    this.caption = caption;
  }

  public String caption() {
    return caption;
  }

  Vec3 up() {
    return this == TOP || this == BOTTOM ? Vec3.Y : Vec3.Z;
  }

  Vec3 right() {
    return switch (this) {
      case LEFT, RIGHT_MEDIAL -> Vec3.Y.times(-1);
      case RIGHT, LEFT_MEDIAL -> Vec3.Y;
      case TOP, BACK -> Vec3.X;
      case BOTTOM, FRONT -> Vec3.X.times(-1);
    };
  }

  /** Whether a hemisphere is in view. */
  public boolean shows(boolean left) {
    return this != (left ? RIGHT_MEDIAL : LEFT_MEDIAL);
  }

  /** A camera that holds all the points, at the same scale from every side. */
  Camera camera(Points points, int width, int height) {
    double[] middle = new double[3];
    double extent = 1;
    for (int axis = 0; axis < 3; axis++) {
      int along = axis;
      DoubleSummaryStatistics span =
          points.list().stream().mapToDouble(p -> p.get(along)).summaryStatistics();
      middle[axis] = (span.getMin() + span.getMax()) / 2;
      extent = Math.max(extent, span.getMax() - span.getMin());
    }
    return new Camera(
        right(), up(), Vec3.of(middle, 0), 1.03 * extent / Math.min(width, height), width, height);
  }

  void label(Canvas canvas, int x, int y, int size) {
    Vantage.of(this).label(canvas, x, y, size);
  }
}
