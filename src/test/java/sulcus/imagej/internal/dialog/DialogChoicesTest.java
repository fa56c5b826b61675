package sulcus.imagej.internal.dialog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.Monitor;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

/** What dialogs offer and remember, which needs no window. */
class DialogChoicesTest {
  @TempDir Path folder;

  private static Listing listing(String command, String key) {
    Definition definition = Definition.of(command);
    return definition.options().stream()
        .filter(option -> option.key().equals(key))
        .flatMap(option -> Listing.of(definition, option).stream())
        .findFirst()
        .orElseThrow();
  }

  private Path run(String name) {
    return Fixtures.save(folder.resolve(name), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
  }

  @Test
  void settingsAreRememberedButNothingOfOneRecording() {
    assertThat(
            Remembered.of(
                Definition.of("preprocess"),
                Map.of(
                    "data",
                    "a.edf",
                    "band",
                    "1,40",
                    "method",
                    "ica",
                    "components",
                    "eeg1,eeg2",
                    "bad",
                    "Cz",
                    "bad_spans",
                    "1:2",
                    "read",
                    "rate=250",
                    "output",
                    "clean",
                    "overwrite",
                    "true")))
        .isEqualTo(Map.of("band", "1,40", "method", "ica"));
    assertThat(
            Remembered.of(
                Definition.of("linear-inverse"),
                Map.of(
                    "lead_field",
                    "field",
                    "noise",
                    "room",
                    "condition",
                    "T1",
                    "versus",
                    "T0",
                    "rank",
                    "58",
                    "lambda",
                    "0.1")))
        .isEqualTo(Map.of("lambda", "0.1"));
    assertThat(Remembered.of(Definition.of("lead-field"), Map.of("head", "fsaverage")))
        .containsKey("head");
    assertThat(Remembered.of(Definition.of("lead-field"), Map.of("head", "anna/head"))).isEmpty();
  }

  @Test
  void theOptionsInViewExistAndAreFew() {
    for (Definition command : Definition.all()) {
      assertThat(command.options().stream().map(Option::key))
          .as(command.id())
          .containsAll(MainOptions.named(command.id()));
      assertThat(command.options().stream().filter(option -> MainOptions.includes(command, option)))
          .as(command.id())
          .hasSizeLessThanOrEqualTo(12)
          .containsAll(command.options().stream().filter(Option::required).toList());
    }
  }

  @Test
  void anInputTakesOnlyItsOwnKinds() {
    assertThat(
            Stream.of("recording", "epochs", "lead-field", "estimate", "image")
                .filter(kind -> InputKinds.takes("linear-inverse", "data", kind)))
        .containsExactly("epochs");
    assertThat(InputKinds.takes("epoch", "data", "recording")).isTrue();
    assertThat(InputKinds.takes("epoch", "data", "epochs")).isFalse();
    assertThat(InputKinds.takes("view", "estimate", "spectrum")).isTrue();
    assertThat(InputKinds.takes("apply-filter", "estimate", "spectrum")).isFalse();
    assertThat(InputKinds.takes("head-model", "t1", "head-model")).isFalse();
    assertThat(InputKinds.takes("open", "input", "decoder")).isTrue();
  }

  @Test
  void aResultInFrontBringsWhatItWasMadeFrom() {
    Path trials = folder.resolve("trials");
    Path field = folder.resolve("field");
    Outcome.succeed("epoch", "--data", run("run.fif"), "--output", trials);
    Outcome.succeed("lead-field", "--sensors", trials, "--output", field);
    List<Offer> front = Offer.withSources(field);

    assertThat(Offer.filling(Definition.of("linear-inverse"), front))
        .isEqualTo(Map.of("data", trials.toString(), "lead_field", field.toString()));
    assertThat(Offer.filling(Definition.of("epoch"), front)).isEmpty();
    assertThat(Offer.beside(field)).extracting(Offer::kind).containsExactly("lead-field", "epochs");
    assertThat(DataNames.read(Map.of("data", trials.toString()), Monitor.SILENT).conditions())
        .isEqualTo(Map.of("a", 14, "b", 14));
  }

  @Test
  void anImageInFrontBecomesAScanButNeverAMask() {
    List<Offer> front = List.of(new Offer("scan", InputKinds.IMAGE));

    assertThat(Offer.filling(Definition.of("head-model"), front)).isEqualTo(Map.of("t1", "scan"));
    assertThat(Offer.filling(Definition.of("fmri-prior"), front)).isEqualTo(Map.of("map", "scan"));
    assertThat(Offer.filling(Definition.of("cortical-patch"), front)).isEmpty();
    assertThat(Offer.filling(Definition.of("evaluate"), List.of(new Offer("map", "estimate"))))
        .isEmpty();
  }

  @Test
  void eventsAreCountedOverAllRunsOrInTheirTable() throws IOException {
    Path first = run("1.fif");
    DataNames names = DataNames.read(Map.of("data", first + ";" + run("2.fif")), Monitor.SILENT);
    Path table =
        Files.writeString(
            folder.resolve("own.tsv"), "onset\tduration\ttrial_type\n1\t0\ttap\n2\t1\tBAD_x\n");

    assertThat(listing("epoch", "events").captions(names).values())
        .containsExactly("a (28)", "b (28)");
    assertThat(names.channels()).isEqualTo(Fixtures.TEN_TWENTY);
    assertThat(
            DataNames.read(
                    Map.of("data", first.toString(), "event_table", table.toString()),
                    Monitor.SILENT)
                .events())
        .isEqualTo(Map.of("tap", 1));
    assertThatThrownBy(() -> DataNames.read(Map.of("data", folder.toString()), Monitor.SILENT))
        .hasMessageContaining("no file or result");
  }

  @Test
  void aClickKeepsWhatWasTyped() {
    Listing events = listing("epoch", "events");

    assertThat(events.isChosen("left=T1", "T1")).isTrue();
    assertThat(events.isChosen("T10", "T1")).isFalse();
    assertThat(events.toggled("left=T1", "T2")).isEqualTo("left=T1,T2");
    assertThat(events.toggled("left=T1, T2", "T1")).isEqualTo("T2");
    assertThat(listing("linear-inverse", "condition").toggled("T1", "T2")).isEqualTo("T2");
    assertThat(listing("linear-inverse", "versus").captions(DataNames.NONE))
        .containsOnlyKeys("baseline");
  }

  @Test
  void theWizardSuggestsANewFolderNamedAfterTheRecording() throws IOException {
    Files.createDirectories(folder.resolve("Sulcus/anna"));

    assertThat(WizardSteps.suggestedFolder(folder.toString(), "/data/anna.fif.gz;/data/b.fif"))
        .isEqualTo(folder.resolve("Sulcus/anna-2").toString());
  }
}
