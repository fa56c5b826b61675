package sulcus.render;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/**
 * One panel of a cortical figure.
 *
 * @param right the unit vector of the head's frame that points to the panel's right
 * @param up the one that points to its top
 * @param showsLeft whether the left hemisphere is drawn
 */
public record Vantage(String caption, Vec3 right, Vec3 up, boolean showsLeft, boolean showsRight) {
  /** Three slices of the scan, which take a row of their own. */
  public static final Vantage SLICES = new Vantage("Slices", Vec3.X, Vec3.Z, false, false);

  private static final Pattern POSE = Pattern.compile("(-?[\\d.]+):(-?[\\d.]+)(?::(left|right))?");

  public static Vantage of(Side side) {
    return new Vantage(
        side.caption(), side.right(), side.up(), side.shows(true), side.shows(false));
  }

  /**
   * A side's name, {@code slices}, or AZIMUTH:ELEVATION in degrees, with {@code :left} or {@code
   * :right} for one hemisphere. An azimuth of 0 looks from behind, and one of 90 from the right.
   */
  public static Vantage parse(String text) {
    String word = Text.lower(text.strip());
    Matcher pose = POSE.matcher(word);
    if (pose.matches()
        && Text.parse(pose.group(1)).isPresent()
        && Text.parse(pose.group(2)).isPresent()) {
      double azimuth = Math.toRadians(Text.parse(pose.group(1)).orElseThrow());
      double elevation = Math.toRadians(Text.parse(pose.group(2)).orElseThrow());
      Vec3 right = new Vec3(Math.cos(azimuth), Math.sin(azimuth), 0);
      Vec3 towards =
          new Vec3(
              Math.sin(azimuth) * Math.cos(elevation),
              -Math.cos(azimuth) * Math.cos(elevation),
              Math.sin(elevation));
      String half = Objects.requireNonNullElse(pose.group(3), "");
      return new Vantage(
          half.isEmpty() ? "" : half.equals("left") ? "Left hemisphere" : "Right hemisphere",
          right,
          towards.cross(right),
          !half.equals("right"),
          !half.equals("left"));
    }
    return word.equals("slices")
        ? SLICES
        : Text.constant(Side.class, word)
            .map(Vantage::of)
            .orElseThrow(
                () ->
                    new UsageException(
                        "‘views’ has \""
                            + text
                            + "\", but takes only "
                            + String.join(", ", Arrays.stream(Side.values()).map(Text::id).toList())
                            + ", slices, and angles such as 250:30."));
  }

  /** After the head has turned about its upright axis, by an angle in radians. */
  Vantage turned(double angle) {
    UnaryOperator<Vec3> turn =
        way ->
            new Vec3(
                way.x() * Math.cos(angle) + way.y() * Math.sin(angle),
                way.y() * Math.cos(angle) - way.x() * Math.sin(angle),
                way.z());
    return angle == 0
        ? this
        : new Vantage("", turn.apply(right), turn.apply(up), showsLeft, showsRight);
  }

  /** A camera that holds all the points, at the same scale from every side. */
  Camera camera(Points points, int pixels) {
    Camera above = Side.TOP.camera(points, pixels, pixels);
    double reach =
        points.list().stream()
            .map(point -> point.minus(above.centre()))
            .mapToDouble(way -> Math.max(Math.abs(way.dot(right)), Math.abs(way.dot(up))))
            .max()
            .orElse(0);
    return new Camera(
        right,
        up,
        above.centre(),
        Math.max(above.pixelMm(), 2.02 * reach / pixels),
        pixels,
        pixels);
  }

  /** Writes the caption over a square panel, and marks what lies to either side of it. */
  void label(Canvas canvas, int x, int y, int size) {
    canvas.text(caption, x + size / 2.0, y - 9, Canvas.Align.CENTRE, 12, false);
    boolean sideways = Math.abs(right.x()) > 0.5;
    int first = (sideways ? right.x() : right.y()) > 0 ? 0 : 1;
    for (int end = 0; end < 2; end++) {
      canvas.text(
          String.valueOf((sideways ? "LR" : "PA").charAt(end ^ first)),
          x + 8 + end * (size - 16),
          y + 14,
          Canvas.Align.CENTRE,
          sideways ? 16 : 11,
          sideways);
    }
  }
}
