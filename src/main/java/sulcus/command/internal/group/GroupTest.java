package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.group.Neighbourhood;
import sulcus.group.PermutationTest;
import sulcus.group.Relabellings;
import sulcus.io.result.Staging;
import sulcus.linalg.Matrix;

/** Averages people's estimates, and tests them by permutation. */
public record GroupTest(
    List<String> estimate,
    List<String> versus,
    Design test,
    Correction correction,
    double threshold,
    double alpha,
    int permutations,
    int seed) {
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
    MAXIMUM;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** {@code atlas} names regions to test as wholes, or is empty. */
  public void run(Population reader, String atlas, Job job, Path folder) {
    boolean two = test == Design.TWO_SAMPLE;
    double[] first = reader.read(estimate.get(0), false);
    int people = estimate.size() + (two ? versus.size() : 0);
    int entries = first.length;
    Memory.require(
        Double.BYTES * (people + 10.0) * entries,
        "A group of " + people + " at " + Text.count(entries, "value"),
        "Choose a shorter --time");
    Matrix maps = Matrix.zeros(people, entries);
    for (int p = 0; p < estimate.size(); p++) {
      job.step("Reading the estimates", p, (long) estimate.size() + versus.size());
      maps.set(
          p, 0, Matrix.wrap(1, entries, (p == 0 ? first : reader.read(estimate.get(p), false))));
    }
    String title = reader.takeTitle();
    for (int p = 0; p < versus.size(); p++) {
      job.step(
          "Reading the estimates",
          (long) estimate.size() + p,
          (long) estimate.size() + versus.size());
      Matrix other = Matrix.wrap(1, entries, reader.read(versus.get(p), true));
      maps.set(two ? estimate.size() + p : p, 0, two ? other : maps.selectRows(p).minus(other));
    }
    title +=
        two
            ? ": " + estimate.size() + " people minus " + versus.size()
            : (!versus.isEmpty() ? " minus " + reader.takeTitle() : "") + ": mean of " + people;
    Matrix contrast =
        Matrix.of(
            1,
            people,
            (i, p) -> p < estimate.size() ? 1.0 / estimate.size() : -1.0 / versus.size());
    Optional<Relabellings> ways = relabellings(job, maps);

    job.result("people", people);
    Neighbourhood touching =
        correction == Correction.MAXIMUM || ways.isEmpty() ? null : reader.touching();
    if (!atlas.isBlank()) {
      GroupReport.regions(
          job,
          folder,
          reader.regions(atlas),
          reader.times(),
          maps,
          contrast,
          ways,
          Stream.concat(estimate.stream(), versus.stream())
              .limit(people)
              .map(name -> String.valueOf(job.path(name).getFileName()))
              .toList());
    }
    double[] effect = contrast.times(maps).data();
    reader.write(
        new Population.Found(
            effect,
            !versus.isEmpty(),
            title,
            ways.map(
                each -> {
                  PermutationTest tests = new PermutationTest(maps, each);
                  return touching == null
                      ? tests.byMaximum(job)
                      : tests.byClusters(touching, tests.threshold(threshold), job);
                }),
            alpha),
        folder);
  }

  public void check(Job job) {
    boolean compares = test == Design.PAIRED || test == Design.TWO_SAMPLE;
    if (compares == versus.isEmpty()) {
      throw new UsageException(
          compares
              ? "--test " + test + " needs --versus. Give the estimates to compare with."
              : "--versus does not say whether these are the same people. Give --test paired or"
                  + " --test two-sample.");
    }
    if (test == Design.PAIRED && versus.size() != estimate.size()) {
      throw new UsageException(
          "--test paired has "
              + Text.count(estimate.size(), "estimate")
              + " but "
              + versus.size()
              + " in --versus. Give one of each for every person, in the same order.");
    }
    if (estimate.size() < 2 || versus.size() == 1) {
      throw new UsageException(
          "A group needs at least two people. Give "
              + (estimate.size() < 2 ? "--estimate" : "--versus")
              + " once for each.");
    }
    Set<Path> seen = new HashSet<>();
    Stream.concat(estimate.stream(), versus.stream())
        .forEach(
            name -> {
              if (!seen.add(Staging.resolved(job.path(name)))) {
                throw new UsageException(
                    name + " is given twice in --estimate and --versus. Give each estimate once.");
              }
            });
  }

  private Optional<Relabellings> relabellings(Job job, Matrix maps) {
    boolean signed = !versus.isEmpty() || Arrays.stream(maps.data()).anyMatch(value -> value < 0);
    if (!signed && test == Design.ONE_SAMPLE) {
      throw new InputException(
          "--test one-sample would find every place, since magnitudes and powers are never below 0."
              + " Compare two conditions with --versus, or give --test mean.");
    }
    if (!signed || test == Design.MEAN) {
      job.resolved("test", "mean");
      if (test == Design.AUTO) {
        job.note(
            "These values are never below 0, so they are only averaged. A test needs two conditions"
                + " or two groups.");
      }
      return Optional.empty();
    }
    job.resolved("test", test == Design.AUTO ? "one-sample" : Text.id(test));
    Relabellings ways =
        test == Design.TWO_SAMPLE
            ? Relabellings.ofTwoSamples(estimate.size(), versus.size(), permutations, seed)
            : Relabellings.ofOneSample(estimate.size(), permutations, seed);
    job.results(
        Map.of(
            "relabellings",
            ways.count(),
            "exhaustive",
            ways.exhaustive(),
            "degrees_of_freedom",
            ways.degreesOfFreedom()));
    if (ways.leastP() > alpha) {
      job.warn(
          "No p can be below "
              + Text.number(ways.leastP(), 2)
              + ", so nothing can be significant at "
              + Text.number(alpha)
              + ". "
              + (ways.exhaustive() ? "The test needs more people." : "Raise --permutations."));
    }
    return Optional.of(ways);
  }
}
