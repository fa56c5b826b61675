package sulcus.fmri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.InputException;
import sulcus.core.Text;

class ContrastFormulaTest {
  private static final List<String> NAMES =
      List.of("1", "2back", "goL", "goR", "no-go", "face (sad)", "no");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          goL-goR                  | 0 0 1 -1 0 0 0
          go* - no-go              | 0 0 0.5 0.5 -1 0 0
          2*1 - (goL + GOR)/2      | 2 0 -0.5 -0.5 0 0 0
          -face (sad) + 0.5 2back  | 0 0.5 0 0 0 -1 0
          2* - 1                   | -1 1 0 0 0 0 0
          'no'-go?                 | 0 0 -0.5 -0.5 0 0 1
          3(goL - no)              | 0 0 3 0 0 0 -3
          """)
  void aFormulaGivesItsWeights(String formula, String weights) {
    assertThat(ContrastFormula.weights(formula, NAMES))
        .containsExactly(
            Text.split(weights, " ").stream().mapToDouble(Double::parseDouble).toArray(),
            within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          goL - stop  | "stop", which is not among
          goL goR     | not among
          goL -       | cannot be read
          (goL - goR  | cannot be read
          goL)        | cannot be read
          goL/0       | cannot be read
          goL - goL   | weight 0
          """)
  void aFaultyFormulaIsRefused(String formula, String message) {
    assertThatThrownBy(() -> ContrastFormula.weights(formula, NAMES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("‘contrast’")
        .hasMessageContaining(message);
  }
}
