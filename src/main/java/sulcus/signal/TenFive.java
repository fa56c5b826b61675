package sulcus.signal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * The 10-05 system (Oostenveld and Praamstra, 2001), which contains the 10-10 and 10-20 systems.
 * Each position lies at a fixed share of the length of a contour, and each contour is where the
 * plane through three earlier positions cuts the scalp. The earlobes A1 and A2 and the mastoids M1
 * and M2 come last.
 */
public final class TenFive {
  /** A scalp that every ray from a point near its middle leaves once. */
  @FunctionalInterface
  public interface Scalp {
    Vec3 exit(Vec3 origin, Vec3 direction);
  }

  private static final double NOMINAL_RADIUS_MM = 95;
  private static final int STEPS = 400;
  private static final List<String> ROWS =
      List.of(
          "AFp", "AF", "AFF", "F", "FFC", "FC", "FCC", "C", "CCP", "CP", "CPP", "P", "PPO", "PO",
          "POO");

  /** Rows change their name over the temporal lobe. */
  private static final Map<String, String> TEMPORAL =
      Map.of(
          "FFC", "FFT", "FC", "FT", "FCC", "FTT", "C", "T", "CCP", "TTP", "CP", "TP", "CPP", "TPP");

  private static final Montage NOMINAL = onSphere();

  private final Scalp scalp;
  private final Map<String, Vec3> placed = new LinkedHashMap<>();

  private TenFive(Scalp scalp) {
    this.scalp = scalp;
  }

  /**
   * The positions on a sphere of 95 mm, in the head frame. As on a real head, the ring through Fpz,
   * T7 and Oz is the widest, so the nasion, inion and ear points lie 22.5° below the equator.
   */
  public static Montage nominal() {
    return NOMINAL;
  }

  private static Montage onSphere() {
    double below = Math.toRadians(22.5);
    double rim = NOMINAL_RADIUS_MM * Math.cos(below);
    Sphere sphere =
        new Sphere(
            Frame.HEAD, Vec3.Z.times(NOMINAL_RADIUS_MM * Math.sin(below)), NOMINAL_RADIUS_MM);
    Scalp scalp =
        (origin, direction) -> {
          Vec3 offset = origin.minus(sphere.centre());
          double along = offset.dot(direction);
          return origin.plus(
              direction.times(
                  Math.sqrt(
                          along * along
                              - offset.dot(offset)
                              + NOMINAL_RADIUS_MM * NOMINAL_RADIUS_MM)
                      - along));
        };
    return on(
        scalp,
        new Landmarks(Frame.HEAD, Vec3.Y.times(rim), Vec3.X.times(-rim), Vec3.X.times(rim)),
        Vec3.Y.times(-rim));
  }

  /** The positions on any scalp, in the landmarks' frame. */
  public static Montage on(Scalp scalp, Landmarks landmarks, Vec3 inion) {
    TenFive system = new TenFive(scalp);
    system.place(landmarks, inion);
    return new Montage(
        List.copyOf(system.placed.keySet()),
        new Points(landmarks.frame(), List.copyOf(system.placed.values())),
        List.of(
            new DigitisedPoint(
                DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.LEFT_EAR, landmarks.leftEar()),
            new DigitisedPoint(
                DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.NASION, landmarks.nasion()),
            new DigitisedPoint(
                DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.RIGHT_EAR, landmarks.rightEar())));
  }

  private void place(Landmarks landmarks, Vec3 inion) {
    Transform head = landmarks.toHead().inverse();
    // Cz halves both the contour from nasion to inion and the one from ear to ear.
    Vec3 vertex = scalp.exit(head.shift(), head.z());
    for (int pass = 0; pass < 4; pass++) {
      vertex = new Contour(landmarks.nasion(), vertex, inion).at(0.5);
      vertex = new Contour(landmarks.leftEar(), vertex, landmarks.rightEar()).at(0.5);
    }
    List<String> midline = new ArrayList<>(List.of("Nz", "NFpz", "Fpz"));
    ROWS.forEach(row -> midline.add(row + "z"));
    midline.addAll(List.of("Oz", "OIz", "Iz"));
    Contour sagittal = new Contour(landmarks.nasion(), vertex, inion);
    for (int i = 0; i < midline.size(); i++) {
      placed.put(midline.get(i), sagittal.at(i / 20.0));
    }
    Contour coronal = new Contour(landmarks.leftEar(), vertex, landmarks.rightEar());
    for (int side = 0; side < 2; side++) {
      ring("N", 9, "", "I", side, coronal.at(side));
      ring("NFp", 9, "h", "OI", side, coronal.at(Math.abs(side - 0.05)));
      ring("Fp", 7, "", "O", side, coronal.at(Math.abs(side - 0.1)));
    }
    ROWS.forEach(this::row);
    for (int side = 0; side < 2; side++) {
      // The lobe hangs below the ear point, and the mastoid lies behind it, in shares of the half
      // width.
      Vec3 ear = landmarks.toHead().apply(side == 0 ? landmarks.leftEar() : landmarks.rightEar());
      double half = ear.norm();
      placed.put(
          "A" + (1 + side),
          scalp.exit(
              head.shift(), head.turn(ear.plus(new Vec3(0, -0.04, -0.28).times(half))).unit()));
      placed.put(
          "M" + (1 + side),
          scalp.exit(
              head.shift(), head.turn(ear.plus(new Vec3(0, -0.31, -0.26).times(half))).unit()));
    }
  }

  /**
   * Half of a horizontal ring, from the front of the midline through {@code middle} to its back.
   */
  private void ring(String front, int number, String half, String back, int side, Vec3 middle) {
    List<String> names = new ArrayList<>(List.of(front + (1 + side) + "h", front + (1 + side)));
    ROWS.forEach(row -> names.add(TEMPORAL.getOrDefault(row, row) + (number + side) + half));
    names.addAll(List.of(back + (1 + side), back + (1 + side) + "h"));
    Contour contour = new Contour(get(front + "z"), middle, get(back + "z"));
    for (int i = 0; i < names.size(); i++) {
      placed.put(names.get(i), contour.atHalves((i + 1) / 20.0));
    }
  }

  private void row(String row) {
    String outer = TEMPORAL.getOrDefault(row, row);
    Contour contour = new Contour(get(outer + 7), get(row + "z"), get(outer + 8));
    for (int side = 0; side < 2; side++) {
      for (int step = 1; step < 8; step++) {
        String name =
            (step == 1 ? outer : row) + (7 - step / 2 * 2 + side) + (step % 2 == 1 ? "h" : "");
        placed.put(name, contour.atHalves(Math.abs(side - step / 16.0)));
      }
    }
  }

  private Vec3 get(String name) {
    return Objects.requireNonNull(placed.get(name), name);
  }

  /** The scalp's curve from one point through a second to a third, in their plane. */
  private final class Contour {
    private final Vec3 origin;
    private final List<Vec3> points = new ArrayList<>();
    private final double[] length = new double[2 * STEPS + 1];

    Contour(Vec3 start, Vec3 middle, Vec3 end) {
      origin = start.plus(end).plus(middle).times(1.0 / 3);
      points.add(start);
      for (Vec3[] leg : List.of(new Vec3[] {start, middle}, new Vec3[] {middle, end})) {
        Vec3 from = leg[0].minus(origin).unit();
        Vec3 to = leg[1].minus(origin).unit();
        double angle = from.angle(to);
        for (int i = 1; i <= STEPS; i++) {
          double turned = angle * i / STEPS;
          Vec3 next =
              scalp.exit(
                  origin,
                  from.times(Math.sin(angle - turned)).plus(to.times(Math.sin(turned))).unit());
          length[points.size()] =
              length[points.size() - 1] + next.distance(points.get(points.size() - 1));
          points.add(next);
        }
      }
    }

    /** The point at a share of the whole length. */
    Vec3 at(double share) {
      return atLength(share * length[2 * STEPS]);
    }

    /** The same, with each leg counted as a half, so that the middle point lies at 0.5. */
    Vec3 atHalves(double share) {
      double first = length[STEPS];
      return atLength(
          share <= 0.5 ? 2 * share * first : first + (2 * share - 1) * (length[2 * STEPS] - first));
    }

    private Vec3 atLength(double wanted) {
      int i = 1;
      while (i < 2 * STEPS && length[i] < wanted) {
        i++;
      }
      double weight = (wanted - length[i - 1]) / (length[i] - length[i - 1]);
      Vec3 between = points.get(i - 1).times(1 - weight).plus(points.get(i).times(weight));
      return scalp.exit(origin, between.minus(origin).unit());
    }
  }
}
