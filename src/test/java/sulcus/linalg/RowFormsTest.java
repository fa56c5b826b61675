package sulcus.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowFormsTest {
  /** One pass is done in Java, and very many by OpenBLAS. */
  @ParameterizedTest
  @ValueSource(ints = {1, 100_000})
  void eitherLibraryGivesTheFormsOfPlainProducts(int passes) {
    Random random = new Random(1);
    Matrix rows = Matrix.of(1300, 13, (i, j) -> random.nextGaussian());
    Matrix e = Matrix.of(13, 5, (i, j) -> random.nextGaussian());
    int[] which = IntStream.range(0, 650).map(i -> 1299 - 2 * i).toArray();
    double[] weights = random.doubles(650).toArray();
    Matrix chosen = rows.selectRows(which);
    RowForms forms = new RowForms(rows, passes);

    Matrix scatter = forms.scatter(which, weights);
    assertThat(scatter.minus(chosen.transposedTimes(chosen.scaleRows(weights))).maxAbs())
        .isLessThan(1e-10);
    Matrix lower = forms.inverseRoot(scatter);
    assertThat(lower.sandwich(scatter).minus(Matrix.identity(13)).maxAbs()).isLessThan(1e-12);
    RowForms.Squares squares = forms.squares(which, lower, e);
    Matrix first = chosen.timesTransposed(lower);
    assertThat(squares.first()).containsExactly(first.rowDots(first), within(1e-12));
    assertThat(squares.second())
        .containsExactly(first.times(e).rowDots(first.times(e)), within(1e-12));
    assertThat(forms.times(40, 700, lower).data())
        .containsExactly(
            rows.selectRows(IntStream.range(40, 700).toArray()).timesTransposed(lower).data(),
            within(1e-12));
    assertThatThrownBy(() -> forms.inverseRoot(scatter.times(-1)))
        .isInstanceOf(ArithmeticException.class);
  }
}
