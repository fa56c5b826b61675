package sulcus.io.surface;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.WholeFile;

/**
 * Reads FreeSurfer's labels: a comment, a count, and a line of number, x, y, z and value for each
 * vertex.
 */
@Plugin(type = FormatReader.class)
public final class LabelReader implements FormatReader {
  private static final Pattern SUBJECT = Pattern.compile("from subject\\s+(\\S+)");

  @Override
  public String formatName() {
    return "FreeSurfer label";
  }

  @Override
  public List<String> extensions() {
    return List.of(".label");
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    String text = WholeFile.text(file);
    List<double[]> rows =
        text.lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .map(
                line ->
                    Arrays.stream(line.split("\\s+"))
                        .mapToDouble(word -> Text.parse(word).orElse(Double.NaN))
                        .toArray())
            .toList();
    if (rows.size() < 2
        || rows.get(0).length != 1
        || rows.get(0)[0] != rows.size() - 1
        || rows.stream()
            .skip(1)
            .anyMatch(
                row -> row.length < 4 || !Vec3.of(row, 1).isFinite() || row[0] != (int) row[0])) {
      throw InputException.in(
          file,
          "this is not a FreeSurfer label, or it is empty or was cut short: it lacks a count with"
              + " so many lines of vertices. Export it again.");
    }
    if (rows.stream().anyMatch(row -> row[0] < 0)) {
      throw InputException.in(
          file, "it labels voxels, and not a surface's vertices. Give a mask as an image instead.");
    }
    Matcher subject = SUBJECT.matcher(text.lines().findFirst().orElse(""));
    return Contents.of(
        new VertexSet(
            subject.find() ? subject.group(1) : "",
            rows.stream().skip(1).mapToInt(row -> (int) row[0]).toArray(),
            rows.stream().skip(1).map(row -> Vec3.of(row, 1)).toList()));
  }
}
