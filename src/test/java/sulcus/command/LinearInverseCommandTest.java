package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.io.table.SourceTable;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** {@code linear-inverse} on real recordings. */
class LinearInverseCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"normal", "free"})
  void theStandardMethodsAreMnePythons(String orientation) {
    Path sources = folder.resolve("sources.tsv");
    SourceSpace cortex = LeadFieldFiles.read(Studies.sampleLeadField("normal")).sources();
    SourceTable.write(
        sources, cortex.select(IntStream.range(0, cortex.size() / 10).map(s -> 10 * s).toArray()));
    Outcome.succeed(
        "lead-field",
        "--head",
        Studies.sampleHead(),
        "--sensors",
        Studies.sample("test-ave.fif.gz"),
        "--transform",
        Studies.sample("sample_audvis_trunc-trans.fif"),
        "--sources",
        sources,
        "--orientation",
        orientation,
        "--output",
        folder.resolve("field"));
    Peer.run(
        """
        cov = mne.read_cov(args[0])
        info = mne.io.read_info(args[1])
        kinds = np.array([info.get_channel_types([name])[0] for name in cov.ch_names])
        cov['data'] *= kinds[:, None] == kinds
        cov.save(args[2])
        """,
        Studies.sample("test-cov.fif"),
        Studies.sample("test-ave.fif.gz"),
        folder.resolve("blocks-cov.fif"));
    for (String method : List.of("mne", "dspm", "sloreta", "eloreta")) {
      Outcome.succeed(
          "linear-inverse",
          "--data",
          Studies.sample("test-ave.fif.gz"),
          "--condition",
          "Right Auditory",
          "--time",
          "0.05,0.15",
          "--noise",
          folder.resolve("blocks-cov.fif"),
          "--lead-field",
          folder.resolve("field"),
          "--bad",
          "MEG 2443,MEG 1111,EEG 053",
          "--method",
          method,
          "--lambda",
          1.0 / 9,
          "--output",
          folder.resolve(method));
    }
    JsonObject errors =
        Peer.run(
            """
            folder, free = args[1], args[2] == 'free'
            evoked = mne.read_evokeds(args[0], 'Right Auditory').pick_types(meg=True, eeg=True, exclude=())
            gain = np.load(folder + '/field/gain.npy')
            count = gain.shape[1] // (3 if free else 1)
            places = np.random.default_rng(0).uniform(-0.02, 0.02, (count, 3))
            sources = mne.setup_volume_source_space(pos=dict(rr=places, nn=np.tile([0., 0, 1], (count, 1))))
            sphere = mne.make_sphere_model((0, 0, 0.04), 0.09)
            forward = mne.make_forward_solution(evoked.info, None, sources, sphere)
            forward['sol']['data'][:] = gain if free else np.kron(gain, [0, 0, 1])
            forward['_orig_sol'][:] = forward['sol']['data']
            evoked.info['bads'] += ['MEG 2443', 'MEG 1111', 'EEG 053']
            inverse = mne.minimum_norm.make_inverse_operator(evoked.info, forward, mne.read_cov(folder + '/blocks-cov.fif'), loose=1. if free else 0., depth=None, use_cps=False)
            errors = {}
            for method in 'MNE', 'dSPM', 'sLORETA', 'eLORETA':
                ours = np.load(f'{folder}/{method.lower()}/values.npy')
                first = evoked.time_as_index(np.loadtxt(f'{folder}/mne/times.tsv', skiprows=1)[0], True)[0]
                theirs = mne.minimum_norm.apply_inverse(evoked, inverse, 1 / 9, method).data[:, first:first + ours.shape[1]]
                errors[method] = np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)
            answer(**errors)
            """,
            Studies.sample("test-ave.fif.gz"),
            folder,
            orientation);

    assertThat(errors.asMap())
        .hasSize(4)
        .allSatisfy((name, error) -> assertThat(error.getAsDouble()).as(name).isLessThan(0.02));
  }

  @Test
  void theRightFistLowersTheRhythmInTheLeftHandAreaOfTheTemplate() {
    Outcome.succeed(
        "linear-inverse",
        "--data",
        Studies.fistTrials("S002"),
        "--lead-field",
        Studies.templateLeadField(),
        "--condition",
        "T2",
        "--versus",
        "T1",
        "--measure",
        "power",
        "--time",
        "0.5,4",
        "--method",
        "sloreta",
        "--output",
        folder.resolve("map"));
    assertThat(Manifest.read(folder.resolve("map")).warnings())
        .isNotEmpty()
        .allMatch(warning -> warning.startsWith("A few trials rule the map"));
    SourceEstimate map = EstimateFiles.read(folder.resolve("map"));
    assertThat(Fixtures.meanNear(map, 0, new Vec3(-38, -22, 56), 20)).isLessThan(-0.5);
    assertThat(Fixtures.meanNear(map, 0, new Vec3(38, -22, 56), 20)).isGreaterThan(0);
  }

  @Test
  void singleTrialsAverageToTheEstimateAndSoDoesTheKeptFilter() {
    Outcome.succeed(
        "epoch",
        "--data",
        Fixtures.save(folder.resolve("run.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1)),
        "--output",
        folder.resolve("trials"));
    Outcome.succeed(
        "linear-inverse",
        "--data",
        folder.resolve("trials"),
        "--lead-field",
        Studies.templateLeadField(),
        "--condition",
        "b",
        "--time",
        "0,0.05",
        "--trials",
        "--output",
        folder.resolve("map"));
    JsonObject errors =
        Peer.run(
            """
            values, trials, kernel = [np.load(f'{args[0]}/map/{name}.npy') for name in ('values', 'trials', 'filter')]
            average = mne.read_evokeds(args[0] + '/trials/average-ave.fif', 'b').crop(0, 0.05).data
            assert len(trials) == 14
            answer(trials=np.abs(trials.mean(0) - values).max() / values.max(), kernel=np.abs(kernel @ average - values).max() / values.max())
            """,
            folder);
    assertThat(errors.asMap())
        .hasSize(2)
        .allSatisfy((name, error) -> assertThat(error.getAsDouble()).as(name).isLessThan(1e-5));
  }
}
