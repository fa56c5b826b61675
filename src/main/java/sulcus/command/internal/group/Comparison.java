package sulcus.command.internal.group;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.group.internal.GroupModel;
import sulcus.group.internal.Hypothesis;
import sulcus.group.internal.Shuffles;
import sulcus.group.internal.Variable;

/**
 * How a group's maps are compared.
 *
 * @param people says whose each map is
 * @param by what the effect depends on; none for a mean
 * @param spreadsPerD how many of the residuals' standard deviations make a Cohen's d of 1; not a
 *     number where the effect is no mean or difference of two
 */
record Comparison(Hypothesis hypothesis, Variable people, List<Variable> by, double spreadsPerD) {
  /** Within people, d is of each one's difference, which has twice the variance. */
  static Comparison of(GroupModel model, Hypothesis hypothesis) {
    return new Comparison(
        hypothesis,
        model.people(),
        model.effect().variables(),
        !model.effect().isOfMeans() ? Double.NaN : model.isWithin() ? Math.sqrt(2) : 1);
  }

  /** Of one sample, or of two if the first is smaller than all {@code names}. */
  static Comparison ofSamples(Hypothesis hypothesis, List<String> names, int first) {
    return new Comparison(
        hypothesis,
        new Variable(
            "estimate", names, IntStream.range(0, names.size()).asDoubleStream().toArray()),
        first == names.size()
            ? List.of()
            : List.of(
                new Variable(
                    "sample",
                    List.of("estimates", "versus"),
                    IntStream.range(0, names.size())
                        .mapToDouble(p -> p < first ? 0 : 1)
                        .toArray())),
        1);
  }

  /** Records how the test is done, and warns if it cannot find anything. */
  void tell(double alpha, Job job) {
    Shuffles ways = hypothesis.shuffles();
    job.results(
        Map.of(
            "relabellings", ways.count(),
            "exhaustive", ways.exhaustive(),
            "degrees_of_freedom", hypothesis.freedom(),
            "effect_degrees_of_freedom", hypothesis.tested(),
            "statistic", hypothesis.statistic(),
            "robust", hypothesis.isRobust(),
            "shuffled", Text.id(ways.kind())));
    if (ways.leastP() > alpha) {
      job.warn(
          "No p can be below "
              + Text.number(ways.leastP(), 2)
              + ", so nothing can be significant at "
              + Text.number(alpha)
              + ". "
              + (ways.exhaustive() || ways.leastP() > 1.0 / ways.count()
                  ? "The test needs more people."
                  : "Raise --permutations."));
    }
  }
}
