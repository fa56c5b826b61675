package sulcus.group.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.jspecify.annotations.Nullable;
import sulcus.group.Relabellings;
import sulcus.linalg.Matrix;
import sulcus.linalg.internal.Vectors;

/**
 * That some columns of a linear model have no effect, tested after Freedman and Lane (1983; Winkler
 * et al. 2014). With z the residuals of the nuisance columns alone, P a shuffle, and Q an
 * orthonormal basis of the whole design, s = Qᵀ P z holds all that a shuffle changes:
 *
 * <pre>t = s₁ / √((zᵀz − sᵀs) / ν)</pre>
 *
 * So all shuffles together are one matrix product. For unequal variances the root is of Σ wᵢ rᵢ²,
 * with r the residuals, wᵢ = Qᵢ₁² / (1 − hᵢ) and h the leverages (HC2), which for two samples gives
 * Welch's t.
 */
public final class Hypothesis {
  /**
   * The rows that a model is fitted to.
   *
   * @param map fitted rows × maps; null if the maps are the rows
   * @param leverages what the map has taken from each row's freedom, such as by a person's mean
   */
  record Rows(@Nullable Matrix map, double[] leverages) {
    static Rows plain(int count) {
      return new Rows(null, new double[count]);
    }
  }

  /** A part of what a shuffle adds to the residuals' sum of squares: a product of two sums. */
  record Term(int first, int second, double factor) {}

  private final @Nullable Matrix map;
  private final @Nullable Matrix nuisance;
  private final Shuffles shuffles;
  private final int tested;
  private final int freedom;

  /** Basis × rows, with the tested vectors first; then, for unequal variances, the same times w. */
  private final Matrix probes;

  private final double[] weights;
  private final Term[] terms;
  private final double perUnit;

  /**
   * The columns must be independent. Where rows are exchanged between people, the first of {@code
   * others} is the constant.
   */
  Hypothesis(
      Rows rows, List<double[]> effect, List<double[]> others, Shuffles shuffles, boolean unequal) {
    int count = rows.leverages.length;
    Basis basis = new Basis(count);
    others.forEach(basis::add);
    int fixed = basis.size();
    nuisance = fixed == 0 ? null : basis.rows();
    double[] own = basis.rest(effect.get(0));
    effect.forEach(basis::add);
    Matrix all = basis.rows();
    map = rows.map;
    this.shuffles = shuffles;
    tested = basis.size() - fixed;
    freedom = count - basis.size() - (int) Math.round(Arrays.stream(rows.leverages).sum());
    perUnit = 1 / Math.sqrt(tested == 1 ? Vectors.dot(own, own) : count);
    // An exchange leaves the residuals' mean at 0.
    int skipped = shuffles.kind() == Shuffles.Kind.BETWEEN_PEOPLE ? 1 : 0;
    Matrix used =
        all.selectRows(
            IntStream.concat(IntStream.range(fixed, basis.size()), IntStream.range(skipped, fixed))
                .toArray());
    int vectors = used.rows();
    weights =
        IntStream.range(0, unequal && tested == 1 ? count : 0)
            .mapToDouble(
                i ->
                    Math.pow(used.get(0, i), 2)
                        / Math.max(
                            1e-9,
                            1 - rows.leverages[i] - Vectors.dot(all.column(i), all.column(i))))
            .toArray();
    probes =
        Matrix.of(
            isRobust() ? 2 * vectors : vectors,
            count,
            (k, i) -> used.get(k % vectors, i) * (k < vectors ? 1 : weights[i]));
    terms =
        isRobust()
            ? weightedTerms(used.scaleColumns(weights).timesTransposed(used))
            : IntStream.range(0, vectors).mapToObj(k -> new Term(k, k, -1)).toArray(Term[]::new);
  }

  /** Σ w r² = zᵀWz − 2 sᵀ(QᵀWPz) + sᵀ(QᵀWQ)s, from QᵀWQ. */
  private static Term[] weightedTerms(Matrix squares) {
    List<Term> terms = new ArrayList<>();
    for (int k = 0; k < squares.rows(); k++) {
      terms.add(new Term(k, squares.rows() + k, -2));
      for (int j = 0; j <= k; j++) {
        terms.add(new Term(k, j, (j == k ? 1 : 2) * squares.get(k, j)));
      }
    }
    return terms.toArray(Term[]::new);
  }

  /** That one sample's mean is 0, or that two samples have the same. */
  public static Hypothesis of(Relabellings ways) {
    return ofSamples(ways.first(), ways.weights().columns(), Shuffles.of(ways), false);
  }

  /** That two samples have the same mean, whatever their variances. */
  public static Hypothesis ofUnequalSamples(int first, int people, int most, long seed) {
    return ofSamples(
        first, people, Shuffles.signs(IntStream.range(0, people).toArray(), most, seed), true);
  }

  private static Hypothesis ofSamples(int first, int people, Shuffles shuffles, boolean unequal) {
    double[] ones = IntStream.range(0, people).mapToDouble(p -> 1).toArray();
    return new Hypothesis(
        Rows.plain(people),
        List.of(
            first == 0
                ? ones
                : IntStream.range(0, people).mapToDouble(p -> p < first ? 1 : 0).toArray()),
        first == 0 ? List.of() : List.of(ones),
        shuffles,
        unequal);
  }

  public Shuffles shuffles() {
    return shuffles;
  }

  /** How many columns are tested; with more than one, the statistic is F. */
  public int tested() {
    return tested;
  }

  public String statistic() {
    return tested == 1 ? "t" : "F";
  }

  /** The residuals' degrees of freedom. */
  public int freedom() {
    return freedom;
  }

  /** The |t| or F that one test alone passes with probability p. */
  public double threshold(double p) {
    return tested == 1
        ? new TDistribution(null, freedom).inverseCumulativeProbability(1 - p / 2)
        : new FDistribution(null, tested, freedom).inverseCumulativeProbability(1 - p);
  }

  /** The probability with which one test alone passes a |t| or F. */
  double chanceOf(double threshold) {
    return tested == 1
        ? 2 * new TDistribution(null, freedom).cumulativeProbability(-threshold)
        : 1 - new FDistribution(null, tested, freedom).cumulativeProbability(threshold);
  }

  public boolean isRobust() {
    return weights.length > 0;
  }

  /** The rows of {@link #probes} for each shuffle. */
  int sums() {
    return probes.rows();
  }

  double[] weights() {
    return weights;
  }

  Term[] terms() {
    return terms;
  }

  /** The tested sums' squares over the residuals' at which the statistic has a given size. */
  double ratioAt(double size) {
    return (tested == 1 ? size * size : size * tested) / (isRobust() ? 1 : freedom);
  }

  /** t or F from a shuffle's sums at one entry, and from its zᵀz or zᵀWz. */
  double statistic(double[] sums, double whole) {
    if (!(whole > 0)) {
      return 0;
    }
    double rest = whole;
    for (Term term : terms) {
      rest += term.factor * sums[term.first] * sums[term.second];
    }
    // Where people do not differ at all, the statistic stays finite.
    rest = ratioAt(1) * (rest > 1e-12 * whole ? rest : 1e-12 * whole);
    return tested == 1 ? sums[0] / Math.sqrt(rest) : Vectors.dot(sums, 0, sums, 0, tested) / rest;
  }

  /**
   * Turns s₁ into the tested column's coefficient, or for F the size of s into a root mean square.
   */
  double perUnit() {
    return perUnit;
  }

  /** z, from maps × entries. */
  Matrix residuals(Matrix maps) {
    Matrix rows = map == null ? maps : map.times(maps);
    return nuisance == null ? rows : rows.minus(nuisance.transposedTimes(nuisance.times(rows)));
  }

  /** What takes z to the sums of some shuffles, one shuffle after the other. */
  Matrix probes(int fromWay, int toWay) {
    int each = sums();
    return Matrix.of(
        (toWay - fromWay) * each,
        probes.columns(),
        (k, i) -> {
          int row = shuffles.ways().get(fromWay + k / each)[i];
          return Integer.signum(row) * probes.get(k % each, Math.abs(row) - 1);
        });
  }
}
