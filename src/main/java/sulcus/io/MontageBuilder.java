package sulcus.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.internal.StoredUnits;
import sulcus.signal.ChannelNames;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;

/** Gathers the points of a position file, sorts out its fiducials, and settles its unit. */
public final class MontageBuilder {
  private static final Map<String, Double> MILLIMETRES = Map.of("m", 1000.0, "cm", 10.0, "mm", 1.0);
  private static final Pattern NASION = Pattern.compile("nz|nas|nasion|fidnz|na");
  private static final Pattern LEFT = Pattern.compile("lpa|fidt9|left|lhj|leftear");
  private static final Pattern RIGHT = Pattern.compile("rpa|fidt10|right|rhj|rightear");

  /**
   * The widths that electrodes on a head can span, in mm; a factor of ten apart, so units cannot
   * overlap.
   */
  private static final double NARROWEST = 35;

  private static final double WIDEST = 350;

  /** The radius in mm that is given to positions on a unit sphere. */
  public static final double NOMINAL_RADIUS = 95;

  private final Path file;
  private final Monitor monitor;
  private final Reading reading;
  private final List<String> names = new ArrayList<>();
  private final List<Vec3> positions = new ArrayList<>();
  private final List<DigitisedPoint> others = new ArrayList<>();
  private final Map<DigitisedPoint.Kind, Integer> counts = new EnumMap<>(DigitisedPoint.Kind.class);

  public MontageBuilder(Path file, Monitor monitor) {
    this(file, Reading.anything(monitor));
  }

  /** With the option {@code unit}, which comes before the file's word and the size of a head. */
  public MontageBuilder(Path file, Reading reading) {
    this.file = file;
    this.reading = reading;
    monitor = reading.monitor();
  }

  /**
   * The name of a channel or electrode in a file that has no names; {@code index} counts from 0.
   */
  public static String unnamed(int index) {
    return "E" + (index + 1);
  }

  /** The number of the fiducial that has this name, or 0. */
  public static int fiducial(String name) {
    String key = ChannelNames.key(name).replace("_", "");
    return NASION.matcher(key).matches()
        ? DigitisedPoint.NASION
        : LEFT.matcher(key).matches()
            ? DigitisedPoint.LEFT_EAR
            : RIGHT.matcher(key).matches() ? DigitisedPoint.RIGHT_EAR : 0;
  }

  /** What turns lengths in one unit into another; 1 unless both are m, cm or mm. */
  public static double ratio(String fromUnit, String toUnit) {
    Double from = MILLIMETRES.get(Text.lower(fromUnit));
    Double to = MILLIMETRES.get(Text.lower(toUnit));
    return from == null || to == null ? 1 : from / to;
  }

  /**
   * An electrode, or a fiducial or head-shape point if its name says so. One without a position is
   * left out.
   */
  public void add(String name, Vec3 position) {
    if (!position.isFinite() || position.norm() == 0) {
      return;
    }
    if (name.equalsIgnoreCase("headshape")) {
      add(DigitisedPoint.Kind.HEAD_SHAPE, position);
      return;
    }
    int fiducial = fiducial(name);
    if (fiducial > 0) {
      add(new DigitisedPoint(DigitisedPoint.Kind.FIDUCIAL, fiducial, position));
      return;
    }
    int earlier = names.indexOf(name);
    if (earlier >= 0 && !positions.get(earlier).equals(position)) {
      throw InputException.in(file, "it gives two positions for " + name + ". Remove one.");
    }
    if (earlier < 0) {
      names.add(name);
      positions.add(position);
    }
  }

  public void add(DigitisedPoint point) {
    others.add(point);
    counts.merge(point.kind(), 1, Integer::sum);
  }

  /** The next point of its kind, numbered from 1. One without a position only takes its number. */
  public void add(DigitisedPoint.Kind kind, Vec3 position) {
    int number = counts.merge(kind, 1, Integer::sum);
    if (position.isFinite()) {
      others.add(new DigitisedPoint(kind, number, position));
    }
  }

  public boolean isEmpty() {
    return positions.isEmpty() && others.isEmpty();
  }

  /** An error that names the file. */
  public InputException fault(String problem) {
    return InputException.in(file, problem);
  }

  /**
   * For a format with x to the right and y to the nose. Fiducials, if it has them, still fix the
   * head frame.
   */
  public Montage buildUpright(String statedUnit) {
    return build(
        statedUnit,
        DigitisedPoint.landmarks(others, Frame.UNKNOWN).isPresent() ? Frame.UNKNOWN : Frame.HEAD);
  }

  /** The montage in mm; {@code statedUnit} is what the file says, or "". */
  public Montage build(String statedUnit, Frame frame) {
    List<Vec3> all =
        Stream.concat(positions.stream(), others.stream().map(DigitisedPoint::position)).toList();
    if (all.isEmpty()) {
      throw InputException.in(
          file, "it holds no position. Give a name and x, y and z for each electrode.");
    }
    double scale = millimetres(Text.lower(statedUnit), all);
    return new Montage(names, new Points(frame, positions), others)
        .transformed(
            new Transform(
                frame,
                frame,
                Vec3.X.times(scale),
                Vec3.Y.times(scale),
                Vec3.Z.times(scale),
                Vec3.ZERO));
  }

  private double millimetres(String unit, List<Vec3> points) {
    Double stated = MILLIMETRES.get(unit);
    // Twice the usual distance from the middle, which a stray point does not sway.
    Vec3 middle = new Points(Frame.UNKNOWN, points).centroid();
    double width = 2 * Statistics.median(points.stream().mapToDouble(middle::distance).toArray());
    Optional<String> given = StoredUnits.length(reading);
    if (given.isPresent()) {
      double factor = ratio(given.get(), "mm");
      if (points.size() >= 4 && (width * factor < NARROWEST || width * factor >= WIDEST)) {
        monitor.warn(
            file
                + ": in "
                + given.get()
                + ", as ‘reading option’ unit says, its positions span "
                + Text.number(width * factor, 3)
                + " mm, which is not a head's size. Check that unit.");
      }
      return factor;
    }
    if (stated == null && points.stream().allMatch(p -> Math.abs(p.norm() - 1) < 0.05)) {
      monitor.note(
          file
              + ": the positions lie on a unit sphere, and were given a radius of "
              + Text.number(NOMINAL_RADIUS)
              + " mm.");
      return NOMINAL_RADIUS;
    }
    double size = points.size() < 4 ? 2 * points.get(0).norm() : width;
    Optional<Map.Entry<String, Double>> fitting =
        MILLIMETRES.entrySet().stream()
            .filter(e -> size * e.getValue() >= NARROWEST && size * e.getValue() < WIDEST)
            .findFirst();
    if (fitting.isEmpty()) {
      throw InputException.in(
          file,
          "its positions span "
              + Text.number(size, 3)
              + ", which is not a head's size in m, cm or mm. Save them in mm, or give their unit,"
              + " as in ‘reading option’ unit=mm.");
    }
    String found = fitting.get().getKey();
    if (stated == null) {
      monitor.note(file + ": positions read as " + found + ", by the size of a head.");
    } else if (!found.equals(unit)) {
      monitor.warn(
          file
              + " says that its positions are in "
              + unit
              + ", but only in "
              + found
              + " do they have the size of a head. They were read as "
              + found
              + ".");
    }
    return fitting.get().getValue();
  }
}
