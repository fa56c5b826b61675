package sulcus.io.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import sulcus.core.Text;

/** Splits a text into rows of cells, and finds the separator to do it by. */
final class Cells {
  static final char SPACES = ' ';

  private static final Pattern NUMBER =
      Pattern.compile("[+\\-\u2212]?(\\d[\\d.,]*|[.,]\\d+)([eE][+-]?\\d+)?");
  private static final Set<String> MISSING =
      Set.of("", "n/a", "na", "nan", "-nan", "#n/a", "null", "none");
  private static final Pattern WORD =
      Pattern.compile("\"([^\"]*)\"|([^\\s\u00a0]+(?:\\s+[(\\[][^\\s\\])]*[\\])])?)");
  private static final int SAMPLE_ROWS = 200;
  private static final int SAMPLE_CELLS = 200_000;

  /** A row that is not empty, with the line on which it ends. An escaped one is no comment. */
  record Line(long number, List<String> cells, boolean escaped) {
    /** The cells up to the last one that holds something. */
    int extent() {
      int extent = cells.size();
      while (extent > 0 && cells.get(extent - 1).isEmpty()) {
        extent--;
      }
      return extent;
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    long numbers() {
      return cells.stream().filter(Cells::looksNumeric).count();
    }
  }

  private Cells() {}

  static boolean looksNumeric(String cell) {
    // Whole samples of cells come here many times over, and most are plain.
    int at = cell.startsWith("-") ? 1 : 0;
    int start = at;
    while (at < cell.length()
        && ((cell.charAt(at) >= '0' && cell.charAt(at) <= '9')
            || (at > start && cell.charAt(at) == '.'))) {
      at++;
    }
    return (at > start && at == cell.length()) || NUMBER.matcher(cell).matches();
  }

  static boolean isMissing(String cell) {
    return cell.length() < 5 && MISSING.contains(Text.lower(cell));
  }

  /** Passes on each row until the action answers false. */
  static void scan(TextFile file, char separator, Predicate<Line> action) throws IOException {
    try (BufferedReader reader = file.open()) {
      if (separator == SPACES) {
        long number = 0;
        for (String text = reader.readLine(); text != null; text = reader.readLine()) {
          if (!pass(
              ++number,
              WORD.matcher(text)
                  .results()
                  .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
                  .toArray(String[]::new),
              action)) {
            return;
          }
        }
        return;
      }
      CSVFormat format =
          CSVFormat.DEFAULT
              .builder()
              .setDelimiter(separator)
              .setIgnoreSurroundingSpaces(separator != '\t')
              .build();
      try (CSVParser parser = format.parse(reader)) {
        for (CSVRecord record : parser) {
          if (!pass(parser.getCurrentLineNumber(), record.values(), action)) {
            return;
          }
        }
      }
    }
  }

  private static boolean pass(long number, String[] raw, Predicate<Line> action) {
    String[] cells = new String[raw.length];
    for (int c = 0; c < raw.length; c++) {
      cells[c] = clean(raw[c]);
    }
    Line line = new Line(number, List.of(cells), raw.length > 0 && raw[0].startsWith("'"));
    return line.extent() == 0 || action.test(line);
  }

  /** Without padding, or the apostrophe that keeps a spreadsheet from taking text for a formula. */
  private static String clean(String cell) {
    String text = cell.replace('\u00a0', ' ').replace("\u200b", "").replace("\u001a", "").strip();
    return text.startsWith("'") && TableWriter.needsApostrophe(text) ? text.substring(1) : text;
  }

  /** The first rows; none if the text cannot be split that way. */
  static List<Line> sample(TextFile file, char separator) throws IOException {
    List<Line> lines = new ArrayList<>();
    AtomicInteger cells = new AtomicInteger();
    try {
      scan(
          file,
          separator,
          line ->
              lines.add(line)
                  && lines.size() < SAMPLE_ROWS
                  && (cells.addAndGet(line.cells().size()) < SAMPLE_CELLS || lines.size() < 6));
    } catch (UncheckedIOException e) {
      // A quote in the wrong place: some other separator is meant, or the full read will report it.
      return lines.size() > 1 ? lines : List.of();
    }
    return lines;
  }

  /** The number of cells that most rows have; of equally common ones, the greatest. */
  static int usualWidth(List<Line> lines) {
    return lines.stream()
        .collect(Collectors.groupingBy(line -> line.cells().size(), Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /**
   * Tabs, semicolons and bars are never part of a number, so they win wherever they split most
   * rows.
   */
  static char separator(TextFile file) throws IOException {

    for (char separator : new char[] {'\t', ';', '|'}) {
      List<Line> lines = sample(file, separator);
      // One that is missing from a header which commas split is part of the labels.
      if (usualWidth(lines) > 1
          && !(separator == '\t' && tabsArePadding(lines))
          && !(separator != '\t'
              && lines.get(0).cells().size() == 1
              && isEven(sample(file, ',')))) {
        return separator;
      }
    }
    List<Line> commas = sample(file, ',');
    List<Line> words = sample(file, SPACES);
    int width = usualWidth(commas);
    // A header that commas do not split shows that they are decimal marks.
    boolean splitsHeader =
        commas.stream()
            .anyMatch(
                line ->
                    line.cells().size() == width
                        && line.cells().stream().noneMatch(cell -> cell.matches("[-+.]?\\d.*")));
    boolean hasHeader =
        usualWidth(words) > 1
            && words.stream()
                .anyMatch(line -> line.numbers() == 0 && line.cells().size() == usualWidth(words));
    if (width > 1
        && (splitsHeader || (!hasHeader && numericShare(commas) >= numericShare(words)))) {
      return ',';
    }
    return SPACES;
  }

  private static boolean isEven(List<Line> lines) {
    int width = usualWidth(lines);
    return width > 1 && lines.stream().allMatch(line -> line.cells().size() == width);
  }

  /** Whether tabs and spaces together only line the columns up. */
  private static boolean tabsArePadding(List<Line> lines) {
    return lines.stream()
                .filter(
                    line ->
                        line.cells().stream()
                            .anyMatch(
                                cell ->
                                    cell.contains(" ")
                                        && cell.matches("[-+.\\d]+( +[-+.\\deE]+)+")))
                .count()
            * 2
        > lines.size();
  }

  private static double numericShare(List<Line> lines) {
    return (double) lines.stream().mapToLong(Line::numbers).sum()
        / Math.max(1, lines.stream().mapToInt(Line::extent).sum());
  }
}
