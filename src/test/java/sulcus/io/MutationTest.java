package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A damaged file is read or refused by name, and never ends in a stack trace, a hang or a full
 * heap. The properties {@code sulcus.mutations} and {@code sulcus.seed} give a longer or another
 * run.
 */
@Tag("small-heap")
class MutationTest {
  private static final int COUNT = Integer.getInteger("sulcus.mutations", 40);
  private static final long SEED = Long.getLong("sulcus.seed", 1);

  @ParameterizedTest
  @MethodSource("sulcus.io.Specimen#makers")
  void aDamagedFileIsReadOrRefusedByName(Specimen.Maker maker, @TempDir Path folder)
      throws IOException {
    List<String> faults = new ArrayList<>();
    int refused = 0;
    for (Specimen specimen : maker.in(folder)) {
      assertThat(specimen.refusal(specimen.input().toString())).isEmpty();
      for (int round = 0; round < COUNT; round++) {
        Path file = specimen.files().get(round % specimen.files().size());
        byte[] whole = Files.readAllBytes(file);
        Files.write(file, new Mutation(SEED << 32 | round).of(whole));
        String name = folder.relativize(file) + ", seed " + SEED + ", round " + round;
        try {
          Optional<String> refusal = specimen.refusal(name);
          refused += refusal.isPresent() ? 1 : 0;
          assertThat(refusal.orElse("")).as(name).doesNotContainPattern("Java's \\d+ MB");
        } catch (AssertionError e) {
          faults.add(
              e.getMessage().replace('\n', ' ')
                  + (e.getCause() == null
                      ? ""
                      : " at "
                          + Arrays.stream(e.getCause().getStackTrace())
                              .filter(frame -> frame.getClassName().startsWith("sulcus"))
                              .limit(3)
                              .toList()));
        }
        Files.write(file, whole);
      }
    }
    assertThat(String.join("\n", faults)).isEmpty();
    assertThat(refused).isPositive();
  }
}
