package sulcus.io.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.QuoteMode;
import sulcus.core.InputException;
import sulcus.core.Text;

/** Writes tab-separated UTF-8, with numbers that read back exactly and text that stays text. */
public final class TableWriter implements AutoCloseable {
  /**
   * A spreadsheet runs a cell that starts with one of the first four, and the fifth starts a
   * comment.
   */
  private static final Pattern NOT_TEXT = Pattern.compile("'*[-=+@#]");

  private final Path file;
  private final String separator;
  private final CSVPrinter printer;

  public TableWriter(Path file, List<String> header) {
    this.file = file;
    separator = Text.lower(file.toString()).endsWith(".csv") ? "," : "\t";
    try {
      printer =
          new CSVPrinter(
              Files.newBufferedWriter(file),
              CSVFormat.DEFAULT
                  .builder()
                  .setDelimiter(separator)
                  .setRecordSeparator('\n')
                  .setQuoteMode(QuoteMode.MINIMAL)
                  .build());
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
    row(header);
  }

  /** A whole table: a row for each item. */
  public static <T> void write(
      Path file, List<String> header, List<T> items, Function<T, List<?>> cells) {
    try (TableWriter writer = new TableWriter(file, header)) {
      items.forEach(item -> writer.row(cells.apply(item)));
    }
  }

  /** A whole table: a row for each number below {@code count}. */
  public static void write(Path file, List<String> header, int count, IntFunction<List<?>> cells) {
    write(file, header, IntStream.range(0, count).boxed().toList(), cells::apply);
  }

  public void row(List<?> cells) {
    try {
      List<String> texts = new ArrayList<>(cells.size());
      boolean numbers = true;
      for (Object value : cells) {
        numbers &= value instanceof Number;
        texts.add(cell(value));
      }
      if (numbers) {
        // Numbers never need quotes.
        printer.getOut().append(String.join(separator, texts)).append('\n');
      } else {
        printer.printRecord(texts);
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  static boolean needsApostrophe(String text) {
    return NOT_TEXT.matcher(text).lookingAt();
  }

  private static String cell(Object value) {
    String text = value.toString();
    if (value instanceof Number number) {
      return Double.isNaN(number.doubleValue())
          ? "n/a"
          : text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }
    return text.isEmpty() ? "n/a" : needsApostrophe(text) ? "'" + text : text;
  }

  @Override
  public void close() {
    try {
      printer.close();
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
