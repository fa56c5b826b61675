package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

class BayesianSampleTest {
  @TempDir Path folder;

  @Test
  void theAuditoryResponseLiesInTheTemporalLobes() {
    Path average = folder.resolve("auditory-ave.fif");
    Peer.run(
        "mne.read_evokeds(args[0], 'Right Auditory', baseline=(None, 0)).save(args[1])",
        Studies.sample("test-ave.fif.gz"),
        average);
    Outcome.succeed(
        "bayesian-inverse",
        "--data",
        average,
        "--noise",
        Studies.sample("test-cov.fif"),
        "--condition",
        "Right Auditory",
        "--lead-field",
        Studies.sampleLeadField("normal"),
        "--channels",
        "meg",
        "--time",
        "0.07,0.11",
        "--window",
        0,
        "--output",
        folder.resolve("out"));
    SourceEstimate estimate = EstimateFiles.read(folder.resolve("out"));
    Vec3 peak =
        HeadFiles.toMni(HeadFiles.in(Manifest.read(folder.resolve("out"))))
            .orElseThrow()
            .apply(estimate.sources().positions().get(estimate.peak().source()));

    // Heschl's gyrus and the planum temporale, on either side.
    assertThat(new Vec3(Math.abs(peak.x()), peak.y(), peak.z()).distance(new Vec3(52, -22, 8)))
        .isLessThan(25);
  }
}
