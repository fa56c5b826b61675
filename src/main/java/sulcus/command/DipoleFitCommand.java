package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.ForwardModel;
import sulcus.geometry.Transform;
import sulcus.geometry.Volume;
import sulcus.inverse.Contrast;
import sulcus.inverse.Dipole;
import sulcus.inverse.DipoleFit;
import sulcus.inverse.Measure;
import sulcus.io.result.DipoleFiles;
import sulcus.render.DipoleFigure;
import sulcus.signal.Sensors;
import sulcus.signal.Units;
import sulcus.signal.internal.SensorMatch;

/** Fits equivalent current dipoles. */
@Plugin(
    type = SulcusCommand.class,
    name = "dipole-fit",
    label = "Fit Dipoles...",
    priority = 450,
    headless = true,
    description =
        "Fits one or several current dipoles to an average of EEG, MEG or both, with goodness of"
            + " fit and confidence volumes.")
public final class DipoleFitCommand extends InverseCommand {
  private static final double POOR_GOODNESS = 0.8;

  /** A residual with more than this times the noise's power holds something besides noise. */
  private static final double MISFIT = 2;

  @Parameter(
      label = "Head",
      description = HeadChoice.HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String head = "sphere";

  @Parameter(
      label = "Sensors",
      description = SensorPlaces.OWN_HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String sensors = "";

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
      label = "Bad channels",
      description = "Names of channels to leave out, beyond those that the data mark bad.",
      required = false,
      persist = false)
  private String bad = "";

  @Parameter(label = "Rank", description = RankOption.HELP, required = false, persist = false)
  private String rank = "auto";

  @Parameter(
      label = "MEG model",
      description = "The conductor for MEG in a head of surfaces, as in lead-field.",
      choices = {"three-layers", "inner-skull", "sphere"},
      required = false,
      persist = false)
  private String megModel = "three-layers";

  @Override
  protected void execute(Job job) {
    if (Values.choice(Measure.class, measure).isPower()) {
      throw new UsageException(
          "--measure "
              + measure
              + " does not go with dipole-fit, which fits the average. Use beamformer for"
              + " power.");
    }
    Path folder = folder(job, DipoleFiles.KIND);
    InverseInputs inputs = readInputs(job);
    Sensors placed =
        SensorPlaces.read(job, sensors, Optional.of(inputs.sensors()), transform, head);
    int[] rows = SensorPlaces.withPlaces(job, placed, inputs.usable(channels, bad));
    if (rows.length < 7) {
      throw new InputException(
          "--data has "
              + Text.count(rows.length, "good channel")
              + " with a position, too few for a dipole's six unknowns. Give --sensors a position"
              + " file.");
    }
    SensorSetup setup = SensorSetup.of(job, head, placed, transform);
    InverseInputs.Prepared prepared =
        inputs.prepare(
            job, SensorPlaces.onScalp(job, placed, rows, setup.belowScalp()), rank, rhythmNoise());
    Contrast data = prepared.data();
    rows = data.rows();
    SensorMatch.checkGivenPlaces(data.sensors(), placed.select(rows).channels(), job);
    setup.draw(folder);
    DipoleFit fit =
        new DipoleFit(
            data,
            setup.forward(rows, Values.choice(ForwardModel.MegModel.class, megModel), job),
            prepared.noiseOrWhite(job),
            job);
    List<DipoleFit.Solution> fits =
        moving ? fit.moving(dipoles, job) : List.of(fit.fixed(dipoles, job));
    DipoleFit.Solution best =
        Collections.max(fits, Comparator.comparingDouble(DipoleFit.Solution::goodness));
    Transform toMni = setup.head() instanceof SurfaceHead real ? real.toMni() : null;
    DipoleFiles.write(folder, fits, data.axis(), setup.toModel().inverse(), toMni);
    job.results(
        Map.of(
            "channels",
            rows.length,
            "rank",
            fit.rank(),
            "frame",
            Text.id(setup.head().frame()),
            "goodness",
            best.goodness(),
            "residual_over_noise",
            best.residualOverNoise()));
    if (moving) {
      job.note(
          "The best of "
              + Text.count(fits.size(), "fit")
              + " is at "
              + Text.number(data.axis().time(best.range().from()), 4)
              + " s.");
    }
    tell(job, best, toMni);
    judge(job, fits, best);
    List<Volume> scans =
        HeadChoice.isSphere(head) ? List.of() : job.read(head, Volume.class).all(Volume.class);
    DipoleFigure.of(
            setup.head(),
            scans.isEmpty() ? null : scans.get(scans.size() - 1),
            placed.select(rows),
            data.axis(),
            fits,
            best)
        .save(folder.resolve("dipoles.png"));
  }

  private static void tell(Job job, DipoleFit.Solution fit, @Nullable Transform toMni) {
    for (int k = 0; k < fit.dipoles().size(); k++) {
      Dipole dipole = fit.dipoles().get(k);
      job.note(
          "Dipole "
              + (k + 1)
              + " is at "
              + dipole.position()
              + " mm"
              + (toMni == null ? "" : ", or MNI " + toMni.apply(dipole.position()))
              + ", with "
              + Units.format(Arrays.stream(dipole.moments()).max().orElseThrow(), "A·m")
              + " and a 95 % confidence volume of "
              + Text.number(dipole.confidenceVolumeMm3(), 3)
              + " mm³.");
    }
    job.note("The goodness of fit is " + Text.number(100 * fit.goodness(), 3) + " %.");
  }

  private static void judge(Job job, List<DipoleFit.Solution> fits, DipoleFit.Solution best) {
    if (best.goodness() < POOR_GOODNESS) {
      job.warn(
          "The fit is poor: it explains "
              + Math.round(100 * best.goodness())
              + " % of the whitened data. "
              + (best.residualOverNoise() > MISFIT
                  ? "The rest has "
                      + Text.number(best.residualOverNoise(), 2)
                      + " times the noise's power. Try more --dipoles, a shorter --time, or a"
                      + " distributed method."
                  : "The rest is hardly more than noise, so the signal is weak. Choose a --time at"
                      + " the peak, or average more trials."));
    }
    long stopped =
        fits.stream().filter(fit -> fit.dipoles().stream().anyMatch(Dipole::atBoundary)).count();
    if (stopped > 0) {
      job.warn(
          "A dipole lies at the boundary of the brain's compartment"
              + (fits.size() > 1 ? " in " + stopped + " of " + fits.size() + " fits" : "")
              + ", where its confidence limits do not hold. Check for a bad channel, an eye or"
              + " muscle artifact, and the sensors' place on --head.");
    }
  }
}
