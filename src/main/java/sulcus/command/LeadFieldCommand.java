package sulcus.command;

import java.nio.file.Path;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Forward;
import sulcus.analysis.Head;
import sulcus.analysis.SensorKinds;
import sulcus.analysis.SensorsOnHead;
import sulcus.anatomy.SourceSpace;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.command.internal.options.HeadOptions;
import sulcus.command.internal.options.Help;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.ForwardModel;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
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
            + " of surfaces, and exactly for spheres.")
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
          "A table with the columns x y z nx ny nz, in mm; or fine for the head's fine cortex."
              + " Empty for the head's cortex, or a layer inside spheres that have none.",
      required = false,
      persist = false)
  private Input sources = Input.NONE;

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
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, LeadFieldFiles.KIND);
    Head model =
        HeadOptions.read(job, head.text(), sensors.text(), transform.text())
            .channels(channels)
            .orientation(orientation)
            .medialWall(medialWall)
            .megModel(megModel);
    model = placement == SourceSpace.Placement.TRIANGLES ? model.onTriangles() : model;
    Forward forward =
        (sources.isEmpty()
                ? model
                : sources.is("fine") ? model.fine() : model.sources(job.table(sources.text())))
            .leadField();
    LeadField field = forward.leadField();
    SensorsOnHead setup = forward.sensors().orElseThrow();
    SensorReport.record(setup, job);
    Parallel.all(
        () -> job.results(LeadFieldFiles.write(folder, field)),
        () -> SensorReport.draw(setup, folder));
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
