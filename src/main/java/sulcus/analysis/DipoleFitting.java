package sulcus.analysis;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import sulcus.analysis.internal.SensorPlaces;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.Contrast;
import sulcus.inverse.Dipole;
import sulcus.inverse.DipoleFit;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.signal.Sensors;
import sulcus.signal.internal.SensorMatch;

/** Fits one or several current dipoles to an average. */
public final class DipoleFitting extends InverseMethod<DipoleFitting> {

  private static final double POOR_GOODNESS = 0.8;

  /** A residual with more than this times the noise's power holds something besides noise. */
  private static final double MISFIT = 2;

  /** One solution, or one for each sample. */
  public record Fit(
      List<DipoleFit.Solution> solutions, Contrast data, Checks checks, SensorsOnHead sensors) {
    /** The solution that explains most. */
    public DipoleFit.Solution best() {
      return Collections.max(solutions, Comparator.comparingDouble(DipoleFit.Solution::goodness));
    }
  }

  private final Head head;
  private int dipoles = 1;
  private boolean moving;

  public DipoleFitting(Head head) {
    this.head = head;
    monitor = head.monitor;
  }

  /** How many are fitted together. */
  public DipoleFitting dipoles(int count) {
    return with(copy -> copy.dipoles = (int) within("‘dipoles’", count, 1, 8));
  }

  /** Fits each sample by itself, where otherwise the dipoles keep their places and directions. */
  public DipoleFitting moving() {
    return with(copy -> copy.moving = true);
  }

  public Fit fit(Selection selection) {
    if (selection.measure.isPower()) {
      throw new UsageException(
          "‘measure’ "
              + Text.id(selection.measure)
              + " does not go with dipole-fit, which fits the average. Use beamformer for power.");
    }
    InverseInputs inputs = inputs(selection);
    Head model = head.reportingTo(monitor);
    Sensors placed = model.positioned(inputs.sensors());
    int[] rows = SensorPlaces.withPlaces(monitor, placed, inputs.usable());
    if (rows.length < 7) {
      throw new InputException(
          "‘data’ has "
              + Text.count(rows.length, "good channel")
              + " with a position, too few for a dipole's six unknowns. Give ‘sensors’ a position"
              + " file.");
    }
    SensorsOnHead setup = model.place(placed);
    Checks checks = Checks.NONE.withScalp(placed.select(rows), setup.belowScalp(), monitor);
    InverseInputs.Prepared prepared =
        inputs.prepare(checks.onScalp(placed, rows), RhythmNoise.WHITE, checks, monitor);
    Contrast data = prepared.data();
    SensorMatch.checkGivenPlaces(data.sensors(), placed.select(data.rows()).channels(), monitor);
    DipoleFit search =
        new DipoleFit(
            data, model.conductor(setup, data.rows()), prepared.noiseOrWhite(monitor), monitor);
    Fit fit =
        new Fit(
            moving ? search.moving(dipoles, monitor) : List.of(search.fixed(dipoles, monitor)),
            data,
            prepared.checks().with(copy -> copy.rank = search.rank()),
            setup);
    judge(fit.solutions, fit.best());
    return fit;
  }

  private void judge(List<DipoleFit.Solution> fits, DipoleFit.Solution best) {
    if (best.goodness() < POOR_GOODNESS) {
      monitor.warn(
          "The fit is poor: it explains "
              + Math.round(100 * best.goodness())
              + " % of the whitened data. "
              + (best.residualOverNoise() > MISFIT
                  ? "The rest has "
                      + Text.number(best.residualOverNoise(), 2)
                      + " times the noise's power. Try more ‘dipoles’, a shorter ‘time range’, or a"
                      + " distributed method."
                  : "The rest is hardly more than noise, so the signal is weak. Choose a ‘time"
                      + " range’ at the peak, or average more trials."));
    }
    long stopped =
        fits.stream().filter(fit -> fit.dipoles().stream().anyMatch(Dipole::atBoundary)).count();
    if (stopped > 0) {
      monitor.warn(
          "A dipole lies at the boundary of the brain's compartment"
              + (fits.size() > 1 ? " in " + stopped + " of " + fits.size() + " fits" : "")
              + ", where its confidence limits do not hold. Check for a bad channel, an eye or"
              + " muscle artifact, and the sensors' place on ‘head’.");
    }
  }
}
