package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.io.result.Manifest;
import sulcus.testing.RealImageJ;
import sulcus.testing.Studies;

/** The cortex viewer and its images in real ImageJ. */
class CortexIT {
  @TempDir Path folder;

  @Test
  void clicksAndKeysWorkTheViewerAndARecordedSelectionReplays() throws IOException {
    String printed =
        RealImageJ.drive(
            CortexDriver.class,
            folder.toRealPath(),
            Studies.tapTrials(),
            Studies.templateLeadField(),
            Studies.motorPrior());
    JsonObject tuned = Manifest.read(folder.resolve("tuned")).options();
    assertThat(printed.lines())
        .containsSubsequence(
            "keys: 0.04 s, 30 %",
            "sliders: " + tuned.get("lambda").getAsString() + " " + tuned.get("k").getAsString(),
            "cortex: [left, right]",
            "grown: true, all used: true",
            "roi: [right]",
            "roi-manager: [right, left]",
            "profile: 51 times up to 0.2, as measured: true",
            "replay's error: null",
            "side by side at 0.06 s");
    assertThat(tuned.get("lambda").getAsDouble()).isLessThan(0.1);
    assertThat(tuned.get("k").getAsDouble()).isLessThan(10);
    // 180 mm at the 150 dpi that were typed before the mistake.
    assertThat(ImageIO.read(folder.resolve("drawn-figure.png").toFile()).getWidth())
        .isEqualTo(1063);
    for (String file : List.of("figure.png", "movie.avi")) {
      assertThat(folder.resolve("replayed-" + file))
          .isNotEmptyFile()
          .hasSameBinaryContentAs(folder.resolve("drawn-" + file));
    }
    for (String atlas : List.of("cortex", "roi", "roi-manager")) {
      assertThat(folder.resolve("replayed-" + atlas + "/regions.tsv"))
          .hasSameTextualContentAs(folder.resolve("drawn-" + atlas + "/regions.tsv"));
    }
  }
}
