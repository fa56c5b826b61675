package sulcus.anatomy.register;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelNames;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.internal.StandardCaps;

/**
 * What was measured on a head, checked for its unit, frame and sides. All is in the montage's
 * frame.
 *
 * @param upright to axes that point right, front and up, as the fiducials or labels show them
 */
record Digitisation(
    List<Vec3> electrodes, List<Vec3> shape, @Nullable Landmarks landmarks, Transform upright) {
  /** From a newborn's head to the largest, with room to spare. */
  private static final double LEAST_RADIUS_MM = 35;

  private static final double MOST_RADIUS_MM = 170;
  private static final int LEAST_LABELS = 6;

  static Digitisation of(Montage sensors, Monitor monitor) {
    Frame.HEAD.require(sensors.positions().frame());
    List<Vec3> electrodes =
        sensors.size() > 0
            ? sensors.positions().list()
            : others(sensors, DigitisedPoint.Kind.ELECTRODE);
    if (!electrodes.stream().allMatch(Vec3::isFinite)) {
      throw new InputException(
          "‘sensors’: an electrode's position is not a number. Correct or remove it.");
    }
    List<Vec3> shape = others(sensors, DigitisedPoint.Kind.HEAD_SHAPE);
    Landmarks landmarks = sensors.landmarks().orElse(null);
    Points all =
        new Points(Frame.HEAD, Stream.concat(electrodes.stream(), shape.stream()).toList());
    Vec3 middle = Sphere.fit(all).map(Sphere::centre).orElse(Vec3.ZERO);
    if (landmarks != null) {
      middle = landmarks.leftEar().plus(landmarks.rightEar()).times(0.5);
      requireHeadSize("fiducials", fiducials(landmarks).list(), middle);
    }
    requireHeadSize("electrodes", electrodes, middle);
    requireHeadSize("head-shape points", shape, middle);
    if (landmarks != null
        && all.size() >= LEAST_LABELS
        && landmarks.toHead().apply(all.centroid()).z() < 0) {
      landmarks = swapped(landmarks);
      // A mirrored axis looks the same, and only the electrodes' labels tell the two apart.
      if (sensors.size() > 0 && !labelsConfirmSides(sensors.transformed(landmarks.toHead()))) {
        throw new InputException(
            "‘sensors’: the electrodes lie below the plane of the nasion and the ears, so the ear"
                + " points are swapped or an axis is mirrored. Correct the file.");
      }
      monitor.warn(
          "‘sensors’: the left and right ear points were swapped, which turns the head upside down."
              + " They were changed back.");
    }
    Transform upright =
        landmarks == null ? Transform.identity(Frame.HEAD, Frame.HEAD) : landmarks.toHead();
    Montage placed = new Montage(sensors.names(), upright.apply(sensors.positions()), List.of());
    Montage labelled = MontageAlignment.toHead(placed, "‘sensors’", monitor);
    // Fiducials that contradict the labels are in another frame than the electrodes.
    return labelled.equals(placed)
        ? new Digitisation(electrodes, shape, landmarks, upright)
        : new Digitisation(
            electrodes, shape, null, RigidMotion.fit(sensors.positions(), labelled.positions()));
  }

  /** The electrodes, then the head shape. */
  Points points() {
    return new Points(Frame.HEAD, Stream.concat(electrodes.stream(), shape.stream()).toList());
  }

  /**
   * Whether a point is in front of the ears and below the nasion, where scalps are often cut or
   * blurred.
   */
  boolean onFace(Vec3 point) {
    Vec3 place = upright.apply(point);
    return landmarks != null
        && place.z() < 0
        && place.y() > 0.3 * upright.apply(landmarks.nasion()).y();
  }

  static Points fiducials(Landmarks landmarks) {
    return new Points(
        landmarks.frame(), List.of(landmarks.nasion(), landmarks.leftEar(), landmarks.rightEar()));
  }

  static Landmarks swapped(Landmarks landmarks) {
    return new Landmarks(
        landmarks.frame(), landmarks.nasion(), landmarks.rightEar(), landmarks.leftEar());
  }

  private static List<Vec3> others(Montage sensors, DigitisedPoint.Kind kind) {
    return sensors.others().stream()
        .filter(p -> p.kind() == kind)
        .map(DigitisedPoint::position)
        .filter(Vec3::isFinite)
        .toList();
  }

  private static void requireHeadSize(String what, List<Vec3> points, Vec3 middle) {
    if (points.isEmpty()) {
      return;
    }
    double radius = Statistics.median(points.stream().mapToDouble(middle::distance).toArray());
    if (radius < LEAST_RADIUS_MM || radius > MOST_RADIUS_MM) {
      throw new InputException(
          "‘sensors’: the "
              + what
              + " lie "
              + Text.number(radius, 3)
              + " mm from the middle of the head, not about 90 mm, so they are in the wrong unit or"
              + " frame. Give all points in mm and in one frame.");
    }
  }

  /**
   * Whether x grows from the electrodes with left-hand 10-05 labels to those with right-hand ones.
   */
  private static boolean labelsConfirmSides(Montage montage) {
    Montage nominal = StandardCaps.byLabels(montage.names());
    int[] known = new ChannelNames(nominal.names()).indicesOf(montage.names());
    int[] rows = IntStream.range(0, known.length).filter(i -> known[i] >= 0).toArray();
    Matrix given = Matrix.of(rows.length, 1, (i, j) -> montage.positions().get(rows[i]).x());
    Matrix expected =
        Matrix.of(rows.length, 1, (i, j) -> nominal.positions().get(known[rows[i]]).x());
    return rows.length >= LEAST_LABELS
        && given.transposedTimes(expected).get(0, 0) > 0.9 * given.norm() * expected.norm();
  }
}
