package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.RealImageJ;

class WizardIT {
  @TempDir Path folder;

  @Test
  void itLeadsFromARecordingToAMapAndWhatItRecordsReplays() throws IOException {
    String recorded =
        RealImageJ.drive(
                WizardDriver.class,
                Stream.of("03", "07", "11")
                    .map(run -> Needs.data("hand-movement-eeg/S007R" + run + ".edf").toString())
                    .collect(Collectors.joining(";")),
                folder.resolve("by hand"))
            .lines()
            .filter(line -> line.startsWith("run("))
            .collect(Collectors.joining("\n"));
    assertThat(recorded)
        .hasLineCount(5)
        .contains("band=8,30", "head=fsaverage", "orientation=free", "measure=log-power");
    assertThat(folder.resolve("by hand/report/report.html")).exists();
    SourceEstimate map = EstimateFiles.read(folder.resolve("by hand/linear-inverse"));
    assertThat(Fixtures.meanNear(map, 0, new Vec3(-38, -22, 56), 20))
        .isLessThan(Fixtures.meanNear(map, 0, new Vec3(38, -22, 56), 20));
    assertThat(map.sources().positions().get(map.peak().source()).distance(new Vec3(-38, -22, 56)))
        .isLessThan(21);
    assertThat(Manifest.read(folder.resolve("by hand/linear-inverse")).warnings()).isEmpty();

    RealImageJ.batch(recorded.replace("by hand", "re played"), folder);
    assertThat(folder.resolve("re played/linear-inverse/values.npy"))
        .hasSameBinaryContentAs(folder.resolve("by hand/linear-inverse/values.npy"));
  }
}
