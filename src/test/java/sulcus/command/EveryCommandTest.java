package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sulcus.core.CancelledException;
import sulcus.core.Text;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.testing.Bids;
import sulcus.testing.Outcome;
import sulcus.testing.Released;

/** The faults that any command can meet. A command without a line here fails. */
class EveryCommandTest {
  /** Lines that work; {@code @name} is a stored result, and {@code %name} a stored input. */
  private static final Map<String, String> VALID =
      """
      browse --input @linear
      demo --part cortical-patch
      open --input %taps.edf
      describe --input %taps.edf
      convert --input %taps.edf --output out.fif
      preprocess --data %taps.edf
      find-events --data %taps.edf
      epoch --data %taps.edf
      segment --t1 %t1.nii.gz
      head-model --radii 80,85,92
      coregister --head @head --sensors 10-05
      lead-field --sensors @epochs
      fmri-activation --bold %bold.nii.gz --events %blocks.tsv --motion none
      fmri-prior --head @head --map @activation --space mni
      dipole-layer --data @epochs --time 0.1
      linear-inverse --data @epochs --lead-field @field
      bayesian-inverse --data @epochs --lead-field @field --time 0.1
      cortical-patch --data @epochs --lead-field @triangles --time 0.1
      beamformer --data @epochs --lead-field @field
      dipole-fit --data @epochs --time 0.1
      apply-filter --data @epochs --estimate @linear
      train-decoder --data @epochs --target x --lags 2
      decode --decoder @decoder --data @epochs
      spectrum --data @epochs
      time-frequency --data @epochs --frequencies 20,22,1 --cycles 2
      connectivity --data @epochs --band 10,30 --surrogates 20
      view --estimate @linear
      regions --estimate @linear --atlas %regions.tsv
      export --estimate @linear --output out.csv
      report --input @events
      group --estimate @linear --estimate @applied
      batch --bids STUDY
      simulate --study patches --head @head
      evaluate --study resolution --estimate @linear --lead-field @field
      """
          .lines()
          .collect(Collectors.toMap(line -> line.split(" ", 2)[0], line -> line.split(" ", 2)[1]));

  @TempDir static Path inputs;
  @TempDir Path folder;

  @BeforeAll
  static void makeInputs() throws IOException {
    Files.copy(
        Released.input("taps.edf"), Bids.place(inputs, "study/sub-1/eeg/sub-1_task-tap_eeg.edf"));
    Files.createFile(inputs.resolve("empty.fif"));
    Files.write(
        inputs.resolve("cut.nii.gz"),
        Arrays.copyOf(Files.readAllBytes(Released.input("bold.nii.gz")), 5000));
    Files.createDirectory(inputs.resolve("bare"));
  }

  static Stream<Named<Definition>> commands() {
    return Definition.all().stream().map(command -> Named.of(command.id(), command));
  }

  static Stream<Named<Definition>> writers() {
    return commands()
        .filter(command -> command.getPayload().options().stream().anyMatch(Option::isOutput));
  }

  private Map<String, List<String>> valid(Definition command) {
    assertThat(VALID).containsKey(command.id());
    List<String> words = Text.split(VALID.get(command.id()), " ");
    Map<String, List<String>> typed = new LinkedHashMap<>();
    for (int i = 0; i < words.size(); i += 2) {
      String word = words.get(i + 1);
      Object value =
          word.startsWith("@")
              ? Released.result(word.substring(1))
              : word.startsWith("%")
                  ? Released.input(word.substring(1))
                  : word.equals("STUDY") ? inputs.resolve("study") : word;
      typed
          .computeIfAbsent(words.get(i).substring(2), key -> new ArrayList<>())
          .add(value.toString());
    }
    if (command.options().stream().anyMatch(Option::isOutput)) {
      typed.put(
          "output",
          List.of(folder.resolve(typed.getOrDefault("output", List.of("out")).get(0)).toString()));
    }
    return typed;
  }

  /** The valid line with one option's first value changed, or without the option. */
  private Outcome with(Definition command, String id, Object... value) {
    Map<String, List<String>> typed = valid(command);
    List<String> given = typed.getOrDefault(id, List.of());
    typed.put(
        id,
        Stream.concat(
                Arrays.stream(value).map(Object::toString),
                given.stream().skip(value.length == 0 ? given.size() : 1))
            .toList());
    return Outcome.of(
        command.id(),
        typed.entrySet().stream()
            .flatMap(
                option ->
                    option.getValue().stream().map(text -> "--" + option.getKey() + "=" + text))
            .toList());
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aSlipInAnOptionIsBadUsage(Definition command) {
    with(command, "no-such-flag", 1).refused(2, "--no-such-flag");
    for (Option option : command.options()) {
      if (option.required()) {
        with(command, option.id()).refused(2, option.flag());
      }
      if (option.isNumber() || option.isSwitch() || !option.choices().isEmpty()) {
        for (String slip : List.of("nonsense", "NaN", "1e999", "1,5")) {
          with(command, option.id(), slip).refused(2, option.flag());
        }
      }
    }
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void anInputThatIsMissingOrDamagedIsRefusedByName(Definition command) {
    for (Option option : command.options().stream().filter(Option::isInput).toList()) {
      for (String name : List.of("missing.tsv", "empty.fif", "cut.nii.gz", "bare")) {
        Outcome outcome = with(command, option.id(), inputs.resolve(name));
        // An option that does not go with the others is named in place of its file.
        outcome.refused(outcome.status() == 2 ? 2 : 1, "Error: ");
        assertThat(outcome.err().substring(outcome.err().indexOf("Error: ")))
            .containsAnyOf(name, option.flag());
        assertThat(folder).isEmptyDirectory();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("writers")
  void whatIsNotItsOwnIsNeverReplaced(Definition command) throws IOException {
    Path mine =
        Files.writeString(
            Bids.place(Path.of(valid(command).get("output").get(0)), "thesis.txt"), "mine");
    with(command, "overwrite", false).refused(1, "out");
    with(command, "overwrite", true).refused(1, "out");
    with(command, "output", mine.resolve("below.csv")).refused(1, "thesis.txt");
    assertThat(Staging.contents(folder)).hasSize(1);
    assertThat(mine).hasContent("mine");
  }

  @ParameterizedTest
  @MethodSource("writers")
  void aCancelledCommandLeavesNoResult(Definition command) {
    Host cancelling =
        new Host() {
          @Override
          public boolean cancelled() {
            return true;
          }
        };
    assertThatThrownBy(() -> command.create(valid(command)).run(cancelling))
        .isInstanceOf(CancelledException.class);
    // A study's folder stays, to be taken up again.
    assertThat(Staging.contents(folder))
        .allMatch(name -> command.id().equals("batch") && !name.endsWith(Manifest.FILE));
  }
}
