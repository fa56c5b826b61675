package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.group.Neighbourhood;
import sulcus.group.PermutationTest;
import sulcus.group.Relabellings;
import sulcus.group.internal.Corrections;
import sulcus.group.internal.Fit;
import sulcus.group.internal.GroupModel;
import sulcus.group.internal.Hypothesis;

/** Averages people's estimates, and tests them by permutation. */
public record GroupTest(
    GroupPlan plan,
    Correction correction,
    Variances variances,
    double threshold,
    double alpha,
    int permutations,
    int seed) {
  /** What one entry takes beside the people's maps, which a large group keeps on disk. */
  private static final int BYTES_PER_ENTRY = 100;

  /** What is tested. */
  public enum Design {
    AUTO,
    MEAN,
    ONE_SAMPLE,
    PAIRED,
    TWO_SAMPLE;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** How the number of tests is allowed for. */
  public enum Correction {
    CLUSTER,
    MAXIMUM,
    TFCE;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** Whether people are taken to vary alike. */
  public enum Variances {
    EQUAL,
    UNEQUAL;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** {@code atlas} names regions to test as wholes, or is empty. */
  public void run(
      Population reader, Optional<GroupModel> model, String atlas, Job job, Path folder) {
    GroupRows rows = new GroupRows(plan, reader, atlas, BYTES_PER_ENTRY, job);
    job.result(
        "people", model.map(each -> each.people().levels().size()).orElse(plan.rows().size()));
    Optional<Comparison> comparison = comparison(model, rows.isSigned(), job);
    comparison.ifPresent(each -> each.tell(alpha, job));
    Hypothesis hypothesis =
        comparison
            .map(Comparison::hypothesis)
            .orElseGet(() -> Hypothesis.of(Relabellings.ofOneSample(plan.rows().size(), 1, seed)));
    rows.regions()
        .ifPresent(
            regions -> regions.write(folder, names(job), hypothesis, comparison.isPresent(), job));
    Fit fit = new Fit(rows.maps(), hypothesis, job);
    reader.write(
        new Population.Found(
            fit.effect(),
            !plan.versus().isEmpty()
                || model.filter(each -> !each.effect().variables().isEmpty()).isPresent(),
            rows.title()
                + ": "
                + model
                    .map(
                        each ->
                            each.effect().title()
                                + " in "
                                + each.people().levels().size()
                                + " people")
                    .orElseGet(this::samples),
            comparison.map(
                each ->
                    new Tested(
                        corrected(fit, reader.touching(), job), fit, rows.maps(), each, alpha)),
            alpha),
        folder);
  }

  private String samples() {
    return plan.hasTwoSamples()
        ? plan.estimate().size() + " people minus " + plan.versus().size()
        : "mean of " + plan.estimate().size();
  }

  private List<String> names(Job job) {
    return plan.rows().stream().map(name -> String.valueOf(job.path(name).getFileName())).toList();
  }

  private PermutationTest.Result corrected(Fit fit, Neighbourhood touching, Job job) {
    Corrections by = new Corrections(fit, job);
    return switch (correction) {
      case CLUSTER -> by.byClusters(touching, fit.hypothesis().threshold(threshold));
      case MAXIMUM -> by.withFindings(by.byMaximum(), touching, alpha);
      case TFCE -> by.withFindings(by.byEnhancement(touching), touching, alpha);
    };
  }

  /** Empty if the maps are only averaged. */
  private Optional<Comparison> comparison(Optional<GroupModel> model, boolean signed, Job job) {
    boolean unequal = variances == Variances.UNEQUAL;
    if (!signed
        && (plan.test() == Design.ONE_SAMPLE
            || model.filter(each -> each.effect().variables().isEmpty()).isPresent())) {
      throw new InputException(
          (model.isPresent() ? "A test of the mean" : "--test one-sample")
              + " would find every place, since magnitudes and powers are never below 0."
              + " Compare two conditions with --versus, or give "
              + (model.isPresent() ? "another --effect." : "--test mean."));
    }
    if (model.isPresent()) {
      job.results(
          Map.of(
              "effect",
              model.get().effect().title(),
              "measures",
              !model.get().repeats() ? "single" : model.get().isWithin() ? "within" : "between"));
      Hypothesis hypothesis = model.get().hypothesis(unequal, permutations, seed);
      job.note(
          "Tested is "
              + model.get().effect().title()
              + ", by "
              + hypothesis.statistic()
              + " with "
              + (hypothesis.tested() > 1 ? hypothesis.tested() + " and " : "")
              + hypothesis.freedom()
              + " degrees of freedom.");
      return Optional.of(Comparison.of(model.get(), hypothesis));
    }
    if (!signed || plan.test() == Design.MEAN) {
      job.resolved("test", "mean");
      if (plan.test() == Design.AUTO) {
        job.note(
            "These values are never below 0, so they are only averaged. A test needs two conditions"
                + " or two groups.");
      }
      return Optional.empty();
    }
    job.resolved("test", plan.test() == Design.AUTO ? "one-sample" : Text.id(plan.test()));
    int first = plan.estimate().size();
    Hypothesis hypothesis =
        !plan.hasTwoSamples()
            ? Hypothesis.of(Relabellings.ofOneSample(first, permutations, seed))
            : unequal
                ? Hypothesis.ofUnequalSamples(first, plan.rows().size(), permutations, seed)
                : Hypothesis.of(
                    Relabellings.ofTwoSamples(first, plan.versus().size(), permutations, seed));
    return Optional.of(Comparison.ofSamples(hypothesis, names(job), first));
  }
}
