package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.command.MacroOptions;
import sulcus.core.Text;
import sulcus.io.result.Results;
import sulcus.testing.Blinking;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.RealImageJ;

/** The components' window in real ImageJ. */
class ComponentsIT {
  @TempDir Path folder;

  @Test
  void theChoiceIsTakenOutOfEveryRunAndTheShellRepeatsIt() throws IOException {
    List<Path> runs =
        List.of(
            Fixtures.save(folder.resolve("run 1.fif"), Blinking.run(1)),
            Fixtures.save(folder.resolve("run 2.fif"), Blinking.run(2)));
    List<String> lines =
        RealImageJ.drive(
                ComponentDriver.class,
                MacroOptions.format(Map.of("input", runs.get(0).toString())),
                runs.get(0) + ";" + runs.get(1),
                12,
                folder.resolve("by eye"))
            .lines()
            .toList();
    assertThat(lines)
        .containsSubsequence(
            "can apply after Cancel: false",
            "suggested: To remove: eeg1",
            "right click: To remove: none",
            "chosen: To remove: eeg1, eeg6");
    List<String> recorded = lines.stream().filter(line -> line.startsWith("run(")).toList();
    assertThat(recorded)
        .hasSize(2)
        .allSatisfy(
            line ->
                assertThat(line)
                    .contains(
                        "Preprocess Recording...",
                        "bad=O2 band=1,40 ica_size=12 mark_only method=ica components=eeg1,eeg6@",
                        "fit_on=[" + runs.get(0) + ";" + runs.get(1) + "]"));
    Outcome.succeed(
        "preprocess",
        "--data",
        runs.get(1),
        "--fit-on",
        runs.get(0),
        "--fit-on",
        runs.get(1),
        Text.split(
            "--bad O2 --mark-only --band 1,40 --artifacts blinks --method ica --ica-size 12", " "),
        "--components",
        recorded.get(1).replaceFirst(".* components=(\\S+) .*", "$1"),
        "--output",
        folder.resolve("shell"));
    assertThat(folder.resolve("shell").resolve(Results.RECORDING))
        .hasSameBinaryContentAs(folder.resolve("by eye/run 2_clean").resolve(Results.RECORDING));
  }
}
