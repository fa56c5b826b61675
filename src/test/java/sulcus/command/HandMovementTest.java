package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

/** Real recordings of left and right fists. */
class HandMovementTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"S001,dipoles", "S002,dipoles", "S001,potential", "S002,potential"})
  void theRightFistLowersTheRhythmOverTheLeftHandArea(String person, String image) {
    List<Object> runs =
        Stream.of("03", "07", "11")
            .<Object>flatMap(
                run ->
                    Stream.of(
                        "--data", Needs.data("hand-movement-eeg/" + person + "R" + run + ".edf")))
            .toList();
    Outcome.succeed(
        "epoch",
        runs,
        "--events",
        "T1,T2",
        "--window",
        "-1,4",
        "--band",
        "8,30",
        "--output",
        folder.resolve("trials"));
    Outcome.succeed(
        "dipole-layer",
        "--data",
        folder.resolve("trials"),
        "--condition",
        "T2",
        "--versus",
        "T1",
        "--measure",
        "power",
        "--time",
        "0.5,4",
        "--image",
        image,
        "--output",
        folder.resolve("map"));
    SourceEstimate map = EstimateFiles.read(folder.resolve("map"));
    // The hand areas lie under C3 and C4.
    assertThat(Fixtures.meanAround(map, 0, new Vec3(-1, 0, 1), 20))
        .isLessThan(Fixtures.meanAround(map, 0, new Vec3(1, 0, 1), 20) - 0.2);
  }

  @Test
  void trialsAveragesAndNoiseEqualMnePythons() {
    Path edf = Needs.data("hand-movement-eeg/S001R03.edf");
    Outcome.succeed(
        "epoch",
        "--data",
        edf,
        "--events",
        "T1,T2",
        "--window",
        "-1,2",
        "--baseline",
        "-1,0",
        "--band",
        "1,30",
        "--output",
        folder.resolve("trials"));
    JsonObject errors =
        Peer.run(
            """
            raw = mne.io.read_raw_edf(args[0], preload=True).filter(1, 30)
            events, ids = mne.events_from_annotations(raw, dict(T1=1, T2=2))
            expected = mne.Epochs(raw, events, ids, -1, 2, baseline=(-1, 0), preload=True)
            trials = mne.read_epochs(args[1] + '/trials-epo.fif')
            average = mne.read_evokeds(args[1] + '/average-ave.fif', 'T2')
            assert trials.event_id == ids and (trials.events == events).all()
            assert trials.ch_names == raw.ch_names and average.nave == len(expected['T2'])
            # MNE-Python counts one mean as removed, where each trial has lost its own.
            samples = (expected.times <= 0).sum()
            freedom = (len(expected) * samples - 1) / (len(expected) * (samples - 1))
            def error(a, b): return np.abs(a - b).max() / np.abs(b).max()
            answer(trials=error(trials.get_data(), expected.get_data()), times=error(average.times, expected.times),
                   average=error(average.data, expected['T2'].average().data),
                   noise=error(mne.read_cov(args[1] + '/noise-cov.fif').data, mne.compute_covariance(expected, tmax=0).data * freedom))
            """,
            edf,
            folder.resolve("trials"));
    assertThat(errors.asMap())
        .hasSize(4)
        .allSatisfy((name, error) -> assertThat(error.getAsDouble()).as(name).isLessThan(1e-6));
  }
}
