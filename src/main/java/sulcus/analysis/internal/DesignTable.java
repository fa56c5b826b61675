package sulcus.analysis.internal;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.group.internal.GroupModel;
import sulcus.group.internal.ModelFormula;
import sulcus.group.internal.Variable;
import sulcus.io.table.Table;

/**
 * What is known of the people of a group, with a row for each of their maps.
 *
 * @param columns the titles, as {@link ModelFormula#key} spells them
 * @param rows their cells, with "" for a missing one
 * @param person the column that says whose row it is; -1 if there is none
 */
public record DesignTable(Path file, List<String> columns, List<List<String>> rows, int person) {
  private static final List<String> PERSON =
      List.of("participant_id", "participant", "subject_id", "subject", "person", "sub", "id");

  /** So few whole numbers in a row may as well be the codes of groups. */
  private static final int CODES = 5;

  public static DesignTable of(Table table, ModelFormula formula) {
    if (table.columns().isEmpty()) {
      throw InputException.in(
          table.path(),
          "it has no header. Give each column a title, such as participant_id, age and group.");
    }
    List<String> named = formula.columns();
    List<String> columns =
        table.columns().stream()
            .map(
                column ->
                    Stream.of("_" + column.unit(), "_in_" + column.unit())
                        .map(unit -> column.key() + Text.lower(unit))
                        .filter(named::contains)
                        .findFirst()
                        .orElse(column.key()))
            .toList();
    return new DesignTable(
        table.path(),
        columns,
        table.rows().stream()
            .map(row -> IntStream.range(0, columns.size()).mapToObj(c -> cell(row, c)).toList())
            .toList(),
        formula.person().isEmpty()
            ? PERSON.stream().mapToInt(columns::indexOf).filter(c -> c >= 0).findFirst().orElse(-1)
            : table.require(formula.person()));
  }

  private static String cell(Table.Row row, int column) {
    // As a medication or a treatment, none is a level.
    if (row.isMissing(column) && !row.text(column).equalsIgnoreCase("none")) {
      return "";
    }
    // One system stores an accent with its letter, and another after it.
    String text = Normalizer.normalize(row.text(column), Normalizer.Form.NFKC);
    try {
      return text.contains(",") ? Double.toString(row.number(column)) : text;
    } catch (InputException words) {
      return text;
    }
  }

  private DesignTable withRows(List<List<String>> chosen) {
    return new DesignTable(file, columns, chosen, person);
  }

  /**
   * A row for each result. Where the results' paths name the table's participants, those say which;
   * otherwise the rows are in the results' order.
   */
  public DesignTable matched(List<Path> results, Monitor monitor) {
    List<String> ids = person < 0 ? List.of() : rows.stream().map(row -> row.get(person)).toList();
    int shared = sharedNames(results);
    List<List<String>> named =
        results.stream()
            .map(path -> idsIn(path.subpath(shared, path.getNameCount()), ids))
            .toList();
    boolean inOrder =
        results.size() == rows.size()
            && IntStream.range(0, results.size())
                .allMatch(r -> named.get(r).isEmpty() || named.get(r).contains(ids.get(r)));
    if (inOrder) {
      return this;
    }
    if (named.stream()
        .allMatch(own -> own.size() == 1 && Collections.frequency(ids, own.get(0)) == 1)) {
      monitor.note(
          "The rows of "
              + file.getFileName()
              + " are matched by the participants whom the estimates' paths name.");
      return withRows(named.stream().map(own -> rows.get(ids.indexOf(own.get(0)))).toList());
    }
    requireRows(results.size());
    int wrong =
        IntStream.range(0, results.size())
            .filter(r -> !named.get(r).isEmpty() && !named.get(r).contains(ids.get(r)))
            .findFirst()
            .orElseThrow();
    throw InputException.in(
        file,
        "its row "
            + (wrong + 1)
            + " is of "
            + ids.get(wrong)
            + ", but the estimate in that place is "
            + results.get(wrong)
            + ". Put the rows in the estimates' order.");
  }

  public DesignTable requireRows(int estimates) {
    if (estimates != rows.size()) {
      throw InputException.in(
          file,
          "it has "
              + Text.count(rows.size(), "row")
              + ", but there are "
              + estimates
              + " estimates. Give it a row for each ‘estimate’, in their order.");
    }
    return this;
  }

  public void requireColumns(List<String> names) {
    for (String name : names) {
      if (Collections.frequency(columns, name) != 1) {
        throw InputException.in(
            file,
            columns.contains(name)
                ? "two columns are called " + name + ". Remove or rename one."
                : "‘model’ names "
                    + name
                    + ", but its columns are "
                    + String.join(", ", columns)
                    + ".");
      }
    }
  }

  /** How many of the paths' first folders are the same in all. */
  private static int sharedNames(List<Path> paths) {
    Path first = paths.get(0);
    return (int)
        IntStream.range(0, first.getNameCount())
            .takeWhile(
                k ->
                    paths.stream()
                        .allMatch(
                            path ->
                                k + 1 < path.getNameCount()
                                    && path.getName(k).equals(first.getName(k))))
            .count();
  }

  /** A bare number or word may stand in a path for other reasons, so only names with both count. */
  private static List<String> idsIn(Path path, List<String> ids) {
    return ids.stream()
        .distinct()
        .filter(id -> id.matches(".*\\p{L}.*") && id.matches(".*\\d.*"))
        .filter(
            id ->
                Pattern.compile("(?i)(?<![\\p{L}\\d])" + Pattern.quote(id) + "(?![\\p{L}\\d])")
                    .matcher(path.toString())
                    .find())
        .toList();
  }

  public GroupModel model(ModelFormula formula, String effect, Monitor monitor) {
    requireColumns(formula.columns());
    String own = person < 0 ? "" : columns.get(person);
    List<Set<String>> terms = formula.terms().stream().filter(term -> !term.contains(own)).toList();
    List<Variable> variables =
        terms.stream()
            .flatMap(Set::stream)
            .distinct()
            .map(name -> variable(name, formula.factors().contains(name), monitor))
            .toList();
    List<String> ids = IntStream.range(0, rows.size()).mapToObj(this::whose).toList();
    if (person >= 0) {
      requireAll(person);
    }
    try {
      return new GroupModel(
          terms, variables, Variable.factor(own, ids.stream().distinct().toList(), ids), effect);
    } catch (UsageException e) {
      throw e;
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  private String whose(int row) {
    return person < 0 || rows.get(row).get(person).isEmpty()
        ? "row " + (row + 1)
        : rows.get(row).get(person);
  }

  private List<String> whose(IntPredicate rowIs) {
    return IntStream.range(0, rows.size()).filter(rowIs).mapToObj(this::whose).distinct().toList();
  }

  private List<String> requireAll(int column) {
    List<String> cells = rows.stream().map(row -> row.get(column)).toList();
    if (cells.contains("")) {
      throw InputException.in(
          file,
          "the column "
              + columns.get(column)
              + " has no value for "
              + Text.list(whose(row -> cells.get(row).isEmpty()))
              + ". Fill it in, or leave out those people or that column.");
    }
    return cells;
  }

  private Variable variable(String name, boolean factor, Monitor monitor) {
    List<String> cells = requireAll(columns.indexOf(name));
    double[] numbers =
        cells.stream().mapToDouble(cell -> Text.parse(cell).orElse(Double.NaN)).toArray();
    long words = Arrays.stream(numbers).filter(number -> !Double.isFinite(number)).count();
    if (!factor && words == 0) {
      double[] distinct = Arrays.stream(numbers).distinct().sorted().toArray();
      if (distinct.length > 2
          && distinct.length <= CODES
          && 2 * distinct.length <= numbers.length
          && IntStream.range(0, distinct.length)
              .allMatch(k -> distinct[k] == (distinct[0] == 0 ? k : k + 1))) {
        monitor.note(
            name
                + " is taken as a number, with one slope. If its values name groups, write factor("
                + name
                + ").");
      }
      return new Variable(name, List.of(), numbers);
    }
    if (!factor && 2 * words < cells.size()) {
      int row =
          IntStream.range(0, numbers.length)
              .filter(r -> !Double.isFinite(numbers[r]))
              .findFirst()
              .orElseThrow();
      throw InputException.in(
          file,
          "the column "
              + name
              + " holds numbers, but \""
              + cells.get(row)
              + "\" for "
              + whose(row)
              + ". Give a number there, or write factor("
              + name
              + ") if they name groups.");
    }
    Map<String, String> spellings =
        new TreeMap<>(
            words == 0
                ? Comparator.comparingDouble(cell -> Text.parse(cell).orElseThrow())
                : String.CASE_INSENSITIVE_ORDER);
    List<String> levels =
        cells.stream().map(cell -> spellings.computeIfAbsent(cell, first -> first)).toList();
    if (!levels.equals(cells)) {
      monitor.note(
          "In the column "
              + name
              + ", other spellings count as "
              + Text.list(spellings.values())
              + ".");
    }
    return Variable.factor(name, List.copyOf(spellings.values()), levels);
  }
}
