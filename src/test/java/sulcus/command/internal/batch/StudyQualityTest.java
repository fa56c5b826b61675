package sulcus.command.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

class StudyQualityTest {
  @TempDir Path folder;

  @Test
  void aDozenOrdinaryPeopleAreSeldomToldApart() {
    Random random = new Random(1);
    Map<QualityFigure.Kind, DoubleSupplier> ordinary = new EnumMap<>(QualityFigure.Kind.class);
    DoubleSupplier bad = () -> (double) random.doubles(64).filter(draw -> draw < 0.03).count();
    ordinary.put(QualityFigure.Kind.BAD_CHANNELS, bad);
    ordinary.put(QualityFigure.Kind.RANK, () -> 63 - bad.getAsDouble());
    ordinary.put(
        QualityFigure.Kind.TRIALS, () -> Math.rint(100 - Math.abs(10 * random.nextGaussian())));
    ordinary.put(QualityFigure.Kind.FIT, () -> 3 + 0.8 * random.nextGaussian());
    ordinary.put(QualityFigure.Kind.SIGNAL, () -> 8 + 1.5 * random.nextGaussian());
    ordinary.put(QualityFigure.Kind.NOISE, () -> 12 * Math.exp(0.3 * random.nextGaussian()));
    int alarms = 0;
    for (int study = 0; study < 1000; study++) {
      boolean any = false;
      for (Map.Entry<QualityFigure.Kind, DoubleSupplier> kind : ordinary.entrySet()) {
        double[] values = DoubleStream.generate(kind.getValue()).limit(12).toArray();
        any |=
            Arrays.stream(values)
                .anyMatch(new QualityFigure(kind.getKey(), "", "").usual(values)::excludes);
      }
      alarms += any ? 1 : 0;
    }
    System.out.println("Ordinary studies with someone pointed out: " + alarms + " of 1000");
    assertThat(alarms).isLessThan(50);
  }

  @Test
  void theSpoiltPersonAloneDiffersAndAConditionsNameStaysText() throws IOException {
    String condition = "<b>=tap";
    for (int person = 1; person <= 5; person++) {
      boolean spoilt = person == 3;
      Sensors sensors = Fixtures.electrodes(Fixtures.TEN_TWENTY);
      // White noise of 10 µV, and after each event a step of as much.
      Matrix samples = Fixtures.noise(sensors.size(), 4200, person).times(spoilt ? 1e-4 : 1e-5);
      samples.add(1e-5, Matrix.of(sensors.size(), 4200, (c, t) -> t % 100 < 40 ? 1 : 0));
      Fixtures.save(
          Bids.place(folder, "study/sub-" + person + "/eeg/sub-" + person + "_task-a_eeg.fif"),
          new Recording(
              sensors.withChannels(
                  sensors.channels().stream()
                      .map(c -> c.withBad(spoilt && sensors.names().indexOf(c.name()) < 7))
                      .toList()),
              100,
              Samples.of(samples),
              IntStream.rangeClosed(1, spoilt ? 20 : 40)
                  .mapToObj(k -> new Event(k, 0, condition))
                  .toList(),
              Band.ALL));
    }
    Path out = folder.resolve("out");
    Outcome.succeed(
        "batch",
        "--bids",
        folder.resolve("study"),
        "--output",
        out,
        "--level",
        "participant",
        "--window",
        "-0.5,0.39",
        "--method",
        "spectrum");
    Table table = Table.read(out.resolve("quality.tsv"));
    assertThat(table.rows()).hasSize(5);
    for (Table.Row row : table.rows()) {
      if (row.text(0).equals("sub-3")) {
        assertThat(row.text(table.require("differs")))
            .isEqualTo("bad_channels,trials_kept_" + condition + ",snr_db,noise_eeg_uV");
        assertThat(row.number(table.require("bad_channels"))).isEqualTo(7);
      } else {
        assertThat(row.isMissing(table.require("differs"))).isTrue();
        assertThat(row.number(table.require("noise_eeg"))).isCloseTo(10, within(0.3));
        assertThat(row.number(table.require("snr_db")))
            .isCloseTo(10 * Math.log10(40 + 1), within(0.3));
      }
    }
    assertThat(out.resolve("study.html"))
        .content(StandardCharsets.UTF_8)
        .containsOnlyOnce("Unlike the others")
        .contains("sub-3 is doubtful: Unlike the others", "Trials of &lt;b&gt;=tap")
        .doesNotContain("<b>");
  }
}
