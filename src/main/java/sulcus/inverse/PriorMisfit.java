package sulcus.inverse;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.Parallel;
import sulcus.fmri.Prior;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * The source that an fMRI prior lacks most: the one that explains the most of what the prior's own
 * sources cannot. The head model's error is spread over many patterns, so one source takes little
 * of it.
 *
 * @param share of the whitened data's power above the noise
 * @param distanceMm from the nearest active source
 */
public record PriorMisfit(Vec3 position, double share, double distanceMm) {
  /** The active sources are taken to reach the patterns that hold this share of their power. */
  private static final double REACHED = 0.98;

  private static final double NOTABLE_SHARE = 0.05;

  /** Filtered noise has about one independent sample in so many. */
  private static final double SAMPLES_ALIKE = 8;

  /**
   * Empty if the prior's sources explain the amplitude, but for noise and a few percent.
   *
   * @param noiseKnown false if the noise covariance has an arbitrary scale
   */
  public static Optional<PriorMisfit> of(InverseProblem problem, Prior fmri, boolean noiseKnown) {
    Contrast data = problem.data();
    Prior prior = fmri.on(problem.leadField().sources());
    if (data.measure().isPower() || prior.active().length == 0) {
      return Optional.empty();
    }
    Matrix gain = problem.whitenedGain();
    Matrix beyond = unreached(gain, prior, problem.components());
    if (beyond.columns() < 2 * problem.components()) {
      return Optional.empty();
    }
    Matrix moment =
        problem
            .whitener()
            .times(data.amplitude(data.range()))
            .gram()
            .times(1 / data.averageNoiseShare() / data.range().count());
    Matrix left = beyond.transpose().sandwich(moment);
    Matrix fields = gain.transposedTimes(beyond);
    double[] explained = explained(fields, left, problem.components());
    int best =
        IntStream.range(0, explained.length)
            .filter(s -> prior.values()[s] == 0)
            .reduce((a, b) -> explained[b] > explained[a] ? b : a)
            .orElse(-1);
    if (best < 0) {
      return Optional.empty();
    }
    double noise = noiseKnown ? 1 : (left.trace() - explained[best]) / (left.rows() - 1);
    // Among all sources, the best fit to one sample of pure noise stays under 5 standard
    // deviations.
    double chance =
        Math.pow(1 + 4 / Math.sqrt(Math.max(1, data.range().count() / SAMPLES_ALIKE)), 2);
    double share =
        (explained[best] - noise)
            / Math.max(moment.trace() - noise * moment.rows(), explained[best] - noise);
    if (!(explained[best] > chance * noise && share > NOTABLE_SHARE)) {
      return Optional.empty();
    }
    Points places = prior.sources().positions();
    return Optional.of(
        new PriorMisfit(
            places.get(best),
            share,
            Arrays.stream(prior.active())
                .mapToDouble(s -> places.get(s).distance(places.get(best)))
                .min()
                .orElseThrow()));
  }

  /** Orthonormal columns for the patterns that the active sources hardly make. */
  private static Matrix unreached(Matrix gain, Prior prior, int components) {
    double[] powers = SourceWeights.power(gain, components);
    int[] columns =
        IntStream.range(0, gain.columns())
            .filter(c -> prior.values()[c / components] * powers[c / components] > 0)
            .toArray();
    if (columns.length == 0) {
      return Matrix.identity(gain.rows());
    }
    Eigen eigen =
        gain.selectColumns(columns)
            .scaleColumns(
                Arrays.stream(columns)
                    .mapToDouble(
                        c -> Math.sqrt(prior.values()[c / components] / powers[c / components]))
                    .toArray())
            .gram()
            .eigen();
    int count = 0;
    for (double rest = REACHED * Arrays.stream(eigen.values()).sum(); rest > 0; count++) {
      rest -= eigen.values()[count];
    }
    return eigen.vectors().columnRange(count, gain.rows());
  }

  /** The power of a moment along each source's field, in its best direction. */
  private static double[] explained(Matrix fields, Matrix moment, int components) {
    Matrix loaded = fields.times(moment);
    if (components == 1) {
      double[] powers = loaded.rowDots(fields);
      double[] squares = fields.rowDots(fields);
      return IntStream.range(0, powers.length)
          .mapToDouble(s -> squares[s] > 0 ? powers[s] / squares[s] : 0)
          .toArray();
    }
    return Parallel.values(
        fields.rows() / components,
        s -> {
          int[] rows = IntStream.range(s * components, (s + 1) * components).toArray();
          Matrix own = fields.selectRows(rows);
          Eigen sizes = own.gram().eigen();
          return sizes
              .map(v -> v > 1e-6 * sizes.values()[0] ? 1 / Math.sqrt(v) : 0)
              .sandwich(loaded.selectRows(rows).timesTransposed(own))
              .eigen()
              .values()[0];
        });
  }

  /** Whether it lies so near that the fMRI's spot may be the same activity, displaced. */
  public boolean isNear() {
    return distanceMm <= 30;
  }
}
