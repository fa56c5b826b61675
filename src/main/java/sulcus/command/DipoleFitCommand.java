package sulcus.command;

import java.nio.file.Path;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.DipoleFitting;
import sulcus.analysis.Head;
import sulcus.analysis.Selection;
import sulcus.analysis.SensorKinds;
import sulcus.command.internal.imaging.DipoleReport;
import sulcus.command.internal.options.ConductorOptions;
import sulcus.command.internal.options.HeadOptions;
import sulcus.command.internal.options.Help;
import sulcus.forward.FiniteElements;
import sulcus.forward.ForwardModel;
import sulcus.io.result.DipoleFiles;

/** Fits equivalent current dipoles. */
@Plugin(
    type = SulcusCommand.class,
    name = "dipole-fit",
    label = "Fit Dipoles...",
    priority = 450,
    headless = true,
    visible = false,
    description =
        "Fits one or several current dipoles to an average of EEG, MEG or both, with goodness of"
            + " fit and confidence volumes.")
public final class DipoleFitCommand extends InverseCommand {

  @Parameter(label = "Head", description = Help.HEAD, required = false, persist = false)
  private Input head = new Input("sphere");

  @Parameter(label = "Sensors", description = Help.SENSORS, required = false, persist = false)
  private Input sensors = Input.NONE;

  @Parameter(
      label = "Dipoles",
      description = "How many dipoles to fit together.",
      min = "1",
      max = "8",
      required = false,
      persist = false)
  private int dipoles = 1;

  @Parameter(
      label = "Fit each sample",
      description =
          "Fit every sample of the time range by itself, where otherwise the dipoles keep their"
              + " places and directions.",
      required = false,
      persist = false)
  private boolean moving;

  @Parameter(label = "Transform", description = Help.TRANSFORM, required = false, persist = false)
  private Input transform = new Input("fitted");

  @Parameter(
      label = "Channels",
      description = "Which sensors to use.",
      required = false,
      persist = false)
  private SensorKinds channels = SensorKinds.ALL;

  @Parameter(
      label = "Bad channels",
      description = "Names of channels to leave out, beyond those that the data mark bad.",
      required = false,
      persist = false)
  private String bad = "";

  @Parameter(label = "Rank", description = Help.RANK, required = false, persist = false)
  private String rank = "auto";

  @Parameter(
      label = "MEG model",
      description = "The conductor for MEG in a head of surfaces, as in lead-field.",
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

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, DipoleFiles.KIND);
    Selection chosen = narrowed(selection(job), channels, bad, rank);
    ConductorOptions currents =
        new ConductorOptions(conductor, labels.text(), conductivities.values(), elementSize);
    Head model =
        HeadOptions.read(
                job,
                head.text(),
                sensors.text(),
                transform.text(),
                () -> currents.head(job, head.text(), false))
            .megModel(megModel);
    DipoleFitting method = new DipoleFitting(model).dipoles(dipoles);
    DipoleFitting.Fit fit = (moving ? method.moving() : method).fit(chosen);
    DipoleReport.write(fit, model.scans(), job, folder);
    currents.record(fit.sensors().head(), job);
  }
}
