package sulcus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.command.MacroOptions;
import sulcus.inverse.SourceEstimate;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Evoked;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;

/** The method in {@code src/example}, built against the shaded jar as a lab would build it. */
class LabMethodIT {
  @TempDir static Path plugins;
  @TempDir Path folder;

  @BeforeAll
  static void build(@TempDir Path classes) {
    String path =
        Stream.of("Sulcus_", "lib/scijava-common", "lib/imglib2")
            .map(name -> "target/" + name + ".jar")
            .collect(Collectors.joining(File.pathSeparator));
    assertThat(
            ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "-nowarn",
                    "-encoding",
                    "UTF-8",
                    "-cp",
                    path,
                    "-processorpath",
                    "target/lib/scijava-common.jar",
                    "-d",
                    classes.toString(),
                    "src/example/java/lab/MatchedFilterCommand.java"))
        .isZero();
    assertThat(
            ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "-cf",
                    plugins.resolve("Lab_.jar").toString(),
                    "-C",
                    classes.toString(),
                    ".",
                    "-C",
                    "src/example/resources",
                    "."))
        .isZero();
  }

  private static Outcome launch(Object... words) {
    return Outcome.ofProcess("env", "SULCUS_PLUGINS=" + plugins, List.of(words)).succeeded();
  }

  @Test
  void itRunsFromTheShellAndFromTheMenuAndFindsASourceThatItIsGiven() throws IOException {
    Path field = folder.resolve("field");
    Sensors cap = Fixtures.electrodes(Fixtures.TEN_TWENTY);
    Outcome.succeed(
        "lead-field",
        "--sensors",
        Fixtures.save(folder.resolve("run_raw.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1)),
        "--output",
        field);
    Matrix data = Fixtures.noise(cap.size(), 101, 1).times(1e-7);
    data.set(0, 100, LeadFieldFiles.read(field).gain().selectColumns(700).times(1e-6));
    Path average = folder.resolve("one-ave.fif");
    FifWriter.write(
        average, List.of(new Evoked("one", cap, new TimeAxis(-1, 100, 101), data, 1, Band.ALL)));

    assertThat(launch("./sulcus", "--help").out()).contains("matched-filter");
    launch(
        "./sulcus",
        "matched-filter",
        "--data",
        average,
        "--lead-field",
        field,
        "--output",
        folder.resolve("shell"));
    SourceEstimate shell = EstimateFiles.read(folder.resolve("shell"));
    // By Cauchy and Schwarz, no pattern matches a source's own better.
    assertThat(shell.peak().source()).isEqualTo(700);

    Needs.program("xvfb-run");
    Path macro =
        Files.writeString(
            folder.resolve("lab.ijm"),
            MacroOptions.call(
                "Matched Filter...",
                Map.of(
                    "data",
                    average.toString(),
                    "lead_field",
                    field.toString(),
                    "scale",
                    "2",
                    "output",
                    folder.resolve("menu").toString())));
    launch("xvfb-run", "-a", "./sulcus", "imagej", "-batch", macro);
    Fixtures.assertClose(
        EstimateFiles.read(folder.resolve("menu")).values(), shell.values().times(2), 1e-12);

    // A colleague without the jar can still read the result.
    Outcome.succeed(
        "report", "--input", folder.resolve("shell"), "--output", folder.resolve("report.html"));
  }

  @Test
  void batchTakesItAsItsMethod() throws IOException {
    Path study = folder.resolve("study");
    Fixtures.save(
        Bids.place(study, "sub-01/eeg/sub-01_task-tap_eeg.fif"),
        Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    launch(
        "./sulcus",
        "batch",
        "--bids",
        study,
        "--method",
        "matched-filter",
        "--set",
        "lead-field.head=sphere",
        "--set",
        "matched-filter.condition=a",
        "--set",
        "matched-filter.scale=3",
        "--output",
        folder.resolve("out"));
    Manifest made = Manifest.read(folder.resolve("out/sub-01/eeg/sub-01_task-tap_desc-a_estimate"));
    assertThat(List.of(made.command(), made.option("scale"), made.text("quantity")))
        .containsExactly("matched-filter", "3", "Match");
  }
}
