package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.FirFilter;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.simulate.FingerMovements;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

/** Simulated bursts and movements of varied size, length and shape, whose times are known. */
class FindEventsCommandTest {
  private static final int COUNT = 120;
  private static final double SPACING = 2.5;
  @TempDir Path folder;

  private Outcome run(Recording recording, Object... options) {
    return Outcome.of(
        "find-events",
        "--data",
        Fixtures.save(folder.resolve("raw.fif"), recording),
        List.of(options),
        "--output",
        folder.resolve("events"));
  }

  private List<List<String>> rows() throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve("events/events.tsv"));
    assertThat(lines.get(0)).isEqualTo("onset\tduration\ttrial_type");
    return lines.stream().skip(1).map(line -> Text.split(line, "\t")).toList();
  }

  private void assertTimes(String title, double[] truth, double seconds) throws IOException {
    double[] found = rows().stream().mapToDouble(row -> Double.parseDouble(row.get(0))).toArray();
    double[] errors =
        Arrays.stream(truth)
            .map(time -> Arrays.stream(found).map(f -> Math.abs(f - time)).min().orElseThrow())
            .toArray();
    double share = (double) Arrays.stream(errors).filter(e -> e <= 0.01).count() / truth.length;
    System.out.printf(
        Locale.ROOT,
        "%s: %d of %d found, %.1f %% within 10 ms, median %.1f ms%n",
        title,
        found.length,
        truth.length,
        100 * share,
        1000 * Statistics.median(errors));
    assertThat(found).hasSameSizeAs(truth);
    assertThat(Arrays.stream(errors).filter(e -> e <= seconds).count())
        .isGreaterThanOrEqualTo((long) Math.ceil(0.95 * truth.length));
  }

  private static Recording recording(
      Matrix samples, double rateHz, ChannelType type, String... names) {
    return new Recording(
        Sensors.of(Arrays.stream(names).map(name -> Channel.of(name, type)).toList()),
        rateHz,
        Samples.of(samples),
        List.of(),
        Band.ALL);
  }

  /** A half sine, a Hann window, a triangle, and a triangle that rises in a third of its length. */
  private static double envelope(int shape, double phase) {
    return switch (shape) {
      case 0 -> Math.sin(Math.PI * phase);
      case 1 -> Math.pow(Math.sin(Math.PI * phase), 2);
      case 2 -> 1 - Math.abs(2 * phase - 1);
      default -> Math.min(3 * phase, 1.5 * (1 - phase));
    };
  }

  @ParameterizedTest
  @CsvSource({
    "emg-peak,1000,5,012,0.01",
    "emg-peak,2000,15,012,0.01",
    "emg-peak,1000,5,3,0.02",
    "emg-onset,1000,5,0123,0.01",
    "emg-onset,2000,15,0123,0.01"
  })
  void emgEventsAreTimedClosely(
      String kind, int rateHz, int noiseMicrovolts, String shapes, double seconds)
      throws IOException {
    SplittableRandom random = new SplittableRandom(rateHz);
    int length = (int) ((COUNT + 1) * SPACING * rateHz);
    double[] carrier =
        FirFilter.bandPass(new Band(20, 350), rateHz)
            .apply(Samples.of(Fixtures.noise(1, length, 1)), new int[] {0})
            .readAll()
            .times(Math.sqrt(rateHz / 750.0))
            .data();
    Matrix emg =
        Matrix.of(
            1,
            length,
            (c, t) ->
                1e-6
                    * (noiseMicrovolts * random.nextGaussian() + 300 * Math.sin(2.0 * t / rateHz)));
    double[] truth = new double[COUNT];
    for (int i = 0; i < COUNT; i++) {
      double onset = 1 + i * SPACING + random.nextDouble();
      double duration = random.nextDouble(0.08, 0.25);
      int shape = shapes.charAt(i % shapes.length()) - '0';
      double size = random.nextDouble(150e-6, 600e-6);
      for (int t = (int) Math.ceil(onset * rateHz); t < (onset + duration) * rateHz; t++) {
        emg.set(
            0,
            t,
            emg.get(0, t)
                + size * carrier[t] * envelope(shape, ((double) t / rateHz - onset) / duration));
      }
      truth[i] = onset + (kind.equals("emg-onset") ? 0 : duration / (shape == 3 ? 3 : 2));
    }
    run(recording(emg, rateHz, ChannelType.EMG, "EMG"), "--kind", kind).succeeded();
    assertTimes(kind + " of shapes " + shapes + " at " + rateHz + " Hz", truth, seconds);
  }

  /** Speeds go as τᵃ (1 − τ)ᵇ: the minimum-jerk profile, and skewed ones. */
  @ParameterizedTest
  @CsvSource({"100,0.02", "200,0.2", "1000,0.5"})
  void movementOnsetsAreWithinTenMilliseconds(int rateHz, double noiseMm) throws IOException {
    SplittableRandom random = new SplittableRandom(rateHz);
    int length = (int) ((COUNT + 1) * SPACING * rateHz);
    Matrix positions = Fixtures.noise(3, length, 1).times(noiseMm);
    Matrix steps = Matrix.zeros(3, length);
    double[] truth = new double[COUNT];
    for (int i = 0; i < COUNT; i++) {
      double start = 1 + i * SPACING + random.nextDouble();
      double duration = random.nextDouble(0.3, 0.9);
      double a = 2 + i % 2;
      double b = 2 + i % 3;
      DoubleUnaryOperator speed =
          phase ->
              phase <= 0 || phase >= 1
                  ? 0
                  : Math.pow(phase * (a + b) / a, a) * Math.pow((1 - phase) * (a + b) / b, b);
      Vec3 peak =
          Vec3.spherical(random.nextDouble(3), random.nextDouble(6))
              .times(random.nextDouble(200, 900));
      for (int t = (int) (start * rateHz); t < (start + duration) * rateHz + 1; t++) {
        for (int axis = 0; axis < 3; axis++) {
          steps.set(
              axis,
              t,
              peak.get(axis)
                  / rateHz
                  * speed.applyAsDouble(((t - 0.5) / rateHz - start) / duration));
        }
      }
      truth[i] =
          start
              + duration
                  * DoubleStream.iterate(0, p -> p + 1e-4)
                      .filter(p -> speed.applyAsDouble(p) >= 0.05)
                      .findFirst()
                      .orElseThrow();
    }
    for (int axis = 0; axis < 3; axis++) {
      double place = 0;
      for (int t = 0; t < length; t++) {
        place += steps.get(axis, t);
        boolean hidden = random.nextDouble() < 0.01 || t < rateHz / 2;
        positions.set(axis, t, hidden ? Double.NaN : positions.get(axis, t) + place);
      }
    }
    run(
            recording(positions, rateHz, ChannelType.MISC, "x", "y", "z"),
            "--kind",
            "movement-onset",
            "--channel",
            "x,y,z")
        .succeeded();
    assertTimes("movement-onset at " + rateHz + " Hz", truth, 0.01);
  }

  @Test
  void eachHandsTapsAreNamedAfterItsMuscle() throws IOException {
    Recording taps = new FingerMovements(30, 1).simulate(Monitor.SILENT);
    run(taps).succeeded();
    assertThat(rows().stream().map(row -> row.get(2)))
        .containsExactlyElementsOf(taps.events().stream().map(e -> "EMG " + e.name()).toList());
    assertTimes("finger taps", taps.events().stream().mapToDouble(Event::onset).toArray(), 0.01);
    assertThat(folder.resolve("events/events.png")).exists();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "--kind emg-peak;--channel",
        "--kind movement-onset;--channel",
        "--channel EMG9;EMG9",
        "--channel Cz;No emg-peak",
        "--channel Cz --kind movement-onset;No movement-onset"
      })
  void aMissingChannelOrMereNoiseIsRefused(String options, String part) {
    run(Fixtures.recording(Fixtures.TEN_TWENTY, 1), Text.split(options, " ").toArray())
        .refused(1, part);
  }
}
