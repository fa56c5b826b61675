package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.command.internal.browse.Call;
import sulcus.command.internal.browse.NextSteps;
import sulcus.command.internal.browse.Node;
import sulcus.command.internal.browse.StepChain;
import sulcus.command.internal.browse.Stored;
import sulcus.command.internal.browse.StudyIndex;
import sulcus.command.internal.browse.StudyTree;
import sulcus.command.internal.options.DialogWords;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.testing.Outcome;
import sulcus.testing.Released;

/** A study's tree, and what can be done from it. The stored results were made in another place. */
class BrowseCommandTest {
  @TempDir Path temporary;
  private Path study;

  @BeforeEach
  void copyTheStoredResults() throws IOException {
    study = temporary.toRealPath().resolve("results");
    Released.copy(Released.result("linear").getParent(), study);
    Released.copy(Released.input("taps.edf").getParent(), study.resolveSibling("inputs"));
  }

  private StudyTree tree() {
    return new StudyTree(StudyIndex.read(study, List.of(), Monitor.SILENT));
  }

  private Stored stored(StudyTree tree, String name) {
    return tree.index().at(study.resolve(name)).orElseThrow();
  }

  private Map<String, String> next(String name, String command) {
    StudyTree tree = tree();
    return NextSteps.of(tree, tree.node(stored(tree, name))).stream()
        .filter(call -> call.command().id().equals(command))
        .findFirst()
        .orElseThrow()
        .options();
  }

  @Test
  void aMovedStudyKeepsItsTreeThoughAResultIsRenamedAndAnotherDamaged() throws IOException {
    Files.move(study.resolve("epochs"), study.resolve("renamed"));
    Files.writeString(study.resolve("scores/sulcus.json"), "{");
    assertThat(Outcome.succeed("browse", "--input", study).out())
        .contains(
            "\n  Recording: taps.edf\n    Cleaned recording: 0.5–40 Hz",
            "\n      Trials: left (12), right (12)  <renamed>",
            "\n        right (weighted minimum norm, fMRI prior, 0.09 to 0.11 s)  <linear>",
            "\n          Regions: regions.tsv  <regions>",
            "\n    Lead field: ",
            "\n  Cannot be read: scores\n    ! ")
        .doesNotContainPattern("<(recording|renamed|layer)>\\s+! Stale");
  }

  @Test
  void aChangedRecordingMakesAllThatFollowsItStale() throws IOException {
    Files.write(study.resolveSibling("inputs/taps.edf"), new byte[1], StandardOpenOption.APPEND);
    assertThat(Outcome.succeed("browse", "--input", study).out())
        .containsPattern("<recording>\\s+! Stale: taps.edf has changed since this was made")
        .containsPattern("<linear>\\s+! Stale: taps.edf has changed since recording, which")
        .doesNotContainPattern("<(head|labels|activation)>\\s+! Stale");
  }

  @Test
  void aResultWhoseInputsAreDamagedIsListedWithAWarning() throws IOException {
    Path manifest = study.resolve("events/sulcus.json");
    Files.writeString(
        manifest,
        Files.readString(manifest).replaceFirst("\"path\": \"[^\"]*\"", "\"path\": null"));
    Outcome outcome = Outcome.succeed("browse", "--input", study);
    assertThat(outcome.out()).contains("Events: emg-peak (24)");
    assertThat(outcome.err()).contains("could not be checked", manifest.toString());
  }

  @Test
  void nextStepsHaveTheirInputsFilledIn() {
    assertThat(next("field", "beamformer"))
        .containsEntry("data", study.resolve("epochs").toString())
        .containsEntry("lead_field", study.resolve("field").toString())
        .containsEntry("output", study.resolve("beamformer-2").toString());
    assertThat(next("epochs", "lead-field"))
        .containsEntry("head", study.resolve("head").toString());
    assertThat(next("prior", "linear-inverse")).containsKeys("data", "lead_field", "prior");
    StudyTree tree = tree();
    assertThat(tree.root().all().filter(node -> NextSteps.of(tree, node).isEmpty()))
        .extracting(Node::name)
        .containsExactly("Report");
    run(new Call(Definition.of("epoch"), next("events", "epoch")));
    assertThat(stored(tree(), "epoch").manifest().figureGroup("trials_kept"))
        .containsOnlyKeys("emg-peak");
  }

  @Test
  void aRepeatedStepGivesTheSameNumbersInANewFolder() {
    run(Call.repeating(stored(tree(), "layer")));
    run(Call.repeating(stored(tree(), "layer-2")));
    assertThat(study.resolve("layer-3/values.npy"))
        .hasSameBinaryContentAs(study.resolve("layer-2/values.npy"));
    assertThat(tree().root().all().map(Node::name))
        .contains("right, 0.5–40 Hz (dipole layer, 0.09 to 0.11 s) [layer-3]");
  }

  @Test
  void anotherPersonGetsTheStepsButNotTheBadChannels() throws IOException {
    Path taps = study.resolveSibling("inputs/taps.edf");
    Path other = Files.copy(taps, taps.resolveSibling("other.edf"));
    Outcome.succeed(
        "preprocess",
        "--data",
        taps,
        "--bad",
        "C3",
        "--mark-only",
        "--output",
        study.resolve("anna/clean"));
    Outcome.succeed(
        "epoch",
        "--data",
        study.resolve("anna/clean"),
        "--window",
        "-0.1,0.2",
        "--output",
        study.resolve("anna/trials"));
    StudyTree tree = tree();
    StepChain chain = new StepChain(tree, stored(tree, "anna/trials"));
    List<String> doubts = new ArrayList<>();
    assertThat(chain.sources())
        .extracting(StepChain.Source::files)
        .containsExactly(taps.toString());

    List<Call> calls =
        chain.forPerson("ben", Map.of(taps.toString(), other.toString()), doubts::add);

    assertThat(calls.get(0).options())
        .containsEntry("data", other.toString())
        .doesNotContainKey("bad");
    assertThat(doubts.get(0)).contains("was C3, which is not carried over");
    assertThat(calls.get(1).options())
        .isEqualTo(
            Map.of(
                "data", study.resolve("ben/clean").toString(),
                "window", "-0.1,0.2",
                "output", study.resolve("ben/trials").toString()));
    assertThatThrownBy(() -> chain.forPerson("ben", Map.of(), doubts::add))
        .hasMessageContaining("ben's own files");
    assertThatThrownBy(() -> chain.forPerson("../ben", Map.of(), doubts::add))
        .hasMessageContaining("folder's name");
  }

  @Test
  void aDialogsMessageHasLabelsForAnotherCommandsFlagsToo() {
    assertThat(
            DialogWords.of(
                Definition.of("linear-inverse"),
                "Give --lead-field, with --element-size 2 or ‘layer radius’."))
        .isEqualTo(
            "Give 'Lead field', with 'Element size' 2 or 'Layer radius' (in Dipole Layer"
                + " Imaging).");
  }

  private static void run(Call call) {
    call.command()
        .create(
            call.options().entrySet().stream()
                .collect(
                    Collectors.toMap(
                        each -> each.getKey().replace('_', '-'),
                        each -> Text.split(each.getValue(), ";"))))
        .run(new Host() {});
  }
}
