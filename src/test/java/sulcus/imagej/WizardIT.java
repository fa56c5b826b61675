package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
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
    String printed =
        RealImageJ.drive(
            WizardDriver.class,
            "rhythm",
            Stream.of("03", "07", "11")
                .map(run -> Needs.data("hand-movement-eeg/S007R" + run + ".edf").toString())
                .collect(Collectors.joining(";")),
            folder.resolve("by hand"));
    assertThat(printed).contains("T0 (45)");
    String recorded =
        printed
            .lines()
            .filter(line -> line.startsWith("run(") && !line.contains("Study Browser"))
            .collect(Collectors.joining("\n"));
    assertThat(recorded)
        .hasLineCount(4)
        .contains(
            "events=T0,T1,T2 window=-1,4",
            "condition=T2 versus=T0",
            "band=8,30",
            "head=fsaverage",
            "orientation=free",
            "measure=log-power");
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

  @Test
  void itCleansRestAndKeepsItsSpectrumInTheHomeFolder() throws IOException {
    Path study = Path.of("target/imagej-test/WizardDriver/Sulcus/S003R01").toAbsolutePath();
    if (Files.exists(study)) {
      try (Stream<Path> old = Files.walk(study)) {
        for (Path path : old.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }

    String recorded =
        RealImageJ.drive(
            WizardDriver.class,
            "rest",
            Needs.data("hand-movement-eeg/S003R01.edf")
                + ";"
                + Needs.data("hand-movement-eeg/S003R02.edf"));

    assertThat(recorded)
        .contains(
            "bad=auto artifacts=blinks fit_on=",
            "every=2 names=open,closed",
            "measure=power",
            "band=8,13");
    assertThat(Manifest.read(study.resolve("epoch")).optionTexts("data"))
        .containsExactly(
            study.resolve("preprocess").toString(), study.resolve("preprocess-2").toString());
    assertThat(study.resolve("report/report.html")).exists();
    // Alpha rises at the back of the head when the eyes close.
    SourceEstimate alpha = EstimateFiles.read(study.resolve("spectrum/alpha"));
    assertThat(Fixtures.meanNear(alpha, 0, new Vec3(0, -85, 10), 30))
        .isGreaterThan(3)
        .isGreaterThan(Fixtures.meanNear(alpha, 0, new Vec3(0, 50, 10), 30));
  }
}
