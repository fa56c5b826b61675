package sulcus.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Peer;

class SpectrumTest {
  private static Recording recording(Matrix values, double rateHz, Event... events) {
    // Short blocks make segments straddle their ends.
    return new Recording(
        Fixtures.electrodes(Fixtures.TEN_TWENTY.subList(0, values.rows())),
        rateHz,
        Samples.of(values.rows(), values.columns(), 700, Samples.of(values)::read),
        List.of(events),
        Band.ALL);
  }

  private static Spectrum welch(Matrix values, Event... events) {
    return Spectrum.welch(recording(values, 100, events), 2, Monitor.SILENT);
  }

  @Test
  void theDensityOfRealEegIsSciPys() {
    Path file = Needs.data("hand-movement-eeg/S001R03.edf");
    Recording read = Fixtures.read(file).first(Recording.class).orElseThrow();
    Spectrum spectrum =
        Spectrum.welch(
            recording(read.samples().readAll().selectRows(0, 9, 61), read.rateHz()),
            2,
            Monitor.SILENT);
    JsonObject peer =
        Peer.run(
            """
            from scipy.signal import welch
            f, p = welch(mne.io.read_raw_edf(args[0]).get_data()[[0, 9, 61]], 160, nperseg=320)
            answer(f=f, p=p.ravel())
            """,
            file);
    assertThat(spectrum.frequencies()).containsExactly(Peer.numbers(peer.get("f")), within(1e-12));
    double[] expected = Peer.numbers(peer.get("p"));
    assertThat(
            IntStream.range(0, expected.length)
                .mapToDouble(i -> spectrum.density().data()[i] / expected[i]))
        .hasSize(3 * 161)
        .allSatisfy(ratio -> assertThat(ratio).isCloseTo(1, within(1e-9)));
  }

  @Test
  void badSpansBreaksAndMissingSamplesLeaveASinesPowerAtHalfItsSquare() {
    Matrix values =
        Matrix.of(
            3,
            3000,
            (c, i) ->
                4 * Math.sin(2 * Math.PI * i / 10)
                    + (i >= 2050 ? 1000 : 0)
                    + (i >= 500 && i < 900 ? i * i : 0));
    values.set(1, 1500, Double.NaN);
    values.set(2, 0, Matrix.of(1, 3000, (c, i) -> Double.NaN));
    Spectrum spectrum =
        welch(
            values,
            new Event(5, 4, "bad"),
            new Event(6, 1, "BAD blink"),
            new Event(20.5, 0, "boundary"),
            new Event(1, 20, "rest"));
    assertThat(spectrum.segments()).isEqualTo(4 + 10 + 8);
    for (int channel = 0; channel < 2; channel++) {
      assertThat(Arrays.stream(spectrum.density().row(channel)).sum() * spectrum.stepHz())
          .isCloseTo(8, within(1e-9));
    }
    assertThat(spectrum.density().get(2, 20)).isNaN();
  }

  @Test
  void shortTrialsAreASegmentEach() {
    Sensors sensors = Fixtures.electrodes(List.of("Cz"));
    List<Trial> trials =
        IntStream.range(0, 7)
            .mapToObj(t -> new Trial("a", t, () -> Fixtures.noise(1, 71, t)))
            .toList();
    Spectrum spectrum =
        Spectrum.welch(
            TrialSequence.of(new Epochs(sensors, new TimeAxis(-0.2, 100, 71), trials, Band.ALL)),
            2,
            Monitor.SILENT);
    assertThat(spectrum.segments()).isEqualTo(7);
    assertThat(spectrum.stepHz()).isEqualTo(100.0 / 70);
  }

  @Test
  void aRecordingThatIsAllBadIsRefused() {
    assertThatThrownBy(() -> welch(Fixtures.noise(1, 500, 1), new Event(-1, 9, "bad")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("bad spans");
  }
}
