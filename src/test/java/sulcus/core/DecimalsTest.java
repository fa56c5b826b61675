package sulcus.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DecimalsTest {
  @Test
  void everyNumberReadsAsJavaReadsIt() {
    SplittableRandom random = new SplittableRandom(1);
    Stream<String> drawn =
        IntStream.range(0, 300_000)
            .mapToObj(
                k -> {
                  double value = (random.nextDouble() - 0.5) * Math.pow(10, random.nextInt(-4, 8));
                  return k % 3 == 0
                      ? random.nextInt(1000) + "." + random.nextLong(Long.MAX_VALUE >> k % 40)
                      : Double.toString(k % 3 == 1 ? value : (float) value);
                });
    assertThat(
            Stream.concat(
                    Stream.of(
                        "-0",
                        "+1.5",
                        "5.",
                        ".5",
                        "9007199254740993",
                        "4503599627370497.5",
                        "1e-3",
                        "0.00000000000000000000000123"),
                    drawn)
                .filter(
                    text ->
                        Double.compare(Text.parse(text).orElseThrow(), Double.parseDouble(text))
                            != 0))
        .isEmpty();
  }
}
