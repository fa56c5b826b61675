package sulcus.fmri;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.linalg.Matrix;
import sulcus.linalg.Svd;

/**
 * The regressors of one run, with a row per volume.
 *
 * @param names of the conditions' columns, and then of the nuisance's
 * @param conditions the expected responses, whose effects all runs share
 * @param nuisance motion, drift and the constant, whose effects are the run's own
 */
public record Design(List<String> names, Matrix conditions, Matrix nuisance) {
  public Design {
    names = List.copyOf(names);
    if (conditions.rows() != nuisance.rows()
        || names.size() != conditions.columns() + nuisance.columns()) {
      throw new IllegalArgumentException("A design needs columns of one length, each with a name");
    }
  }

  /**
   * Builds the columns.
   *
   * @param driftSeconds cosines with this period or a longer one are nuisance; 0 for none
   * @param confounds further nuisance, by name
   */
  public static Design of(
      Timing timing,
      List<String> conditions,
      Response response,
      double driftSeconds,
      Map<String, double[]> confounds) {
    int volumes = timing.volumes();
    Matrix expected = Matrix.zeros(volumes, conditions.size());
    for (Stimulus stimulus : timing.stimuli()) {
      int column = conditions.indexOf(stimulus.condition());
      for (int t = 0; t < volumes && column >= 0; t++) {
        expected.set(
            t,
            column,
            expected.get(t, column) + response.at(stimulus, timing.time(t), timing.tr()));
      }
    }
    List<String> names = new ArrayList<>(conditions);
    names.addAll(confounds.keySet());
    List<double[]> columns = new ArrayList<>(confounds.values());
    int cosines =
        driftSeconds > 0
            ? (int) Math.min(volumes - 1, 2 * volumes * timing.tr() / driftSeconds)
            : 0;
    for (int k = 1; k <= cosines; k++) {
      double pace = Math.PI * k / volumes;
      names.add("drift_" + k);
      columns.add(
          IntStream.range(0, volumes).mapToDouble(t -> Math.cos(pace * (t + 0.5))).toArray());
    }
    names.add("constant");
    columns.add(DoubleStream.generate(() -> 1).limit(volumes).toArray());
    return new Design(
        names, expected, Matrix.of(volumes, columns.size(), (t, c) -> columns.get(c)[t]));
  }

  /** All columns, in the order of their names. */
  public Matrix matrix() {
    return beside(conditions, nuisance);
  }

  static Matrix beside(Matrix left, Matrix right) {
    Matrix both = Matrix.zeros(left.rows(), left.columns() + right.columns());
    both.set(0, 0, left);
    both.set(0, left.columns(), right);
    return both;
  }

  /** Orthonormal columns with the same span. */
  static Matrix basis(Matrix columns) {
    Matrix turned = columns.transpose();
    Svd svd =
        columns
            .scaleColumns(
                Arrays.stream(turned.rowDots(turned))
                    .map(square -> square > 0 ? 1 / Math.sqrt(square) : 0)
                    .toArray())
            .svd();
    return svd.u()
        .columnRange(0, (int) Arrays.stream(svd.values()).filter(value -> value > 1e-7).count());
  }

  /** What is left of some columns once the nuisance is fitted to them. */
  Matrix cleaned(Matrix columns) {
    Matrix basis = basis(nuisance);
    return columns.minus(basis.times(basis.transposedTimes(columns)));
  }

  /** The runs one below the other, each with nuisance columns of its own. */
  public static Design joined(List<Design> runs) {
    if (runs.size() == 1) {
      return runs.get(0);
    }
    int count = runs.get(0).conditions.columns();
    int volumes = runs.stream().mapToInt(run -> run.conditions.rows()).sum();
    Matrix shared = Matrix.zeros(volumes, count);
    Matrix own = Matrix.zeros(volumes, runs.stream().mapToInt(run -> run.nuisance.columns()).sum());
    List<String> names = new ArrayList<>(runs.get(0).names.subList(0, count));
    for (int r = 0, row = 0; r < runs.size(); row += runs.get(r).conditions.rows(), r++) {
      Design run = runs.get(r);
      shared.set(row, 0, run.conditions);
      own.set(row, names.size() - count, run.nuisance);
      for (String name : run.names.subList(count, run.names.size())) {
        names.add("run" + (r + 1) + "_" + name);
      }
    }
    return new Design(names, shared, own);
  }
}
