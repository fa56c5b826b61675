package sulcus.command;

import java.nio.file.Path;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.group.GroupMaps;
import sulcus.command.internal.group.GroupPlan;
import sulcus.command.internal.group.GroupTest;
import sulcus.command.internal.group.LikeEstimates;
import sulcus.command.internal.group.Population;
import sulcus.command.internal.options.Help;
import sulcus.group.internal.GroupModel;
import sulcus.io.result.EstimateFiles;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;

/** Averages and tests the estimates of many people. */
@Plugin(
    type = SulcusCommand.class,
    name = "group",
    label = "Group Statistics...",
    priority = 360,
    headless = true,
    visible = false,
    description =
        "Brings people's estimates along their folds to a common cortex, averages them, and tests"
            + " them by permutation, with covariates and repeated measures if there is a design.")
public final class GroupCommand extends WritingCommand {
  @Parameter(
      label = "Estimates",
      description = "One for each person: maps, spectra, time-frequency results or links.",
      persist = false)
  private Input[] estimate = {};

  @Parameter(
      label = "Versus",
      description = "The other condition of the same people in the same order, or another group.",
      required = false,
      persist = false)
  private Input[] versus = {};

  @Parameter(
      label = "Test",
      description =
          "one-sample tests against 0; paired and two-sample need --versus; mean only averages."
              + " auto is one-sample for values of both signs, and otherwise mean.",
      required = false,
      persist = false)
  private GroupTest.Design test = GroupTest.Design.AUTO;

  @Parameter(
      label = "Design",
      description =
          "A table such as participants.tsv, with a row for each estimate in their order. Rows that"
              + " share a participant_id are repeated measures. Empty for none.",
      required = false,
      persist = false)
  private Input design = Input.NONE;

  @Parameter(label = "Model", description = Help.MODEL, required = false, persist = false)
  private String model = "";

  @Parameter(label = "Effect", description = Help.EFFECT, required = false, persist = false)
  private String effect = "";

  @Parameter(
      label = "Variances",
      description =
          "unequal lets some people vary more than others, as patients often do. For two samples"
              + " that is Welch's t.",
      required = false,
      persist = false)
  private GroupTest.Variances variances = GroupTest.Variances.EQUAL;

  @Parameter(
      label = "Correction",
      description =
          "cluster compares the summed t of places and times that touch, and suits wide effects;"
              + " maximum compares each t, and says where and when; tfce, threshold-free cluster"
              + " enhancement, needs no threshold.",
      required = false,
      persist = false)
  private GroupTest.Correction correction = GroupTest.Correction.CLUSTER;

  @Parameter(
      label = "Time (s)",
      description = "An instant, or a range such as 0.1,0.3. Empty for every sample.",
      required = false,
      persist = false)
  private TimeRange time = TimeRange.NONE;

  @Parameter(
      label = "Band (Hz)",
      description =
          "For spectra and time-frequency results. At sources, the map of this band is tested; at"
              + " sensors and regions, its frequencies. Empty to test place, frequency and time"
              + " together.",
      required = false,
      persist = false)
  private FrequencyRange band = FrequencyRange.NONE;

  @Parameter(
      label = "Atlas",
      description =
          "Regions to test as wholes: aal, brodmann, an .annot or .label file of fsaverage, an"
              + " image of labels, or a table of the common cortex's vertices. Empty for none.",
      required = false,
      persist = false)
  private Input atlas = Input.NONE;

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
          "The full width at half height with which values are smoothed along the cortex.",
      min = "0",
      max = "50",
      required = false,
      persist = false)
  private double fwhm = 10;

  @Parameter(
      label = "Common cortex",
      description =
          "Whose cortex the group is shown on. auto is fsaverage if the first estimate lies on it,"
              + " and otherwise the template.",
      required = false,
      persist = false)
  private GroupMaps.Common head = GroupMaps.Common.AUTO;

  @Parameter(
      label = "Values",
      description =
          "auto keeps the sign of decibels, potentials, t and differences of power, and takes the"
              + " magnitude of currents.",
      required = false,
      persist = false)
  private GroupMaps.Signs values = GroupMaps.Signs.AUTO;

  @Parameter(
      label = "Seed",
      description = "The same seed draws the same relabellings.",
      min = "0",
      required = false,
      persist = false)
  private int seed = 1;

  @Override
  protected void execute(Job job) {
    GroupPlan plan =
        new GroupPlan(
            Input.texts(estimate), Input.texts(versus), test, design.text(), model, effect);
    Optional<GroupModel> fitted = plan.check(job);
    Optional<TimeSpan> span = time.instantOrSpan();
    Optional<Band> asked = band.band();
    Path folder = folder(job, EstimateFiles.KIND);
    LikeEstimates alike = new LikeEstimates(job, fitted.filter(GroupModel::repeats).isPresent());
    Population people =
        Population.of(
            job,
            plan.all(),
            new GroupMaps(job, head, span, asked, values, fwhm, alike),
            alike,
            span,
            asked);
    new GroupTest(plan, correction, variances, threshold, alpha, permutations, seed)
        .run(people, fitted, atlas.text(), job, folder);
    job.writes(people.kind());
  }
}
