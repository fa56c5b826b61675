package sulcus.spectral;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A small part of the {@link LeakageStudy}. */
class LeakageTest {
  @TempDir static Path folder;

  @Test
  void mixingAloneMakesFewLinksAndATrueOneIsTheStrongest() {
    LeakageStudy study = new LeakageStudy(folder);
    // At a rate of 5 %, more than 3 of 12 come about once in 450 tries.
    assertThat(study.falseFindings(5000, 12).values()).allMatch(count -> count <= 3);
    assertThat(
            study
                .trueFindings(6000, 10, true, List.of(Links.Method.DTF, Links.Method.PDC))
                .values())
        .hasSize(2)
        .allMatch(count -> count >= 9);
  }
}
