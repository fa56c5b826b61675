package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.group.Neighbourhood;
import sulcus.group.PermutationTest;
import sulcus.group.Relabellings;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Staging;
import sulcus.io.result.TemplateHead;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeSpan;

/** Averages and tests the estimates of many people. */
@Plugin(
    type = SulcusCommand.class,
    name = "group",
    label = "Group Statistics...",
    priority = 360,
    headless = true,
    description =
        "Brings people's estimates to the template's cortex, averages them, and tests them by"
            + " permutation.")
public final class GroupCommand extends WritingCommand {
  @Parameter(
      label = "Estimates",
      description = "One for each person.",
      style = Style.INPUT,
      persist = false)
  private String[] estimate = {};

  @Parameter(
      label = "Versus",
      description = "The other condition of the same people in the same order, or another group.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String[] versus = {};

  @Parameter(
      label = "Test",
      description =
          "one-sample tests against 0; paired and two-sample need --versus; mean only averages."
              + " auto is one-sample for values of both signs, and otherwise mean.",
      choices = {"auto", "mean", "one-sample", "paired", "two-sample"},
      required = false,
      persist = false)
  private String test = "auto";

  @Parameter(
      label = "Correction",
      description =
          "cluster compares the summed t of places and times that touch, and suits wide effects;"
              + " maximum compares each t, and says where and when.",
      choices = {"cluster", "maximum"},
      required = false,
      persist = false)
  private String correction = "cluster";

  @Parameter(
      label = "Time (s)",
      description = "An instant, or a range such as 0.1,0.3. Empty for every sample.",
      required = false,
      persist = false)
  private String time = "";

  @Parameter(
      label = "Atlas",
      description =
          "Regions to test as wholes: aal or brodmann where installed, an image of labels, or a"
              + " table of the template's vertices. Empty for none.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String atlas = "";

  @Parameter(
      label = "Cluster threshold",
      description = "The uncorrected p below which a place joins a cluster.",
      min = "1e-9",
      max = "0.5",
      required = false,
      persist = false)
  private double threshold = 0.01;

  @Parameter(
      label = "Significance level",
      description = "The corrected p up to which a finding is reported.",
      min = "1e-6",
      max = "0.5",
      required = false,
      persist = false)
  private double alpha = 0.05;

  @Parameter(
      label = "Permutations",
      description =
          "How many relabellings are drawn. If there are no more than this, all are taken.",
      min = "20",
      max = "1000000",
      required = false,
      persist = false)
  private int permutations = 2000;

  @Parameter(
      label = "Smoothing (mm)",
      description =
          "The full width at half height with which values are carried to the template. 0 takes the"
              + " nearest source.",
      min = "0",
      max = "50",
      required = false,
      persist = false)
  private double fwhm = 10;

  @Parameter(
      label = "Values",
      description =
          "auto keeps the sign of decibels, potentials, t and differences of power, and takes the"
              + " magnitude of currents.",
      choices = {"auto", "signed", "magnitude"},
      required = false,
      persist = false)
  private String values = "auto";

  @Parameter(
      label = "Seed",
      description = "The same seed draws the same relabellings.",
      min = "0",
      required = false,
      persist = false)
  private int seed = 1;

  @Override
  protected void execute(Job job) {
    checkDesign(job);
    Optional<TimeSpan> span =
        Optional.of(time)
            .filter(text -> !text.isBlank())
            .map(text -> Values.instantOrSpan("--time", text));
    Path folder = folder(job, EstimateFiles.KIND);
    GroupMaps reader = new GroupMaps(job, span, values, fwhm);
    boolean two = test.equals("two-sample");
    Matrix first = reader.read(estimate[0], false);
    int people = estimate.length + (two ? versus.length : 0);
    int entries = first.data().length;
    Memory.require(
        Double.BYTES * (people + 10.0) * entries,
        "A group of " + people + " at " + Text.count(first.columns(), "time"),
        "Choose a shorter --time");
    Matrix maps = Matrix.zeros(people, entries);
    for (int p = 0; p < estimate.length; p++) {
      job.step("Reading the estimates", p, (long) estimate.length + versus.length);
      maps.set(
          p, 0, Matrix.wrap(1, entries, (p == 0 ? first : reader.read(estimate[p], false)).data()));
    }
    String title = reader.takeTitle();
    for (int p = 0; p < versus.length; p++) {
      job.step(
          "Reading the estimates",
          (long) estimate.length + p,
          (long) estimate.length + versus.length);
      Matrix other = Matrix.wrap(1, entries, reader.read(versus[p], true).data());
      maps.set(two ? estimate.length + p : p, 0, two ? other : maps.selectRows(p).minus(other));
    }
    title +=
        two
            ? ": " + estimate.length + " people minus " + versus.length
            : (versus.length > 0 ? " minus " + reader.takeTitle() : "") + ": mean of " + people;
    Matrix contrast =
        Matrix.of(
            1,
            people,
            (i, p) -> p < estimate.length ? 1.0 / estimate.length : -1.0 / versus.length);
    Optional<Relabellings> ways = relabellings(job, maps);
    job.resolved("head", TemplateHead.NAME);
    job.result("head", HeadFiles.describe(reader.template()));
    job.result("people", people);
    GroupReport report =
        new GroupReport(job, folder, reader.estimate(contrast.times(maps).data(), title), alpha);
    if (!atlas.isBlank()) {
      report.regions(
          Regions.atlas(job, atlas, reader.common(), job.head()),
          maps,
          contrast,
          ways,
          Stream.concat(Arrays.stream(estimate), Arrays.stream(versus))
              .limit(people)
              .map(name -> String.valueOf(job.path(name).getFileName()))
              .toList());
    }
    report.write(
        ways.map(
            each -> {
              PermutationTest tests = new PermutationTest(maps, each);
              return correction.equals("maximum")
                  ? tests.byMaximum(job)
                  : tests.byClusters(
                      new Neighbourhood(
                          Objects.requireNonNull(reader.common().surface()).neighbours(),
                          reader.times().length),
                      tests.threshold(threshold),
                      job);
            }));
  }

  private void checkDesign(Job job) {
    boolean compares = test.equals("paired") || test.equals("two-sample");
    if (compares != versus.length > 0) {
      throw new UsageException(
          compares
              ? "--test " + test + " needs --versus. Give the estimates to compare with."
              : "--versus does not say whether these are the same people. Give --test paired or"
                  + " --test two-sample.");
    }
    if (test.equals("paired") && versus.length != estimate.length) {
      throw new UsageException(
          "--test paired has "
              + Text.count(estimate.length, "estimate")
              + " but "
              + versus.length
              + " in --versus. Give one of each for every person, in the same order.");
    }
    if (estimate.length < 2 || versus.length == 1) {
      throw new UsageException(
          "A group needs at least two people. Give "
              + (estimate.length < 2 ? "--estimate" : "--versus")
              + " once for each.");
    }
    Set<Path> seen = new HashSet<>();
    Stream.concat(Arrays.stream(estimate), Arrays.stream(versus))
        .forEach(
            name -> {
              if (!seen.add(Staging.resolved(job.path(name)))) {
                throw new UsageException(
                    name + " is given twice in --estimate and --versus. Give each estimate once.");
              }
            });
  }

  private Optional<Relabellings> relabellings(Job job, Matrix maps) {
    boolean signed = versus.length > 0 || Arrays.stream(maps.data()).anyMatch(value -> value < 0);
    if (!signed && test.equals("one-sample")) {
      throw new InputException(
          "--test one-sample would find every place, since magnitudes and powers are never below 0."
              + " Compare two conditions with --versus, or give --test mean.");
    }
    if (!signed || test.equals("mean")) {
      job.resolved("test", "mean");
      if (test.equals("auto")) {
        job.note(
            "These values are never below 0, so they are only averaged. A test needs two conditions"
                + " or two groups.");
      }
      return Optional.empty();
    }
    job.resolved("test", test.equals("auto") ? "one-sample" : test);
    Relabellings ways =
        test.equals("two-sample")
            ? Relabellings.ofTwoSamples(estimate.length, versus.length, permutations, seed)
            : Relabellings.ofOneSample(estimate.length, permutations, seed);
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
