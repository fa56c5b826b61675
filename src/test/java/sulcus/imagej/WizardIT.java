package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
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
                Needs.data("hand-movement-eeg/S002R03.edf"),
                folder.resolve("by hand"))
            .lines()
            .filter(line -> line.startsWith("run("))
            .collect(Collectors.joining("\n"));
    assertThat(recorded).hasLineCount(4).contains("band=8,30", "head=template", "measure=power");
    assertThat(folder.resolve("by hand/report/report.html")).exists();
    SourceEstimate map = EstimateFiles.read(folder.resolve("by hand/linear-inverse"));
    assertThat(Fixtures.meanNear(map, 0, new Vec3(-38, -22, 56), 20))
        .isLessThan(Fixtures.meanNear(map, 0, new Vec3(38, -22, 56), 20));
    RealImageJ.batch(recorded.replace("by hand", "re played"), folder);
    assertThat(folder.resolve("re played/linear-inverse/values.npy"))
        .hasSameBinaryContentAs(folder.resolve("by hand/linear-inverse/values.npy"));
  }
}
