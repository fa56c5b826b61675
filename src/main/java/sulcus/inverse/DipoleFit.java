package sulcus.inverse;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.ForwardModel;
import sulcus.forward.Orientation;
import sulcus.geometry.Points;
import sulcus.linalg.Matrix;
import sulcus.signal.Covariance;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;

/** Fits current dipoles to an average, by least squares after whitening. */
public final class DipoleFit {
  /** A dipole's place, direction and moment. */
  private static final int UNKNOWNS = 6;

  /**
   * Dipoles that are fixed over some samples, numbered from left to right.
   *
   * @param peak the sample of the range, from 0, at which the whitened data are strongest
   * @param goodness the share of the whitened data's power that the dipoles explain
   * @param goodnessBySample the same at each sample
   * @param residualOverNoise the residual's power over what noise alone would leave
   * @param measured the channels in use at the peak, after reference and projectors
   * @param fitted the dipoles' map there
   */
  public record Solution(
      TimeAxis.Range range,
      int peak,
      List<Dipole> dipoles,
      double goodness,
      double[] goodnessBySample,
      double residualOverNoise,
      double[] measured,
      double[] fitted) {
    public Solution {
      dipoles = List.copyOf(dipoles);
    }
  }

  private final Contrast data;
  private final ForwardModel model;
  private final Matrix whitener;
  private final Matrix projection;
  private final DipoleSearch search;

  /**
   * Prepares the search.
   *
   * @param model for the data's channels in use, in their order
   * @param noise that of a single trial
   */
  public DipoleFit(Contrast data, ForwardModel model, Covariance noise, Monitor monitor) {
    Sensors sensors = data.sensors();
    if (data.measure() != Measure.AMPLITUDE
        || !Sensors.of(model.channels()).names().equals(sensors.names())) {
      throw new IllegalArgumentException(
          "Dipoles are fitted to amplitudes, at the model's own channels");
    }
    this.data = data;
    this.model = model;
    Conditioning conditioning = Conditioning.of(sensors);
    Contrast.Moment moment = data.imagedMoment(data.range(), monitor);
    whitener =
        conditioning
            .whiten(noise.of(sensors.names()), moment.matrix())
            .whitener()
            .times(1 / Math.sqrt(moment.noiseShare()));
    projection = conditioning.projection();
    data.warnOfOffsets(data.axis().beforeZero(), whitener, monitor);
    search = new DipoleSearch(model, whitener, monitor);
  }

  public int rank() {
    return whitener.rows();
  }

  /** Dipoles that keep their places and directions over the data's range. */
  public Solution fixed(int count, Monitor monitor) {
    monitor.step("Fitting dipoles", 0, 1);
    return fit(data.range(), count, monitor);
  }

  /** A fit of its own for each sample of the range. */
  public List<Solution> moving(int count, Monitor monitor) {
    int first = data.range().from();
    return Parallel.map(
        "Fitting dipoles",
        data.range().count(),
        monitor,
        t -> fit(new TimeAxis.Range(first + t, first + t + 1), count, monitor));
  }

  Solution fit(TimeAxis.Range range, int count, Monitor monitor) {
    int freedom = rank() - UNKNOWNS * count;
    if (count < 1 || freedom < 1) {
      throw new InputException(
          "‘dipoles’ is "
              + count
              + ", but each has "
              + UNKNOWNS
              + " unknowns, and the data have only "
              + rank()
              + " independent channels. Fit fewer, or use more channels.");
    }
    Matrix amplitude = data.amplitude(range);
    Matrix white = whitener.times(amplitude);
    if (white.maxAbs() == 0) {
      throw new InputException(
          "The data are flat at "
              + Text.number(data.axis().time(range.from()))
              + " s, so there is nothing to fit. Choose another ‘time range’.");
    }
    DipoleSearch.State state = search.fit(white, count, monitor);
    double[] power = powers(white);
    double[] left = powers(state.residual());
    int peak = greatest(power);
    List<Matrix> covariances = search.covariances(state);
    List<Dipole> dipoles =
        IntStream.range(0, count)
            .mapToObj(k -> dipole(state, k, covariances.get(k), freedom))
            .sorted(Comparator.comparingDouble(d -> d.position().x()))
            .toList();
    Matrix maps =
        model
            .gain()
            .of(
                SourceSpace.of(
                    new Points(
                        model.head().frame(), dipoles.stream().map(Dipole::position).toList()),
                    dipoles.stream().map(Dipole::orientation).toList()),
                Orientation.NORMAL,
                monitor.quiet());
    return new Solution(
        range,
        peak,
        dipoles,
        1 - state.cost() / Arrays.stream(power).sum(),
        IntStream.range(0, power.length)
            .mapToDouble(t -> power[t] > 0 ? 1 - left[t] / power[t] : 0)
            .toArray(),
        state.cost() / (freedom + (double) (rank() - count) * (range.count() - 1)),
        projection.times(amplitude.column(peak)),
        projection.times(
            maps.times(dipoles.stream().mapToDouble(d -> d.moments()[peak]).toArray())));
  }

  private Dipole dipole(DipoleSearch.State state, int index, Matrix covariance, int freedom) {
    DipoleSearch.Source source = state.sources().get(index);
    Matrix course = state.courses().selectRows(index);
    // Only noise that follows the dipole's time course moves it. Filtered noise has more of that
    // than white noise has, and so has a model that misfits; the residual tells how much.
    double excess =
        Math.pow(state.residual().timesTransposed(course).norm() / course.norm(), 2) / freedom;
    double sign = course.get(0, greatest(course.map(Math::abs).data())) < 0 ? -1 : 1;
    return new Dipole(
        source.position(),
        source.direction().times(sign),
        course.times(sign).data(),
        covariance.times(excess > 1 ? excess : 1),
        search.atBoundary(source.position()));
  }

  private static double[] powers(Matrix values) {
    Matrix byTime = values.transpose();
    return byTime.rowDots(byTime);
  }

  private static int greatest(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .max(Comparator.comparingDouble(i -> values[i]))
        .orElseThrow();
  }
}
