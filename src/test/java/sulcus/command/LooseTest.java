package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.SourceSpace;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.table.SourceTable;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** Loose orientation on MNE's sample subject. */
class LooseTest {
  private static final String CONDITION = "Right Auditory";

  @TempDir private static Path shared;
  private static Path field;
  @TempDir private Path folder;

  /** A tenth of the cortex's sources, since MNE-Python is slow on them all. */
  private static Path field() {
    if (field == null) {
      field = make();
    }
    return field;
  }

  private static Path make() {
    SourceSpace all =
        HeadFiles.read(Studies.sampleHead()).cortex().usualSources(SourceSpace.Placement.VERTICES);
    SourceTable.write(
        shared.resolve("sources.tsv"),
        all.select(IntStream.range(0, all.size() / 10).map(s -> 10 * s).toArray()));
    return Studies.result(
        "sample-field-few",
        () ->
            List.of(
                "lead-field",
                "--head",
                Studies.sampleHead(),
                "--sensors",
                Studies.sample("test-ave.fif.gz"),
                "--transform",
                Studies.sample("sample_audvis_trunc-trans.fif"),
                "--channels",
                "meg",
                "--sources",
                shared.resolve("sources.tsv"),
                "--orientation",
                "free"));
  }

  private Path image(String command, String name, Object... options) {
    Outcome.succeed(
        command,
        "--data",
        Studies.sample("test-ave.fif.gz"),
        "--condition",
        CONDITION,
        "--lead-field",
        field(),
        "--time",
        "0.08,0.1",
        "--channels",
        "meg",
        "--bad",
        "MEG 2443",
        List.of(options),
        "--output",
        folder.resolve(name));
    return folder.resolve(name);
  }

  @Test
  void withItsDepthWeightingEveryMethodGivesMnePythonsValues() {
    List<Object> usual =
        List.of(
            "--noise",
            Studies.sample("test-cov.fif"),
            "--loose",
            "0.2",
            "--depth",
            "mne",
            "--lambda",
            1.0 / 9);
    for (String method : List.of("mne", "dspm", "sloreta", "eloreta")) {
      image("linear-inverse", method, usual, "--method", method);
    }
    image("linear-inverse", "signed", usual, "--method", "dspm", "--signed");
    JsonObject errors =
        Peer.run(
            """
            folder = args[3]
            evoked = mne.read_evokeds(args[0], args[4]).pick_types(meg=True, exclude=['MEG 2443'])
            table = np.loadtxt(args[2] + '/positions.tsv', skiprows=1)
            names = [line.split('\\t')[0] for line in open(args[2] + '/channels.tsv')][1:]
            # MNE-Python's own forward model is only a frame, which is filled with the same gains and normals.
            places = np.random.default_rng(0).uniform(-0.02, 0.02, (len(table), 3))
            sources = mne.setup_volume_source_space(pos=dict(rr=places, nn=table[:, 4:7]))
            forward = mne.make_forward_solution(evoked.info, None, sources, mne.make_sphere_model((0, 0, 0.04), None))
            forward['sol']['data'][:] = forward['_orig_sol'][:] = np.load(args[2] + '/gain.npy')[[names.index(name) for name in evoked.ch_names]]
            inverse = mne.minimum_norm.make_inverse_operator(evoked.info, forward, mne.read_cov(args[1]), loose=0.2, use_cps=False)
            first = evoked.time_as_index(np.loadtxt(folder + '/mne/times.tsv', skiprows=1)[0], True)[0]
            def error(name, method, **options):
                ours = np.load(f'{folder}/{name}/values.npy')
                theirs = mne.minimum_norm.apply_inverse(evoked.copy().crop(*evoked.times[[first, first + ours.shape[1] - 1]]), inverse, 1 / 9, method, **options).data
                return np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)
            answer(signed=error('signed', 'dSPM', pick_ori='normal'), **{method: error(method.lower(), method) for method in ('MNE', 'dSPM', 'sLORETA', 'eLORETA')})
            """,
            Studies.sample("test-ave.fif.gz"),
            Studies.sample("test-cov.fif"),
            field(),
            folder,
            CONDITION);
    System.out.println("Loose against MNE-Python: " + errors);
    assertThat(errors.asMap())
        .hasSize(5)
        .allSatisfy((name, error) -> assertThat(error.getAsDouble()).as(name).isLessThan(1e-4));
  }

  @Test
  void theBayesianCurrentsLeanToTheNormalsAndTheKeptFilterRepeatsThem() {
    List<Object> quick = List.of("--window", "0", "--passes", "30");
    Path fixed = image("bayesian-inverse", "fixed", quick, "--loose", "0");
    Matrix signed =
        EstimateFiles.read(image("bayesian-inverse", "signed", quick, "--loose", "0", "--signed"))
            .values();
    Fixtures.assertClose(signed.map(Math::abs), EstimateFiles.read(fixed).values(), 1e-6);
    assertThat(Arrays.stream(signed.data()).min().orElseThrow()).isNegative();
    Outcome.succeed(
        "apply-filter",
        "--estimate",
        fixed,
        "--data",
        Studies.sample("test-ave.fif.gz"),
        "--condition",
        CONDITION,
        "--time",
        "0.08,0.1",
        "--output",
        folder.resolve("again"));
    Fixtures.assertClose(
        EstimateFiles.read(folder.resolve("again")).values(),
        EstimateFiles.read(fixed).values(),
        1e-6);
  }

  @Test
  void aLeadFieldAlongTheNormalsCannotBeLoose() {
    Outcome.of(
            "linear-inverse",
            "--data",
            Studies.sample("test-ave.fif.gz"),
            "--condition",
            CONDITION,
            "--lead-field",
            Studies.sampleLeadField("normal"),
            "--loose",
            "0.2",
            "--output",
            folder.resolve("map"))
        .refused(1, "--loose", "--orientation free");
  }
}
