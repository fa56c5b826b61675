package sulcus.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import sulcus.core.Monitor;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.npy.Npy;
import sulcus.io.result.Results;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class SampleTableTest {
  private static final Matrix MICROVOLTS = Matrix.of(2, 40, (c, t) -> (c + 1) * (t % 7 - 3) * 2.5);

  @TempDir Path folder;

  private Contents read(String text, String options) throws IOException {
    return Results.read(
        Files.writeString(folder.resolve("data.csv"), text),
        new Reading(Recording.class, Reading.parseOptions(options), Monitor.SILENT));
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  private static String row(int channel) {
    return Arrays.stream(MICROVOLTS.row(channel))
        .mapToObj(Double::toString)
        .collect(Collectors.joining(","));
  }

  private static String column(int t) {
    return MICROVOLTS.get(0, t) + "," + MICROVOLTS.get(1, t);
  }

  static Stream<Arguments> layouts() {
    return Stream.of(
        Arguments.of(
            "time,C3 [uV],C4 (µV)\n" + lines(40, t -> t / 250.0 + "," + column(t)), "", "C3"),
        Arguments.of(
            "Time (ms);C3;C4\n"
                + lines(40, t -> (4 * t + "," + column(t)).replace(',', ';').replace('.', ',')),
            "",
            "C3"),
        Arguments.of(",C3,C4\n" + lines(40, t -> t + "," + column(t)), "rate=250,unit=uV", "C3"),
        Arguments.of(lines(40, SampleTableTest::column), "rate=250", "E1"),
        Arguments.of(lines(2, SampleTableTest::row), "rate=250", "E1"),
        Arguments.of("C3," + row(0) + "\nC4," + row(1) + "\n", "rate=250", "C3"),
        Arguments.of(
            "channel,"
                + lines(40, t -> "" + t / 250.0).strip().replace('\n', ',')
                + "\nC3,"
                + row(0)
                + "\nC4,"
                + row(1)
                + "\n",
            "",
            "C3"));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void everyLayoutGivesTheSameSamples(String text, String options, String firstName)
      throws IOException {
    Recording recording = read(text, options).first(Recording.class).orElseThrow();
    assertThat(recording.rateHz()).isEqualTo(250);
    assertThat(recording.sensors().get(0).name()).isEqualTo(firstName);
    Fixtures.assertClose(recording.samples().readAll(), MICROVOLTS.times(1e-6), 1e-15);
  }

  @Test
  void whatIsAmbiguousNamesTheOptionThatSettlesIt() {
    assertThatThrownBy(() -> read(lines(40, SampleTableTest::column), ""))
        .hasMessageContainingAll("data.csv", "‘reading option’ rate=");
    assertThatThrownBy(() -> read(lines(6, SampleTableTest::column), "rate=1"))
        .hasMessageContaining("‘reading option’ layout=");
    assertThatThrownBy(() -> read("C3\n" + lines(40, t -> "0.0" + t % 9), "rate=1"))
        .hasMessageContaining("‘reading option’ unit=");
    assertThatThrownBy(
            () -> read("time,C3\n" + lines(40, t -> (t < 9 ? t : t + 5) / 100.0 + "," + t), ""))
        .hasMessageContaining("sample 10");
  }

  @Test
  void trialsSurviveATripThroughATable() {
    Outcome.succeed(
        "epoch",
        "--data",
        Fixtures.save(folder.resolve("run.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1)),
        "--output",
        folder.resolve("trials"));
    Outcome.succeed(
        "convert", "--input", folder.resolve("trials"), "--output", folder.resolve("trials.csv"));
    Epochs expected = Fixtures.read(folder.resolve("trials")).first(Epochs.class).orElseThrow();
    Epochs back = Fixtures.read(folder.resolve("trials.csv")).first(Epochs.class).orElseThrow();
    assertThat(back.times().matches(expected.times())).isTrue();
    assertThat(back.conditions()).containsExactly("a", "b");
    Fixtures.assertClose(
        back.joined().samples().readAll(), expected.joined().samples().readAll(), 1e-6);
  }

  @Test
  void realTablesEqualWhatNumpyReads() {
    Path trials = Needs.data("hand-trajectory-eeg/run-2.tsv");
    Path average = Needs.data("somatosensory-eeg/eeg_256_channels_sep_data.csv");
    Peer.run(
        """
        np.save(args[0] + '/trials.npy', np.nan_to_num(np.genfromtxt(args[1], skip_header=1, delimiter='\\t')[:, 2:].T))
        np.save(args[0] + '/average.npy', np.loadtxt(args[2], delimiter=','))
        """,
        folder,
        trials,
        average);
    Recording run = Fixtures.read(trials).first(Recording.class).orElseThrow();
    assertThat(run.rateHz()).isEqualTo(100);
    assertThat(run.sensors().good(ChannelType.EEG)).hasSize(26);
    assertThat(run.events()).filteredOn(event -> event.name().equals("trial")).hasSize(60);
    Fixtures.assertClose(
        run.samples().readAll().map(v -> Double.isNaN(v) ? 0 : v),
        Npy.read(folder.resolve("trials.npy"))
            .scaleRows(IntStream.range(0, 29).mapToDouble(c -> c < 26 ? 1e-6 : 1).toArray()),
        1e-15);
    Evoked evoked =
        Results.read(
                average,
                new Reading(
                    Object.class,
                    Reading.parseOptions("rate=2048,unit=uV,layout=rows,start=-0.05"),
                    Monitor.SILENT))
            .first(Evoked.class)
            .orElseThrow();
    Fixtures.assertClose(evoked.data(), Npy.read(folder.resolve("average.npy")).times(1e-6), 1e-15);
  }
}
