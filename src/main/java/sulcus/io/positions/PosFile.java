package sulcus.io.positions;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.io.Axes;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;

/** The {@code .pos} file of CTF's and Brainstorm's digitiser programs. */
final class PosFile {
  private PosFile() {}

  /**
   * A line has a number, a name or both before its place, and may have a direction after it. A
   * numbered point without a name is of the head's shape.
   */
  static Montage read(List<Line> lines, MontageBuilder builder, Path file, Reading reading) {
    Map<Integer, List<Vec3>> fiducials = new TreeMap<>();
    Map<String, List<Vec3>> coils = new LinkedHashMap<>();
    boolean numbered = false;
    int count = 0;
    for (Line given : lines) {
      Line line =
          given.size() < 3
              ? new Line(file, given.number(), given.text(), Text.split(given.text(), "[,\\s]+"))
              : given;
      if (line.size() < 3 || line.text().startsWith("%")) {
        continue;
      }
      int first = line.size() == 7 ? 1 : line.size() - 3;
      String name = first == 0 ? MontageBuilder.unnamed(count++) : line.word(first - 1);
      Vec3 point = line.point(first);
      numbered |= first > 0 && line.word(0).matches("\\d+");
      if (name.matches("(?i)(hpi|hlc).*")) {
        coils
            .computeIfAbsent(
                name.matches("(?i)hpi|hlc") ? name + line.number() : Text.lower(name),
                key -> new ArrayList<>())
            .add(point);
      } else if (MontageBuilder.fiducial(name) > 0) {
        fiducials
            .computeIfAbsent(MontageBuilder.fiducial(name), key -> new ArrayList<>())
            .add(point);
      } else if (name.matches("(?i)extra") || (first == 1 && name.matches("\\d+"))) {
        builder.add(DigitisedPoint.Kind.HEAD_SHAPE, point);
      } else {
        builder.add(name, point);
      }
    }
    coils.values().forEach(repeats -> builder.add(DigitisedPoint.Kind.HEAD_COIL, mean(repeats)));
    List<String> cardinal = List.of("hpi-l", "hpi-n", "hpi-r");
    if (fiducials.isEmpty() && coils.keySet().containsAll(cardinal)) {
      reading.monitor().note(file + " has no fiducials, so its three head coils stand for them.");
      cardinal.forEach(name -> fiducials.put(cardinal.indexOf(name) + 1, coils.get(name)));
    }
    fiducials.values().forEach(repeats -> repeats.removeIf(point -> !(point.norm() > 0)));
    fiducials.values().removeIf(List::isEmpty);
    fiducials.forEach(
        (number, repeats) ->
            builder.add(new DigitisedPoint(DigitisedPoint.Kind.FIDUCIAL, number, mean(repeats))));
    Montage montage = builder.build("", Frame.UNKNOWN);
    if (!numbered
        || reading.options().containsKey(Axes.KEY)
        || MontageAlignment.hasKnownAxes(montage)) {
      return montage;
    }
    reading
        .monitor()
        .note(
            file
                + " has no fiducials, so it is taken to have CTF's axes: x to the nose and y to the"
                + " left. ‘reading option’ axes= gives others.");
    return montage.transformed(
        new Landmarks(Frame.UNKNOWN, Vec3.X, Vec3.Y, Vec3.Y.times(-1)).toHead());
  }

  /** Fiducials and coils are usually pointed at twice or more. */
  private static Vec3 mean(List<Vec3> repeats) {
    return new Points(Frame.UNKNOWN, repeats).centroid();
  }
}
