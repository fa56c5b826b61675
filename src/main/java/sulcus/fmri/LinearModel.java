package sulcus.fmri;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * Generalised least squares at each voxel. The runs share the conditions' effects, and each has its
 * own nuisance and its own noise, by which it is weighted.
 */
public final class LinearModel {
  private static final int BATCH = 256;

  /**
   * One voxel's autocorrelation is so uncertain that t would be too spread, so neighbours pool
   * theirs.
   */
  private static final double POOLING_MM = 10;

  private final List<RunModel> runs;
  private final int order;
  private final int effects;
  private final double percentPerEffect;

  /**
   * Prepares a contrast.
   *
   * @param weights one per condition
   * @param order of the noise's autoregression; 0 gives ordinary least squares
   */
  public LinearModel(
      List<Timing> timings, List<Design> designs, Response response, double[] weights, int order) {
    this.order = order;
    Matrix combinations = combinations(designs, weights);
    effects = combinations.columns();
    runs = designs.stream().map(design -> new RunModel(design, combinations, order)).toList();
    List<String> compared =
        IntStream.range(0, weights.length)
            .filter(c -> weights[c] != 0)
            .mapToObj(designs.get(0).names()::get)
            .toList();
    double side =
        Math.max(
            Arrays.stream(weights).filter(w -> w > 0).sum(),
            -Arrays.stream(weights).filter(w -> w < 0).sum());
    percentPerEffect = response.height(Timing.usualDuration(timings, compared)) / side;
  }

  /**
   * Independent combinations of the conditions, such that the last one's effect is the contrast.
   */
  private static Matrix combinations(List<Design> designs, double[] weights) {
    int count = weights.length;
    Matrix information = Matrix.zeros(count, count);
    double power = 0;
    for (Design design : designs) {
      Matrix cleaned = design.cleaned(design.conditions());
      information.add(1, cleaned.transposedTimes(cleaned));
      power += Math.pow(design.conditions().norm(), 2);
    }
    Eigen eigen = information.eigen();
    int rank = eigen.countAbove(1e-10 * power);
    Matrix known = eigen.vectors().columnRange(0, rank);
    Matrix contrast = Matrix.wrap(count, 1, weights);
    if (rank == 0
        || known.times(known.transposedTimes(contrast)).minus(contrast).norm()
            > 1e-5 * contrast.norm()) {
      throw new InputException(
          "‘contrast’ cannot be estimated: its conditions coincide with others, with the drift or"
              + " with the constant, or have no response within the run. Check ‘events’ and"
              + " ‘drift’.");
    }
    Matrix others =
        known
            .gram()
            .minus(contrast.gram().times(Math.pow(contrast.norm(), -2)))
            .eigen()
            .vectors()
            .columnRange(0, rank - 1);
    return Design.beside(others, contrast.times(Math.pow(contrast.norm(), -2)));
  }

  /** Fits a session whose runs are those of the designs. */
  public Activation fit(Session session, Monitor monitor) {
    int count = session.voxelCount();
    int degrees = runs.stream().mapToInt(RunModel::degrees).sum() - effects;
    List<float[][]> observed =
        IntStream.range(0, runs.size())
            .mapToObj(r -> residualCorrelations(session, r, monitor))
            .toList();
    float[] t = new float[count];
    float[] percent = new float[count];
    double[] correlation = new double[count];
    inBatches(
        "Fitting the model",
        count,
        monitor,
        batch -> {
          List<Matrix> series =
              IntStream.range(0, runs.size()).mapToObj(r -> session.series(r, batch)).toList();
          for (int row = 0; row < batch.length; row++) {
            int v = batch[row];
            Matrix sum = Matrix.zeros(effects + 1, effects + 1);
            for (int r = 0; r < runs.size(); r++) {
              float[][] lags = observed.get(r);
              double[] seen = new double[order + 1];
              Arrays.setAll(seen, k -> k == 0 ? 1 : lags[k - 1][v]);
              Autoregression noise = runs.get(r).noise(seen);
              correlation[v] += order == 0 ? 0 : noise.correlations()[1] / runs.size();
              Matrix products = runs.get(r).products(series.get(r).row(row), noise);
              sum.add(runs.size() == 1 ? 1 : runs.get(r).precision(products), products);
            }
            Matrix last = RunModel.eliminated(sum, effects - 1);
            double effect = last.get(1, 0) / last.get(0, 0);
            // Data without noise leave only rounding, which may be negative.
            double error =
                Math.max(
                    last.get(1, 1) - effect * last.get(1, 0), 1e-14 * sum.get(effects, effects));
            if (error > 0 && Double.isFinite(effect)) {
              t[v] = (float) (effect * Math.sqrt(last.get(0, 0) * degrees / error));
              percent[v] = (float) (effect * percentPerEffect);
            }
          }
        });
    return new Activation(
        session.image(t),
        session.hasBaseline() ? session.image(percent) : null,
        degrees,
        Arrays.stream(correlation).average().orElseThrow());
  }

  /** For each lag from 1, a value per voxel. */
  private float[][] residualCorrelations(Session session, int run, Monitor monitor) {
    float[][] lags = new float[order][session.voxelCount()];
    if (order > 0) {
      inBatches(
          "Estimating the noise",
          session.voxelCount(),
          monitor,
          batch -> {
            Matrix found = runs.get(run).residualCorrelations(session.series(run, batch));
            for (int row = 0; row < batch.length; row++) {
              for (int k = 0; k < order; k++) {
                lags[k][batch[row]] = (float) found.get(row, k);
              }
            }
          });
      Smoothing pooling = new Smoothing(session.mean().grid(), session.voxels(), POOLING_MM);
      Arrays.setAll(lags, k -> pooling.apply(lags[k]));
    }
    return lags;
  }

  private static void inBatches(String task, int count, Monitor monitor, Consumer<int[]> body) {
    Parallel.loop(
        task,
        (count + BATCH - 1) / BATCH,
        monitor,
        b -> body.accept(IntStream.range(b * BATCH, Math.min(count, (b + 1) * BATCH)).toArray()));
  }
}
