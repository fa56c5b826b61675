package sulcus.io.brainvision;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.Formats;
import sulcus.io.table.TextFile;

/**
 * The {@code key=value} lines of a header or marker file, by section. Both are found in any case.
 *
 * @param comment the free text that ends a header
 */
record Sections(Path path, Map<String, Map<String, String>> entries, List<String> comment) {
  static final String COMMON = "Common Infos";
  private static final String ESCAPED_COMMA = "\\1";

  static Sections read(Path path) throws IOException {
    Formats.requireContent(path);
    TextFile file = TextFile.of(path);
    Sections found = parse(file);
    // UTF-8 and ANSI are told apart by their bytes, since editors change them and leave this line.
    String page = found.text(COMMON, "Codepage");
    boolean other =
        page.matches("(?!(?i)utf)\\w[\\w-]*")
            && Charset.isSupported(page)
            && file.charset().name().equals("windows-1252");
    return other ? parse(new TextFile(path, Charset.forName(page))) : found;
  }

  private static Sections parse(TextFile file) throws IOException {
    Map<String, Map<String, String>> entries = new HashMap<>();
    List<String> comment = new ArrayList<>();
    String section = "";
    try (BufferedReader reader = file.openShort()) {
      for (String raw = reader.readLine(); raw != null; raw = reader.readLine()) {
        String line = raw.strip();
        int equals = line.indexOf('=');
        if (section.equals("comment")) {
          comment.add(line);
        } else if (line.startsWith("[") && line.endsWith("]")) {
          section = Text.lower(line.substring(1, line.length() - 1).strip());
          entries.putIfAbsent(section, new LinkedHashMap<>());
        } else if (equals > 0 && !line.startsWith(";") && entries.containsKey(section)) {
          // Merged marker files repeat their numbers; no line may be lost.
          Map<String, String> own = entries.get(section);
          String key = Text.lower(line.substring(0, equals).strip());
          own.put(
              own.containsKey(key) ? key + " " + own.size() : key,
              line.substring(equals + 1).strip());
        }
      }
    }
    return new Sections(file.path(), entries, comment);
  }

  boolean has(String section) {
    return entries.containsKey(Text.lower(section));
  }

  Map<String, String> section(String name) {
    return entries.getOrDefault(Text.lower(name), Map.of());
  }

  /** A value, or "". */
  String text(String section, String key) {
    return section(section).getOrDefault(Text.lower(key), "");
  }

  boolean is(String section, String key, String value) {
    return text(section, key).equalsIgnoreCase(value);
  }

  /** A whole number that is not negative; 0 if it is not given. */
  int count(String section, String key) {
    String text = text(section, key);
    double value = text.isEmpty() ? 0 : number(key, text);
    if (value < 0 || value != (int) value) {
      throw fault(key, text, "a count");
    }
    return (int) value;
  }

  double number(String key, String text) {
    return Text.parse(text.replace(',', '.')).orElseThrow(() -> fault(key, text, "a number"));
  }

  InputException fault(String key, String text, String expected) {
    return InputException.in(
        path,
        key
            + " has \""
            + text
            + "\" where "
            + expected
            + " belongs. Correct that line, or export the recording again.");
  }

  /** A value's first fields; those that it lacks are "". */
  static List<String> fields(String value, int count) {
    String[] parts = value.split(",", -1);
    return IntStream.range(0, count)
        .mapToObj(i -> i < parts.length ? parts[i].replace(ESCAPED_COMMA, ",") : "")
        .toList();
  }

  /** Text as one field. */
  static String field(String text) {
    return text.replace(",", ESCAPED_COMMA).replaceAll("\\R", " ");
  }
}
