package sulcus.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.io.npy.Npy;
import sulcus.testing.Fixtures;
import sulcus.testing.Peer;

class ComplexMatrixTest {
  @Test
  void itsAlgebraIsNumPys(@TempDir Path folder) {
    List<Matrix> parts =
        IntStream.range(0, 4).mapToObj(seed -> Fixtures.noise(4, 6, seed)).toList();
    Npy.write(folder.resolve("parts.npy"), List.of(4, 4, 6), 4, parts::get);
    ComplexMatrix a = ComplexMatrix.of(parts.get(0), parts.get(1));
    ComplexMatrix b = ComplexMatrix.of(parts.get(2), parts.get(3));
    ComplexMatrix x =
        a.gram()
            .plus(ComplexMatrix.of(Matrix.identity(4)))
            .solve(b.times(2, -3).minus(a))
            .conjugateTranspose();
    JsonObject theirs =
        Peer.run(
            """
            p = np.load(args[0])
            a, b = p[0] + 1j * p[1], p[2] + 1j * p[3]
            x = np.linalg.solve(a @ a.conj().T + np.eye(4), (2 - 3j) * b - a).conj().T.ravel()
            answer(real=x.real, imaginary=x.imag, magnitude=abs(x), phase=np.angle(x))
            """,
            folder.resolve("parts.npy"));
    Map.of(
            "real",
            x.real(),
            "imaginary",
            x.imaginary(),
            "magnitude",
            x.magnitude(),
            "phase",
            x.phase())
        .forEach(
            (name, mine) ->
                assertThat(mine.data())
                    .as(name)
                    .containsExactly(Peer.numbers(theirs.get(name)), within(1e-12)));
  }

  @Test
  void aSingularSystemIsRefused() {
    ComplexMatrix ones = ComplexMatrix.of(Matrix.of(2, 2, (i, j) -> 1));
    assertThatThrownBy(() -> ones.solve(ones)).isInstanceOf(ArithmeticException.class);
  }
}
