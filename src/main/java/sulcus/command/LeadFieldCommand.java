package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.boundary.Enclosure;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.ForwardModel;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.table.SourceTable;
import sulcus.signal.Sensors;

/** Computes a lead field. */
@Plugin(
    type = SulcusCommand.class,
    name = "lead-field",
    label = "Compute Lead Field...",
    priority = 600,
    headless = true,
    description =
        "Computes what each EEG or MEG channel sees of each source: by boundary elements for a head"
            + " of surfaces, and exactly for spheres.")
public final class LeadFieldCommand extends WritingCommand {
  /** A sphere has no cortex, so its sources lie where the papers' layer does: at 0.8 of 0.87. */
  private static final double SHARE_OF_BRAIN = 0.8 / 0.87;

  @Parameter(
      label = "Head",
      description = HeadChoice.HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String head = "sphere";

  @Parameter(
      label = "Sensors",
      description = "A position file, a recording, or 10-05.",
      style = Style.INPUT,
      persist = false)
  private String sensors = "";

  @Parameter(
      label = "Transform",
      description = SensorSetup.TRANSFORM_HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String transform = "fitted";

  @Parameter(
      label = "Channels",
      description = "Which sensors to use.",
      choices = {"all", "eeg", "meg"},
      required = false,
      persist = false)
  private String channels = "all";

  @Parameter(
      label = "Sources",
      description =
          "A table with the columns x y z nx ny nz, in mm; or fine for the head's fine cortex."
              + " Empty for the head's cortex, or a layer inside spheres that have none.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String sources = "";

  @Parameter(
      label = "Orientation",
      description = "One dipole along each source's normal, or three along x, y and z.",
      choices = {"normal", "free"},
      required = false,
      persist = false)
  private String orientation = "normal";

  @Parameter(
      label = "Placement",
      description = "Where the sources lie on a surface.",
      choices = {"vertices", "triangles"},
      required = false,
      persist = false)
  private String placement = "vertices";

  @Parameter(
      label = "MEG model",
      description =
          "The conductor for MEG in a head of surfaces: boundary elements on all of them or on the"
              + " inner skull alone, or a sphere fitted to that.",
      choices = {"three-layers", "inner-skull", "sphere"},
      required = false,
      persist = false)
  private String megModel = "three-layers";

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, LeadFieldFiles.KIND);
    Sensors placed = SensorPlaces.read(job, sensors, Optional.empty(), transform, head);
    int[] rows =
        SensorPlaces.withPlaces(
            job, placed, placed.indices(c -> Values.channelTypes(channels).test(c.type())));
    if (rows.length == 0) {
      throw InputException.in(
          job.path(sensors),
          channels.equals("meg")
              ? "it has no MEG channels, which --channels meg needs. Give --sensors an MEG"
                  + " recording."
              : "none of its electrodes has a position or a 10-05 label. Give --sensors a position"
                  + " file.");
    }
    SensorSetup setup = SensorSetup.of(job, head, placed, transform);
    Orientation free = Values.choice(Orientation.class, orientation);
    SourceSpace space =
        Enclosure.inside(
            setup.head(),
            sources(job, setup.head(), free),
            sources.isBlank() ? "The cortex" : "--sources " + sources,
            job);
    ForwardModel.MegModel conductor = Values.choice(ForwardModel.MegModel.class, megModel);
    Memory.require(
        (double) Double.BYTES * rows.length * space.size() * free.components(),
        "A lead field of "
            + Text.count(rows.length, "channel")
            + " and "
            + Text.count(space.size(), "source"),
        "Use fewer --sources" + (free == Orientation.FREE ? " or --orientation normal" : ""));
    LeadField field = setup.forward(rows, conductor, job).leadField(space, free, job);
    Parallel.all(() -> job.results(LeadFieldFiles.write(folder, field)), () -> setup.draw(folder));
    List<String> below = setup.belowScalp();
    if (!below.isEmpty()) {
      job.result(SensorPlaces.BELOW_SCALP, below);
      job.note(
          "The scalp ends above "
              + Text.list(below)
              + ". Their gains are those of its edge, and the inverse methods leave them out.");
    }
    job.note(
        Text.count(rows.length, "channel") + " and " + Text.count(space.size(), "source") + ".");
  }

  private SourceSpace sources(Job job, HeadModel model, Orientation free) {
    boolean fine = sources.equalsIgnoreCase("fine");
    if (!sources.isBlank() && !fine) {
      return SourceTable.read(job.table(sources), model.frame(), free == Orientation.NORMAL);
    }
    SourceSpace.Placement on = Values.choice(SourceSpace.Placement.class, placement);
    Cortex cortex = model.cortex();
    if (cortex != null) {
      return SourceSpace.on(
          fine ? Objects.requireNonNullElse(cortex.fine(), cortex.mesh()) : cortex.mesh(), on);
    }
    if (model instanceof SphericalHead spheres) {
      return SourceSpace.radial(
          spheres.brain().withRadius(SHARE_OF_BRAIN * spheres.brain().radiusMm()),
          on == SourceSpace.Placement.VERTICES ? 4 : 3,
          on);
    }
    throw InputException.in(
        job.path(head),
        "it has no cortex to put sources on. Build it with --cortex, or give a table of"
            + " --sources.");
  }
}
