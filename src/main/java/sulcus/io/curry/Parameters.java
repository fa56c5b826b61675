package sulcus.io.curry;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.table.TextFile;

/**
 * One of Curry's text files: sections of {@code key = value} lines, and lists.
 *
 * @param sections in the file's order, with keys in lower case and without underscores, since
 *     version 6 spells {@code NumSamples} as {@code NUM_SAMPLES}
 */
record Parameters(
    Path path, Map<String, Map<String, String>> sections, Map<String, List<String>> lists) {
  static final String DATA = "DATA_PARAMETERS";

  private static final Pattern MARK = Pattern.compile("(\\w+) +(START|END)(_LIST)?\\s*(#.*)?");

  static Parameters read(Path path) throws IOException {
    Map<String, Map<String, String>> sections = new LinkedHashMap<>();
    Map<String, List<String>> lists = new HashMap<>();
    String open = "";
    boolean listing = false;
    for (String raw : TextFile.of(path).lines()) {
      String line = raw.strip();
      Matcher mark = MARK.matcher(line);
      int equals = line.indexOf('=');
      if (mark.matches() && (!listing || mark.group(1).equals(open))) {
        open = mark.group(2).equals("START") ? mark.group(1) : "";
        listing = !open.isEmpty() && mark.group(3) != null;
      } else if (listing) {
        lists.computeIfAbsent(open, name -> new ArrayList<>()).add(line);
      } else if (equals > 0 && !open.isEmpty()) {
        sections
            .computeIfAbsent(open, name -> new HashMap<>())
            .put(plain(line.substring(0, equals)), line.substring(equals + 1).strip());
      }
    }
    if (!open.isEmpty() || (sections.isEmpty() && lists.isEmpty())) {
      throw InputException.in(
          path, "it was cut short, or is not one of Curry's files. Copy it again.");
    }
    return new Parameters(path, sections, lists);
  }

  private static String plain(String key) {
    return Text.lower(key.strip()).replace("_", "");
  }

  /** A value, or "". */
  String text(String section, String key) {
    return sections.getOrDefault(section, Map.of()).getOrDefault(plain(key), "");
  }

  /** 0 if it is not given. */
  double number(String section, String key) {
    String text = text(section, key);
    return text.isEmpty() ? 0 : parse(key, text);
  }

  /** A list's lines, with the blank ones. */
  List<String> list(String name) {
    return lists.getOrDefault(name, List.of());
  }

  /** A list's rows of at least so many numbers. */
  List<double[]> rows(String name, int width) {
    List<double[]> rows =
        list(name).stream()
            .filter(line -> !line.isEmpty())
            .map(
                line ->
                    Text.split(line, "\\s+").stream()
                        .mapToDouble(cell -> parse(name, cell))
                        .toArray())
            .toList();
    if (rows.stream().anyMatch(row -> row.length < width)) {
      throw InputException.in(
          path, "a row of " + name + " has under " + width + " numbers. Save it again in Curry.");
    }
    return rows;
  }

  private double parse(String name, String text) {
    return Text.parse(text)
        .orElseThrow(
            () ->
                InputException.in(
                    path,
                    name
                        + " has \""
                        + text
                        + "\" where a number belongs. Save it again in Curry."));
  }
}
