package sulcus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.codehaus.groovy.jsr223.GroovyScriptEngineFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.scijava.Context;
import org.scijava.script.ScriptService;
import sulcus.analysis.BayesianImaging;
import sulcus.analysis.Forward;
import sulcus.analysis.Imaged;
import sulcus.analysis.Movements;
import sulcus.analysis.PatchFitting;
import sulcus.analysis.Recordings;
import sulcus.analysis.Selection;
import sulcus.analysis.TrialCutting;
import sulcus.analysis.Trials;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.decode.Accuracy;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.inverse.Axis;
import sulcus.inverse.Estimate;
import sulcus.inverse.SourceEstimate;
import sulcus.io.npy.Npy;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.PriorFiles;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.simulate.Scores;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/**
 * The short API against MNE-Python, against known sources, and against the commands, which must
 * take the same path.
 */
class ShortApiTest {
  @TempDir Path folder;

  private static Matrix values(Estimate map) {
    return map.inMemory().values();
  }

  private Matrix shell(Object... words) {
    Outcome.succeed(List.of(words), "--output", folder.resolve("map"), "--overwrite");
    return EstimateFiles.read(folder.resolve("map")).values();
  }

  @Test
  void theReadmesScriptGivesTheShellsNumbersAndThoseOfMnePython() {
    Heads.mricronFile("aal");
    Path path = Needs.data("hand-movement-eeg/S002R03.edf");

    var trials = Sulcus.recording(path).bandPass(1, 30).epochs("T1", "T2").window(-0.5, 1).cut();
    var field = Sulcus.templateHead().leadField(trials.sensors());
    var map = Sulcus.sloreta(field, trials.noise()).apply(trials.average("T2"));
    RandomAccessibleInterval<? extends RealType<?>> image = map.asImage();
    var table = Sulcus.atlas("aal").timeCourses(map);

    Outcome.succeed(
        "epoch",
        "--data",
        path,
        "--band",
        "1,30",
        "--events",
        "T1,T2",
        "--window",
        "-0.5,1",
        "--output",
        folder.resolve("trials"));
    Outcome.succeed(
        "lead-field",
        "--head",
        "template",
        "--sensors",
        folder.resolve("trials"),
        "--output",
        folder.resolve("field"));
    Matrix expected =
        shell(
            "linear-inverse",
            "--data",
            folder.resolve("trials"),
            "--lead-field",
            folder.resolve("field"),
            "--method",
            "sloreta",
            "--condition",
            "T2");
    // The shell's trials pass through a file of 32-bit numbers.
    Fixtures.assertClose(values(map), expected, 1e-4);
    assertThat(image.dimensionsAsLongArray()).containsExactly(expected.rows(), 241);
    assertThat(image.getAt(17, 130).getRealDouble()).isEqualTo(values(map).get(17, 130));
    Outcome.succeed(
        "regions",
        "--estimate",
        folder.resolve("map"),
        "--atlas",
        "aal",
        "--output",
        folder.resolve("regions"));
    Manifest regions = Manifest.read(folder.resolve("regions"));
    assertThat(table.strongest().get(0).region()).isEqualTo(regions.text("strongest"));
    assertThat(table.strongest().get(0).peak())
        .isCloseTo(regions.number("peak_value"), withinPercentage(0.01));

    Npy.write(
        folder.resolve("mine.npy"),
        values(Sulcus.sloreta(field, trials.noise()).lambda(1.0 / 9).apply(trials.average("T2"))));
    assertThat(
            Peer.run(
                    """
                    folder = args[0]
                    evoked = mne.read_evokeds(folder + '/trials/average-ave.fif', 'T2')
                    evoked.set_eeg_reference(projection=True)
                    W, _ = mne.cov.compute_whitener(mne.read_cov(folder + '/trials/noise-cov.fif'), evoked.info, pca=True)
                    G = W @ np.load(folder + '/field/gain.npy')
                    G *= np.sqrt(len(G)) / np.linalg.norm(G)
                    K = G.T @ np.linalg.inv(G @ G.T + np.eye(len(G)) / 9)
                    theirs = K @ W @ evoked.data / np.sqrt(np.einsum('ij,ji->i', K, G))[:, None]
                    mine = np.load(folder + '/mine.npy')
                    answer(error=np.abs(mine / np.linalg.norm(mine) - theirs / np.linalg.norm(theirs)).max() * np.linalg.norm(mine) / np.abs(mine).max())
                    """,
                    folder)
                .get("error")
                .getAsDouble())
        .isLessThan(1e-3);
  }

  @Test
  void eachMethodsLineGivesItsCommandsMap() throws IOException {
    Trials trials = Sulcus.trials(Studies.tapTrials());
    Forward field = Sulcus.leadField(Studies.templateLeadField());
    Selection right = trials.average("right").during(0.08, 0.1);
    List<Object> data =
        List.of("--data", Studies.tapTrials(), "--condition", "right", "--time", "0.08,0.1");
    List<Object> both = List.of(data, "--lead-field", Studies.templateLeadField());
    Fixtures.assertClose(
        values(Sulcus.dipoleLayer(trials.noise()).wiener().apply(right)),
        shell("dipole-layer", data, "--filter", "pwf"),
        1e-9);
    Fixtures.assertClose(
        values(
            Sulcus.weightedMinimumNorm(field, trials.noise())
                .prior(Sulcus.prior(Studies.motorPrior()), 10)
                .apply(right)),
        shell("linear-inverse", both, "--prior", Studies.motorPrior()),
        1e-9);
    Fixtures.assertClose(
        values(
            Sulcus.hierarchicalBayes(field, trials.noise())
                .fitTo(BayesianImaging.FitTo.AVERAGE)
                .apply(right)),
        shell("bayesian-inverse", both, "--fit-to", "average"),
        1e-9);
    Estimate lcmv = Sulcus.beamformer(field, trials.noise()).apply(right);
    Fixtures.assertClose(values(lcmv), shell("beamformer", both), 1e-9);
    Fixtures.assertClose(
        values(Sulcus.filter(folder.resolve("map")).apply(right)), values(lcmv), 1e-6);
    Vec3 place =
        Sulcus.dipoles(Sulcus.sphereHead(), trials.noise())
            .fit(right)
            .best()
            .dipoles()
            .get(0)
            .position();
    Outcome.succeed("dipole-fit", data, "--output", folder.resolve("fit"));
    List<String> rows = Files.readAllLines(folder.resolve("fit/dipoles.tsv"));
    int x = List.of(rows.get(0).split("\t")).indexOf("x");
    double[] written =
        Stream.of(rows.get(1).split("\t"))
            .skip(x)
            .limit(3)
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(written)
        .containsExactly(new double[] {place.x(), place.y(), place.z()}, within(0.06));
  }

  @Test
  void anActivationIsLaidOnTheLeadFieldsHeadAsFmriPriorLaysIt() {
    Forward field = Sulcus.templateHead().leadField(Fixtures.electrodes(Fixtures.TEN_TWENTY));
    assertThat(
            Sulcus.activation(Needs.data("fmri/image_10426.nii.gz"))
                .degreesOfFreedom(0)
                .priorOn(field)
                .values())
        .containsExactly(PriorFiles.read(Studies.motorPrior()).values());
  }

  @Test
  void thePatchsLineFindsThePapersArea() {
    Path sulcus =
        Studies.result("sulcus-patch", () -> List.of("simulate", "--study", "sulcus-patch"));
    Trials trials = Sulcus.trials(sulcus);
    PatchFitting.Fit fit =
        Sulcus.corticalPatch(Sulcus.leadField(sulcus.resolve("lead-field")), trials.noise())
            .fit(trials.average(trials.conditions().get(0)));
    SourceEstimate truth = EstimateFiles.read(sulcus.resolve("truth"));
    Mesh mesh = truth.sources().surface();
    assertThat(fit.areaMm2())
        .isCloseTo(
            Arrays.stream(Scores.active(truth))
                .mapToDouble(s -> mesh.areaVector(truth.sources().indices()[s]).norm())
                .sum(),
            withinPercentage(25));
  }

  /** The channel x is one electrode's signal less another's. */
  private static Movements reaches(long seed) {
    Recording eeg = Fixtures.recording(Fixtures.TEN_TWENTY, seed);
    Matrix signals = eeg.samples().readAll();
    Matrix all =
        Matrix.of(
            signals.rows() + 1,
            signals.columns(),
            (c, t) ->
                c < signals.rows()
                    ? signals.get(c, t)
                    : 1e5 * (signals.get(2, t) - signals.get(7, t)));
    Sensors sensors =
        Sensors.of(
            Stream.concat(
                    eeg.sensors().channels().stream(), Stream.of(Channel.of("x", ChannelType.MISC)))
                .toList());
    Recording both =
        new Recording(
            sensors,
            eeg.rateHz(),
            Samples.of(
                all.rows(), all.columns(), (from, count) -> all.columnRange(from, from + count)),
            eeg.events(),
            eeg.band());
    return Sulcus.movements(Recordings.of(both).epochs().window(0, 0.9).cut(), "x");
  }

  @Test
  void theDecodersLineReadsAMovementFromOtherTrials() {
    assertThat(
            Accuracy.of(Sulcus.decoder().bin(0.01).train(reaches(1)).decode(reaches(2)))
                .axes()
                .get(0)
                .r())
        .isGreaterThan(0.99);
  }

  @Test
  void singleTrialsAreAnAxisWhoseMeanIsTheAverage() {
    Trials trials = Recordings.of(Fixtures.recording(Fixtures.TEN_TWENTY, 1)).epochs("a").cut();
    Imaged map =
        Sulcus.minimumNorm(
                Sulcus.sphereHead().reportingTo(Monitor.SILENT).leadField(trials.sensors()),
                trials.noise())
            .lambda(0.1)
            .fit(trials.average("a"))
            .map();
    Estimate single = map.singleTrials();
    assertThat(single.axes())
        .extracting(Axis::kind)
        .containsExactly(Axis.Kind.SOURCE, Axis.Kind.TRIAL, Axis.Kind.TIME);
    Fixtures.assertClose(
        IntStream.range(0, 14)
            .mapToObj(i -> single.at(Axis.Kind.TRIAL, i).rows(5, 900))
            .reduce(Matrix::plus)
            .orElseThrow()
            .times(1.0 / 14),
        map.estimate().rows(5, 900),
        1e-6);
  }

  @Test
  void errorsAndWarningsNameThingsAndNoFlag() {
    Recordings runs = Recordings.of(Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    Trials trials = runs.epochs().cut();
    assertThatThrownBy(() -> trials.epochs().of("typo"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("typo", "a, b");
    assertThatThrownBy(() -> trials.average("typo"))
        .hasMessageContainingAll("typo", "a, b")
        .hasMessageNotContaining("--");
    assertThatThrownBy(() -> runs.epochs().window(1, 0))
        .hasMessageContaining("window")
        .hasMessageNotContaining("--");
    Messages messages = new Messages();
    Sulcus.dipoleLayer(trials.noise()).reportingTo(messages).apply(trials.average(""));
    assertThat(messages.warnings())
        .anyMatch(text -> text.startsWith("No ‘condition’ is given"))
        .noneMatch(text -> text.contains("--"));
  }

  @Test
  void aSettingLeavesTheStepThatItWasMadeFrom() {
    TrialCutting usual = Recordings.of(Fixtures.recording(Fixtures.TEN_TWENTY, 1)).epochs("a");
    assertThat(usual.window(-0.1, 0.1).cut().epochs().times().count()).isEqualTo(21);
    assertThat(usual.cut().epochs().times().count()).isEqualTo(71);
  }

  @Test
  void theGroovyScriptRunsInSciJavaAndSavesAMapThatTheCommandsTake() throws Exception {
    Path run =
        Fixtures.save(folder.resolve("run_raw.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    Path map = folder.resolve("map");
    try (Context context = new Context(ScriptService.class)) {
      // Fiji's Groovy plugin wraps this engine.
      context.service(ScriptService.class).getIndex().add(new GroovyScriptEngineFactory(), false);
      Object summary =
          context
              .service(ScriptService.class)
              .run(
                  new File("macros/Short_API.groovy"),
                  true,
                  "recording",
                  run.toFile(),
                  "event",
                  "a",
                  "folder",
                  map.toFile())
              .get()
              .getOutput("summary");
      assertThat(summary)
          .asString()
          .contains(Sulcus.estimate(map).peak().position() + " mm", "hemisphere");
    }
    Outcome.succeed(
        "view", "--estimate", map, "--views", "top", "--output", folder.resolve("map.png"));
    Outcome.succeed("report", "--input", map, "--output", folder.resolve("map.html"));
    assertThatThrownBy(() -> Sulcus.save(Sulcus.estimate(map), map))
        .hasMessageContaining("exists already");
  }
}
