package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.fmri.Activation;
import sulcus.fmri.Clusters;
import sulcus.fmri.ContrastFormula;
import sulcus.fmri.Design;
import sulcus.fmri.LinearModel;
import sulcus.fmri.Motion;
import sulcus.fmri.Response;
import sulcus.fmri.Session;
import sulcus.fmri.Stimulus;
import sulcus.fmri.Threshold;
import sulcus.geometry.Volume;
import sulcus.io.result.ActivationFiles;
import sulcus.linalg.Matrix;
import sulcus.render.MapFigure;
import sulcus.render.RunFigures;

/** Finds where the BOLD signal follows a task. */
@Plugin(
    type = SulcusCommand.class,
    name = "fmri-activation",
    label = "fMRI Activation...",
    priority = 560,
    headless = true,
    description =
        "Fits the expected response to each voxel of one or more BOLD runs, and gives a contrast's"
            + " t-map and percent change, with pictures of the design, the motion and the map.")
public final class FmriActivationCommand extends WritingCommand {
  /** What the picture and the table of clusters show. */
  private static final Threshold SHOWN = new Threshold(Threshold.Kind.P, 0.001);

  /** A jerk beyond this leaves traces that realignment does not remove. */
  private static final double JERK_MM = 1;

  @Parameter(
      label = "BOLD runs",
      description = "One or more 4-D images of one person.",
      style = Style.INPUT,
      persist = false)
  private String[] bold = {};

  @Parameter(
      label = "Events",
      description = BoldRuns.EVENTS_HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String[] events = {};

  @Parameter(
      label = "Repetition time (s)",
      description = BoldRuns.TR_HELP,
      min = "0",
      max = "30",
      required = false,
      persist = false)
  private double tr;

  @Parameter(
      label = "Contrast",
      description =
          "Such as left - right, or 2*a - (b + c). A name with * stands for the mean of those it"
              + " matches. Empty for all conditions against rest.",
      required = false,
      persist = false)
  private String contrast = "";

  @Parameter(
      label = "Motion",
      description =
          "Whether to realign the volumes; regress also makes the motion a nuisance of the model.",
      choices = {"correct", "regress", "none"},
      required = false,
      persist = false)
  private String motion = "correct";

  @Parameter(
      label = "Smoothing (mm)",
      description = "The Gaussian's full width at half maximum; 0 for none.",
      min = "0",
      max = "30",
      required = false,
      persist = false)
  private double smoothing = 5;

  @Parameter(
      label = "Drift period (s)",
      description = "Changes that are slower than this are removed; 0 removes none.",
      min = "0",
      max = "100000",
      required = false,
      persist = false)
  private double drift = 128;

  @Parameter(
      label = "Response",
      description = "The haemodynamic response; none fits the events as they are.",
      choices = {"canonical", "none"},
      required = false,
      persist = false)
  private String response = "canonical";

  @Parameter(
      label = "Autoregression",
      description = "The order of the noise model; 0 gives ordinary least squares.",
      min = "0",
      max = "8",
      required = false,
      persist = false)
  private int autoregression = 2;

  @Parameter(
      label = "Volumes to skip",
      description =
          "Left out at the start of each run. Onsets still count from the file's first volume.",
      min = "0",
      max = "1000",
      required = false,
      persist = false)
  private int skip;

  @Parameter(
      label = "Slice time",
      description =
          "When a volume counts as taken, as a share of the repetition time: 0 is its start, 0.5"
              + " its middle.",
      min = "0",
      max = "1",
      required = false,
      persist = false)
  private double sliceTime;

  @Parameter(
      label = "Mask",
      description =
          "An image that is not 0 at the voxels to fit. Empty for all that are brighter than air.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String mask = "";

  @Parameter(
      label = "Anatomy",
      description =
          "A scan or a head model in the runs' space, to draw the map over. Empty for the mean"
              + " volume.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String anatomy = "";

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, ActivationFiles.KIND);
    List<List<Stimulus>> stimuli = BoldRuns.events(bold, events, job);
    List<String> conditions = BoldRuns.conditions(stimuli);
    double[] weights = ContrastFormula.weights(contrast, conditions);
    Map<String, Double> named = new LinkedHashMap<>();
    IntStream.range(0, weights.length)
        .filter(c -> weights[c] != 0)
        .forEach(c -> named.put(conditions.get(c), weights[c]));
    job.note(
        "The contrast weighs "
            + Text.list(
                named.entrySet().stream()
                    .map(e -> e.getKey() + " by " + Text.number(e.getValue(), 3))
                    .toList())
            + ".");
    Optional<Volume> scan = anatomy.isBlank() ? Optional.empty() : Optional.of(scan(job));
    BoldRuns runs =
        BoldRuns.read(
            bold,
            stimuli,
            tr,
            sliceTime,
            new Session.Settings(
                skip,
                !motion.equals("none"),
                smoothing,
                mask.isBlank() ? null : job.require("--mask", mask, Volume.class, "an image")),
            job);
    Session session = runs.session();
    Response shape = Values.choice(Response.class, response);
    List<Design> designs =
        IntStream.range(0, bold.length)
            .mapToObj(
                r ->
                    Design.of(
                        runs.timings().get(r), conditions, shape, drift, confounds(session, r)))
            .toList();
    Activation activation =
        new LinearModel(runs.timings(), designs, shape, weights, autoregression).fit(session, job);
    if (activation.percentChange() == null) {
      job.warn("The mean has been taken out of --bold, so there is no percent change.");
    }
    job.results(ActivationFiles.write(folder, activation, session.mean()));
    job.result("weights", named);
    job.result("voxels", session.voxelCount());
    String title = contrast.isBlank() ? "All conditions against rest" : contrast;
    ActivationFiles.writeDesign(folder, designs);
    RunFigures.design(Design.joined(designs), weights, title).save(folder.resolve("design.png"));
    reportMotion(session.motions(), folder, job);
    reportMap(activation, scan.orElse(session.mean()), title, folder, job);
  }

  private Volume scan(Job job) {
    List<Volume> images = job.read(anatomy, Volume.class).all(Volume.class);
    if (images.isEmpty()) {
      throw InputException.in(
          job.path(anatomy), "it does not hold an image, which --anatomy needs.");
    }
    return images.get(images.size() - 1);
  }

  private Map<String, double[]> confounds(Session session, int run) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    if (motion.equals("regress") && !session.motions().isEmpty()) {
      Matrix parameters = session.motions().get(run).parameters();
      // A motion that was not estimated holds only rounding.
      IntStream.range(0, 6)
          .filter(k -> parameters.selectColumns(k).maxAbs() > 1e-6)
          .forEach(k -> columns.put(Motion.NAMES.get(k), parameters.column(k)));
    }
    return columns;
  }

  private void reportMotion(List<Motion> motions, Path folder, Job job) {
    job.result("motion_corrected", !motions.isEmpty());
    if (motions.isEmpty()) {
      return;
    }
    ActivationFiles.writeMotion(folder, motions);
    RunFigures.motion(motions).save(folder.resolve("motion.png"));
    double shift =
        motions.stream()
            .mapToDouble(m -> m.parameters().columnRange(0, 3).maxAbs())
            .max()
            .orElseThrow();
    double turn =
        motions.stream()
            .mapToDouble(m -> m.parameters().columnRange(3, 6).maxAbs())
            .max()
            .orElseThrow();
    job.results(Map.of("greatest_shift_mm", shift, "greatest_turn_deg", turn));
    job.note(
        "The head moved by up to "
            + Text.number(shift, 2)
            + " mm and "
            + Text.number(turn, 2)
            + "°.");
    long jerks =
        motions.stream()
            .flatMapToDouble(m -> Arrays.stream(m.displacements()))
            .filter(mm -> mm > JERK_MM)
            .count();
    if (jerks > 0) {
      job.warn(
          "The head jerks by over "
              + Text.number(JERK_MM)
              + " mm in "
              + Text.count(jerks, "volume")
              + ". See motion.png"
              + (motion.equals("regress") ? "." : ", and consider --motion regress."));
    }
  }

  private static void reportMap(
      Activation activation, Volume background, String title, Path folder, Job job) {
    Volume t = activation.t();
    double level = SHOWN.value(t, Threshold.Sign.INCREASE, activation.degreesOfFreedom());
    Clusters clusters = Clusters.of(t, Threshold.Sign.BOTH, level, 1);
    ActivationFiles.writeClusters(folder, clusters);
    Clusters.of(t, Threshold.Sign.INCREASE, 0, 1).list().stream()
        .findFirst()
        .ifPresent(
            top -> {
              job.results(Map.of("peak_t", top.value(), "peak_position_mm", top.peak().toArray()));
              job.note(
                  "The highest t is "
                      + Text.number(top.value(), 3)
                      + ", at "
                      + top.peak()
                      + " mm, with "
                      + activation.degreesOfFreedom()
                      + " degrees of freedom.");
            });
    if (t.space() == Volume.Space.UNKNOWN) {
      job.warn(
          "--bold does not say which way its axes point, so left and right are unknown in the maps."
              + " State them, as in --read axes=LAS.");
    }
    MapFigure.draw(
            background,
            clusters,
            List.of(),
            title + ": t beyond ±" + Text.number(level, 3) + " (p < 0.001 each way, uncorrected)")
        .save(folder.resolve("activation.png"));
  }
}
