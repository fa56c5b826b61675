package sulcus.signal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Vec3;

/** A point measured on the head, in the head frame, in mm. */
public record DigitisedPoint(Kind kind, int number, Vec3 position) {
  /** The numbers of the fiducials. */
  public static final int LEFT_EAR = 1;

  public static final int NASION = 2;
  public static final int RIGHT_EAR = 3;

  /** What was pointed at. */
  public enum Kind {
    FIDUCIAL,
    HEAD_COIL,
    ELECTRODE,
    HEAD_SHAPE
  }

  /** The three fiducials among the points, if all are there. */
  public static Optional<Landmarks> landmarks(List<DigitisedPoint> points, Frame frame) {
    Map<Integer, Vec3> found = new HashMap<>();
    points.stream()
        .filter(p -> p.kind == Kind.FIDUCIAL && p.position.isFinite())
        .forEach(p -> found.put(p.number, p.position));
    Vec3 nasion = found.get(NASION);
    Vec3 left = found.get(LEFT_EAR);
    Vec3 right = found.get(RIGHT_EAR);
    return nasion == null || left == null || right == null || left.equals(right)
        ? Optional.empty()
        : Optional.of(new Landmarks(frame, nasion, left, right));
  }
}
