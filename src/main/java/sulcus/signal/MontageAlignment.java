package sulcus.signal;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.linalg.Svd;
import sulcus.signal.internal.CapShape;
import sulcus.signal.internal.StandardCaps;

/** Brings electrode positions into the head frame, and checks their sides against their labels. */
public final class MontageAlignment {
  /** Caps and heads differ from the nominal 10-05 sphere by less than this turn. */
  private static final double TOLERATED_TURN = Math.toRadians(35);

  private static final int LEAST_LABELS = 6;

  private MontageAlignment() {}

  /** The montage in the head frame; {@code source} names its file in messages. */
  public static Montage toHead(Montage montage, String source, Monitor monitor) {
    Frame frame = montage.positions().frame();
    Optional<Landmarks> landmarks = montage.landmarks();
    Montage aligned = montage;
    if (frame != Frame.HEAD) {
      aligned =
          montage.transformed(
              landmarks.map(Landmarks::toHead).orElse(Transform.identity(frame, Frame.HEAD)));
    }
    boolean settled = frame == Frame.HEAD || landmarks.isPresent();
    if (landmarks.isPresent()
        && aligned.size() >= LEAST_LABELS
        && aligned.positions().centroid().z() < 0) {
      throw new InputException(
          source
              + ": the electrodes lie below the plane of the nasion and the ears, so the ear points"
              + " are swapped or an axis is mirrored. Correct the file.");
    }
    Optional<Transform> turn = turnByLabels(aligned);
    if (turn.isEmpty()) {
      return landmarks.isPresent() || frame == Frame.MRI
          ? aligned
          : byShape(aligned, settled, source, monitor);
    }
    if (turn.get().determinant() < 0) {
      throw new InputException(
          source
              + ": the positions are a mirror image of what their labels say, with left and right"
              + " swapped. Change the sign of the left-right axis.");
    }
    double angle = Math.acos(Math.max(-1, Math.min(1, (turn.get().linear().trace() - 1) / 2)));
    if (angle < TOLERATED_TURN) {
      if (!settled) {
        monitor.note(
            source
                + " has no fiducials; its labels confirm x to the right, y to the nose and z up.");
      }
      return aligned;
    }
    monitor.warn(
        source
            + ": by their 10-05 labels, the positions do not have x to the right and y to the nose."
            + " They were turned by "
            + Math.round(Math.toDegrees(angle))
            + " degrees to fit.");
    Montage turned = aligned.transformed(turn.get());
    return new Montage(
        turned.names(),
        turned.positions(),
        turned.others().stream().filter(p -> p.kind() != DigitisedPoint.Kind.FIDUCIAL).toList());
  }

  /** Whether its frame, fiducials, labels or shape say which way a montage's axes point. */
  public static boolean hasKnownAxes(Montage montage) {
    return montage.positions().frame() != Frame.UNKNOWN
        || montage.landmarks().isPresent()
        || turnByLabels(montage).isPresent()
        || CapShape.upright(montage.positions()).isPresent();
  }

  /** {@code stated} is whether the file or the user has said what the axes are. */
  private static Montage byShape(Montage montage, boolean stated, String source, Monitor monitor) {
    Optional<Transform> turn = CapShape.upright(montage.positions());
    String found =
        turn.map(
                map ->
                    "x to "
                        + side(map.x())
                        + ", y to "
                        + side(map.y())
                        + " and z to "
                        + side(map.z()))
            .orElse("");
    if (stated) {
      if (turn.filter(map -> map.linear().trace() < 2).isPresent()) {
        monitor.warn(
            source
                + ": its axes are taken as stated, but by the cap's shape they have "
                + found
                + ". Look at the picture of the sensors.");
      }
      return montage;
    }
    monitor.warn(
        source
            + " has neither fiducials nor 10-05 labels, so its axes are "
            + (turn.isPresent()
                ? "taken from the cap's shape: " + found + ". A mirrored cap would look the same."
                : "assumed: x to the right, y to the nose, z up.")
            + " Add rows Nz, LPA and RPA, or give ‘reading option’ axes=, to be sure of left and"
            + " right.");
    return turn.map(montage::transformed).orElse(montage);
  }

  private static String side(Vec3 axis) {
    return Math.abs(axis.x()) > 0.5
        ? axis.x() > 0 ? "the right" : "the left"
        : Math.abs(axis.y()) > 0.5
            ? axis.y() > 0 ? "the nose" : "the back"
            : axis.z() > 0 ? "the top" : "the neck";
  }

  /** The turn or mirroring that best lays the electrodes on their labels' places, if one fits. */
  private static Optional<Transform> turnByLabels(Montage montage) {
    Montage nominal = StandardCaps.byLabels(montage.names());
    int[] known = new ChannelNames(nominal.names()).indicesOf(montage.names());
    int[] rows = IntStream.range(0, known.length).filter(i -> known[i] >= 0).toArray();

    if (rows.length < LEAST_LABELS) {
      return Optional.empty();
    }
    Matrix given = shape(montage.positions().select(rows));
    Matrix expected =
        shape(nominal.positions().select(Arrays.stream(rows).map(i -> known[i]).toArray()));
    Svd svd = expected.transposedTimes(given).svd();
    boolean fits = Arrays.stream(svd.values()).sum() > 0.93;
    boolean flat = !(svd.values()[2] > 0.01 * svd.values()[0]);
    return fits && !flat
        ? Optional.of(
            Transform.of(Frame.HEAD, Frame.HEAD, svd.u().timesTransposed(svd.v()), Vec3.ZERO))
        : Optional.empty();
  }

  /** The points without their place and size. */
  private static Matrix shape(Points points) {
    Vec3 middle = points.centroid();
    Matrix centred = points.map(p -> p.minus(middle)).toMatrix();
    return centred.times(1 / Math.max(centred.norm(), Double.MIN_NORMAL));
  }
}
