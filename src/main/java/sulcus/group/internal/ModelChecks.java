package sulcus.group.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;

/** Refuses a design whose effects cannot be told apart, and names what is wrong with it. */
final class ModelChecks {
  private ModelChecks() {}

  /** Whether a column differs between the rows of a person. In one person alone, that is a slip. */
  static boolean changesWithin(Variable variable, Variable people) {
    Map<String, Double> first = new HashMap<>();
    List<String> changing =
        IntStream.range(0, variable.values().length)
            .filter(
                row ->
                    first.computeIfAbsent(people.text(row), any -> variable.values()[row])
                        != variable.values()[row])
            .mapToObj(people::text)
            .distinct()
            .toList();
    if (changing.size() == 1) {
      throw new InputException(
          "the column "
              + variable.name()
              + " differs between the rows of "
              + changing.get(0)
              + ", and of nobody else. Correct it.");
    }
    return !changing.isEmpty();
  }

  /** Every level, and every pair of them in an interaction, needs two people. */
  static void levels(List<Variable> term, Variable people) {
    Variable first = term.get(0);
    if (Arrays.stream(first.values()).distinct().count() == 1) {
      throw new InputException(
          "the column "
              + first.name()
              + " is "
              + first.text(0)
              + " for everyone. Leave it out of ‘model’.");
    }
    List<Variable> sorting = term.stream().filter(Variable::sorts).toList();
    int rows = people.values().length;
    List<String> cells = List.of("");
    for (Variable each : sorting) {
      cells =
          cells.stream()
              .flatMap(
                  cell ->
                      IntStream.range(0, rows)
                          .mapToObj(each::text)
                          .distinct()
                          .map(level -> joined(cell, each, level)))
              .limit(rows + 1L)
              .toList();
    }
    Map<String, Set<String>> members = new HashMap<>();
    for (int row = 0; row < rows; row++) {
      String cell = "";
      for (Variable each : sorting) {
        cell = joined(cell, each, each.text(row));
      }
      members.computeIfAbsent(cell, any -> new HashSet<>()).add(people.text(row));
    }
    for (String cell : cells) {
      Set<String> own = members.getOrDefault(cell, Set.of());
      if (own.size() < 2) {
        throw new InputException(
            (own.isEmpty() ? "nobody has " : "only one person, " + Text.list(own) + ", has ")
                + cell
                + ", and a level needs two. "
                + (term.size() > 1
                    ? "Leave that interaction out of ‘model’."
                    : "Correct its spelling, join it to another, or leave that person out."));
      }
    }
  }

  private static String joined(String cell, Variable variable, String level) {
    return (cell.isEmpty() ? "" : cell + " and ") + variable.name() + " " + level;
  }

  /** {@code room} is how many {@code units} there are for the terms' columns and the residuals. */
  static void independent(
      Map<Set<String>, List<double[]>> terms, int room, String units, String where) {
    int columns = terms.values().stream().mapToInt(List::size).sum();
    if (columns >= room) {
      throw new InputException(
          "‘model’ fits "
              + Text.count(columns, "number")
              + " to "
              + room
              + " "
              + units
              + ", which leaves nothing to test against. Take fewer terms.");
    }
    List<Set<String>> earlier = new ArrayList<>();
    for (Set<String> term : terms.keySet()) {
      if (repeats(term, earlier, terms)) {
        for (Set<String> other : List.copyOf(earlier)) {
          List<Set<String>> without = earlier.stream().filter(each -> !each.equals(other)).toList();
          if (!other.isEmpty() && repeats(term, without, terms)) {
            earlier.remove(other);
          }
        }
        List<String> causes =
            earlier.stream().filter(each -> !each.isEmpty()).map(ModelFormula::name).toList();
        throw new InputException(
            ModelFormula.name(term)
                + (causes.isEmpty()
                    ? " has levels that cannot be compared" + where + ". Leave it out of ‘model’."
                    : " repeats "
                        + Text.list(causes)
                        + where
                        + ", so their effects cannot be told apart. Leave one of them out of"
                        + " ‘model’."));
      }
      earlier.add(term);
    }
  }

  private static boolean repeats(
      Set<String> term, List<Set<String>> others, Map<Set<String>, List<double[]>> all) {
    List<double[]> own = Objects.requireNonNull(all.get(term));
    Basis basis = new Basis(own.get(0).length);
    others.forEach(other -> Objects.requireNonNull(all.get(other)).forEach(basis::add));
    return !own.stream().allMatch(basis::add);
  }
}
