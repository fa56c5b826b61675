package sulcus.io.positions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.geometry.Vec3;
import sulcus.signal.Montage;

/** An electrode or a fiducial, as it is written. */
record NamedPoint(String name, Vec3 position, boolean fiducial) {
  /** The fiducials, under a format's names for them, and then the electrodes. */
  static List<NamedPoint> of(Montage montage, String nasion, String leftEar, String rightEar) {
    List<NamedPoint> points = new ArrayList<>();
    montage
        .landmarks()
        .ifPresent(
            marks ->
                points.addAll(
                    List.of(
                        new NamedPoint(nasion, marks.nasion(), true),
                        new NamedPoint(leftEar, marks.leftEar(), true),
                        new NamedPoint(rightEar, marks.rightEar(), true))));
    points.addAll(electrodes(montage));
    return points;
  }

  static List<NamedPoint> electrodes(Montage montage) {
    return IntStream.range(0, montage.size())
        .mapToObj(i -> new NamedPoint(montage.names().get(i), montage.positions().get(i), false))
        .toList();
  }

  /** The name as one word. Channels are matched without their spaces, so it still finds its own. */
  String word() {
    return name.replaceAll("\\s", "");
  }

  /** Numbers between tabs, without exponents or the noise of rounding. */
  static String numbers(double... values) {
    return Arrays.stream(values)
        .mapToObj(value -> String.format(Locale.ROOT, "%.6f", value))
        .collect(Collectors.joining("\t"));
  }
}
