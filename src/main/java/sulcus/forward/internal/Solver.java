package sulcus.forward.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;

/**
 * Conjugate gradients under a multigrid, for a block of right-hand sides at once. Any thread may
 * ask.
 */
final class Solver {
  private static final int WIDTH = SparseRows.WIDTH;

  /** The error's energy norm must fall to this share. */
  private static final double TOLERANCE = 1e-4;

  private final SparseRows matrix;
  private final Multigrid multigrid;
  private final int mostSteps;

  Solver(SparseRows matrix, int mostSteps, Monitor monitor) {
    this.matrix = matrix;
    this.mostSteps = mostSteps;
    multigrid = new Multigrid(matrix, monitor);
  }

  /** Each side must add up to 0, and is overwritten. */
  float[] solve(float[] residual, Monitor monitor) {
    Multigrid.Cycle cycle = multigrid.new Cycle();
    float[] solution = new float[residual.length];
    float[] direction = new float[residual.length];
    float[] work = new float[residual.length];
    cycle.solve(residual, direction);
    double[] energies = products(residual, direction);
    double[] goals =
        Arrays.stream(energies).map(energy -> TOLERANCE * TOLERANCE * energy).toArray();
    for (int step = 0; step < mostSteps; step++) {
      monitor.step("Solving", step, mostSteps);
      Arrays.fill(work, 0);
      matrix.addProduct(direction, 1, work);
      float[] lengths = ratios(energies, products(direction, work), energies, goals);
      for (int i = 0; i < solution.length; i++) {
        solution[i] += lengths[i & (WIDTH - 1)] * direction[i];
        residual[i] -= lengths[i & (WIDTH - 1)] * work[i];
      }
      cycle.solve(residual, work);
      double[] next = products(residual, work);
      if (IntStream.range(0, WIDTH).allMatch(c -> Math.abs(next[c]) <= goals[c])) {
        return solution;
      }
      float[] kept = ratios(next, energies, next, goals);
      for (int i = 0; i < solution.length; i++) {
        direction[i] = work[i] + kept[i & (WIDTH - 1)] * direction[i];
      }
      energies = next;
    }
    throw new InputException(
        "The finite elements' solver has not converged in "
            + Text.count(mostSteps, "step")
            + ". Check ‘conductivities’, which should lie within a factor of 10,000 of each other,"
            + " and that the labels are one solid head.");
  }

  /** A side that is done stays as it is. */
  private static float[] ratios(double[] over, double[] under, double[] energies, double[] goals) {
    float[] ratios = new float[WIDTH];
    for (int c = 0; c < WIDTH; c++) {
      ratios[c] = Math.abs(energies[c]) <= goals[c] ? 0 : (float) (over[c] / under[c]);
    }
    return ratios;
  }

  private static double[] products(float[] a, float[] b) {
    double[] sums = new double[WIDTH];
    for (int i = 0; i < a.length; i++) {
      sums[i & (WIDTH - 1)] += (double) a[i] * b[i];
    }
    return sums;
  }
}
