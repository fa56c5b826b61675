package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.scijava.Context;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandService;
import sulcus.geometry.Sphere;
import sulcus.io.Formats;
import sulcus.io.result.EstimateFiles;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

class DefinitionTest {
  @Test
  void theMenuListsEveryCommandInOrder() throws IOException {
    assertThat(
            Files.readAllLines(Path.of("plugins.config")).stream()
                .filter(line -> line.contains("Bridge") && !line.contains("wizard")))
        .containsExactlyElementsOf(
            Definition.all().stream()
                .map(
                    d ->
                        "Plugins>Sulcus, \""
                            + d.label()
                            + "\", sulcus.imagej.Bridge(\""
                            + d.id()
                            + "\")")
                .toList());
  }

  @Test
  void theReferencePageIsCurrent() {
    assertThat(Path.of("docs/reference.md"))
        .content(StandardCharsets.UTF_8)
        .isEqualToNormalizingNewlines(Outcome.succeed("reference").out());
  }

  @Test
  void everyOptionIsDescribedInTheHelpAndNoneIsRemembered() {
    for (Definition definition : Definition.all()) {
      String help = Outcome.succeed(definition.id(), "--help").out();
      assertThat(help).doesNotContain("%n", "%%");
      assertThat(definition.options())
          .isNotEmpty()
          .allSatisfy(
              option -> {
                assertThat(help).contains(option.flag()).containsIgnoringWhitespaces(option.help());
                assertThat(option.description()).endsWith(".");
              });
      Formats.plugins(SulcusCommand.class)
          .forEach(
              plugin -> {
                CommandInfo info = new CommandInfo(plugin.getClassName(), plugin.getAnnotation());
                assertThat(info.getMenuPath()).isEmpty();
                assertThat(info.inputs())
                    .filteredOn(item -> !item.getLabel().isEmpty())
                    .noneMatch(item -> item.isPersisted());
              });
    }
  }

  @Test
  void aScriptRunsACommandThroughSciJavaWithTheSameChecks(@TempDir Path folder)
      throws ExecutionException, InterruptedException {
    Path run = Fixtures.save(folder.resolve("run.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    try (Context context = new Context(CommandService.class)) {
      CommandService commands = context.service(CommandService.class);
      commands
          .run(
              EpochCommand.class,
              true,
              "data",
              run.toString(),
              "output",
              folder.resolve("trials").toString())
          .get();
      commands
          .run(
              DipoleLayerCommand.class,
              true,
              "data",
              folder.resolve("trials").toString(),
              "layerRadius",
              0.7,
              "output",
              folder.resolve("map").toString())
          .get();
      assertThatThrownBy(
              () ->
                  commands
                      .run(
                          DipoleLayerCommand.class,
                          true,
                          "data",
                          folder.resolve("trials").toString(),
                          "repeats",
                          99,
                          "output",
                          folder.resolve("bad").toString())
                      .get())
          .hasStackTraceContaining("--repeats");
    }
    assertThat(
            Sphere.fit(EstimateFiles.read(folder.resolve("map")).sources().positions())
                .orElseThrow()
                .radiusMm())
        .isCloseTo(0.7 * 95, within(1e-6));
    assertThat(folder.resolve("bad")).doesNotExist();
  }
}
