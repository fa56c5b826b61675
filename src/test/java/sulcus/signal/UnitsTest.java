package sulcus.signal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {
  @ParameterizedTest
  @CsvSource({
    "127e-6,V,127 µV", "0.05e-6,V,0.05 µV", "0,V,0 µV", "0.25,V,250 mV", "4e-12,T,4000 fT",
        "-2.5e-11,T/m,-250 fT/cm",
    "127e-9,A·m,127 nA·m", "1e-9,A·m,1 nA·m", "4e-11,A·m,40 pA·m", "9e-18,(A·m)²,9 (nA·m)²",
        "4e-10,V²,400 µV²", "-0.5,dB,-0.5 dB"
  })
  void valuesAreShownInTheUnitsThatLabsUse(double value, String si, String shown) {
    assertThat(Units.format(value, si)).isEqualTo(shown);
  }
}
