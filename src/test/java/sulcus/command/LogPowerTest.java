package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.geometry.Vec3;
import sulcus.group.internal.TrialTest;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseFilter;
import sulcus.inverse.Measure;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.internal.TrialPowers;
import sulcus.io.fif.FifWriter;
import sulcus.io.npy.Npy;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.PriorFiles;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** The log power of rhythms, in real people and in closed forms. */
class LogPowerTest {
  private static final List<String> PEOPLE =
      List.of("S001 S002 S003 S006 S007 S008 S009 S010 S011 S012 S013 S014".split(" "));
  private static final Vec3 LEFT_HAND = new Vec3(-38, -22, 56);

  @TempDir Path folder;

  private Path image(Object... words) {
    Outcome.succeed(List.of(words), "--output", folder.resolve("map"), "--overwrite");
    return folder.resolve("map");
  }

  private static List<Object> fist(String person, String condition) {
    return List.of(
        "--data",
        Studies.fistTrials(person),
        "--measure",
        "log-power",
        "--condition",
        condition,
        "--versus",
        "T0",
        "--time",
        "0.5,4");
  }

  private static double distanceOfDeepest(SourceEstimate map, Matrix values, Vec3 place) {
    double[] column = values.column(0);
    return map.sources()
        .positions()
        .get(
            IntStream.range(0, column.length)
                .reduce((a, b) -> column[b] < column[a] ? b : a)
                .orElseThrow())
        .distance(place);
  }

  @Test
  void twelvePeoplesFistsLowerTheRhythmInTheOppositeHandArea() {
    List<Double> distances = new ArrayList<>();
    for (String condition : List.of("T2", "T1")) {
      Vec3 hand = new Vec3(condition.equals("T2") ? -38 : 38, -22, 56);
      List<SourceEstimate> maps =
          PEOPLE.stream()
              .map(
                  person ->
                      EstimateFiles.read(
                          image(
                              "linear-inverse",
                              "--lead-field",
                              Studies.fistLeadField(),
                              fist(person, condition))))
              .toList();
      maps.forEach(map -> distances.add(distanceOfDeepest(map, map.values(), hand)));
      double ofMean =
          distanceOfDeepest(
              maps.get(0),
              maps.stream().map(SourceEstimate::values).reduce(Matrix::plus).orElseThrow(),
              hand);
      assertThat(ofMean).as(condition).isLessThan(10);
    }
    assertThat(Statistics.median(distances.stream().mapToDouble(d -> d).toArray())).isLessThan(21);
  }

  @Test
  void theReadmesExampleFindsTheHandAreaAndItsNumbersAreThoseOfNumPyAndSciPy() {
    Path field = folder.resolve("field");
    Outcome.succeed(
        "lead-field",
        "--head",
        "fsaverage",
        "--sensors",
        Studies.fistTrials("S007"),
        "--orientation",
        "free",
        "--output",
        field);
    Path map = image("linear-inverse", "--lead-field", field, fist("S007", "T2"));
    Manifest made = Manifest.read(map);
    assertThat(made.warnings()).isEmpty();
    assertThat(Vec3.of(made.numbers("peak_position_mm"), 0).distance(LEFT_HAND)).isLessThan(21);
    assertThat(made.text("peak_region")).isIn("Precentral_L", "Postcentral_L");
    JsonObject errors =
        Peer.run(
            """
            from scipy import stats
            trials = mne.read_epochs(args[0] + '/trials-epo.fif').crop(0.5, 4)
            kernel = np.load(args[1] + '/filter.npy').reshape(-1, 3, 64)[::20]
            task, rest = [np.array([10 * np.log10(((kernel @ x) ** 2).sum(1).mean(1)) for x in trials[c].get_data()]) for c in ('T2', 'T0')]
            answer(map=np.abs(np.load(args[1] + '/values.npy')[::20, 0] - task.mean(0) + rest.mean(0)).max(),
                   t=np.abs(np.load(args[1] + '/t/values.npy')[::20, 0] - stats.ttest_ind(task, rest).statistic).max())
            """,
            Studies.fistTrials("S007"),
            map);
    assertThat(errors.asMap())
        .hasSize(2)
        .allSatisfy((name, error) -> assertThat(error.getAsDouble()).as(name).isLessThan(1e-4));
    assertThat(Npy.read(map.resolve("p.npy")).get(EstimateFiles.read(map).peak().source(), 0))
        .isLessThan(0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"beamformer", "bayesian-inverse", "dipole-layer"})
  void everyMethodLowersTheRhythmMostOnTheOppositeSide(String method) {
    Path map =
        image(
            method,
            method.equals("dipole-layer")
                ? List.of("--head", "template", "--image", "potential")
                : List.of("--lead-field", Studies.fistLeadField()),
            fist("S007", "T2"));
    SourceEstimate estimate = EstimateFiles.read(map);
    assertThat(distanceOfDeepest(estimate, estimate.values(), LEFT_HAND)).isLessThan(30);
    assertThat(EstimateFiles.read(map.resolve("t")).quantity()).isEqualTo("t");
    assertThat(Manifest.read(map).results().get("peak_p").getAsDouble()).isLessThan(0.05);
  }

  private static Epochs trials(int count, IntFunction<Matrix> samples) {
    return new Epochs(
        Fixtures.electrodes(Fixtures.TEN_TWENTY),
        new TimeAxis(-0.5, 100, 250),
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new Trial(
                        i % 2 == 0 ? "a" : "b", 250L * (i + 1), () -> samples.apply(i).times(1e-5)))
            .toList(),
        new Band(8, 30));
  }

  private List<Object> saved(Epochs trials) {
    FifWriter.write(folder.resolve("trials-epo.fif"), trials, Monitor.SILENT);
    return List.of(
        "linear-inverse",
        "--data",
        folder.resolve("trials-epo.fif"),
        "--lead-field",
        Studies.templateLeadField(),
        "--condition",
        "a");
  }

  @Test
  void aTrialCountsByItsLogarithmAndAnEmptyTimeLeavesOutTheBaseline() {
    // Of the ten trials of a, nine are half of b's after the event, and one is a hundred times it.
    List<Object> words =
        saved(
            trials(
                20,
                i ->
                    Fixtures.noise(19, 250, i / 2)
                        .scaleColumns(
                            IntStream.range(0, 250)
                                .mapToDouble(t -> i % 2 == 1 || t < 50 ? 1 : i == 0 ? 100 : 0.5)
                                .toArray())));
    assertThat(
            EstimateFiles.read(image(words, "--measure", "log-power", "--versus", "b"))
                .values()
                .data())
        .containsOnly(new double[] {0.9 * 20 * Math.log10(0.5) + 0.1 * 40}, within(1e-4));
    assertThat(Manifest.read(folder.resolve("map")).numbers("time_range_s"))
        .containsExactly(new double[] {0, 1.99}, within(1e-6));
    assertThat(Manifest.read(image(words, "--measure", "power", "--versus", "b")).warnings())
        .singleElement()
        .asString()
        .contains("1 of the 10 trials of a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"log-power", "power"})
  void halfTheBaselinesAmplitudeIsSixDecibelsLess(String measure) {
    List<Object> words =
        saved(
            trials(
                20,
                i -> {
                  Matrix period = Fixtures.noise(19, 50, i);
                  return Matrix.of(19, 250, (c, t) -> (t < 50 ? 1 : 0.5) * period.get(c, t % 50));
                }));
    SourceEstimate map =
        EstimateFiles.read(image(words, "--measure", measure, "--versus", "baseline"));
    assertThat(map.values().data()).containsOnly(new double[] {20 * Math.log10(0.5)}, within(1e-4));
    assertThat(map.title()).isEqualTo("a over baseline");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void steadyNoiseIsSignificantInOneTwentiethAndShowsNoChangeAgainstAShortBaseline(
      boolean againstBaseline) {
    InverseFilter filter =
        new InverseFilter(Fixtures.noise(30, 19, 1), new TimeAxis.Range(50, 100));
    int significant = 0;
    double sum = 0;
    for (int draw = 0; draw < 200; draw++) {
      long first = 1000L * draw;
      List<Matrix> samples =
          IntStream.range(0, 40).mapToObj(i -> Fixtures.noise(19, 250, first + i)).toList();
      Epochs all = trials(40, samples::get);
      Contrast data =
          new Contrast(
              (againstBaseline ? Stream.of("a") : Stream.of("a", "b"))
                  .map(name -> Condition.of(all.of(name), Monitor.SILENT))
                  .toList(),
              Measure.LOG_POWER,
              IntStream.range(0, 19).toArray(),
              filter.range(),
              againstBaseline ? new TimeAxis.Range(40, 50) : null);
      TrialPowers powers = TrialPowers.of(data, List.of(filter), 1, Monitor.SILENT);
      sum += powers.image().transpose().rowMeans()[0];
      significant +=
          Arrays.stream(TrialTest.of(powers, Monitor.SILENT).orElseThrow().p())
                  .anyMatch(p -> p <= 0.05)
              ? 1
              : 0;
    }
    // The binomial's 99 % interval; and spans of unequal length would differ by 0.36 dB.
    assertThat(significant).isBetween(3, 19);
    assertThat(sum / 200).isCloseTo(0, within(0.05));
  }

  @Test
  void aPriorCancelsInARatioWithAWarningAndActsInTheDifference() {
    List<Object> words =
        List.of(
            "linear-inverse",
            "--data",
            Studies.fistTrials("S007"),
            "--lead-field",
            Studies.fistLeadField(),
            "--condition",
            "T1",
            "--versus",
            "T0",
            "--time",
            "0.5,4");
    assertThat(
            Manifest.read(image(words, "--measure", "log-power", "--prior", Studies.motorPrior()))
                .warnings())
        .singleElement()
        .asString()
        .contains("cancels", "power-difference");
    double[] active = PriorFiles.read(Studies.motorPrior()).values();
    ToDoubleFunction<Path> shareInPrior =
        map -> {
          double[] values = EstimateFiles.read(map).values().data();
          return IntStream.range(0, values.length)
                  .filter(s -> active[s] > 0)
                  .mapToDouble(s -> Math.abs(values[s]))
                  .sum()
              / Arrays.stream(values).map(Math::abs).sum();
        };
    double without = shareInPrior.applyAsDouble(image(words, "--measure", "power-difference"));
    assertThat(
            shareInPrior.applyAsDouble(
                image(words, "--measure", "power-difference", "--prior", Studies.motorPrior())))
        .isGreaterThan(2 * without);
    assertThat(Manifest.read(folder.resolve("map")).warnings())
        .noneMatch(warning -> warning.contains("prior"));
  }
}
