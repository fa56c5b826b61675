package sulcus.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.FmriMap;
import sulcus.analysis.Forward;
import sulcus.analysis.Head;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.command.internal.fmri.BoldRuns;
import sulcus.command.internal.fmri.ImageThreshold;
import sulcus.command.internal.fmri.PriorReport;
import sulcus.command.internal.fmri.SliceOption;
import sulcus.command.internal.scijava.ResultImage;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.Coupling;
import sulcus.fmri.Session;
import sulcus.fmri.Stimulus;
import sulcus.fmri.Threshold;
import sulcus.forward.LeadField;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.internal.ForwardSources;
import sulcus.io.result.PriorFiles;

/** Turns an fMRI map into a weight for each source. */
@Plugin(
    type = SulcusCommand.class,
    name = "fmri-prior",
    label = "fMRI Prior...",
    priority = 540,
    headless = true,
    visible = false,
    description =
        "Thresholds an fMRI map or takes a painted mask, brings it to the head, and samples it"
            + " across the cortex. The result steers the inverse methods as their prior.")
public final class FmriPriorCommand extends WritingCommand {

  @Parameter(
      label = "Head",
      description = "A head-model result with a cortex, or template.",
      persist = false)
  private Input head = Input.NONE;

  @Parameter(
      label = "Map",
      description = "An fmri-activation result, a map from another program, or a mask.",
      persist = false)
  private Input map = Input.NONE;

  @Parameter(
      label = "Space",
      description =
          "Where the map lies: in the head's world frame (but in MNI space if its header says so),"
              + " in MNI space, or wherever registering it to the head's scan finds.",
      required = false,
      persist = false)
  private FmriMap.Space space = FmriMap.Space.HEAD;

  @Parameter(
      label = "Threshold",
      description =
          "A value such as 3.1, a range such as 2..5, or p=0.001, fdr=0.05 or fwe=0.05. Empty for"
              + " the threshold that is set on an open image, or else for p=0.001 or all of a"
              + " mask.",
      required = false,
      persist = false)
  private String threshold = "";

  @Parameter(
      label = "Least cluster",
      description = "Clusters of fewer voxels are dropped.",
      min = "1",
      max = "1000000",
      required = false,
      persist = false)
  private int cluster = 1;

  @Parameter(
      label = "Sign",
      description = "Which changes count. With both, probabilities are two-sided.",
      required = false,
      persist = false)
  private Threshold.Sign sign = Threshold.Sign.INCREASE;

  @Parameter(
      label = "Statistic",
      description =
          "What the map holds, if its header does not say: z, or t with its degrees of freedom,"
              + " such as t120.",
      required = false,
      persist = false)
  private String statistic = "";

  @Parameter(
      label = "BOLD runs",
      description =
          "Runs in the map's space, from which the coupling between active sources is found.",
      required = false,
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
      label = "Conditions",
      description = "Those whose responses give the coupling; * matches any text.",
      required = false,
      persist = false)
  private String conditions = "*";

  @Parameter(
      label = "Reference image",
      description =
          "What is registered: an image in the map's space that shows anatomy. Empty for the mean"
              + " volume of the activation result or of the runs.",
      required = false,
      persist = false)
  private Input reference = Input.NONE;

  @Parameter(
      label = "Lead field",
      description = "A lead field whose sources get the weights. Empty for the head's cortex.",
      required = false,
      persist = false)
  private Input leadField = Input.NONE;

  @Parameter(
      label = "Thickness (mm)",
      description = "From where to where the map is averaged along each source's outward normal.",
      required = false,
      persist = false)
  private Numbers thickness = new Numbers("-1,2");

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Parameter(
      type = ItemIO.OUTPUT,
      label = "Image",
      description = "Each source's weight, as sources × 1.")
  @Nullable RandomAccessibleInterval<? extends RealType<?>> outputImage;

  @Override
  void publish(Path written) {
    super.publish(written);
    outputImage = ResultImage.ofValues(written);
  }

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, PriorFiles.KIND);
    double[] stretch = thickness.values(2, "-1,2");
    if (bold.length == 0 && events.length > 0) {
      throw new UsageException(
          "--events is given without --bold. Give both for the coupling, or neither.");
    }
    Contents contents = job.read(map.text(), Volume.class);
    FmriMap image =
        new FmriMap(map.text(), contents)
            .reportingTo(job)
            .thickness(stretch[0], stretch[1])
            .sign(sign)
            .leastCluster(cluster)
            .space(space);
    String rule = rule(contents.first(Volume.class).orElseThrow(), job);
    image = rule.isBlank() ? image : image.threshold(rule);
    image = statistic.isBlank() ? image : image.degreesOfFreedom(degrees());
    Head model = Head.read(head.text(), job);
    SourceSpace sources = sources(model, job);
    List<List<Stimulus>> stimuli =
        bold.length == 0 ? List.of() : BoldRuns.events(Input.texts(bold), Input.texts(events), job);
    List<String> coupled =
        bold.length == 0 ? List.of() : BoldRuns.named(conditions, BoldRuns.conditions(stimuli));
    // Smoothing would make neighbours look coupled.
    BoldRuns runs =
        bold.length == 0
            ? null
            : BoldRuns.read(
                Input.texts(bold),
                stimuli,
                tr,
                0,
                SliceOption.ABSENT,
                new Session.Settings(0, true, 0, null),
                job);
    if (!reference.isEmpty()) {
      image =
          image.reference(job.require("--reference", reference.text(), Volume.class, "an image"));
    } else if (runs != null && !image.hasReference()) {
      image = image.reference(runs.session().mean());
    }
    FmriMap.Fit fit = image.fit(model, sources);
    PriorReport.write(
        fit,
        runs == null
            ? fit.prior()
            : Coupling.add(
                fit.prior(),
                fit.ribbon(),
                runs.session(),
                fit.toHead(),
                runs.timings(),
                coupled,
                job),
        model,
        job,
        folder);
    // A value and a sign say all of any other rule.
    if (rule.matches(".+\\.\\..+")) {
      job.resolved("threshold", rule);
    }
  }

  /** The threshold that was given, or else the one that is set on the open image. */
  private String rule(Volume volume, Job job) {
    ImageThreshold set = ImageThreshold.on(volume).orElse(null);
    if (set == null) {
      return threshold;
    }
    String rule = set.rule(volume);
    String shown =
        "The threshold that is set on the image \"" + map.text() + "\", " + rule + ", is ";
    if (!threshold.isBlank()) {
      job.warn(
          shown + "not used, since --threshold is given. Leave that empty to use the image's.");
      return threshold;
    }
    job.note(shown + "used.");
    set.recording().run();
    return rule;
  }

  /** Of a t-map; 0 for a z-map. */
  private double degrees() {
    String text = Text.lower(statistic).replaceAll("[\\s=()]", "");
    double degrees = text.startsWith("t") ? Text.parse(text.substring(1)).orElse(0) : 0;
    if (!text.equals("z") && degrees < 1) {
      throw new UsageException(
          "--statistic cannot use \""
              + statistic
              + "\". Give z, or t with its degrees of freedom, such as t120.");
    }
    return degrees;
  }

  private SourceSpace sources(Head model, Job job) {
    Cortex cortex = model.model().cortex();
    if (!leadField.isEmpty()) {
      Path path = job.path(leadField.text());
      Sources own = Forward.of(path, job.read(leadField.text(), LeadField.class)).sources();
      return Files.isDirectory(path)
          ? own.space()
          : ForwardSources.inHead(
              ForwardSources.shifted(own.space(), own.head().surfaceOffset().times(-1)),
              model.model(),
              path);
    }
    if (cortex == null) {
      throw new InputException(
          "--head has no cortex to put the prior on. Build it with --cortex, or give a --lead-field"
              + " that has sources of its own.");
    }
    return cortex.usualSources(SourceSpace.Placement.VERTICES);
  }
}
