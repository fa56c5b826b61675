package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.linalg.Matrix;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

/** Events, samples and tables that a command could drop or overwrite without a word. */
class NothingLostTest {
  @TempDir Path folder;

  private Path recording(String name) {
    return Fixtures.save(
        folder.resolve(name), Fixtures.recording(Fixtures.TEN_TWENTY, name.hashCode()));
  }

  private Outcome epoch(Object... more) {
    return Outcome.of(
        "epoch",
        "--window",
        "-0.2,0.2",
        "--output",
        folder.resolve("trials"),
        "--overwrite",
        List.of(more));
  }

  private Path withGap(int from, int to) {
    Recording whole = Fixtures.recording(Fixtures.TEN_TWENTY, 1);
    Matrix samples = whole.samples().readAll();
    IntStream.range(from, to).forEach(t -> samples.set(4, t, Double.NaN));
    return Fixtures.save(folder.resolve("gap_raw.fif"), whole.withSamples(Samples.of(samples)));
  }

  @Test
  void eventsAreChosenByAnyColumn() throws IOException {
    Path run = recording("sub-1_task-a_eeg.fif");
    Files.writeString(
        folder.resolve("sub-1_task-a_events.tsv"),
        "onset\tduration\ttrial_type\tvalue\tshown\n"
            + "1\t0\tcue\t11\tface\n"
            + "2\t0\tcue\t12\tface\n"
            + "3\t0\tcue\t11\thouse\n");
    assertThat(epoch("--data", run, "--events", "11").succeeded().out())
        .contains("11: kept 2 of 2");
    epoch("--data", run, "--events", "house")
        .refused(1, "sub-1_task-a_events.tsv", "--event-column shown");
    assertThat(epoch("--data", run, "--event-column", "shown").succeeded().out())
        .contains("face: kept 2 of 2", "house: kept 1 of 1");
    assertThat(epoch("--data", run, "--event-column", "colour").err()).contains("colour", "shown");
  }

  @Test
  void lateOnsetsEmptyRunsAndTwinsInCaseAreWarnedOf() throws IOException {
    Path first = recording("a_raw.fif");
    Path table =
        Files.writeString(
            folder.resolve("t.tsv"), "onset\ttrial_type\n1\tFace\n2\tface\n1500\tface\n");
    assertThat(epoch("--data", first, "--event-table", table, "--events", "face").succeeded().err())
        .contains("differ only in case", "beyond");
    Path second =
        Fixtures.save(
            folder.resolve("b_raw.fif"),
            Fixtures.recording(Fixtures.TEN_TWENTY, 2).withEvents(List.of(new Event(1, 0, "b"))));
    assertThat(epoch("--data", first, "--data", second, "--events", "a").succeeded().err())
        .contains("b_raw.fif", "no trial");
  }

  @Test
  void aMissingSampleCostsOnlyTheTrialsWithinTheFiltersReach() {
    // The filter is 3.3 s long, so it reaches from 13.85 to 17.15 s, and the trials at 14 to 17 s.
    Outcome outcome = epoch("--data", withGap(1550, 1551), "--band", "1-40").succeeded();
    assertThat(outcome.out()).contains("a: kept 12 of 14", "b: kept 12 of 14");
    assertThat(outcome.err()).contains("Fz", "missing");
  }

  @Test
  void aChannelWithNoSampleIsNamedWithARemedyThatWorks() {
    Path gap = withGap(0, 3000);
    Outcome refusal = epoch("--data", gap);
    refusal.refused(1, "Fz", "--bad");
    assertThat(refusal.err()).doesNotContain("--window");
    Outcome.succeed(
        "preprocess",
        "--data",
        gap,
        "--bad",
        "Fz",
        "--reference",
        "average",
        "--output",
        folder.resolve("clean"));
    assertThat(epoch("--data", folder.resolve("clean")).succeeded().out())
        .contains("a: kept 14 of 14");
  }

  @Test
  void convertNeitherRewritesATableThatItReadNorLeavesOneToAnotherRecording() throws IOException {
    String text = "onset\tduration\ttrial_type\tanswer\n1\t0\tgo\tyes\n";
    Path table = Files.writeString(folder.resolve("x_events.tsv"), text);
    Outcome.succeed(
        "convert",
        "--input",
        recording("x.fif"),
        "--output",
        folder.resolve("x.tsv"),
        "--overwrite");
    assertThat(table).hasContent(text);

    Path old = folder.resolve("y.tsv");
    Outcome.succeed("convert", "--input", recording("a_raw.fif"), "--output", old);
    Path silent =
        Fixtures.save(
            folder.resolve("b_raw.fif"),
            Fixtures.recording(Fixtures.TEN_TWENTY, 3).withEvents(List.of()));
    Outcome.succeed("convert", "--input", silent, "--output", old, "--overwrite");
    assertThat(Fixtures.read(old).first(Recording.class).orElseThrow().events()).isEmpty();
    Outcome.of("convert", "--input", silent, "--output", folder.resolve("x.fif"), "--overwrite")
        .refused(1, "x_events.tsv");
  }
}
