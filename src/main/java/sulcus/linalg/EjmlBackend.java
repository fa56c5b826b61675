package sulcus.linalg;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import sulcus.core.Monitor;
import sulcus.linalg.internal.Vectors;

/** Pure Java. */
final class EjmlBackend implements Backend {
  private static final double TINY_WORK = 2e4;

  @Override
  public Matrix product(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
    Product product = new Product(a, transposeA, b, transposeB);
    if (product.operations() > TINY_WORK) {
      return JavaProducts.of(product);
    }
    Matrix result = Matrix.zeros(product.rows(), product.columns());
    CommonOps_DDRM.mult(
        view(transposeA ? a.transpose() : a), view(transposeB ? b.transpose() : b), view(result));
    return result;
  }

  @Override
  public Matrix solve(Matrix a, Matrix right) {
    Matrix solution = Matrix.zeros(a.columns(), right.columns());
    if (!CommonOps_DDRM.solve(view(a), view(right), view(solution)) || !solution.isFinite()) {
      throw new ArithmeticException("The matrix is singular");
    }
    return solution;
  }

  @Override
  public Eigen eigen(Matrix symmetric) {
    int size = symmetric.rows();
    EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(size, true, true);
    // EJML judges convergence relative to the eigenvalues, and never gets there on a cluster at 0.
    double shift = 2 * symmetric.norm();
    if (!solver.decompose(view(symmetric.plus(Matrix.identity(size).times(shift))))) {
      throw new ArithmeticException("The eigenvalues did not converge");
    }
    double[] values =
        IntStream.range(0, size).mapToDouble(i -> solver.getEigenvalue(i).real - shift).toArray();
    return Eigen.sorted(values, Matrix.of(size, size, (i, j) -> solver.getEigenVector(j).get(i)));
  }

  @Override
  public Svd svd(Matrix a) {
    SingularValueDecomposition_F64<DMatrixRMaj> solver =
        DecompositionFactory_DDRM.svd(a.rows(), a.columns(), true, true, true);
    if (!solver.decompose(view(a.copy()))) {
      throw new ArithmeticException("The singular values did not converge");
    }
    DMatrixRMaj u = solver.getU(null, false);
    DMatrixRMaj w = solver.getW(null);
    DMatrixRMaj v = solver.getV(null, false);
    SingularOps_DDRM.descendingOrder(u, false, w, v, false);
    return new Svd(matrix(u), matrix(w).diagonal(), matrix(v));
  }

  private static DMatrixRMaj view(Matrix matrix) {
    return DMatrixRMaj.wrap(matrix.rows(), matrix.columns(), matrix.data());
  }

  private static Matrix matrix(DMatrixRMaj matrix) {
    return Matrix.wrap(
        matrix.numRows, matrix.numCols, Arrays.copyOf(matrix.data, matrix.getNumElements()));
  }

  @Override
  public int[] factor(float[][] columns, Monitor monitor) {
    return Elimination.factor(columns, monitor);
  }

  @Override
  public void substitute(float[][] factors, int[] pivots, float[][] sides) {
    Elimination.substitute(factors, pivots, sides);
  }

  @Override
  public Matrix scatter(Matrix rows, int[] which, double[] weights) {
    Matrix scaled =
        rows.selectRows(which).scaleRows(Arrays.stream(weights).map(Math::sqrt).toArray());
    return product(scaled, true, scaled, false);
  }

  @Override
  public RowForms.Squares squares(Matrix rows, int[] which, Matrix lower, Matrix e) {
    Matrix first = product(rows.selectRows(which), false, lower, true);
    Matrix second = product(first, false, e, false);
    return new RowForms.Squares(first.rowDots(first), second.rowDots(second));
  }

  @Override
  public Matrix inverseRoot(Matrix covariance) {
    int size = covariance.rows();
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(size, true);
    if (!cholesky.decompose(DMatrixRMaj.wrap(size, size, covariance.data().clone()))) {
      throw new ArithmeticException("The matrix is not positive definite");
    }
    double[] lower = cholesky.getT(new DMatrixRMaj(size, size)).data;
    TriangularSolver_DDRM.invertLower(lower, size);
    return Matrix.wrap(size, size, lower);
  }

  @Override
  public Matrix timesLower(Matrix rows, int from, int to, Matrix lower) {
    return product(rows.selectRows(IntStream.range(from, to).toArray()), false, lower, true);
  }

  @Override
  public void roughProduct(
      float[] left, Matrix right, int group, ObjIntConsumer<float[][]> reader) {
    int inner = right.rows();
    float[][] others = new float[inner][];
    Arrays.setAll(others, k -> Vectors.rounded(right.row(k)));
    float[][] rows = new float[group][right.columns()];
    for (int index = 0; index < left.length / inner / group; index++) {
      for (int i = 0; i < group; i++) {
        Arrays.fill(rows[i], 0);
        for (int k = 0; k < inner; k++) {
          Vectors.add(rows[i], left[(index * group + i) * inner + k], others[k]);
        }
      }
      reader.accept(rows, index);
    }
  }
}
