package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.table.SourceTable;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** {@code beamformer} on real recordings. */
class BeamformerCommandTest {
  @TempDir Path folder;

  /**
   * The sample's noise without the entries between channel types, which MNE-Python ignores in part.
   */
  static Path blockNoise(Path folder) {
    Path file = folder.resolve("blocks-cov.fif");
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
        file);
    return file;
  }

  @Test
  void theMapAndItsPeakAreMnePythons() {
    Path sources = folder.resolve("sources.tsv");
    SourceSpace cortex = LeadFieldFiles.read(Studies.sampleLeadField("normal")).sources();
    SourceTable.write(
        sources, cortex.select(IntStream.range(0, cortex.size() / 10).map(s -> 10 * s).toArray()));
    Path noise = blockNoise(folder);
    for (String orientation : List.of("normal", "free")) {
      Outcome.succeed(
          "lead-field",
          "--head",
          Studies.sampleHead(),
          "--sensors",
          Studies.sample("test-ave.fif.gz"),
          "--transform",
          Studies.sample("sample_audvis_trunc-trans.fif"),
          "--channels",
          "meg",
          "--meg-model",
          "sphere",
          "--sources",
          sources,
          "--orientation",
          orientation,
          "--output",
          folder.resolve(orientation + "-field"));
      Outcome.succeed(
          "beamformer",
          "--data",
          Studies.sample("test-ave.fif.gz"),
          "--condition",
          "Right Auditory",
          "--noise",
          noise,
          "--lead-field",
          folder.resolve(orientation + "-field"),
          "--bad",
          "MEG 2443",
          "--output",
          folder.resolve(orientation));
    }
    JsonObject found =
        Peer.run(
            """
            folder = args[1]
            evoked = mne.read_evokeds(args[0], 'Right Auditory').pick_types(meg=True, exclude=())
            whole = evoked.info.copy()
            evoked.drop_channels(['MEG 2443'])
            noise = mne.read_cov(folder + '/blocks-cov.fif')
            data = mne.Covariance(evoked.data @ evoked.data.T / len(evoked.times), evoked.ch_names, [], evoked.info['projs'], len(evoked.times))
            found = {}
            for name in 'normal', 'free':
                free = name == 'free'
                gain, ours = np.load(f'{folder}/{name}-field/gain.npy'), np.load(f'{folder}/{name}/values.npy')
                places = np.random.default_rng(0).uniform(-0.02, 0.02, (len(ours), 3))
                sources = mne.setup_volume_source_space(pos=dict(rr=places, nn=np.tile([0., 0, 1], (len(ours), 1))))
                forward = mne.make_forward_solution(whole, None, sources, mne.make_sphere_model((0, 0, 0.04), None))
                forward['sol']['data'][:] = gain if free else np.kron(gain, [0, 0, 1])
                forward['_orig_sol'][:] = forward['sol']['data']
                if not free:
                    forward = mne.convert_forward_solution(forward, force_fixed=True, use_cps=False)
                filters = mne.beamformer.make_lcmv(evoked.info, forward, data, 0.05, noise, pick_ori='max-power' if free else None, weight_norm='unit-noise-gain', reduce_rank=free, rank='info')
                theirs = mne.beamformer.apply_lcmv(evoked, filters).data
                if free:
                    ours, theirs = abs(ours), abs(theirs)
                assert abs(ours).argmax() == abs(theirs).argmax()
                found[name] = np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)
            answer(**found)
            """,
            Studies.sample("test-ave.fif.gz"),
            folder);
    assertThat(found.asMap())
        .hasSize(2)
        .allSatisfy((name, error) -> assertThat(error.getAsDouble()).as(name).isLessThan(0.02));
  }

  @Test
  void theRightFistLowersTheRhythmInTheLeftHandArea() {
    Outcome.succeed(
        "epoch",
        Stream.of("03", "07", "11")
            .flatMap(
                run -> Stream.of("--data", Needs.data("hand-movement-eeg/S002R" + run + ".edf")))
            .toList(),
        "--events",
        "T1,T2",
        "--window",
        "-1,4",
        "--band",
        "8,30",
        "--output",
        folder.resolve("trials"));
    Outcome.succeed(
        "beamformer",
        "--data",
        folder.resolve("trials"),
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
        "--output",
        folder.resolve("map"));
    SourceEstimate map = EstimateFiles.read(folder.resolve("map"));
    double left = Fixtures.meanNear(map, 0, new Vec3(-38, -22, 56), 20);
    double right = Fixtures.meanNear(map, 0, new Vec3(38, -22, 56), 20);
    assertThat(left).isNegative();
    assertThat(right).isPositive();
  }

  @Test
  void singleTrialsAverageToTheEstimateAndTooFewSamplesAreSaid() {
    Outcome.succeed(
        "epoch",
        "--data",
        Fixtures.save(folder.resolve("run.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1)),
        "--output",
        folder.resolve("trials"));
    List<Object> common =
        List.of(
            "beamformer",
            "--lead-field",
            Studies.templateLeadField(),
            "--condition",
            "b",
            "--time",
            "0,0.05");
    Outcome.succeed(
        common, "--data", folder.resolve("trials"), "--trials", "--output", folder.resolve("map"));
    JsonObject errors =
        Peer.run(
            """
            values, trials, kernel = [np.load(f'{args[0]}/map/{name}.npy') for name in ('values', 'trials', 'filter')]
            average = mne.read_evokeds(args[0] + '/trials/average-ave.fif', 'b').crop(0, 0.05).data
            answer(trials=np.abs(trials.mean(0) - values).max() / values.max(), kernel=np.abs(kernel @ average - values).max() / values.max())
            """,
            folder);
    assertThat(errors.asMap())
        .hasSize(2)
        .allSatisfy((name, error) -> assertThat(error.getAsDouble()).as(name).isLessThan(1e-5));

    Outcome few =
        Outcome.succeed(
            common,
            "--data",
            folder.resolve("trials/average-ave.fif"),
            "--covariance-time",
            "0,0.05",
            "--regularisation",
            0,
            "--output",
            folder.resolve("few"));
    assertThat(few.err()).contains("6 samples", "too few", "raised to 0.05");
    assertThat(EstimateFiles.read(folder.resolve("few")).values().isFinite()).isTrue();
  }
}
