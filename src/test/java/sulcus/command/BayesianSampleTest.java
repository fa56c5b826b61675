package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.Labelling;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.testing.Heads;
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
    Transform toAtlas =
        HeadFiles.toMni(HeadFiles.in(Manifest.read(folder.resolve("out"))))
            .orElseThrow()
            .then(Transform.identity(Frame.MNI, Frame.MRI));
    float[] labels = Labelling.fromVolume(estimate.sources(), Heads.mricron("aal"), toAtlas, 4);
    double[] power = estimate.values().rowDots(estimate.values());
    // AAL's 79 to 90 are the temporal lobes, from Heschl's gyrus to the inferior one.
    assertThat(
            IntStream.range(0, power.length)
                .filter(s -> labels[s] >= 79 && labels[s] <= 90)
                .mapToDouble(s -> power[s])
                .sum())
        .isGreaterThan(0.8 * Arrays.stream(power).sum());
  }
}
