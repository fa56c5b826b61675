package sulcus.io.positions;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.io.table.TextFile;

/** A line of a position file that is no table: its rows differ in kind, or come in sections. */
record Line(Path file, int number, String text, List<String> words) {
  /** The lines that are neither empty nor comments. */
  static List<Line> readAll(Path file) throws IOException {
    List<Line> lines = new ArrayList<>();
    int number = 0;
    for (String raw : TextFile.of(file).lines()) {
      number++;
      String text = raw.replaceAll("[\u00a0\u200b\u001a]", " ").strip();
      List<String> words = Text.split(text, "[\\s;]+");
      if (!words.isEmpty() && !text.startsWith("#") && !text.startsWith("//")) {
        lines.add(new Line(file, number, text, words));
      }
    }
    return lines;
  }

  int size() {
    return words.size();
  }

  /** A word, or "". */
  String word(int index) {
    return index >= 0 && index < size() ? words.get(index) : "";
  }

  /** The words from one on. */
  String rest(int from) {
    return String.join(" ", words.subList(Math.min(from, size()), size()));
  }

  boolean isNumber(int index) {
    return parse(index).isPresent();
  }

  /** A word's number, which may be NaN. */
  double value(int index) {
    return parse(index)
        .orElseThrow(
            () ->
                fault(
                    word(index).isEmpty()
                        ? "a number is missing"
                        : "\"" + word(index) + "\" is not a number"));
  }

  private OptionalDouble parse(int index) {
    return word(index).equalsIgnoreCase("NaN")
        ? OptionalDouble.of(Double.NaN)
        : Text.parse(word(index).replace(',', '.'));
  }

  Vec3 point(int from) {
    return new Vec3(value(from), value(from + 1), value(from + 2));
  }

  InputException fault(String problem) {
    return InputException.in(file, "in line " + number + ", " + problem + ". Correct that line.");
  }
}
