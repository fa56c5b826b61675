package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.Sulcus;
import sulcus.core.Monitor;
import sulcus.io.npy.Npy;
import sulcus.io.npy.NpyArray;
import sulcus.io.result.Manifest;
import sulcus.io.result.SpectralFiles;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Trial;
import sulcus.simulate.internal.RhythmSources;
import sulcus.spectral.Links;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Studies;

/** Rest, power over time and frequency, and links, through the commands. */
class RhythmCommandsTest {
  @TempDir Path folder;

  private Path run(String name, Object... words) {
    Outcome.succeed(List.of(words), "--output", folder.resolve(name));
    return folder.resolve(name);
  }

  /**
   * Noise under 19 electrodes, where 20 Hz at C3 and around it halves from 0.3 to 0.8 s after each
   * event a.
   */
  private Path person(int seed) {
    Recording plain = Fixtures.recording(Fixtures.TEN_TWENTY, seed);
    Matrix noise = plain.samples().readAll();
    double[] rhythm = RhythmSources.resonance(3000, 0.2, 0.95, new SplittableRandom(seed));
    Matrix data =
        Matrix.of(
            19,
            3000,
            (c, t) -> {
              double weight =
                  List.of("C3", "P3", "F3").contains(Fixtures.TEN_TWENTY.get(c)) ? 3e-5 : 0;
              return noise.get(c, t)
                  + weight
                      * rhythm[Math.max(0, t - c / 8)]
                      * (t % 200 > 130 && t % 200 < 180 ? 0.3 : 1);
            });
    return run(
        "trials" + seed,
        "epoch",
        "--data",
        Fixtures.save(folder.resolve(seed + "_raw.fif"), plain.withSamples(Samples.of(data))),
        "--events",
        "a",
        "--window",
        "-0.7,1.2");
  }

  @Test
  void restIsCutEndToEndAroundBadSpansAndWithinEvents() {
    Recording plain = Fixtures.recording(Fixtures.TEN_TWENTY, 1);
    Path file =
        Fixtures.save(
            folder.resolve("rest_raw.fif"),
            plain.withEvents(List.of(new Event(4.5, 2, "BAD_blink"), new Event(11, 5, "calm"))));
    Path all = run("all", "epoch", "--data", file, "--every", 2);
    Epochs trials = Sulcus.trials(all).epochs();
    assertThat(trials.size()).isEqualTo(13);
    Fixtures.assertClose(trials.trials().get(2).data(), plain.samples().read(800, 200), 1e-6);
    assertThat(Manifest.read(all).warnings()).isEmpty();
    assertThat(
            Sulcus.trials(run("calm", "epoch", "--data", file, "--every", 2, "--events", "calm"))
                .of("calm")
                .trials())
        .extracting(Trial::sample)
        .containsExactly(1100L, 1300L);
    Outcome.of("epoch", "--data", file, "--every", 2000, "--output", folder.resolve("x"))
        .refused(1, "--every", "in seconds");
  }

  @ParameterizedTest
  @ValueSource(strings = {"S001", "S003"})
  void closingTheEyesRaisesAlphaInTheOccipitalLobe(String person) {
    Path trials = Studies.restTrials(person);
    Path ratio =
        run(
            "ratio",
            "spectrum",
            "--data",
            trials,
            "--estimate",
            Studies.restPower(person),
            "--condition",
            "closed",
            "--versus",
            "open",
            "--bands",
            "alpha=8:13");
    Path dics =
        run(
            "dics",
            "beamformer",
            "--data",
            trials,
            "--lead-field",
            Studies.fistLeadField(),
            "--condition",
            "closed",
            "--versus",
            "open",
            "--band",
            "8,13");
    for (Path map : List.of(ratio.resolve("alpha"), dics)) {
      Manifest made = Manifest.read(map);
      System.out.println(
          person + ": " + made.number("peak_value") + " dB in " + made.text("peak_region"));
      assertThat(made.number("peak_value")).isGreaterThan(3);
      assertThat(made.text("peak_region")).matches("(Occipital|Calcarine|Cuneus|Lingual).*");
    }
    assertThat(
            Manifest.read(run("closed", "spectrum", "--data", trials, "--condition", "closed"))
                .number("alpha_peak_hz"))
        .isBetween(9.0, 11.5);
  }

  @Test
  void aBandOfSpectraGoesToTheOtherCommandsAndRegionsGiveSingleTrials() throws IOException {
    Path trials = Studies.restTrials("S001");
    Path filter = Studies.restPower("S001");
    Path planes =
        run(
            "planes",
            "time-frequency",
            "--data",
            trials,
            "--estimate",
            filter,
            "--condition",
            "closed",
            "--frequencies",
            "8,12,2",
            "--step",
            0.25);
    assertThat(NpyArray.open(planes.resolve("values.npy")).shape()).containsExactly(6000, 3, 8);
    run(
        "map.png",
        "view",
        "--estimate",
        planes,
        "--band",
        "8,10",
        "--average",
        "0.5,1",
        "--views",
        "back");
    assertThat(
            Manifest.read(
                    run(
                        "peak",
                        "regions",
                        "--estimate",
                        planes,
                        "--band",
                        "10,12",
                        "--atlas",
                        "aal"))
                .text("strongest"))
        .matches("(Occipital|Calcarine|Cuneus|Lingual).*");
    assertThat(ResultScene.read(planes.resolve("alpha"), Monitor.SILENT).missing()).isEmpty();
    assertThat(Files.readString(run("report.html", "report", "--input", planes)))
        .contains("Morlet's wavelets", "Rest was cut into trials of 2 s");

    Path single =
        run(
            "single",
            "regions",
            "--estimate",
            filter,
            "--atlas",
            "aal:Calcarine_L,Precentral_L",
            "--data",
            trials);
    NpyArray courses = NpyArray.open(single.resolve("trials.npy"));
    assertThat(courses.shape()).containsExactly(60, 2, 320);
    // The first 30 trials have the eyes open.
    Function<Integer, Double> occipital =
        first ->
            courses.rows(IntStream.range(first, first + 30).toArray()).columnRange(0, 320).norm();
    assertThat(occipital.apply(30)).isGreaterThan(1.2 * occipital.apply(0));
  }

  @Test
  void aGroupsClusterLiesAtThePlantedSensorsFrequencyAndTimeAndItsLinkAtThePlantedLag() {
    List<Path> people = IntStream.rangeClosed(1, 7).mapToObj(this::person).toList();
    Function<List<Object>, List<Object>> each =
        step ->
            people.stream()
                .<Object>map(
                    trials ->
                        List.of(
                            "--estimate",
                            run(trials.getFileName() + "-" + step.get(0), step, "--data", trials)))
                .toList();
    Path group =
        run(
            "group",
            "group",
            each.apply(
                List.of(
                    "time-frequency",
                    "--frequencies",
                    "10,30,2",
                    "--baseline",
                    "auto",
                    "--step",
                    0.05)));
    Table table = Table.read(group.resolve("clusters.tsv"));
    Table.Row first = table.rows().get(0);
    assertThat(first.number(table.require("p"))).isLessThan(0.05);
    assertThat(first.number(table.require("signals"))).isBetween(3.0, 6.0);
    assertThat(first.text(table.require("region"))).isIn("C3", "P3", "F3");
    assertThat(first.number(table.require("peak_time"))).isBetween(0.3, 0.8);
    assertThat(first.number(table.require("mass"))).isNegative();
    assertThat(SpectralFiles.readSpectra(group.resolve("significant")).of("C3").get(5, 25))
        .isNegative();

    Links links =
        SpectralFiles.readLinks(
            run(
                "links",
                "group",
                each.apply(
                    List.of(
                        "connectivity",
                        "--method",
                        "imaginary-coherence",
                        "--band",
                        "18,22",
                        "--surrogates",
                        0))));
    assertThat(links.significant(0.05))
        .isNotEmpty()
        .allMatch(
            link ->
                List.of("C3", "P3", "F3")
                    .containsAll(List.of(links.nameOf(link.from()), links.nameOf(link.to()))));
  }

  @Test
  void batchMeasuresEachParticipantAtTheSensorsAndThenTheGroup() throws IOException {
    for (String person : List.of("1", "3")) {
      Files.copy(
          Needs.data("hand-movement-eeg/S00" + person + "R02.edf"),
          Bids.place(folder, "study/sub-" + person + "/eeg/sub-" + person + "_task-rest_eeg.edf"));
    }
    Path out =
        run(
            "out",
            "batch",
            "--bids",
            folder.resolve("study"),
            "--level",
            "all",
            "--method",
            "spectrum",
            "--then",
            "connectivity",
            "--set",
            "epoch.every=2",
            "--set",
            "connectivity.surrogates=0");
    Matrix mean =
        Stream.of("1", "3")
            .map(
                person ->
                    Npy.read(
                            out.resolve(
                                "sub-"
                                    + person
                                    + "/eeg/sub-"
                                    + person
                                    + "_task-rest_desc-rest_spectrum/values.npy"))
                        .times(0.5))
            .reduce(Matrix::plus)
            .orElseThrow();
    Fixtures.assertClose(
        Npy.read(out.resolve("group/task-rest_eeg_spectrum_desc-rest/values.npy")), mean, 1e-9);
    assertThat(out.resolve("group/task-rest_eeg_connectivity_desc-rest/circle.png")).exists();
  }

  @Test
  void regionsThatTheFilterCannotTellApartAreNamedAndDistantOnesAreNot() {
    Function<String, List<String>> warnings =
        regions ->
            Manifest.read(
                    run(
                        regions,
                        "connectivity",
                        "--data",
                        Studies.restTrials("S001"),
                        "--condition",
                        "closed",
                        "--estimate",
                        Studies.restPower("S001"),
                        "--atlas",
                        "aal:" + regions))
                .warnings();
    assertThat(warnings.apply("Heschl_L,Rolandic_Oper_L,Cuneus_R"))
        .singleElement()
        .asString()
        .contains("Heschl_L and Rolandic_Oper_L")
        .doesNotContain("Cuneus");
    assertThat(warnings.apply("Precentral_L,Precentral_R,Cuneus_R")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          spectrum --frequencies 1,60,1                   | 1 | half
          time-frequency --frequencies 10,51,1            | 1 | half
          connectivity --band 40,60                       | 1 | half
          time-frequency --frequencies 2,20,1 --cycles 7  | 1 | longer than the trials
          connectivity --method dtf --order 40            | 1 | too few samples
          connectivity --time 0,0.05                      | 1 | too few samples
          spectrum --atlas aal                            | 2 | --estimate
          spectrum --frequencies 10,5,1                   | 2 | --frequencies
          spectrum --bands ../x=8:13                      | 2 | --bands
          time-frequency --bands high=60:80               | 1 | not covered
          """)
  void whatCannotBeMeasuredIsRefused(String line, int status, String part) {
    Outcome.of(List.of(line.split(" ")), "--data", person(1), "--output", folder.resolve("out"))
        .refused(status, part);
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
