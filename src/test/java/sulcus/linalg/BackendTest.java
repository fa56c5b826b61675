package sulcus.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.internal.Vectors;
import sulcus.testing.Fixtures;

/** One suite for both libraries; the expected values are definitions. */
class BackendTest {
  static Stream<Backend> backends() {
    return Stream.of(new EjmlBackend(), OpenBlasBackend.load());
  }

  @ParameterizedTest
  @MethodSource("backends")
  void aProductIsTheSumOverTheInnerIndex(Backend backend) {
    for (int size : new int[] {1, 7, 170}) {
      Matrix a = Fixtures.noise(size + 2, size, 1);
      Matrix b = Fixtures.noise(size, size + 1, 2);
      Matrix expected =
          Matrix.of(
              size + 2,
              size + 1,
              (i, j) -> IntStream.range(0, size).mapToDouble(k -> a.get(i, k) * b.get(k, j)).sum());
      Fixtures.assertClose(backend.product(a, false, b, false), expected, 1e-13);
      Fixtures.assertClose(backend.product(a.transpose(), true, b, false), expected, 1e-13);
      Fixtures.assertClose(backend.product(a, false, b.transpose(), true), expected, 1e-13);
      Fixtures.assertClose(
          backend.product(a.transpose(), true, b.transpose(), true), expected, 1e-13);
    }
  }

  @ParameterizedTest
  @MethodSource("backends")
  void solvingUndoesAProductEvenWhereLuNeedsADeepStack(Backend backend) {
    Matrix a = Fixtures.noise(1200, 1200, 3);
    Matrix x = Fixtures.noise(1200, 3, 4);
    Fixtures.assertClose(backend.solve(a, a.times(x)), x, 1e-8);
    assertThat(a.data()).isEqualTo(Fixtures.noise(1200, 1200, 3).data());
  }

  @ParameterizedTest
  @MethodSource("backends")
  void aRoughProductComesInGroupsOfRows(Backend backend) {
    Matrix a = Fixtures.noise(5 * 90, 23, 1);
    Matrix b = Fixtures.noise(23, 37, 2);
    Matrix found = Matrix.zeros(a.rows(), b.columns());
    backend.roughProduct(
        Vectors.rounded(a.data()),
        b,
        5,
        (rows, group) -> found.set(5 * group, 0, Matrix.of(5, b.columns(), (i, j) -> rows[i][j])));
    Fixtures.assertClose(found, a.times(b), 1e-6);
  }

  @ParameterizedTest
  @MethodSource("backends")
  void aSingularMatrixIsRefused(Backend backend) {
    assertThatThrownBy(() -> backend.solve(Matrix.wrap(2, 2, 1, 2, 2, 4), Matrix.identity(2)))
        .isInstanceOf(ArithmeticException.class);
  }

  @ParameterizedTest
  @MethodSource("backends")
  void theSecondDifferenceHasItsKnownEigenvalues(Backend backend) {
    Matrix difference = Matrix.of(30, 30, (i, j) -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0);
    Eigen eigen = backend.eigen(difference);
    assertThat(eigen.values())
        .containsExactly(
            IntStream.rangeClosed(1, 30)
                .mapToDouble(k -> 2 + 2 * Math.cos(k * Math.PI / 31))
                .toArray(),
            within(1e-12));
    Fixtures.assertClose(eigen.map(v -> v), difference, 1e-12);
  }

  @ParameterizedTest
  @MethodSource("backends")
  void singularVectorsAreOrthonormalAndRebuildTheMatrix(Backend backend) {
    for (Matrix a : List.of(Fixtures.noise(20, 6, 5), Fixtures.noise(6, 20, 6))) {
      Svd svd = backend.svd(a);
      Fixtures.assertClose(svd.u().scaleColumns(svd.values()).timesTransposed(svd.v()), a, 1e-12);
      Fixtures.assertClose(svd.u().transposedTimes(svd.u()), Matrix.identity(6), 1e-12);
      assertThat(svd.values()).isSortedAccordingTo(Comparator.reverseOrder());
    }
  }

  @ParameterizedTest
  @MethodSource("backends")
  void aMatrixOfRankOneHasOneEigenvalue(Backend backend) {
    double[] values = backend.eigen(Matrix.of(128, 128, (i, j) -> 1)).values();
    assertThat(values)
        .containsExactly(
            IntStream.range(0, 128).mapToDouble(k -> k == 0 ? 128 : 0).toArray(), within(1e-11));
  }

  @Test
  void tinyUnitsDoNotSpoilEigenvalues() {
    assertThat(Matrix.wrap(2, 2, 2e-28, 1e-28, 1e-28, 2e-28).eigen().values())
        .containsExactly(new double[] {3e-28, 1e-28}, within(1e-40));
  }

  @ParameterizedTest
  @MethodSource("backends")
  void keptFactorsUndoProductsInSinglePrecisionAndAnyUnit(Backend backend) {
    for (int size : new int[] {1, 33, 403, 1100}) {
      // A shifted diagonal needs pivoting, and keeps the condition number small.
      Matrix a =
          Fixtures.noise(size, size, 7)
              .plus(
                  Matrix.of(
                      size, size, (i, j) -> j == (i + 5) % size ? Math.max(50, size / 8) : 0));
      float[][] rows = new float[size][size];
      for (int k = 0; k < size * size; k++) {
        rows[k / size][k % size] = (float) a.data()[k];
      }
      Lu factors = new Lu(backend, rows, Monitor.SILENT);
      for (double unit : new double[] {1, 1e-60}) {
        Matrix x = Fixtures.noise(19, size, 8).times(unit);
        Fixtures.assertClose(factors.divide(x.times(a)), x, 1e-5);
      }
    }
    assertThatThrownBy(() -> new Lu(backend, new float[][] {{1, 2}, {2, 4}}, Monitor.SILENT))
        .isInstanceOf(ArithmeticException.class);
  }

  @ParameterizedTest
  @MethodSource("backends")
  void tilesFitTogetherInEveryShapeAndOnAnyNumberOfThreads(Backend backend) {
    for (int[] shape :
        new int[][] {
          {530, 70, 1030},
          {13, 2500, 14},
          {600, 1100, 15},
          {3, 700, 1500},
          {1500, 700, 1},
          {40, 1, 600}
        }) {
      Matrix a = Fixtures.noise(shape[0], shape[1], 9);
      Matrix b = Fixtures.noise(shape[1], shape[2], 10);
      Matrix expected = Matrix.zeros(shape[0], shape[2]);
      CommonOps_DDRM.mult(view(a), view(b), view(expected));
      Fixtures.assertClose(backend.product(a, false, b, false), expected, 1e-13);
      Fixtures.assertClose(
          backend.product(a.transpose(), true, b.transpose(), true), expected, 1e-13);
      assertThat(Parallel.limited(1, () -> backend.product(a, false, b, false)).data())
          .isEqualTo(backend.product(a, false, b, false).data());

      Matrix gram = Matrix.zeros(shape[0], shape[0]);
      CommonOps_DDRM.multTransB(view(a), view(a), view(gram));
      Matrix turned = a.transpose();
      Fixtures.assertClose(backend.product(a, false, a, true), gram, 1e-13);
      Fixtures.assertClose(backend.product(turned, true, turned, false), gram, 1e-13);
    }
  }

  private static DMatrixRMaj view(Matrix matrix) {
    return DMatrixRMaj.wrap(matrix.rows(), matrix.columns(), matrix.data());
  }
}
