package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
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
    description =
        "Brings digitised sensors to a head model by their fiducials and the scalp's shape, and"
            + " draws them on it.")
public final class CoregisterCommand extends WritingCommand {
  @Parameter(
      label = "Head",
      description = "A head-model result, or template.",
      style = Style.INPUT,
      persist = false)
  private String head = "";

  @Parameter(
      label = "Sensors",
      description = "A position file, a recording, or 10-05.",
      style = Style.INPUT,
      persist = false)
  private String sensors = "";

  @Parameter(
      label = "Fiducials",
      description = Fiducials.HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String fiducials = "";

  @Parameter(
      label = "Fit",
      description =
          "Refine the fit on electrodes and head-shape points, or match the fiducials alone.",
      choices = {"scalp", "fiducials"},
      required = false,
      persist = false)
  private String fit = "scalp";

  @Parameter(
      label = "Scale the head",
      description =
          "Whether the head model is scaled to the sensors; auto scales only the template.",
      choices = {"auto", "yes", "no"},
      required = false,
      persist = false)
  private String scale = "auto";

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, "transform");
    HeadChoice choice = HeadChoice.read(job, head);
    if (!(choice.model() instanceof SurfaceHead model)) {
      throw InputException.in(
          job.path(head),
          "it has spheres, which need no coregistration. Run lead-field on it directly.");
    }
    SurfaceHead marked =
        Fiducials.read(job, fiducials, model)
            .map(given -> model.with(given, model.toMni()))
            .orElse(model);
    SensorSetup setup =
        SensorSetup.fitted(
            job,
            new HeadChoice(marked, choice.template()),
            SensorPlaces.read(job, sensors, Optional.empty(), SensorSetup.FITTED, head),
            scale.equals("auto") ? choice.template() : scale.equals("yes"),
            fit.equals("scalp"));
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
    setup.record(job);
    job.result("scale", 1 / Math.cbrt(setup.toModel().determinant()));
    setup.draw(folder);
  }
}
