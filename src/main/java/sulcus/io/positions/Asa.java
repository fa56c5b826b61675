package sulcus.io.positions;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;

/** ANT's {@code .elc}: keywords, each followed by its values. It defines no axes. */
final class Asa {
  private static final Pattern KEYWORD =
      Pattern.compile(
          "(?i)(positions(?:2d)?|labels|headshapepoints|polygons|types?|typepolygons|referencelabel|unit(?:position|headshapepoints)|number(?:positions|headshapepoints|polygons))(?:[\\s=:]+(.*))?");

  private Asa() {}

  static Montage read(Path file, Reading reading) throws IOException {
    Map<String, String> values = new HashMap<>();
    Map<String, List<Line>> sections = new HashMap<>();
    List<Line> section = new ArrayList<>();
    for (Line line : Line.readAll(file)) {
      Matcher keyword = KEYWORD.matcher(line.text());
      if (keyword.matches()) {
        section = sections.computeIfAbsent(Text.lower(keyword.group(1)), key -> new ArrayList<>());
        values.put(Text.lower(keyword.group(1)), Objects.requireNonNullElse(keyword.group(2), ""));
      } else {
        section.add(line);
      }
    }
    List<Line> positions = sections.getOrDefault("positions", List.of());
    List<Line> labelLines = sections.getOrDefault("labels", List.of());
    List<String> labels =
        labelLines.stream()
            .flatMap(
                line ->
                    labelLines.size() == positions.size()
                        ? Stream.of(line.text())
                        : line.text().contains("\t")
                            ? Text.split(line.text(), "\t").stream()
                            : line.words().stream())
            .toList();
    double announced =
        Text.parse(values.getOrDefault("numberpositions", "")).orElse(positions.size());
    if (positions.isEmpty()
        || announced != positions.size()
        || (!labels.isEmpty() && labels.size() != positions.size())) {
      throw InputException.in(
          file,
          "it has "
              + Text.count(positions.size(), "line")
              + " under Positions and "
              + Text.count(labels.size(), "name")
              + " under Labels, for NumberPositions="
              + Text.number(announced)
              + ". Give each electrode one of each.");
    }
    MontageBuilder builder = new MontageBuilder(file, reading);
    for (int i = 0; i < positions.size(); i++) {
      Line line = positions.get(i);
      int colon = line.text().lastIndexOf(':');
      Line numbers =
          new Line(
              file,
              line.number(),
              line.text(),
              Text.split(line.text().substring(colon + 1), "\\s+"));
      if (numbers.size() > 3) {
        throw line.fault("there is more than x, y and z");
      }
      builder.add(
          colon > 0
              ? line.text().substring(0, colon).strip()
              : labels.isEmpty() ? MontageBuilder.unnamed(i) : labels.get(i),
          numbers.point(0));
    }
    String unit = values.getOrDefault("unitposition", "");
    double scale = MontageBuilder.ratio(values.getOrDefault("unitheadshapepoints", unit), unit);
    sections
        .getOrDefault("headshapepoints", List.of())
        .forEach(line -> builder.add(DigitisedPoint.Kind.HEAD_SHAPE, line.point(0).times(scale)));
    return builder.build(unit, Frame.UNKNOWN);
  }

  static List<String> lines(Montage montage) {
    List<NamedPoint> points = NamedPoint.of(montage, "Nz", "LPA", "RPA");
    List<String> lines =
        new ArrayList<>(
            List.of(
                "# ASA electrode file",
                "ReferenceLabel\tavg",
                "UnitPosition\tmm",
                "NumberPositions=\t" + points.size(),
                "Positions"));
    points.forEach(point -> lines.add(NamedPoint.numbers(point.position().toArray())));
    lines.add("Labels");
    points.forEach(point -> lines.add(point.name()));
    return lines;
  }
}
