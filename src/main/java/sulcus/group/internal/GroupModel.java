package sulcus.group.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.linalg.Matrix;
import sulcus.linalg.internal.Vectors;

/**
 * A linear model of people's maps, and the effect that is tested in it. Where people have several
 * rows, an effect that changes within them is fitted beside a mean for each person, and any other
 * is fitted to those means.
 */
public final class GroupModel {
  private final List<Set<String>> terms;
  private final Map<String, Variable> variables;
  private final Variable people;
  private final int[] person;
  private final Effect effect;
  private final Map<Set<String>, List<double[]>> within = new LinkedHashMap<>();
  private final Map<Set<String>, List<double[]>> between = new LinkedHashMap<>();

  /**
   * Refuses a design from which the effect cannot be told.
   *
   * @param people a factor that says whose each row is
   */
  public GroupModel(
      List<Set<String>> terms, List<Variable> columns, Variable people, String asked) {
    this.terms = terms;
    this.people = people;
    variables = columns.stream().collect(Collectors.toMap(Variable::name, each -> each));
    person = Arrays.stream(people.values()).mapToInt(value -> (int) value).toArray();
    effect = Effect.parse(asked, terms, variables);
    between.put(Set.of(), List.of(people.levels().stream().mapToDouble(any -> 1).toArray()));
    for (Set<String> term : terms) {
      List<Variable> own = term.stream().map(variables::get).toList();
      ModelChecks.levels(own, people);
      boolean changes = own.stream().anyMatch(each -> ModelChecks.changesWithin(each, people));
      (changes ? within : between)
          .put(
              term,
              columns(term).stream()
                  .map(column -> changes ? centred(column) : means(column, person))
                  .toList());
    }
    ModelChecks.independent(between, people.levels().size(), "people", "");
    if (!within.isEmpty()) {
      ModelChecks.independent(
          within, person.length - people.levels().size(), "repeated measures", " within people");
    }
  }

  private List<double[]> columns(Set<String> term) {
    List<double[]> products = List.of(Arrays.stream(person).mapToDouble(any -> 1).toArray());
    for (String name : term) {
      List<double[]> own = effect.columns(Objects.requireNonNull(variables.get(name)), person);
      products =
          products.stream()
              .flatMap(
                  a ->
                      own.stream()
                          .map(
                              b ->
                                  IntStream.range(0, a.length)
                                      .mapToDouble(i -> a[i] * b[i])
                                      .toArray()))
              .toList();
    }
    return products;
  }

  /** Each person's mean of a column. */
  static double[] means(double[] column, int[] person) {
    double[] sums = new double[Arrays.stream(person).max().orElseThrow() + 1];
    int[] counts = new int[sums.length];
    for (int row = 0; row < person.length; row++) {
      sums[person[row]] += column[row];
      counts[person[row]]++;
    }
    Arrays.setAll(sums, p -> sums[p] / counts[p]);
    return sums;
  }

  private double[] centred(double[] column) {
    double[] means = means(column, person);
    return IntStream.range(0, column.length)
        .mapToDouble(row -> column[row] - means[person[row]])
        .toArray();
  }

  public Effect effect() {
    return effect;
  }

  public Variable people() {
    return people;
  }

  public boolean repeats() {
    return people.levels().size() < person.length;
  }

  public boolean isWithin() {
    return within.keySet().stream().anyMatch(effect::is);
  }

  /** With {@code unequal}, people may differ in their variances. */
  public Hypothesis hypothesis(boolean unequal, int most, long seed) {
    List<double[]> tested = new ArrayList<>();
    List<double[]> others = new ArrayList<>();
    (isWithin() ? within : between)
        .forEach(
            (term, columns) -> {
              int count = !effect.is(term) ? 0 : effect.levels().isEmpty() ? columns.size() : 1;
              tested.addAll(columns.subList(0, count));
              others.addAll(columns.subList(count, columns.size()));
            });
    if (isWithin()) {
      Matrix averaging = averaging();
      return new Hypothesis(
          new Hypothesis.Rows(
              Matrix.identity(person.length).minus(averaging.selectRows(person)),
              IntStream.range(0, person.length)
                  .mapToDouble(row -> averaging.get(person[row], row))
                  .toArray()),
          tested,
          others,
          !unequal && isExchangeable()
              ? Shuffles.exchanges(Shuffles.Kind.WITHIN_PEOPLE, person, table(tested), most, seed)
              : Shuffles.signs(person, most, seed),
          unequal);
    }
    // A covariate that changes within people also differs between them.
    Basis all = new Basis(people.levels().size());
    between.values().forEach(columns -> columns.forEach(all::add));
    within.keySet().stream()
        .filter(
            term ->
                term.size() == 1
                    && !Objects.requireNonNull(variables.get(ModelFormula.name(term))).isFactor())
        .map(term -> columns(term).get(0))
        .filter(
            column ->
                Vectors.dot(means(column, person), means(column, person))
                    > 1e-12 * Vectors.dot(column, column))
        .map(column -> means(column, person))
        .filter(column -> all.size() + 1 < column.length && all.add(column))
        .forEach(others::add);
    int count = people.levels().size();
    return new Hypothesis(
        new Hypothesis.Rows(
            repeats() ? ownMeans() : Matrix.of(count, count, (p, row) -> person[row] == p ? 1 : 0),
            new double[count]),
        tested,
        others,
        unequal || effect.variables().isEmpty()
            ? Shuffles.signs(IntStream.range(0, count).toArray(), most, seed)
            : Shuffles.exchanges(
                Shuffles.Kind.BETWEEN_PEOPLE,
                new int[count],
                table(Stream.concat(tested.stream(), others.stream()).toList()),
                most,
                seed),
        unequal);
  }

  /**
   * Whether a person's rows differ by the levels of one tested factor alone. Otherwise each
   * person's own size of the effect would tie their rows together, and only whole people change
   * sign. For two rows, that is the same.
   */
  private boolean isExchangeable() {
    List<Variable> changing =
        variables.values().stream()
            .filter(each -> ModelChecks.changesWithin(each, people))
            .toList();
    return changing.size() == 1
        && changing.get(0).levels().size() > 2
        && effect.levels().isEmpty()
        && IntStream.range(0, person.length)
                .mapToObj(row -> person[row] + " " + changing.get(0).text(row))
                .distinct()
                .count()
            == person.length;
  }

  private static Matrix table(List<double[]> columns) {
    return Matrix.of(columns.get(0).length, columns.size(), (row, c) -> columns.get(c)[row]);
  }

  /** People × rows. */
  private Matrix averaging() {
    Matrix member =
        Matrix.of(people.levels().size(), person.length, (p, row) -> person[row] == p ? 1 : 0);
    return member.scaleRows(
        Arrays.stream(member.rowMeans()).map(share -> 1 / (share * person.length)).toArray());
  }

  /** Each person's mean, less what the conditions that they happen to have would add to it. */
  private Matrix ownMeans() {
    if (within.isEmpty()) {
      return averaging();
    }
    Matrix changing = table(within.values().stream().flatMap(List::stream).toList());
    Matrix whole =
        table(
            terms.stream()
                .filter(within::containsKey)
                .flatMap(term -> columns(term).stream())
                .toList());
    return averaging()
        .minus(
            averaging()
                .times(whole)
                .times(changing.transposedTimes(changing).solve(changing.transpose())));
  }
}
