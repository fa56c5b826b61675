package sulcus.io.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.io.Formats;
import sulcus.io.Reading;

/**
 * A table in a text file, however it was saved. It finds the encoding, the separator, the decimal
 * mark and the header, and passes over titles, comments and empty rows. Rows are read as they are
 * visited, so a table may be larger than memory.
 */
public final class Table {
  private static final Pattern UNIT_SUFFIX =
      Pattern.compile(
          "(.+?)(?:\\s*[(\\[](?:in"
              + " )?([^(\\[]*)[)\\]]|(?:\\s+in)?[\\s_/]+(mm|cm|m|ms|s|sec|[uµμm]V))",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern UNIT_CELL =
      Pattern.compile("(?i)[(\\[]?(|-|mm|cm|m|ms|s|sec|[uµμm]?V)[)\\]]?");

  /** Such as #DIV/0! or #NAME?, which does not start a comment. */
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#[\\p{Lu}\\d/¡¿]+[!?]|#NV");

  private static final Pattern BOUND = Pattern.compile("[<>≤≥~]=? ?[\\d.,]+|[\\d.,]+ ?\\+");

  private static final Pattern NUMBERED = Pattern.compile("#\\d");
  private static final Pattern GROUPED_BY_COMMAS =
      Pattern.compile("[+-]?\\d{1,3}(,\\d{3})+(\\.\\d*)?");
  private static final Pattern GROUPED_BY_POINTS =
      Pattern.compile("[+-]?\\d{1,3}(\\.\\d{3})+(,\\d*)?");

  /** A column's title, and the unit that came with it or else "". */
  public record Column(String name, String unit) {
    /** Takes {@code x (mm)}, {@code Cz [uV]} or {@code onset_ms} apart. */
    static Column of(String title) {
      Matcher suffix = UNIT_SUFFIX.matcher(title);
      if (!suffix.matches()) {
        return new Column(title, "");
      }
      return new Column(
          suffix.group(1), suffix.group(2) != null ? suffix.group(2).strip() : suffix.group(3));
    }

    /** The title in lower case, with underscores for spaces. */
    public String key() {
      return Text.lower(name).replaceAll("[\\s.-]+", "_");
    }
  }

  private final TextFile file;
  private final char separator;
  private final List<Column> columns;
  private final long lastHeaderLine;
  private final List<Cells.Line> sample;
  private final boolean decimalComma;
  private final boolean startsWithNames;

  private Table(
      TextFile file,
      char separator,
      List<Column> columns,
      long lastHeaderLine,
      List<Cells.Line> lines) {
    this.file = file;
    this.separator = separator;
    this.columns = columns;
    this.lastHeaderLine = lastHeaderLine;
    startsWithNames = startWithNames(lines);
    sample = lines.stream().filter(this::isData).toList();
    List<String> numbers =
        sample.stream().flatMap(line -> line.cells().stream()).filter(Cells::looksNumeric).toList();
    decimalComma =
        numbers.stream().anyMatch(n -> n.lastIndexOf(',') > n.lastIndexOf('.'))
            && numbers.stream()
                .noneMatch(
                    n ->
                        n.lastIndexOf('.') > n.lastIndexOf(',')
                            && !GROUPED_BY_POINTS.matcher(n).matches());
  }

  public static Table read(Path path) {
    return read(path, Reading.anything(Monitor.SILENT));
  }

  /** The same for a user's table, whose code page may be given with the key {@code encoding}. */
  public static Table read(Path path, Reading reading) {
    Formats.requireContent(path);
    return Formats.guarded(
        path,
        "table",
        () -> {
          TextFile file = TextFile.of(path, reading);
          char separator = Cells.separator(file);
          List<Cells.Line> lines = Cells.sample(file, separator);
          if (lines.isEmpty()
              || lines.stream()
                  .anyMatch(
                      line -> line.cells().stream().anyMatch(cell -> cell.indexOf('\0') >= 0))) {
            throw InputException.in(
                path, "it does not hold a table of text. Save it as CSV or TSV.");
          }
          Table table = withHeader(file, separator, withNames(lines));
          table.noteStruckRows(lines, reading.monitor());
          return table;
        });
  }

  /**
   * The header is the last full row before the first one that has numbers wherever most rows do.
   */
  private static Table withHeader(TextFile file, char separator, List<Cells.Line> lines) {
    int width = Cells.usualWidth(lines);
    List<Cells.Line> withNumbers =
        lines.stream().filter(line -> line.numbers() > 0 && !isComment(line)).toList();
    int[] numeric =
        IntStream.range(0, width)
            .filter(
                c ->
                    2
                            * withNumbers.stream()
                                .filter(line -> Cells.looksNumeric(line.cell(c)))
                                .count()
                        > withNumbers.size())
            .toArray();
    int least =
        (int)
            Math.min(
                width, Statistics.median(lines.stream().mapToDouble(Cells.Line::extent).toArray()));
    int firstData =
        IntStream.range(0, lines.size())
            .filter(
                i -> {
                  Cells.Line line = lines.get(i);
                  return !isComment(line)
                      && Arrays.stream(numeric).anyMatch(c -> Cells.looksNumeric(line.cell(c)))
                      && 2 * line.extent() > least
                      && Arrays.stream(numeric)
                          .allMatch(
                              c ->
                                  Cells.looksNumeric(line.cell(c))
                                      || Cells.isMissing(line.cell(c)));
                })
            .findFirst()
            .orElse(lines.size());
    List<Cells.Line> data =
        withNumbers.stream()
            .filter(
                line -> firstData < lines.size() && line.number() >= lines.get(firstData).number())
            .toList();
    List<Cells.Line> full =
        lines.subList(0, firstData).stream()
            .filter(
                line ->
                    line.extent() >= least
                        && !resemblesData(line, data, numeric)
                        && (separator != Cells.SPACES || titles(line).size() == width))
            .toList();
    List<Cells.Line> wordy =
        full.stream()
            .filter(
                line ->
                    line.numbers() == 0
                        && Arrays.stream(numeric)
                            .noneMatch(c -> Cells.isMissing(line.cell(c)) && c > 0)
                        && !line.cells().stream()
                            .skip(1)
                            .allMatch(
                                cell ->
                                    line.cells().size() > 1 && UNIT_CELL.matcher(cell).matches()))
            .toList();
    if (full.isEmpty()) {
      return new Table(
          file,
          separator,
          List.of(),
          IntStream.range(0, lines.size())
              .filter(i -> i == firstData || resemblesData(lines.get(i), data, numeric))
              .mapToLong(i -> lines.get(i).number() - 1)
              .findFirst()
              .orElse(0),
          lines);
    }
    Cells.Line header =
        wordy.isEmpty() ? full.get(0) : wordy.get(numeric.length == 0 ? 0 : wordy.size() - 1);
    Cells.Line below = lines.get(Math.min(lines.size() - 1, lines.indexOf(header) + 1));
    boolean unitRow = below.cells().stream().allMatch(cell -> UNIT_CELL.matcher(cell).matches());
    List<String> titles = titles(header);
    List<Column> columns =
        IntStream.range(0, titles.size())
            .mapToObj(
                c -> {
                  Column column = Column.of(titles.get(c));
                  return unitRow && column.unit().isEmpty()
                      ? new Column(column.name(), below.cell(c).replaceAll("[-()\\[\\]]", ""))
                      : column;
                })
            .toList();
    return new Table(file, separator, columns, (unitRow ? below : header).number(), lines);
  }

  /**
   * Whether a row belongs to the data although it has a word for a number: that word is a bound
   * such as 89+, or the row has a name that is numbered like all those below it.
   */
  private static boolean resemblesData(Cells.Line line, List<Cells.Line> data, int[] numeric) {
    String shape = line.cell(0).replaceAll("\\d+", "0");
    boolean numbered =
        shape.contains("0")
            && !Cells.looksNumeric(shape)
            && !data.isEmpty()
            && data.stream().allMatch(row -> row.cell(0).replaceAll("\\d+", "0").equals(shape));
    return numbered
        || (numeric.length > 0
            && Arrays.stream(numeric).anyMatch(c -> BOUND.matcher(line.cell(c)).matches())
            && Arrays.stream(numeric)
                .mapToObj(line::cell)
                .allMatch(
                    cell ->
                        BOUND.matcher(cell).matches()
                            || Cells.looksNumeric(cell)
                            || Cells.isMissing(cell)));
  }

  /** A header's cells, without the mark that makes it a comment to some programs. */
  private static List<String> titles(Cells.Line header) {
    List<String> titles = new ArrayList<>(header.cells().subList(0, header.extent()));
    if (titles.get(0).length() > 1 && !header.escaped()) {
      titles.set(0, titles.get(0).replaceFirst("^[#%]+\\s*", ""));
    }
    return titles;
  }

  private static boolean isComment(Cells.Line line) {
    return !line.escaped()
        && line.cell(0).startsWith("#")
        && !Cells.isMissing(line.cell(0))
        && !SPREADSHEET_ERROR.matcher(line.cell(0)).matches();
  }

  /**
   * Where rows start with names, #1 is one. Where they start with numbers, it is a row that was
   * struck out.
   */
  private static List<Cells.Line> withNames(List<Cells.Line> lines) {
    return startWithNames(lines) ? lines.stream().map(Table::named).toList() : lines;
  }

  private static boolean startWithNames(List<Cells.Line> lines) {
    return Cells.usualWidth(lines) > 1
        && lines.stream().noneMatch(line -> Cells.looksNumeric(line.cell(0)));
  }

  private static Cells.Line named(Cells.Line line) {
    return line.extent() > 1 && NUMBERED.matcher(line.cell(0)).lookingAt()
        ? new Cells.Line(line.number(), line.cells(), true)
        : line;
  }

  private boolean isData(Cells.Line line) {
    return line.number() > lastHeaderLine && !isComment(startsWithNames ? named(line) : line);
  }

  /** A comment with all the cells of a row may be a name that starts with #. */
  private void noteStruckRows(List<Cells.Line> lines, Monitor monitor) {
    lines.stream()
        .filter(
            line ->
                startsWithNames
                    && line.number() > lastHeaderLine
                    && !isData(line)
                    && line.extent() == width()
                    && line.numbers() > 0
                    && line.cell(0).matches("#\\S.*"))
        .findFirst()
        .ifPresent(
            line ->
                monitor.note(
                    path()
                        + ": line "
                        + line.number()
                        + " starts with #, so it is a comment. If "
                        + line.cell(0)
                        + " is a name, write it as '"
                        + line.cell(0)
                        + "."));
  }

  public Path path() {
    return file.path();
  }

  /** Empty if there is no header. */
  public List<Column> columns() {
    return columns;
  }

  public int width() {
    return columns.isEmpty()
        ? sample.stream().mapToInt(Cells.Line::extent).max().orElse(0)
        : columns.size();
  }

  /** Whether most of a column's first cells are numbers or missing. */
  public boolean isNumeric(int column) {
    return 2
            * sample.stream()
                .map(line -> line.cell(column))
                .filter(cell -> Cells.looksNumeric(cell) || Cells.isMissing(cell))
                .count()
        > sample.size();
  }

  /** The first column with one of these keys, tried in order; -1 if there is none. */
  public int find(String... keys) {
    List<String> own = columns.stream().map(Column::key).toList();
    for (String key : keys) {
      if (own.indexOf(key) != own.lastIndexOf(key)) {
        throw InputException.in(
            path(), "two columns are called " + key + ". Remove or rename one.");
      }
      if (own.contains(key)) {
        return own.indexOf(key);
      }
    }
    return -1;
  }

  /** The same, for a column that must be there. */
  public int require(String... keys) {
    int column = find(keys);
    if (column < 0) {
      throw InputException.in(
          path(),
          "it has no column \""
              + keys[0]
              + "\" ("
              + (columns.isEmpty()
                  ? "it has no header"
                  : "its columns are " + Text.list(columns.stream().map(Column::name).toList()))
              + "). Add that title to its header.");
    }
    return column;
  }

  /** A column's unit, or "". */
  public String unit(int column) {
    return column < columns.size() ? columns.get(column).unit() : "";
  }

  public void forEachRow(Consumer<Row> action) {
    int width = columns.isEmpty() ? Integer.MAX_VALUE : columns.size();
    Formats.guarded(
        path(),
        "table",
        () -> {
          scan(
              line -> {
                if (!isData(line)) {
                  return true;
                }
                if (line.extent() > width) {
                  throw InputException.in(
                      path(),
                      "line "
                          + line.number()
                          + " has "
                          + line.extent()
                          + " cells, but the header has "
                          + width
                          + ". Put quotes around text that holds the separator.");
                }
                action.accept(new Row(line));
                return true;
              });
          return this;
        });
  }

  /** Commons CSV reports a stray quote as a failed read. */
  private void scan(Predicate<Cells.Line> action) throws IOException {
    try {
      Cells.scan(file, separator, action);
    } catch (UncheckedIOException e) {
      String fault = String.valueOf(Objects.requireNonNull(e.getCause()).getMessage());
      if (!fault.contains("encapsulated token")) {
        throw e;
      }
      throw new InputException(
          "Cannot read "
              + path()
              + ": a quotation mark is out of place "
              + fault.replaceFirst("(?s)\\((?:start)?(line \\d+)\\).*", "in $1")
              + ". Double those within a quoted cell.",
          e);
    }
  }

  public List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    forEachRow(rows::add);
    return rows;
  }

  /** One row of data. */
  public final class Row {
    private final Cells.Line line;

    private Row(Cells.Line line) {
      this.line = line;
    }

    public String text(int column) {
      return line.cell(column);
    }

    /** How many cells the row has, empty ones included. */
    public int size() {
      return line.cells().size();
    }

    /** Whether the cell is empty, {@code n/a} or the like. */
    public boolean isMissing(int column) {
      return Cells.isMissing(text(column));
    }

    /** The cell's number; not a number if it is missing. */
    public double numberOrNaN(int column) {
      return isMissing(column) ? Double.NaN : number(column);
    }

    public double number(int column) {
      String text = text(column);
      if (decimalComma) {
        text =
            (GROUPED_BY_POINTS.matcher(text).matches() && text.contains(",")
                    ? text.replace(".", "")
                    : text)
                .replace(',', '.');
      } else if (text.indexOf(',') >= 0
          && text.contains(".")
          && GROUPED_BY_COMMAS.matcher(text).matches()) {
        text = text.replace(",", "");
      }
      return Text.parse(text)
          .orElseThrow(
              () ->
                  fault(
                      "column "
                          + (column < columns.size()
                              ? columns.get(column).name()
                              : Integer.toString(column + 1))
                          + " holds \""
                          + text(column)
                          + "\", which is not a number. Correct that cell."));
    }

    /** An error that names the file and this row's line. */
    public InputException fault(String problem) {
      return InputException.in(path(), "in line " + line.number() + ", " + problem);
    }
  }
}
