package sulcus.io.positions;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Vec3;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;

/** MNE's {@code .hpts}: a category, an identifier, x, y and z. The fiducials define its axes. */
final class HeadPoints {
  private static final Map<DigitisedPoint.Kind, String> CATEGORIES =
      Map.of(
          DigitisedPoint.Kind.FIDUCIAL,
          "cardinal",
          DigitisedPoint.Kind.HEAD_COIL,
          "hpi",
          DigitisedPoint.Kind.HEAD_SHAPE,
          "extra");

  private HeadPoints() {}

  static Montage read(Path file, Reading reading) throws IOException {
    MontageBuilder builder = new MontageBuilder(file, reading);
    for (Line line : Line.readAll(file)) {
      Vec3 point = line.point(2);
      switch (Text.lower(line.word(0))) {
        case "eeg" -> builder.add(line.word(1), point);
        case "hpi" -> builder.add(DigitisedPoint.Kind.HEAD_COIL, point);
        case "extra" -> builder.add(DigitisedPoint.Kind.HEAD_SHAPE, point);
        case "cardinal", "fiducial" -> {
          int number =
              line.word(1).matches("0*[123]")
                  ? Integer.parseInt(line.word(1))
                  : MontageBuilder.fiducial(line.word(1));
          if (number == 0) {
            throw line.fault(
                "the fiducial "
                    + line.word(1)
                    + " is none of 1 (left ear), 2 (nasion) and 3 (right ear)");
          }
          builder.add(new DigitisedPoint(DigitisedPoint.Kind.FIDUCIAL, number, point));
        }
        default ->
            throw line.fault(
                "the category " + line.word(0) + " is none of cardinal, hpi, eeg and extra");
      }
    }
    return builder.build("", Frame.UNKNOWN);
  }

  static List<String> lines(Montage montage) {
    return Stream.concat(
            montage.others().stream()
                .filter(p -> CATEGORIES.containsKey(p.kind()))
                .map(
                    p ->
                        CATEGORIES.get(p.kind())
                            + "\t"
                            + p.number()
                            + "\t"
                            + NamedPoint.numbers(p.position().toArray())),
            NamedPoint.electrodes(montage).stream()
                .map(p -> "eeg\t" + p.word() + "\t" + NamedPoint.numbers(p.position().toArray())))
        .toList();
  }
}
