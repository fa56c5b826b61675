package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import sulcus.core.UsageException;

class MacroOptionsTest {
  @Test
  void aKeyIsNotFoundInsideAnotherOrInsideAPath() {
    assertThat(MacroOptions.parse("min_snr=9 data=[/my snr=3/run [2] b.edf] overwrite "))
        .containsExactly(
            Map.entry("min_snr", "9"),
            Map.entry("data", "/my snr=3/run [2] b.edf"),
            Map.entry("overwrite", "true"));
  }

  @Test
  void aMacroInUtf8OrInLatin1KeepsItsLetters() {
    String misread =
        new String("Müller 手 µV".getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    assertThat(MacroOptions.parse("a=[" + misread + "] b=[Müller µV] c=手/Ã©").values())
        .containsExactly("Müller 手 µV", "Müller µV", "手/é");
  }

  @Test
  void anOpenBracketOrARepeatedKeyIsRefused() {
    assertThatThrownBy(() -> MacroOptions.parse("data=[/my study"))
        .isInstanceOf(UsageException.class);
    assertThatThrownBy(() -> MacroOptions.parse("time=1 time=2"))
        .isInstanceOf(UsageException.class);
  }

  @Property(seed = "1")
  void anyValueReadsBack(
      @ForAll @Chars({'a', ' ', '[', ']', '\'', '"', '=', '\\', 'é', '&', '\n', '$'})
          String value) {
    Map<String, String> options = Map.of("first", value, "second", value + "x");
    assertThat(MacroOptions.parse(MacroOptions.format(options), name -> "a variable"))
        .isEqualTo(options);
  }
}
