package sulcus.inverse.patch;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Monitor;
import sulcus.forward.ConcentricSpheres;
import sulcus.forward.Orientation;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.InverseProblem;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/**
 * How uncertain the EEG's forward model is. What each error would do to the measured maps counts as
 * more noise. That is worked out in the standard spheres through the electrodes, from a dipole
 * layer that gives those maps.
 *
 * @param skullFactor the standard deviation of the skull's conductivity, as a factor; 1 if it is
 *     known
 * @param electrodesMm the root mean square of each electrode's distance from its true place
 */
public record ModelError(double skullFactor, double electrodesMm) {
  public static final ModelError NONE = new ModelError(1, 0);

  private static final double LAYER = 0.75;

  public ModelError {
    if (!(skullFactor >= 1 && electrodesMm >= 0)) {
      throw new IllegalArgumentException(
          "The factor must be at least 1, and the distance at least 0");
    }
  }

  /** A whitener for the noise and these errors together. */
  Matrix whitener(InverseProblem problem, Observation observation, Monitor monitor) {
    Matrix whitener = observation.whitener();
    Sensors sensors = Sensors.of(problem.leadField().channels());
    int[] eeg = sensors.indices(c -> c.type() == ChannelType.EEG);
    if (equals(NONE) || eeg.length == 0) {
      return whitener;
    }
    Points places =
        new Points(
            problem.leadField().sources().positions().frame(),
            Arrays.stream(eeg)
                .mapToObj(i -> Objects.requireNonNull(sensors.get(i).position()))
                .toList());
    SphericalHead head = SphericalHead.standard(SphericalHead.fitScalp(places));
    Points electrodes = head.scalp().project(places);
    SourceSpace layer =
        SourceSpace.radial(
            head.scalp().withRadius(LAYER * head.scalp().radiusMm()),
            3,
            SourceSpace.Placement.VERTICES);
    BiFunction<SphericalHead, Points, Matrix> gain =
        (spheres, at) ->
            ConcentricSpheres.of(spheres).gain(at, layer, Orientation.NORMAL, monitor.quiet());
    Matrix usual = gain.apply(head, electrodes);
    // The maps are combinations of the samples, and the same combinations give them in volts.
    Matrix whitened = observation.maps().transpose();
    Matrix mixing = observation.samples().transposedTimes(whitened);
    Matrix mixed = observation.samples().times(mixing).transpose();
    double[] squares = observation.maps().rowDots(observation.maps());
    double[] products = mixed.rowDots(observation.maps());
    Matrix volts =
        problem
            .data()
            .amplitude(problem.data().range())
            .selectRows(eeg)
            .times(
                mixing.scaleColumns(
                    IntStream.range(0, squares.length)
                        .mapToDouble(j -> squares[j] / products[j])
                        .toArray()));
    Matrix moments = moments(usual, volts);
    Matrix maps = usual.times(moments);
    Matrix toWhite = whitener.selectColumns(eeg);
    Matrix covariance = Matrix.identity(whitener.rows());

    double[] conductivities = head.conductivities().clone();
    conductivities[1] *= skullFactor;
    Matrix change =
        toWhite.times(
            gain.apply(
                    new SphericalHead(head.frame(), head.centre(), head.radiiMm(), conductivities),
                    electrodes)
                .times(moments)
                .minus(maps));
    // A change of size alone goes into the density.
    double[] along = change.transpose().rowDots(observation.maps());
    covariance.add(
        1,
        change
            .minus(
                whitened.scaleColumns(
                    IntStream.range(0, along.length)
                        .mapToDouble(j -> along[j] / squares[j])
                        .toArray()))
            .gram());

    for (int axis = 0; axis < 3; axis++) {
      Vec3 step = List.of(Vec3.X, Vec3.Y, Vec3.Z).get(axis);
      Matrix slopes = gain.apply(head, electrodes.map(step::plus)).times(moments).minus(maps);
      covariance.add(
          electrodesMm * electrodesMm / 2,
          toWhite.scaleColumns(slopes.rowDots(slopes)).timesTransposed(toWhite));
    }
    return covariance.eigen().map(v -> 1 / Math.sqrt(v)).times(whitener);
  }

  /** The least moments that give the maps, whatever their reference. */
  private static Matrix moments(Matrix gain, Matrix maps) {
    int count = gain.rows();
    Matrix referenced =
        Matrix.of(count, count, (i, j) -> (i == j ? 1 : 0) - 1.0 / count).times(gain);
    Matrix gram = referenced.gram();
    gram.add(1e-2 * gram.trace() / count, Matrix.identity(count));
    return referenced.transposedTimes(gram.solve(maps));
  }
}
