package sulcus.io.ctf;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;
import sulcus.io.table.TextFile;

/** A text file of a data set, whose faults are told by their line. */
record Lines(Path file, List<String> texts) {
  static Lines read(Path file) {
    return Formats.guarded(
        file,
        "CTF",
        () -> new Lines(file, TextFile.of(file).lines().stream().map(String::strip).toList()));
  }

  /** The lines that are neither empty nor comments, counted from 0. */
  int[] filled() {
    return IntStream.range(0, texts.size())
        .filter(i -> !text(i).isEmpty() && !text(i).startsWith("#"))
        .toArray();
  }

  /** A line, or "" beyond the end. */
  String text(int line) {
    return line < texts.size() ? texts.get(line) : "";
  }

  List<String> words(int line) {
    return Text.split(text(line), "\\s+");
  }

  double number(int line, int word) {
    List<String> words = words(line);
    return (word < words.size() ? Text.parse(words.get(word)) : OptionalDouble.empty())
        .orElseThrow(() -> fault(line, "a number is missing"));
  }

  /** Three words in cm, as a place in mm. */
  Vec3 place(int line, int first) {
    return new Vec3(number(line, first), number(line, first + 1), number(line, first + 2))
        .times(10);
  }

  InputException fault(int line, String problem) {
    return InputException.in(
        file, "in line " + (line + 1) + ", " + problem + ". Correct that line, or copy it again.");
  }
}
