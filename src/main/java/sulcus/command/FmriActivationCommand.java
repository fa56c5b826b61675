package sulcus.command;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.fmri.ActivationReport;
import sulcus.command.internal.fmri.BoldRuns;
import sulcus.command.internal.fmri.SliceOption;
import sulcus.command.internal.scijava.ResultImage;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.fmri.Activation;
import sulcus.fmri.ContrastFormula;
import sulcus.fmri.Design;
import sulcus.fmri.LinearModel;
import sulcus.fmri.Motion;
import sulcus.fmri.Response;
import sulcus.fmri.Session;
import sulcus.fmri.Stimulus;
import sulcus.geometry.Volume;
import sulcus.io.result.ActivationFiles;
import sulcus.linalg.Matrix;
import sulcus.render.RunFigures;

/** Finds where the BOLD signal follows a task. */
@Plugin(
    type = SulcusCommand.class,
    name = "fmri-activation",
    label = "fMRI Activation...",
    priority = 560,
    headless = true,
    visible = false,
    description =
        "Fits the expected response to each voxel of one or more BOLD runs, and gives a contrast's"
            + " t-map and percent change, with pictures of the design, the motion and the map.")
public final class FmriActivationCommand extends WritingCommand {

  /** The choices of the option {@code motion}. */
  enum MotionHandling {
    CORRECT,
    REGRESS,
    NONE;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(
      label = "BOLD runs",
      description = "One or more 4-D images of one person.",
      persist = false)
  private Input[] bold = {};

  @Parameter(
      label = "Events",
      description = BoldRuns.EVENTS_HELP,
      required = false,
      persist = false)
  private Input[] events = {};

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
      required = false,
      persist = false)
  private MotionHandling motion = MotionHandling.CORRECT;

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
      required = false,
      persist = false)
  private Response response = Response.CANONICAL;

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
      label = "Slice timing",
      description = SliceOption.HELP,
      required = false,
      persist = false)
  private String sliceTiming = "none";

  @Parameter(
      label = "Mask",
      description =
          "An image that is not 0 at the voxels to fit. Empty for all that are brighter than air.",
      required = false,
      persist = false)
  private Input mask = Input.NONE;

  @Parameter(
      label = "Anatomy",
      description =
          "A scan or a head model in the runs' space, to draw the map over. Empty for the mean"
              + " volume.",
      required = false,
      persist = false)
  private Input anatomy = Input.NONE;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Parameter(type = ItemIO.OUTPUT, label = "Image", description = "The t-map, on the runs' grid.")
  @Nullable RandomAccessibleInterval<? extends RealType<?>> outputImage;

  @Override
  void publish(Path written) {
    super.publish(written);
    outputImage = ResultImage.ofVolume(written);
  }

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, ActivationFiles.KIND);
    List<List<Stimulus>> stimuli = BoldRuns.events(Input.texts(bold), Input.texts(events), job);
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
    Optional<Volume> scan = anatomy.isEmpty() ? Optional.empty() : Optional.of(scan(job));
    BoldRuns runs =
        BoldRuns.read(
            Input.texts(bold),
            stimuli,
            tr,
            sliceTime,
            new SliceOption(sliceTiming),
            new Session.Settings(
                skip,
                motion != MotionHandling.NONE,
                smoothing,
                mask.isEmpty()
                    ? null
                    : job.require("--mask", mask.text(), Volume.class, "an image")),
            job);
    Session session = runs.session();

    List<Design> designs =
        IntStream.range(0, bold.length)
            .mapToObj(
                r ->
                    Design.of(
                        runs.timings().get(r), conditions, response, drift, confounds(session, r)))
            .toList();
    Activation activation =
        new LinearModel(runs.timings(), designs, response, weights, autoregression)
            .fit(session, job);
    if (activation.percentChange() == null) {
      job.warn("The mean has been taken out of --bold, so there is no percent change.");
    }
    job.results(ActivationFiles.write(folder, activation, session.mean()));
    job.result("weights", named);
    job.result("voxels", session.voxelCount());
    String title = contrast.isBlank() ? "All conditions against rest" : contrast;
    ActivationFiles.writeDesign(folder, designs);
    RunFigures.design(Design.joined(designs), weights, title).save(folder.resolve("design.png"));
    ActivationReport.motion(session.motions(), motion == MotionHandling.REGRESS, folder, job);
    ActivationReport.map(activation, scan.orElse(session.mean()), title, folder, job);
  }

  private Volume scan(Job job) {
    List<Volume> images = job.read(anatomy.text(), Volume.class).all(Volume.class);
    if (images.isEmpty()) {
      throw InputException.in(
          job.path(anatomy.text()), "it does not hold an image, which --anatomy needs.");
    }
    return images.get(images.size() - 1);
  }

  private Map<String, double[]> confounds(Session session, int run) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    if (motion == MotionHandling.REGRESS && !session.motions().isEmpty()) {
      Matrix parameters = session.motions().get(run).parameters();
      // A motion that was not estimated holds only rounding.
      IntStream.range(0, 6)
          .filter(k -> parameters.selectColumns(k).maxAbs() > 1e-6)
          .forEach(k -> columns.put(Motion.NAMES.get(k), parameters.column(k)));
    }
    return columns;
  }
}
