package sulcus.command;

import java.nio.file.Path;
import java.util.Set;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Forward;
import sulcus.analysis.Head;
import sulcus.analysis.SensorKinds;
import sulcus.analysis.SensorsOnHead;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.VolumeSources;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.command.internal.options.ConductorOptions;
import sulcus.command.internal.options.HeadOptions;
import sulcus.command.internal.options.Help;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.FiniteElements;
import sulcus.forward.ForwardModel;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.io.fif.ForwardWriter;
import sulcus.io.result.LeadFieldFiles;

/** Computes a lead field. */
@Plugin(
    type = SulcusCommand.class,
    name = "lead-field",
    label = "Compute Lead Field...",
    priority = 600,
    headless = true,
    visible = false,
    description =
        "Computes what each EEG or MEG channel sees of each source: by boundary elements for a head"
            + " of surfaces, exactly for spheres, or by finite elements on labels.")
public final class LeadFieldCommand extends WritingCommand {

  @Parameter(label = "Head", description = Help.HEAD, required = false, persist = false)
  private Input head = new Input("sphere");

  @Parameter(
      label = "Sensors",
      description = "A position file, a recording, 10-05, or a cap such as biosemi-128 or egi-256.",
      persist = false)
  private Input sensors = Input.NONE;

  @Parameter(label = "Transform", description = Help.TRANSFORM, required = false, persist = false)
  private Input transform = new Input("fitted");

  @Parameter(
      label = "Channels",
      description = "Which sensors to use.",
      required = false,
      persist = false)
  private SensorKinds channels = SensorKinds.ALL;

  @Parameter(
      label = "Sources",
      description =
          "fine for the head's fine cortex; volume for free sources on a grid in the brain;"
              + " cortex,volume for both; or a table with the columns x y z nx ny nz, in mm. Empty"
              + " for the head's cortex, or a layer inside spheres that have none.",
      required = false,
      persist = false)
  private Input sources = Input.NONE;

  @Parameter(
      label = "Spacing (mm)",
      description = "Of the grid of a volume's sources.",
      min = "2",
      max = "30",
      required = false,
      persist = false)
  private double spacing = VolumeSources.USUAL_SPACING_MM;

  @Parameter(
      label = "Orientation",
      description = "One dipole along each source's normal, or three along x, y and z.",
      required = false,
      persist = false)
  private Orientation orientation = Orientation.NORMAL;

  @Parameter(
      label = "Placement",
      description = "Where the sources lie on a surface.",
      choices = {"VERTICES", "TRIANGLES"},
      required = false,
      persist = false)
  private SourceSpace.Placement placement = SourceSpace.Placement.VERTICES;

  @Parameter(
      label = "Medial wall",
      description =
          "Whether the medial wall, which is no cortex, gets sources. auto omits it, except from"
              + " the template and from a surface that was given as the cortex.",
      required = false,
      persist = false)
  private Head.Wall medialWall = Head.Wall.AUTO;

  @Parameter(
      label = "MEG model",
      description =
          "The conductor for MEG in a head of surfaces: boundary elements on all of them or on the"
              + " inner skull alone, or a sphere fitted to that.",
      required = false,
      persist = false)
  private ForwardModel.MegModel megModel = ForwardModel.MegModel.THREE_LAYERS;

  @Parameter(
      label = "Conductor",
      description = ConductorOptions.CONDUCTOR,
      required = false,
      persist = false)
  private ConductorOptions.Kind conductor = ConductorOptions.Kind.BEM;

  @Parameter(
      label = "Painted labels",
      description = ConductorOptions.LABELS,
      required = false,
      persist = false)
  private Input labels = Input.NONE;

  @Parameter(
      label = "Conductivities (S/m)",
      description = ConductorOptions.CONDUCTIVITIES,
      required = false,
      persist = false)
  private Numbers conductivities = Numbers.NONE;

  @Parameter(
      label = "Element size (mm)",
      description = ConductorOptions.ELEMENT,
      min = "1",
      max = "6",
      required = false,
      persist = false)
  private double elementSize = FiniteElements.USUAL_ELEMENT_MM;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, LeadFieldFiles.KIND);
    ConductorOptions chosen =
        new ConductorOptions(conductor, labels.text(), conductivities.values(), elementSize);
    Set<String> words = Set.copyOf(Text.split(Text.lower(sources.text()), "[,+]"));
    boolean named = Set.of("cortex", "fine", "volume").containsAll(words);
    boolean onCortex = named && !words.equals(Set.of("volume"));
    Head model =
        HeadOptions.read(
                job,
                head.text(),
                sensors.text(),
                transform.text(),
                () -> chosen.head(job, head.text(), onCortex))
            .channels(channels)
            .orientation(orientation)
            .medialWall(medialWall)
            .megModel(megModel);
    model = placement == SourceSpace.Placement.TRIANGLES ? model.onTriangles() : model;
    model =
        !named
            ? model.sources(job.table(sources.text()))
            : words.contains("fine") ? model.fine() : model;
    if (named && words.contains("volume")) {
      model = onCortex ? model.cortexAndVolume(spacing) : model.volume(spacing);
      job.resolved("orientation", Orientation.FREE.toString());
    }
    Forward forward = model.leadField();
    LeadField field = forward.leadField();
    SensorsOnHead setup = forward.sensors().orElseThrow();
    SensorReport.record(setup, job);
    chosen.record(setup.head(), job);
    Parallel.all(
        () -> job.results(LeadFieldFiles.write(folder, field)),
        () -> SensorReport.draw(setup, folder));
    if (field.channels().stream().anyMatch(channel -> channel.type().isMeg())) {
      ForwardWriter.write(folder.resolve(LeadFieldFiles.COILS), setup.sensors());
    }
    if (!forward.belowScalp().isEmpty()) {
      job.result(LeadFieldFiles.BELOW_SCALP, forward.belowScalp());
    }
    job.note(
        Text.count(field.channels().size(), "channel")
            + " and "
            + Text.count(field.sources().size(), "source")
            + ".");
  }
}
