package sulcus.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.Clusters;
import sulcus.fmri.ContrastFormula;
import sulcus.fmri.Coupling;
import sulcus.fmri.Prior;
import sulcus.fmri.Ribbon;
import sulcus.fmri.Session;
import sulcus.fmri.Stimulus;
import sulcus.fmri.Threshold;
import sulcus.forward.LeadField;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.nifti.Statistic;
import sulcus.io.result.ActivationFiles;
import sulcus.io.result.PriorFiles;
import sulcus.render.EstimateFigure;
import sulcus.render.Look;
import sulcus.render.MapFigure;
import sulcus.render.SliceFigure;

/** Turns an fMRI map into a weight for each source. */
@Plugin(
    type = SulcusCommand.class,
    name = "fmri-prior",
    label = "fMRI Prior...",
    priority = 540,
    headless = true,
    description =
        "Thresholds an fMRI map or takes a painted mask, brings it to the head, and samples it"
            + " across the cortex. The result steers the inverse methods as their prior.")
public final class FmriPriorCommand extends WritingCommand {
  private static final String USUAL_THRESHOLD = "p=0.001";

  @Parameter(
      label = "Head",
      description = "A head-model result with a cortex, or template.",
      style = Style.INPUT,
      persist = false)
  private String head = "";

  @Parameter(
      label = "Map",
      description = "An fmri-activation result, a map from another program, or a mask.",
      style = Style.INPUT,
      persist = false)
  private String map = "";

  @Parameter(
      label = "Space",
      description =
          "Where the map lies: in the head's world frame (but in MNI space if its header says so),"
              + " in MNI space, or wherever registering it to the head's scan finds.",
      choices = {MapSpace.HEAD, MapSpace.MNI, MapSpace.REGISTER},
      required = false,
      persist = false)
  private String space = MapSpace.HEAD;

  @Parameter(
      label = "Threshold",
      description =
          "A value such as 3.1, or p=0.001, fdr=0.05 or fwe=0.05. Empty for p=0.001, or for all of"
              + " a mask.",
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
      choices = {"increase", "decrease", "both"},
      required = false,
      persist = false)
  private String sign = "increase";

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
      style = Style.INPUT,
      required = false,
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
      style = Style.INPUT,
      required = false,
      persist = false)
  private String reference = "";

  @Parameter(
      label = "Lead field",
      description = "A lead field whose sources get the weights. Empty for the head's cortex.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String leadField = "";

  @Parameter(
      label = "Thickness (mm)",
      description = "From where to where the map is averaged along each source's outward normal.",
      required = false,
      persist = false)
  private String thickness = "-1,2";

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, PriorFiles.KIND);
    double[] stretch = Values.numbers("--thickness", thickness, 2, "-1,2");
    if (stretch[0] > stretch[1] || stretch[0] < -10 || stretch[1] > 10) {
      throw new UsageException(
          "--thickness "
              + thickness
              + " must rise, and stay within 10 mm of the source, as -1,2 does.");
    }
    if (bold.length == 0 && events.length > 0) {
      throw new UsageException(
          "--events is given without --bold. Give both for the coupling, or neither.");
    }
    Contents contents = job.read(map, Volume.class);
    Volume image = image(contents, job);
    Threshold.Sign side = Values.choice(Threshold.Sign.class, sign);
    Clusters clusters = clusters(image, contents.first(Statistic.class), side, job);
    HeadChoice choice = HeadChoice.read(job, head);
    SourceSpace sources = sources(choice, job);
    List<Volume> scans = job.read(head, Volume.class).all(Volume.class);
    List<List<Stimulus>> stimuli =
        bold.length == 0 ? List.of() : BoldRuns.events(bold, events, job);
    List<String> coupled = bold.length == 0 ? List.of() : coupled(BoldRuns.conditions(stimuli));
    // Smoothing would make neighbours look coupled.
    Optional<BoldRuns> runs =
        bold.length == 0
            ? Optional.empty()
            : Optional.of(
                BoldRuns.read(bold, stimuli, tr, 0, new Session.Settings(0, true, 0, null), job));
    Optional<Volume> anatomy =
        reference.isBlank()
            ? contents.all(Volume.class).stream()
                .skip(1)
                .findFirst()
                .or(() -> runs.map(r -> r.session().mean()))
            : Optional.of(job.require("--reference", reference, Volume.class, "an image"));
    MapSpace placement = MapSpace.of(space, image, anatomy, choice, scans, job);
    placement.check(image, choice, sources, job);
    Clusters placed =
        Clusters.of(placement.placed(clusters.map()), side, clusters.level(), cluster);
    Ribbon ribbon = new Ribbon(sources, stretch[0], stretch[1]);
    Prior prior = ribbon.prior(placed, job);
    if (prior.active().length == 0) {
      throw new InputException(
          "No source is active: "
              + Text.count(placed.voxelCount(), "voxel")
              + " of --map pass the threshold, but are too few or do not overlap the head's cortex;"
              + " the strongest is at "
              + placed.list().get(0).peak()
              + " mm. Lower --threshold. "
              + placement.remedy());
    }
    if (runs.isPresent()) {
      prior =
          Coupling.add(
              prior,
              ribbon,
              runs.get().session(),
              placement.toHead(),
              runs.get().timings(),
              coupled,
              job);
    }
    job.results(PriorFiles.write(folder, prior));
    ActivationFiles.writeClusters(folder, placed);

    job.note(
        prior.active().length
            + " of "
            + sources.size()
            + " sources are active, most at "
            + sources.positions().get(prior.peak())
            + " mm.");
    // Colour then ends about halfway between the weakest active source and its inactive neighbours.
    DoubleSummaryStatistics range =
        Arrays.stream(prior.values()).filter(v -> v > 0).summaryStatistics();
    Look look = new Look(Look.ALL_ROUND, 0, range.getMin() / range.getMax() / 2, false);
    EstimateFigure.draw(PriorFiles.asEstimate(prior), Optional.empty(), 0, "", look)
        .save(folder.resolve("prior.png"));
    drawFit(placed, placement, choice, scans, anatomy.map(placement::placed), folder);
  }

  private Volume image(Contents contents, Job job) {
    Volume image =
        contents
            .first(Volume.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(map), "it does not hold an image, which --map needs."));
    if (image.frames() > 1) {
      throw new InputException(
          map
              + ": it has "
              + image.frames()
              + " volumes, but --map needs one. Run fmri-activation on a BOLD run first.");
    }
    if (image.space() == Volume.Space.UNKNOWN) {
      throw new InputException(
          map
              + ": it does not say which way its axes point, so left and right are unknown. Give"
              + " --map with its geometry, or state them, as in --read axes=LAS.");
    }
    return image.canonical();
  }

  private Clusters clusters(
      Volume image, Optional<Statistic> stated, Threshold.Sign side, Job job) {
    float[] values = image.values();
    Supplier<DoubleStream> filled =
        () ->
            IntStream.range(0, values.length)
                .mapToDouble(v -> values[v])
                .filter(v -> Double.isFinite(v) && v != 0);
    boolean isMask = filled.get().boxed().distinct().limit(2).count() < 2;
    Threshold rule =
        Threshold.parse(!threshold.isBlank() ? threshold : isMask ? "0" : USUAL_THRESHOLD);
    double level =
        rule.value(image, side, rule.kind() == Threshold.Kind.VALUE ? 0 : degrees(stated, job));
    Clusters all = Clusters.of(image, side, level, 1);
    if (all.list().isEmpty()) {
      DoubleSummaryStatistics range = filled.get().summaryStatistics();
      throw new InputException(
          range.getCount() == 0
              ? "Nothing in --map is above the threshold: "
                  + map
                  + " holds only zeros and missing values. Check the file, or paint the mask."
              : "Nothing in --map is above the threshold "
                  + rule
                  + (rule.kind() != Threshold.Kind.VALUE && Double.isFinite(level)
                      ? ", which is " + Text.number(level, 3)
                      : "")
                  + ": its values run from "
                  + Text.number(range.getMin(), 3)
                  + " to "
                  + Text.number(range.getMax(), 3)
                  + ". Lower --threshold, or check --sign.");
    }
    // Whatever its level, a mask is in or out.
    Clusters kept = Clusters.of(image, side, isMask ? 0 : level, cluster);
    if (kept.list().isEmpty()) {
      throw new InputException(
          "No cluster above the threshold has the "
              + cluster
              + " voxels that --cluster asks for; the largest has "
              + all.list().stream().mapToInt(c -> c.voxels().length).max().orElseThrow()
              + ". Lower --cluster or --threshold.");
    }
    job.resolved("threshold", rule.toString());
    job.results(
        Map.of(
            "threshold_value",
            level,
            "clusters",
            kept.list().size(),
            "active_voxels",
            kept.voxelCount()));
    job.note(
        (isMask
                ? "The mask has "
                : "The threshold "
                    + (rule.kind() == Threshold.Kind.VALUE ? "" : rule + ", which is ")
                    + Text.number(level)
                    + (rule.kind() == Threshold.Kind.VALUE ? "" : ",")
                    + " leaves ")
            + Text.count(kept.voxelCount(), "voxel")
            + " in "
            + Text.count(kept.list().size(), "cluster")
            + ".");
    return kept;
  }

  /** Of a t-map; 0 for a z-map. */
  private double degrees(Optional<Statistic> stated, Job job) {
    if (!statistic.isBlank()) {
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
    double degrees = stated.map(Statistic::degreesOfFreedom).orElse(0.0);
    if (degrees == 0 && stated.filter(s -> s.kind() == Statistic.Kind.Z).isEmpty()) {
      job.warn(
          "--map does not say "
              + (stated.isPresent() ? "its degrees of freedom" : "what its values are")
              + ", so they are taken as z. Give --statistic z or one such as t120, or a value as"
              + " --threshold.");
    }
    job.resolved("statistic", degrees > 0 ? "t" + Text.number(degrees, 7) : "z");
    return degrees;
  }

  private SourceSpace sources(HeadChoice choice, Job job) {
    Cortex cortex = choice.model().cortex();
    SourceSpace sources;
    if (!leadField.isBlank()) {
      sources = job.require("--lead-field", leadField, LeadField.class, "a lead field").sources();
    } else if (cortex != null) {
      sources = SourceSpace.on(cortex.mesh(), SourceSpace.Placement.VERTICES);
    } else {
      throw new InputException(
          "--head has no cortex to put the prior on. Build it with --cortex, or give a --lead-field"
              + " that has sources of its own.");
    }
    if (sources.positions().frame() != Frame.MRI) {
      throw new InputException(
          "The sources are in the sensors' frame, where no image has a place. Give a --head that"
              + " was built from anatomy, and its --lead-field.");
    }
    return sources;
  }

  private List<String> coupled(List<String> known) {
    Set<String> chosen = new TreeSet<>();
    for (String name :
        known.contains(conditions)
            ? List.of(conditions)
            : Arrays.asList(conditions.split(",", -1))) {
      List<String> found = ContrastFormula.matching(name.strip(), known);
      if (found.isEmpty()) {
        throw new InputException(
            "--conditions names \""
                + name
                + "\", which is not among the events. The conditions are "
                + Text.list(known)
                + ".");
      }
      chosen.addAll(found);
    }
    return List.copyOf(chosen);
  }

  private static void drawFit(
      Clusters placed,
      MapSpace placement,
      HeadChoice choice,
      List<Volume> scans,
      Optional<Volume> anatomy,
      Path folder) {
    List<Mesh> meshes = new ArrayList<>();
    Optional.ofNullable(choice.model().cortex()).ifPresent(cortex -> meshes.add(cortex.mesh()));
    if (choice.model() instanceof SurfaceHead real) {
      meshes.add(real.innerSkull());
    }
    Volume background =
        scans.isEmpty() ? anatomy.orElse(placed.map()) : scans.get(scans.size() - 1);
    MapFigure.draw(
            background, placed, meshes, "The map on the head, with the space " + placement.name())
        .save(folder.resolve("fit.png"));
    if (placement.name().equals(MapSpace.REGISTER) && anatomy.isPresent()) {
      SliceFigure.surfaces(anatomy.get(), meshes).save(folder.resolve("registration.png"));
    }
  }
}
