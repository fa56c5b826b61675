package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.RealImageJ;

/** The Study Browser on a real display. */
class BrowserIT {
  @Test
  void aStudyIsRenewedTakenFurtherAndRepeatedFromItsTree(@TempDir Path temporary)
      throws IOException {
    Path folder = temporary.toRealPath();
    Path study = folder.resolve("my study");
    Path first =
        Fixtures.save(folder.resolve("sub-1_eeg.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    Fixtures.save(folder.resolve("sub-2_eeg.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 2));
    Outcome.succeed("epoch", "--data", first, "--output", study.resolve("sub-1/trials"));
    Files.delete(first);
    Fixtures.save(first, Fixtures.recording(Fixtures.TEN_TWENTY, 3));

    String printed = RealImageJ.drive(BrowserDriver.class, study);

    assertThat(printed).contains("windows: [ImageJ, Recorder, Study Browser: " + study + "]");
    List<String> steps = printed.lines().filter(line -> line.contains("output=")).toList();
    assertThat(steps).hasSize(5);
    assertThat(steps.get(0)).startsWith("run(\"Epoch and Average...\"").contains("overwrite");
    assertThat(steps.get(3)).contains("sub-2_eeg.fif", "sub-2/trials]");
    assertThat(steps.get(4))
        .contains(
            "data=[" + study.resolve("sub-2/trials"), "layer_radius=0.7", "sub-2/dipole-layer-2]");
    assertThat(study.toFile().list()).containsExactlyInAnyOrder("sub-1", "sub-2", "epoch");
    assertThat(Outcome.succeed("browse", "--input", study).out()).doesNotContain("Stale");
  }
}
