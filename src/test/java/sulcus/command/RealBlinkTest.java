package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.Sulcus;
import sulcus.analysis.BayesianImaging;
import sulcus.analysis.Recordings;
import sulcus.analysis.Selection;
import sulcus.analysis.Trials;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.inverse.bayes.BayesianFilter;
import sulcus.io.Contents;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.ChannelNames;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.Trial;
import sulcus.testing.Needs;
import sulcus.testing.Studies;

/** Patterns are learnt from two runs of a person, and tried on the blinks of the third. */
class RealBlinkTest {
  private static final Monitor QUIET = Monitor.SILENT;
  private static final TimeSpan AROUND = new TimeSpan(-0.1, 0.1);

  private static Recordings runs(String person, String... numbers) {
    Path[] files =
        Arrays.stream(numbers)
            .map(run -> Needs.data("hand-movement-eeg/" + person + "R" + run + ".edf"))
            .toArray(Path[]::new);
    return Sulcus.recording(files[0], Arrays.copyOfRange(files, 1, files.length))
        .reportingTo(QUIET)
        .bandPass(1, 40);
  }

  /** The large peaks of Fp1 and Fp2 against Pz, which is not how the method finds them. */
  private static List<List<Event>> blinks(Recordings runs) {
    return runs.runs().stream()
        .map(
            run -> {
              Matrix slow = run.recording().bandPassed(new Band(1, 8), QUIET).samples().readAll();
              int[] rows =
                  new ChannelNames(run.recording().sensors().names())
                      .indicesOf(List.of("Fp1", "Fp2", "Pz"));
              double[] trace = slow.selectRows(rows).transpose().times(new double[] {0.5, 0.5, -1});
              double limit = Math.max(60e-6, Statistics.quantile(trace, 0.998) / 2);
              return IntStream.range(200, trace.length - 300)
                  .filter(
                      t ->
                          trace[t] > limit
                              && Arrays.stream(trace, t - 80, t + 80).allMatch(v -> v <= trace[t]))
                  .mapToObj(t -> new Event(t / 160.0, 0, "blink"))
                  .toList();
            })
        .toList();
  }

  private static Trials atBlinks(Recordings runs) {
    return runs.withEvents(blinks(runs))
        .epochs("blink")
        .window(-0.6, 0.3)
        .baseline(-0.6, -0.25)
        .cut();
  }

  /** A covariance that holds blinks would hide them by itself. */
  private static Covariance noiseBetweenBlinks(Recordings runs) {
    return runs.withEvents(
            blinks(runs).stream()
                .map(
                    own ->
                        IntStream.range(4, 480)
                            .mapToObj(i -> new Event(i / 4.0, 0, "calm"))
                            .filter(
                                calm ->
                                    own.stream()
                                        .allMatch(
                                            blink -> Math.abs(blink.onset() - calm.onset()) > 0.7))
                            .toList())
                .toList())
        .epochs("calm")
        .window(-0.25, 0.05)
        .cut()
        .noise();
  }

  private static BayesianImaging method() {
    return new BayesianImaging(Sulcus.leadField(Studies.templateLeadField()))
        .reportingTo(QUIET)
        .window(0);
  }

  private static Matrix currents(BayesianFilter filter, Evoked average, TimeSpan span) {
    TimeAxis.Range range = average.times().range(span, "");
    return filter.apply(
        range.of(average.data()).selectRows(filter.rowsIn(average.sensors())),
        average.times().slice(range));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "S001", "S002", "S003", "S006", "S007", "S008", "S009", "S010", "S011", "S012", "S013",
        "S014"
      })
  void underAHundredthOfOtherBlinksPowerIsLeftInTheCortex(String person) {
    Recordings training = runs(person, "03", "07");
    Evoked other = atBlinks(runs(person, "11")).averages().get(0);
    Selection data =
        atBlinks(training)
            .withNoise(noiseBetweenBlinks(training))
            .average("")
            .during(AROUND.from(), AROUND.to());
    double[] sizes =
        Stream.of(method(), method().artifacts("eyes"))
            .mapToDouble(own -> currents(own.fit(data).variances().filter(), other, AROUND).norm())
            .toArray();
    double left = Math.pow(sizes[1] / sizes[0], 2);
    System.out.println(person + ": " + Text.number(100 * left, 2) + " % of a blink is left");
    assertThat(left).isLessThan(0.01);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "S001", "S002", "S003", "S006", "S007", "S008", "S009", "S010", "S011", "S012", "S013",
        "S014"
      })
  void aFrontalSourceKeepsItsAmplitude(String person) {
    Recordings runs = runs(person, "03", "07");
    Epochs real = runs.epochs("T0", "T1", "T2").window(-0.5, 2).cut().epochs();
    Path made =
        Studies.result(
            "frontal-patch",
            () ->
                List.of(
                    "simulate",
                    "--study",
                    "patches",
                    "--sensors",
                    Studies.fistTrials("S002"),
                    "--places",
                    "-35,45,28",
                    "--radius",
                    8,
                    "--noise-level",
                    0.001));
    Evoked patch = Sulcus.trials(made).averages().get(0);
    double[] field =
        patch
            .data()
            .selectRows(new ChannelNames(patch.sensors().names()).indicesOf(real.sensors().names()))
            .column(patch.times().range(TimeSpan.at(0.1), "").from());
    double peak = Arrays.stream(field).map(Math::abs).max().orElseThrow();
    // A burst of 50 µV at its strongest electrode, in the person's own trials.
    Matrix signal =
        Matrix.of(
            field.length,
            real.times().count(),
            (c, t) ->
                50e-6
                    * field[c]
                    / peak
                    * Math.sin(60 * real.times().time(t))
                    * Math.exp(-Math.pow((real.times().time(t) - 0.25) / 0.05, 2) / 2));
    Epochs mixed =
        new Epochs(
            real.sensors(),
            real.times(),
            real.trials().stream()
                .map(trial -> new Trial("a", trial.sample(), () -> trial.data().plus(signal)))
                .toList(),
            real.band());
    TimeSpan span = new TimeSpan(0.15, 0.35);
    // In the noisiest person it is too weak to stand out in single trials.
    BayesianFilter filter =
        method()
            .artifacts("eyes")
            .fitTo(BayesianImaging.FitTo.AVERAGE)
            .fit(
                Trials.of("mixed", Contents.of(mixed))
                    .withNoise(noiseBetweenBlinks(runs))
                    .average("")
                    .during(span.from(), span.to()))
            .variances()
            .filter();
    Evoked alone = new Evoked("a", real.sensors(), real.times(), signal, 1, real.band());
    Matrix seen =
        filter.model().leadField().gain().times(currents(filter, alone, span)).transpose();
    Matrix truth = signal.transpose();
    double kept =
        seen.minusPerRow(seen.rowMeans()).norm() / truth.minusPerRow(truth.rowMeans()).norm();
    System.out.println(person + ": the source keeps " + Text.number(100 * kept, 3) + " %");
    assertThat(filter.model().artifacts().learnt()).isPositive();
    // The true skull conducts twice as well as the model's, which allows up to twice the amplitude.
    assertThat(kept).isBetween(0.8, 2.0);
  }
}
