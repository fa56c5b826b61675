package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** {@code dipole-fit} from files to files. */
class DipoleFitCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"meg", "eeg", "all"})
  void theAuditoryDipoleIsMnePythons(String channels) {
    Path average = folder.resolve("auditory-ave.fif");
    Peer.run(
        "mne.read_evokeds(args[0], 'Right Auditory', baseline=(None, 0)).save(args[1])",
        Studies.sample("test-ave.fif.gz"),
        average);
    Path noise = BeamformerCommandTest.blockNoise(folder);
    Outcome.succeed(
        "dipole-fit",
        "--data",
        average,
        "--condition",
        "Right Auditory",
        "--time",
        0.09,
        "--noise",
        noise,
        "--channels",
        channels,
        "--bad",
        "MEG 2443,EEG 053",
        "--output",
        folder.resolve("fit"));
    JsonObject apart =
        Peer.run(
            """
            import json
            ours = np.genfromtxt(args[2] + '/dipoles.tsv', names=True)
            head = json.load(open(args[2] + '/sulcus.json'))['results']['head']
            evoked = mne.read_evokeds(args[0], 'Right Auditory')
            evoked.info['bads'] += ['MEG 2443', 'EEG 053']
            evoked.pick_types(meg=args[3] != 'eeg', eeg=args[3] != 'meg').crop(float(ours['time']), float(ours['time']))
            radii = np.array(head['radii_mm'])
            sphere = mne.make_sphere_model(np.array(head['centre_mm']) / 1000, radii[-1] / 1000, relative_radii=radii / radii[-1], sigmas=head['conductivities_s_per_m'])
            # MNE-Python leaves the electrodes off the sphere, so they are laid on it here.
            for k in mne.pick_types(evoked.info, eeg=True):
                place = evoked.info['chs'][k]['loc'][:3]
                place[:] = sphere['r0'] + (place - sphere['r0']) * sphere.radius / np.linalg.norm(place - sphere['r0'])
            theirs = mne.fit_dipole(evoked, mne.read_cov(args[1]), sphere, min_dist=2)[0]
            answer(mm=np.linalg.norm(1000 * theirs.pos[0] - [ours[k] for k in 'xyz']),
                   degrees=np.degrees(np.arccos(min(1, theirs.ori[0] @ [ours['n' + k] for k in 'xyz']))),
                   moment=abs(ours['moment'] / theirs.amplitude[0] - 1), goodness=abs(100 * ours['goodness'] - theirs.gof[0]))
            """,
            average,
            noise,
            folder.resolve("fit"),
            channels);
    assertThat(apart.get("mm").getAsDouble()).isLessThan(2);
    assertThat(apart.get("degrees").getAsDouble()).isLessThan(3);
    assertThat(apart.get("moment").getAsDouble()).isLessThan(0.05);
    assertThat(apart.get("goodness").getAsDouble()).isLessThan(1);
  }

  @Test
  void noiseGivesARowForEachSampleAndAWarning() throws IOException {
    Outcome.succeed(
        "epoch",
        "--data",
        Fixtures.save(folder.resolve("run.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1)),
        "--output",
        folder.resolve("trials"));
    Outcome outcome =
        Outcome.succeed(
            "dipole-fit",
            "--data",
            folder.resolve("trials"),
            "--condition",
            "a",
            "--time",
            "0.3,0.34",
            "--moving",
            "--output",
            folder.resolve("fit"));
    assertThat(outcome.err()).contains("The fit is poor");
    assertThat(Files.readAllLines(folder.resolve("fit/dipoles.tsv"))).hasSize(6);
    assertThat(Files.readAllLines(folder.resolve("fit/time-courses.tsv"))).hasSize(6);
  }

  @Test
  void anAverageWithoutABaselineIsSaidToHaveOffsets() {
    assertThat(
            Outcome.succeed(
                    "dipole-fit",
                    "--data",
                    Studies.sample("test-ave.fif.gz"),
                    "--noise",
                    Studies.sample("test-cov.fif"),
                    "--channels",
                    "eeg",
                    "--time",
                    0.09,
                    "--output",
                    folder.resolve("fit"))
                .err())
        .contains("--baseline");
  }
}
