package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Head;
import sulcus.analysis.SensorsOnHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.command.internal.options.Fiducials;
import sulcus.command.internal.options.HeadOptions;
import sulcus.core.Text;
import sulcus.io.fif.FifAnatomy;
import sulcus.io.result.Results;
import sulcus.io.table.TableWriter;
import sulcus.signal.Montage;

/** Fits sensors to a head model. */
@Plugin(
    type = SulcusCommand.class,
    name = "coregister",
    label = "Coregister Sensors...",
    priority = 650,
    headless = true,
    visible = false,
    description =
        "Brings digitised sensors to a head model by their fiducials and the scalp's shape, and"
            + " draws them on it.")
public final class CoregisterCommand extends WritingCommand {
  /** The choices of the option {@code fit}. */
  enum FitTo {
    SCALP,
    FIDUCIALS;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** The choices of the option {@code scale}. */
  enum Scale {
    AUTO,
    YES,
    NO;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(label = "Head", description = "A head-model result, or template.", persist = false)
  private Input head = Input.NONE;

  @Parameter(
      label = "Sensors",
      description = "A position file, a recording, 10-05, or a cap such as biosemi-128 or egi-256.",
      persist = false)
  private Input sensors = Input.NONE;

  @Parameter(label = "Fiducials", description = Fiducials.HELP, required = false, persist = false)
  private Input fiducials = Input.NONE;

  @Parameter(
      label = "Fit",
      description =
          "Refine the fit on electrodes and head-shape points, or match the fiducials alone.",
      required = false,
      persist = false)
  private FitTo fit = FitTo.SCALP;

  @Parameter(
      label = "Scale the head",
      description =
          "Whether the head model is scaled to the sensors; auto scales only the template.",
      required = false,
      persist = false)
  private Scale scale = Scale.AUTO;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, "transform");
    Head own = HeadOptions.read(job, head.text(), sensors.text(), HeadOptions.FITTED);
    SurfaceHead model = own.surfaces();
    SensorsOnHead setup =
        Fiducials.read(job, fiducials.text(), model)
            .map(own::fiducials)
            .orElse(own)
            .fit(
                own.positioned(),
                scale == Scale.AUTO ? own.isTemplate() : scale == Scale.YES,
                fit == FitTo.SCALP);
    FifAnatomy.write(
        folder.resolve(Results.TRANSFORM),
        setup.toModel().then(model.fromSurfaceFrame().inverse()));
    double[] distances = setup.distancesMm();
    Montage placed = setup.montage();
    TableWriter.write(
        folder.resolve("distances.tsv"),
        List.of("name", "distance_mm"),
        distances.length,
        i ->
            List.of(
                i < placed.size() ? placed.names().get(i) : "head shape " + (i - placed.size() + 1),
                distances[i]));

    job.result("scale", 1 / Math.cbrt(setup.toModel().determinant()));
    SensorReport.write(setup, job, folder);
  }
}
