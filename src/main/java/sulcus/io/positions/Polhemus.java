package sulcus.io.positions;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;

/** A Polhemus digitiser's probes ({@code .elp}) and head shape ({@code .hsp}), in metres. */
final class Polhemus {
  private static final List<Integer> FIDUCIALS =
      List.of(DigitisedPoint.NASION, DigitisedPoint.LEFT_EAR, DigitisedPoint.RIGHT_EAR);

  /** The sensor type of a marker coil, in hexadecimal. */
  private static final String COIL = "4000";

  private Polhemus() {}

  static Montage probes(List<Line> lines, MontageBuilder builder) {
    String type = "";
    String name = "";
    int count = 0;
    for (Line line : afterFiducials(lines, builder)) {
      if (line.word(0).equals("%S")) {
        type = line.word(1);
      } else if (line.word(0).equals("%N")) {
        name = line.rest(1);
      } else if (!line.text().startsWith("%")) {
        if (type.equals(COIL)) {
          builder.add(DigitisedPoint.Kind.HEAD_COIL, line.point(0));
        } else {
          builder.add(name.isEmpty() ? MontageBuilder.unnamed(count) : name, line.point(0));
        }
        name = "";
        count++;
      }
    }
    return builder.build("m", Frame.UNKNOWN);
  }

  static Montage readShape(Path file, Reading reading) throws IOException {
    MontageBuilder builder = new MontageBuilder(file, reading);
    List<Line> lines = afterFiducials(Line.readAll(file), builder);
    // The numbers of rows and of columns come before the points.
    boolean counted = !lines.isEmpty() && lines.get(0).size() == 2;
    if (counted && lines.get(0).value(0) != lines.size() - 1) {
      reading
          .monitor()
          .warn(
              file
                  + " announces "
                  + lines.get(0).word(0)
                  + " points, but holds "
                  + (lines.size() - 1)
                  + ".");
    }
    lines.stream()
        .skip(counted ? 1 : 0)
        .forEach(line -> builder.add(DigitisedPoint.Kind.HEAD_SHAPE, line.point(0)));
    return builder.build("m", Frame.UNKNOWN);
  }

  /** Adds the fiducials, which end the file's heading, and gives the lines after them. */
  private static List<Line> afterFiducials(List<Line> lines, MontageBuilder builder) {
    int[] rows =
        IntStream.range(0, lines.size()).filter(i -> lines.get(i).word(0).equals("%F")).toArray();
    if (rows.length != FIDUCIALS.size()) {
      throw builder.fault(
          "it has "
              + Text.count(rows.length, "line")
              + " that start with %F, where a Polhemus file has the nasion and the two ear points."
              + " Export it again.");
    }
    for (int i = 0; i < rows.length; i++) {
      builder.add(
          new DigitisedPoint(
              DigitisedPoint.Kind.FIDUCIAL, FIDUCIALS.get(i), lines.get(rows[i]).point(1)));
    }
    return lines.subList(rows[2] + 1, lines.size());
  }
}
