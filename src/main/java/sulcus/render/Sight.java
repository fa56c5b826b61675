package sulcus.render;

import java.util.Comparator;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.geometry.Vec3;

/**
 * All that the viewer's controls set, for every panel at once.
 *
 * @param time in seconds; each map shows its nearest sample
 * @param picked the place whose time course is plotted, on the folded cortex
 * @param colouring its threshold, like the limit, holds for maps of the chosen one's unit
 */
public record Sight(
    Pose pose, double time, Set<Part> parts, Colours colours, Vec3 picked, Colouring colouring) {
  /** What may be shown. */
  public enum Part {
    LEFT,
    RIGHT,
    INFLATED,
    HEAD,
    SENSORS,
    /** The map on three slices of the MRI, in the cortex's stead. */
    SLICES
  }

  /** The values whose greatest ends a colour scale. */
  public enum Scaling {
    /** Those of one map, at all times. */
    MAP,
    /** Those of one map, at the time shown. */
    INSTANT,
    /** Those of all maps of one quantity and unit. */
    SHARED
  }

  /**
   * How values become colours.
   *
   * @param limit the end of the scale in the estimate's SI unit; 0 leaves it to {@code scaling}
   * @param factor what that end is multiplied by
   * @param threshold the share of the end below which the cortex stays grey
   */
  public record Colours(Scaling scaling, double limit, double factor, double threshold) {
    static final Colours USUAL = new Colours(Scaling.MAP, 0, 1, Look.USUAL.threshold());
  }

  public Sight {
    parts = Set.copyOf(parts);
  }

  /** With the usual colouring. */
  public Sight(Pose pose, double time, Set<Part> parts, Colours colours, Vec3 picked) {
    this(pose, time, parts, colours, picked, Colouring.USUAL);
  }

  /** The folded cortex at a scene's peak, from the side that faces it. */
  public static Sight of(Scene scene) {
    Vec3 outward = scene.backdrop().middle().map(scene.peakPlace()::minus).orElse(Vec3.Z);
    return of(
        scene,
        Stream.of(Side.TOP, Side.LEFT, Side.RIGHT, Side.BACK, Side.FRONT, Side.BOTTOM)
            .max(Comparator.comparingDouble(side -> side.right().cross(side.up()).dot(outward)))
            .orElseThrow());
  }

  /** The same from any side. */
  public static Sight of(Scene scene, Side side) {
    return new Sight(
        Pose.of(side),
        scene.peakTime(),
        Stream.of(Part.LEFT, Part.RIGHT)
            .filter(half -> side.shows(half == Part.LEFT))
            .collect(Collectors.toSet()),
        Colours.USUAL,
        scene.peakPlace());
  }

  /** With the surface and the colours of a still figure. */
  public Sight with(Look look) {
    return new Sight(
        pose,
        time,
        Stream.concat(parts.stream(), Stream.of(Part.INFLATED).filter(part -> look.inflated()))
            .collect(Collectors.toSet()),
        new Colours(colours.scaling, look.limit(), 1, look.threshold()),
        picked,
        colouring);
  }

  public Sight with(Pose newPose, double newTime) {
    return new Sight(newPose, newTime, parts, colours, picked, colouring);
  }

  public Sight with(Colouring newColouring) {
    return new Sight(pose, time, parts, colours, picked, newColouring);
  }

  /** For a map of another unit than the one that the limit and threshold were given in. */
  Sight withoutMagnitudes() {
    return new Sight(
        pose,
        time,
        parts,
        new Colours(colours.scaling, 0, colours.factor, colours.threshold),
        picked,
        new Colouring(colouring.table(), colouring.absolute(), 0));
  }

  boolean shows(Part part) {
    return parts.contains(part);
  }

  boolean showsHalf(boolean left) {
    return shows(left ? Part.LEFT : Part.RIGHT);
  }
}
