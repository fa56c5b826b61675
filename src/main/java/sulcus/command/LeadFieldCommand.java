package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.forward.ConcentricSpheres;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Points;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.table.SourceTable;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Montage;

/** Computes a lead field. */
@Plugin(
    type = SulcusCommand.class,
    name = "lead-field",
    label = "Compute Lead Field...",
    priority = 600,
    headless = true,
    description =
        "Computes what each electrode sees of each source, by the exact series for concentric"
            + " spheres.")
public final class LeadFieldCommand extends WritingCommand {
  /** A sphere has no cortex, so its sources lie where the papers' layer does: at 0.8 of 0.87. */
  private static final double SHARE_OF_BRAIN = 0.8 / 0.87;

  @Parameter(
      label = "Head",
      description = SensorSetup.HEAD_HELP,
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
          "A table with the columns x y z nx ny nz, in mm. Empty for a layer just inside the"
              + " brain's sphere.",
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
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    if (channels.equals("meg")) {
      throw new InputException(
          "--channels meg cannot be used: lead fields are for EEG only. Use --channels eeg.");
    }
    Path folder = folder(job, LeadFieldFiles.KIND);
    Montage montage = SensorSetup.montage(job, sensors, Optional.empty(), transform);
    if (montage.size() == 0) {
      throw InputException.in(
          job.path(sensors),
          "none of its electrodes has a position or a 10-05 label. Give --sensors a position"
              + " file.");
    }
    SensorSetup setup = SensorSetup.of(job, head, montage, transform);
    Orientation free = Values.choice(Orientation.class, orientation);
    SphericalHead model = setup.head();
    SourceSpace.Placement on = Values.choice(SourceSpace.Placement.class, placement);
    SourceSpace space =
        sources.isBlank()
            ? SourceSpace.radial(
                model.brain().withRadius(SHARE_OF_BRAIN * model.brain().radiusMm()),
                on == SourceSpace.Placement.VERTICES ? 4 : 3,
                on)
            : SourceTable.read(job.table(sources), model.frame(), free == Orientation.NORMAL);
    Points electrodes = setup.electrodes().positions();
    List<Channel> rows =
        IntStream.range(0, montage.size())
            .mapToObj(
                i ->
                    Channel.of(montage.names().get(i), ChannelType.EEG)
                        .withPosition(electrodes.get(i)))
            .toList();
    job.results(
        LeadFieldFiles.write(
            folder,
            new LeadField(
                rows,
                space,
                free,
                ConcentricSpheres.of(model).gain(electrodes, space, free, job))));
    job.note(
        Text.count(rows.size(), "electrode") + " and " + Text.count(space.size(), "source") + ".");
  }
}
