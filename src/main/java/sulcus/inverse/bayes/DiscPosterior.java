package sulcus.inverse.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;
import sulcus.linalg.internal.Vectors;

/**
 * How probable each disc near a place is as the source of one field y. No real patch is an even
 * disc on the model's mesh, so with a total moment m and each source's share wᵢ of the area,
 *
 * <pre>y ~ N(m Σ wᵢ gᵢ,  κ m² Σ wᵢ² gᵢ gᵢᵀ + (σ² + ε ‖y‖² / rank) I)</pre>
 *
 * The sum is taken in the few patterns that the cortex there can make. Beforehand, the logarithm of
 * the area has a density that rises with its fourth root.
 */
final class DiscPosterior {
  /** κ: the variance of each source's density about the disc's, over the latter's square. */
  private static final double UNEVEN = 0.5;

  /** ε: the head model's error, as a share of the field's power. */
  private static final double MODEL_ERROR = 0.1;

  /**
   * That error is smooth and not white, so the likelihood is raised to a power. EEG has the skull's
   * error too. The interval always takes the lower power.
   */
  private static final double TEMPERING_EEG = 0.33;

  private static final double TEMPERING_MEG = 0.7;

  /** The map gives up evenness only for a misfit of this many times the floor's variance. */
  private static final double STIFFNESS = 30;

  private static final int PATTERNS = 20;

  /** The map is of the discs whose areas lie about this factor from the one that is reported. */
  private static final double SIZE_SPREAD = 1.3;

  private record Disc(
      Discs.Nest nest,
      int count,
      double areaMm2,
      double moment,
      double logLikelihood,
      double logPrior) {}

  private final Discs discs;
  private final double tempering;
  private final Matrix gains;
  private final double[] seen;
  private final double floor;

  /** The smallest first. */
  private final List<Disc> all;

  /**
   * Weighs all the discs of some nests.
   *
   * @param noise σ²
   * @param prior each source's prior variance over an inactive one's
   */
  DiscPosterior(
      Discs discs,
      List<Discs.Nest> nests,
      double[] field,
      double noise,
      double[] prior,
      boolean withMeg) {
    this.discs = discs;
    tempering = withMeg ? TEMPERING_MEG : TEMPERING_EEG;
    Matrix near =
        discs.fields().selectRows(nests.stream().mapToInt(nest -> nest.sources()[0]).toArray());
    Matrix basis =
        near.transposedTimes(near).eigen().leading(Math.min(PATTERNS, field.length)).vectors();
    gains = discs.fields().times(basis);
    seen = basis.transpose().times(field);
    floor = noise + MODEL_ERROR * Vectors.dot(field, field) / field.length;
    all =
        Parallel.map("", nests.size(), Monitor.SILENT, c -> weigh(nests.get(c), prior)).stream()
            .flatMap(List::stream)
            .filter(disc -> Double.isFinite(disc.logLikelihood))
            .sorted(Comparator.comparingDouble(Disc::areaMm2))
            .toList();
  }

  private List<Disc> weigh(Discs.Nest nest, double[] prior) {
    int size = seen.length;
    double[] sum = new double[size];
    double[] squares = new double[size * size];
    double area = 0;
    double favour = 0;
    int taken = 0;
    List<Disc> found = new ArrayList<>();
    for (int count : nest.counts()) {
      for (; taken < count; taken++) {
        int source = nest.sources()[taken];
        double own = discs.areaOf(source);
        double[] gain = gains.row(source);
        area += own;
        favour += prior[source];
        for (int i = 0; i < size; i++) {
          sum[i] += own * gain[i];
          for (int j = 0; j <= i; j++) {
            squares[i * size + j] += UNEVEN * own * own * gain[i] * gain[j];
          }
        }
      }
      double[] fit = fit(sum, squares);
      found.add(
          new Disc(
              nest,
              count,
              area,
              fit[0] * area,
              fit[1],
              Math.log(favour / count * Math.pow(area, 0.25))));
    }
    return found;
  }

  /**
   * A disc's density and its log likelihood, from the mean and the lower triangle of the covariance
   * that a density of 1 gives.
   */
  private double[] fit(double[] mean, double[] covariance) {
    int size = seen.length;
    double square =
        Vectors.dot(seen, seen)
            / (Vectors.dot(mean, mean)
                + IntStream.range(0, size).mapToDouble(i -> covariance[i * size + i]).sum());
    double[] lower = new double[size * size];
    double[] model = mean.clone();
    double[] data = seen.clone();
    double logDeterminant = 0;
    // A row of the Cholesky factor, and of both forward substitutions.
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double entry = square * covariance[i * size + j] + (i == j ? floor : 0);
        for (int k = 0; k < j; k++) {
          entry -= lower[i * size + k] * lower[j * size + k];
        }
        lower[i * size + j] = i == j ? Math.sqrt(entry) : entry / lower[j * size + j];
      }
      for (int k = 0; k < i; k++) {
        model[i] -= lower[i * size + k] * model[k];
        data[i] -= lower[i * size + k] * data[k];
      }
      model[i] /= lower[i * size + i];
      data[i] /= lower[i * size + i];
      logDeterminant += 2 * Math.log(lower[i * size + i]);
    }
    double density = Vectors.dot(model, data) / Vectors.dot(model, model);
    return new double[] {
      density,
      -(Vectors.dot(data, data)
              - density * Vectors.dot(model, data)
              + logDeterminant
              + Math.log(square * Vectors.dot(model, model)))
          / 2
    };
  }

  /** Whether any disc makes a field. */
  boolean isEmpty() {
    return all.isEmpty();
  }

  private double[] weights(ToDoubleFunction<Disc> logarithm) {
    double[] logs = all.stream().mapToDouble(logarithm).toArray();
    double most = Arrays.stream(logs).max().orElseThrow();
    return MathArrays.normalizeArray(
        Arrays.stream(logs).map(log -> Math.exp(log - most)).toArray(), 1);
  }

  /** The median. */
  double areaMm2() {
    return quantile(tempering, 0.5);
  }

  /** The ends of a 90 % interval, which holds the median. */
  double[] intervalMm2() {
    return new double[] {
      Math.min(areaMm2(), quantile(TEMPERING_EEG, 0.05)),
      Math.max(areaMm2(), quantile(TEMPERING_EEG, 0.95))
    };
  }

  private double quantile(double power, double share) {
    double[] sums = weights(disc -> power * disc.logLikelihood + disc.logPrior);
    for (int k = 1; k < sums.length; k++) {
      sums[k] += sums[k - 1];
    }
    return all.get(
            IntStream.range(0, sums.length).filter(k -> sums[k] >= share).findFirst().orElseThrow())
        .areaMm2;
  }

  /**
   * Each source's mean moment over the discs of about one size. Over all sizes, the small discs'
   * density would draw a spike.
   */
  double[] currents(double areaMm2) {
    double[] weights =
        weights(
            disc ->
                TEMPERING_EEG * disc.logLikelihood
                    + disc.logPrior
                    - Math.pow(Math.log(disc.areaMm2 / areaMm2) / Math.log(SIZE_SPREAD), 2) / 2);
    double[] currents = new double[discs.fields().rows()];
    for (int k = 0; k < weights.length; k++) {
      Disc disc = all.get(k);
      for (int i = 0; i < disc.count && weights[k] > 1e-9; i++) {
        int source = disc.nest.sources()[i];
        currents[source] += weights[k] * disc.moment * discs.areaOf(source) / disc.areaMm2;
      }
    }
    return levelled(fitted(currents), areaMm2);
  }

  /**
   * Doubt about a patch's place turns it into a hill. Its top, over half its area, is cut level
   * again.
   */
  private double[] levelled(double[] currents, double areaMm2) {
    IntToDoubleFunction density = s -> Math.abs(currents[s]) / discs.areaOf(s);
    double level = 0;
    double covered = 0;
    for (int source :
        IntStream.range(0, currents.length)
            .filter(s -> currents[s] != 0)
            .boxed()
            .sorted(Comparator.comparingDouble(s -> -density.applyAsDouble(s)))
            .toList()) {
      if (covered >= areaMm2 / 2) {
        break;
      }
      level = density.applyAsDouble(source);
      covered += discs.areaOf(source);
    }
    double most = level;
    return IntStream.range(0, currents.length)
        .mapToDouble(
            s ->
                Math.copySign(Math.min(Math.abs(currents[s]), most * discs.areaOf(s)), currents[s]))
        .toArray();
  }

  /** Those currents, as uneven as they must be to make the field. */
  private double[] fitted(double[] even) {
    int[] sources = IntStream.range(0, even.length).filter(s -> even[s] != 0).toArray();
    double[] own = Arrays.stream(sources).mapToDouble(s -> even[s]).toArray();
    Matrix rows = gains.selectRows(sources);
    Matrix weighted =
        rows.scaleRows(Arrays.stream(own).map(value -> UNEVEN * value * value).toArray());
    Matrix left =
        Matrix.wrap(seen.length, 1, seen)
            .minus(rows.transposedTimes(Matrix.wrap(own.length, 1, own)));
    double[] change =
        weighted
            .times(
                rows.transposedTimes(weighted)
                    .plus(Matrix.identity(seen.length).times(STIFFNESS * floor))
                    .solve(left))
            .data();
    double[] currents = even.clone();
    IntStream.range(0, sources.length).forEach(k -> currents[sources[k]] += change[k]);
    return currents;
  }
}
