package sulcus.group.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.core.UsageException;

/**
 * What is tested in a model: its mean, one of its terms, or two levels of a factor.
 *
 * @param variables none for the mean
 * @param levels the indices of two levels, of which the second is subtracted; or none
 */
public record Effect(List<Variable> variables, List<Integer> levels) {
  /** Reads {@code group}, {@code group:age}, {@code group=patient,control} or {@code mean}. */
  static Effect parse(String text, List<Set<String>> terms, Map<String, Variable> known) {
    if (text.isBlank() && terms.size() <= 1) {
      return new Effect(terms.stream().flatMap(Set::stream).map(known::get).toList(), List.of());
    }
    String[] sides = text.split("=", 2);
    Set<String> term =
        Text.split(sides[0].replaceAll("(?i)(?<!\\w)(?:factor|C)\\(([^()]+)\\)", "$1"), "[:*]")
            .stream()
            .map(ModelFormula::key)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    if (!terms.contains(term)) {
      if (Text.lower(text.strip()).matches("mean|1|\\(?intercept\\)?")) {
        return new Effect(List.of(), List.of());
      }
      throw new UsageException(
          "‘effect’ is "
              + (text.isBlank() ? "empty" : "\"" + text + "\"")
              + ", but must be a term of the model, or its mean: "
              + String.join(
                  ", ",
                  Stream.concat(terms.stream().map(ModelFormula::name), Stream.of("mean")).toList())
              + ".");
    }
    List<Variable> variables = term.stream().map(known::get).toList();
    if (sides.length == 1) {
      return new Effect(variables, List.of());
    }
    List<String> names = variables.get(0).levels().stream().map(Text::lower).toList();
    List<Integer> levels =
        Text.split(sides[1], ",").stream()
            .map(name -> names.indexOf(Text.lower(name)))
            .distinct()
            .toList();
    if (variables.size() > 1 || levels.size() != 2 || levels.contains(-1)) {
      throw new UsageException(
          "‘effect’ is \""
              + text
              + "\", but after = come two levels of one factor, as in group=patient,control. "
              + variables.get(0).name()
              + (names.isEmpty()
                  ? " is a number."
                  : " has " + Text.list(variables.get(0).levels()) + "."));
    }
    return new Effect(variables, levels);
  }

  boolean is(Set<String> term) {
    return term.equals(variables.stream().map(Variable::name).collect(Collectors.toSet()));
  }

  /** A variable's columns, of which the first is the contrast that was asked for. */
  List<double[]> columns(Variable variable, int[] person) {
    boolean chosen = !levels.isEmpty() && is(Set.of(variable.name()));
    return variable.columns(chosen ? levels.get(0) : 1, chosen ? levels.get(1) : 0, person);
  }

  /** Whether it is a mean or a difference of two, and so has a Cohen's d. */
  public boolean isOfMeans() {
    return variables.isEmpty()
        || (variables.size() == 1 && (!levels.isEmpty() || variables.get(0).levels().size() == 2));
  }

  /** In words, which say what a positive value means. */
  public String title() {
    if (variables.isEmpty()) {
      return "the mean";
    }
    if (levels.isEmpty() && variables.stream().anyMatch(each -> each.levels().size() > 2)) {
      return "any effect of "
          + variables.stream().map(Variable::name).collect(Collectors.joining(" × "));
    }
    List<Integer> pair = levels.isEmpty() ? List.of(1, 0) : levels;
    return variables.stream()
        .map(
            each ->
                each.isFactor()
                    ? each.name()
                        + " "
                        + each.levels().get(pair.get(0))
                        + " minus "
                        + each.levels().get(pair.get(1))
                    : "slope over " + each.name())
        .collect(Collectors.joining(" × "));
  }
}
