package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Volume;
import sulcus.io.nifti.Statistic;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class FmriActivationCommandTest {
  /** The design from a fine convolution, and least squares, for the scripts below. */
  private static final String MODEL =
      """
      import nibabel as nb, scipy.stats as st, scipy.linalg as la
      def table(file): return np.genfromtxt(file, names=True, delimiter='\\t', dtype=None, encoding='utf8')
      def expected(onsets, duration, n, tr):
          fine = (np.arange(int(n * tr * 100)) + 0.5) / 100
          h = (st.gamma.pdf(fine[:5000], 6) - st.gamma.pdf(fine[:5000], 16) / 6) * 1.2 / 100
          box = sum(1.0 * (fine > o) * (fine < o + duration) for o in onsets)
          return np.r_[0, np.convolve(box, h)][np.rint(np.arange(n) * tr * 100).astype(int)]
      def t_values(X, Y, c):
          b = np.linalg.pinv(X) @ Y
          return c @ b / np.sqrt(((Y - X @ b) ** 2).sum(0) / (len(X) - X.shape[1]) * (c @ np.linalg.inv(X.T @ X) @ c))
      """;

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  private Outcome activation(Object... options) {
    return Outcome.of("fmri-activation", Arrays.asList(options), "--output", out(), "--overwrite");
  }

  private Volume map(String name) {
    return Fixtures.read(out().resolve(name + ".nii.gz")).first(Volume.class).orElseThrow();
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void leftClicksRaiseTheRightMotorCortexMost() {
    Outcome outcome =
        activation(
                "--bold",
                Needs.data("fmri/real_data_vol_4_regions_BOLD.nii.gz"),
                "--events",
                Needs.data("fmri/paradigm_loc.csv"),
                "--tr",
                2.4,
                "--contrast",
                "clicG* - clicD*")
            .succeeded();
    assertThat(outcome.err())
        .contains(
            "says 1 s. 2.4 s is used",
            "--read columns=run:condition:onset",
            "Motion is not corrected");
    float[] regions =
        Fixtures.read(Needs.data("fmri/real_data_vol_4_regions_mask.nii.gz"))
            .first(Volume.class)
            .orElseThrow()
            .values();
    float[] t = map("t").values();
    double[] means =
        IntStream.rangeClosed(1, 6)
            .mapToDouble(
                r ->
                    IntStream.range(0, t.length)
                        .filter(v -> regions[v] == r)
                        .mapToDouble(v -> t[v])
                        .average()
                        .orElseThrow())
            .toArray();
    System.out.println("Mean t by region: " + Arrays.toString(means));
    assertThat(means[4]).isGreaterThan(1).isEqualTo(Arrays.stream(means).max().orElseThrow());
    assertThat(Fixtures.read(out()).first(Statistic.class))
        .contains(new Statistic(Statistic.Kind.T, 128 - 10 - 4 - 1));
  }

  @Test
  void theBlockRunEqualsAnIndependentFit() {
    Path bold = Needs.data("fmri/run001_bold_1slice.nii.gz");
    Path events = Needs.data("fmri/run001_bold_events.tsv");
    activation(
            "--bold",
            bold,
            "--events",
            events,
            "--contrast",
            "house - face",
            "--motion",
            "none",
            "--smoothing",
            0,
            "--autoregression",
            0)
        .succeeded();
    JsonObject peer =
        Peer.run(
            MODEL
                + """
                design, events = table(args[2] + '/design.tsv'), table(args[1])
                X = np.array(design.tolist(), float)
                ours = nb.load(args[2] + '/t.nii.gz').get_fdata()
                Y = nb.load(args[0]).get_fdata()[ours != 0].T
                c = np.array([(n == 'house') - (n == 'face') for n in design.dtype.names])
                answer(voxels=Y.shape[1], t=abs(t_values(X, Y, c) - ours[ours != 0]).max(),
                       design=max(abs(design[e[2]] - expected([e[0]], e[1], 121, 2.5)).max() for e in events))
                """,
            bold,
            events,
            out());
    System.out.println(peer);
    assertThat(peer.get("voxels").getAsInt()).isGreaterThan(500);
    assertThat(peer.get("t").getAsDouble()).isLessThan(1e-5);
    assertThat(peer.get("design").getAsDouble()).isLessThan(1e-4);
  }

  @Test
  void twoRunsWithFslEventsGiveTheirPercentChange() throws IOException {
    Peer.run(
        MODEL
            + """
            rng = np.random.default_rng(1)
            for run, level, left, right in (1, 500, [10, 90], [50, 130]), (2, 900, [55, 135], [15, 95]):
                signal = 1 + 0.03 * expected(left, 20, 90, 2) + 0.01 * expected(right, 20, 90, 2) + 0.02 * np.cos(np.pi * (np.arange(90) + 0.5) / 90)
                image = nb.Nifti1Image((level * (signal + 0.002 * rng.normal(size=(12, 12, 12, 90)))).astype('f4'), np.diag([3, 3, 3, 1]))
                image.header['pixdim'][4] = 2
                nb.save(image, f'{args[0]}/{run}.nii')
                for name, onsets in ('left', left), ('right', right):
                    np.savetxt(f'{args[0]}/run{run}_{name}.txt', [[o, 20, 1] for o in onsets])
            """,
        folder);
    List<Object> options = new ArrayList<>(List.of("--contrast", "2*left - 2*right", "--skip", 3));
    for (int run = 1; run <= 2; run++) {
      options.addAll(
          List.of(
              "--bold",
              folder.resolve(run + ".nii"),
              "--events",
              folder.resolve("run" + run + "_left.txt"),
              "--events",
              folder.resolve("run" + run + "_right.txt")));
    }
    assertThat(activation(options.toArray()).succeeded().err()).contains("too little anatomy");
    float[] percent = map("percent-change").values();
    assertThat(
            IntStream.range(0, percent.length).mapToDouble(v -> percent[v]).average().orElseThrow())
        .isCloseTo(2, within(0.04));
    assertThat(Files.readAllLines(out().resolve("design.tsv")))
        .hasSize(1 + 2 * 87)
        .first()
        .asString()
        .contains("left\tright\trun1_drift_1", "run2_constant");
  }

  @ParameterizedTest
  @ValueSource(strings = {"whole", "masked", "slice"})
  void knownMotionIsRecovered(String kind) throws IOException {
    Path brain = Path.of("/usr/share/mricron/templates/ch2bet.nii.gz");
    Needs.that(Files.exists(brain), "Debian's mricron-data is not installed");
    JsonObject peer =
        Peer.run(
            """
            import nibabel as nb, scipy.ndimage as nd
            from scipy.spatial.transform import Rotation
            t1, rng, kind = nb.load(args[0]), np.random.default_rng(2), args[2]
            source = nd.gaussian_filter(np.asarray(t1.dataobj, 'f4')[::2, ::2, ::2], 0.7)
            shape = (48, 56, 1 if kind == 'slice' else 32)
            affine = np.diag([-3.5, 3.5, 4, 1])
            centre = np.array([0, -18, 15])
            affine[:3, 3] = centre - affine[:3, :3] @ (np.array(shape) - 1) / 2
            truth = np.r_[np.zeros((1, 6)), rng.uniform(-4, 4, (15, 6))] * ([1, 1, 0, 0, 0, 1] if kind == 'slice' else 1)
            volumes = []
            for row in truth:
                pose = np.eye(4)
                pose[:3, :3] = Rotation.from_rotvec(np.radians(row[3:])).as_matrix()
                pose[:3, 3] = centre + row[:3] - pose[:3, :3] @ centre
                m = np.linalg.inv(t1.affine @ np.diag([2, 2, 2, 1])) @ np.linalg.inv(pose) @ affine
                moved = nd.affine_transform(source, m[:3, :3], m[:3, 3], shape, order=1)
                volumes.append(abs(moved * rng.uniform(0.95, 1.05) + rng.normal(0, 2, shape)))
            data = np.stack(volumes, -1)
            if kind == 'masked': data *= data[..., :1] > 30
            nb.save(nb.Nifti1Image(data.astype('f4'), affine), args[1] + '/bold.nii')
            answer(truth=truth.ravel())
            """,
            brain,
            folder,
            kind);
    write("bold_events.tsv", "onset\tduration\ttrial_type\n2\t8\ttap\n");
    activation("--bold", folder.resolve("bold.nii"), "--smoothing", 0).succeeded();
    List<Table.Row> rows = Table.read(out().resolve("motion.tsv")).rows();
    Matrix error =
        Matrix.of(16, 6, (t, k) -> rows.get(t).number(k))
            .minus(Matrix.wrap(16, 6, Peer.numbers(peer.get("truth"))));
    System.out.println(
        kind
            + ": "
            + error.columnRange(0, 3).maxAbs()
            + " mm, "
            + error.columnRange(3, 6).maxAbs()
            + "°");
    assertThat(error.maxAbs()).isLessThan(kind.equals("masked") ? 1 : 0.3);
    Volume raw = Fixtures.read(folder.resolve("bold.nii")).first(Volume.class).orElseThrow();
    float[] t = map("t").values();
    float[] mean = map("mean").values();
    int[] fitted =
        IntStream.range(0, t.length).filter(v -> t[v] != 0 && raw.values()[v] > 30).toArray();
    ToDoubleFunction<IntToDoubleFunction> misfit =
        image ->
            Statistics.spread(
                Arrays.stream(fitted)
                    .mapToDouble(v -> image.applyAsDouble(v) - raw.values()[v])
                    .toArray());
    assertThat(misfit.applyAsDouble(v -> mean[v]))
        .as("the realigned mean against the first volume")
        .isLessThan(
            0.7
                * misfit.applyAsDouble(
                    v ->
                        IntStream.range(0, 16)
                                .mapToDouble(k -> raw.values()[k * t.length + v])
                                .sum()
                            / 16));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          onset,duration,trial_type;10,5,a;400,5,a | --contrast a            | 1 | past the end
          onset,duration,trial_type;10,5,a         | --contrast a-b          | 1 | The conditions are a
          onset,duration,trial_type;9,5,a;9,5,b    | --contrast a-b          | 1 | cannot be estimated
          onset,duration,trial_type;10,5,a         | --skip 119              | 1 | --skip
          onset,duration,trial_type;10,5,a         | --drift 5.2             | 1 | --drift
          onset,duration,trial_type                | --motion none           | 1 | no event
          10,5,1;50,5,2                            | --motion none           | 1 | --read columns
          10,5,1;50,5,2                            | --read columns=onset    | 1 | 3 columns
          10,5,1;50,5,2                            | --read columns=when     | 2 | condition:onset
          0,a,10,0;1,a,20,0;1,b,30,0               | --motion none           | 1 | 2 tables
          """)
  void badInputIsRefused(String events, String options, int status, String message)
      throws IOException {
    activation(
            Stream.concat(
                    Stream.of(
                        "--bold",
                        Needs.data("fmri/run001_bold_1slice.nii.gz"),
                        "--events",
                        write("events.csv", events.replace(';', '\n'))),
                    Text.split(options, " ").stream())
                .toArray())
        .refused(status, message);
    assertThat(out()).doesNotExist();
  }

  @Test
  void withTheirTimesAllSlicesGiveTheSameChange() throws IOException {
    Peer.run(
        MODEL
            + """
            import json
            rng, onsets, late = np.random.default_rng(3), np.arange(8, 230, 17.3), [0, 1, 0.4, 1.4, 0.8, 1.8]
            run = np.stack([1000 * (1 + 0.1 * expected(onsets - s, 2, 120, 2) + 0.0005 * rng.normal(size=(8, 8, 120))) for s in late], 2)
            image = nb.Nifti1Image(run.astype('f4'), np.diag([3, 3, 3, 1]))
            image.header['pixdim'][4] = 2
            nb.save(image, args[0] + '/run.nii')
            json.dump(dict(SliceTiming=late[::-1], SliceEncodingDirection='k-'), open(args[0] + '/run.json', 'w'))
            np.savetxt(args[0] + '/tap.txt', [[o, 2, 1] for o in onsets])
            """,
        folder);
    List<Object> run =
        List.of(
            "--bold",
            folder.resolve("run.nii"),
            "--events",
            folder.resolve("tap.txt"),
            "--motion",
            "none",
            "--smoothing",
            0,
            "--autoregression",
            0);
    DoubleSupplier lastOverFirst =
        () -> map("percent-change").values()[5 * 64] / map("percent-change").values()[0];
    assertThat(activation(run).succeeded().out()).contains("--slice-timing sidecar");
    assertThat(lastOverFirst.getAsDouble()).isLessThan(0.8);
    for (String timing : List.of("sidecar", "odd-first", "0,1,0.4,1.4,0.8,1.8")) {
      activation(run, "--slice-timing", timing).succeeded();
      assertThat(lastOverFirst.getAsDouble()).as(timing).isCloseTo(1, within(0.03));
    }
    activation(run, "--slice-timing", "0,1").refused(1, "2 times", "6 slices");
    activation(run, "--slice-timing", "0,1000,400,1400,800,1800")
        .refused(1, "outside a volume's 2 s");
    activation(run, "--slice-timing", "interleaved").refused(2, "odd-first");
    Files.delete(folder.resolve("run.json"));
    activation(run, "--slice-timing", "sidecar").refused(1, "no JSON sidecar");
  }
}
