package sulcus.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.Sulcus;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.inverse.Axis;
import sulcus.inverse.Estimate;
import sulcus.inverse.Quantity;
import sulcus.io.npy.Npy;
import sulcus.io.result.Manifest;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;
import sulcus.testing.Estimates;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Outcome;
import sulcus.testing.Studies;

/** What the launcher's Java does with its threads, its memory and its archive of classes. */
class CostIT {
  @TempDir Path folder;

  private static Outcome withJava(String options, Object... words) {
    return Outcome.ofProcess(
        "env", "SULCUS_JAVA_OPTIONS=" + options, "SULCUS_CACHE=off", "./sulcus", List.of(words));
  }

  @Test
  void resultsAreTheSameOnOneThreadOnManyAndWithoutOpenBlas() {
    for (List<String> method :
        List.of(
            List.of("linear-inverse", "--method", "eloreta"),
            List.of("bayesian-inverse", "--fit-to", "average"))) {
      List<Matrix> values = new ArrayList<>();
      for (List<String> way :
          List.of(
              List.of("", "1"),
              List.of("-XX:ActiveProcessorCount=7", "0"),
              List.of("-Dsulcus.openblas=false", "0"))) {
        withJava(
                way.get(0),
                method,
                "--data",
                Studies.tapTrials(),
                "--lead-field",
                Studies.templateLeadField(),
                "--time",
                "0.08,0.1",
                "--threads",
                way.get(1),
                "--output",
                folder,
                "--overwrite")
            .succeeded();
        values.add(Npy.read(folder.resolve("values.npy")));
      }
      Fixtures.assertClose(values.get(1), values.get(0), 1e-12);
      Fixtures.assertClose(values.get(2), values.get(0), 1e-6);
    }
  }

  @Test
  void workThatCannotFitIsRefusedWithItsSizeAndARemedy() {
    Path out = folder.resolve("out");
    withJava("-Xmx200m", "lead-field", "--head", "template", "--sensors", "10-05", "--output", out)
        .refused(
            1,
            "A head of 7686 vertices in all needs at least",
            "Build it with fewer",
            "Memory & Threads",
            "-Xmx1g");
    withJava(
            "-Xmx200m",
            "lead-field",
            "--head",
            "template",
            "--sensors",
            "10-05",
            "--sources",
            "fine",
            "--orientation",
            "free",
            "--placement",
            "triangles",
            "--output",
            out)
        .refused(1, "A lead field of", "--orientation normal");
    withJava("-Xmx120m", "segment", "--t1", Heads.mricronFile("ch2"), "--output", out)
        .refused(1, "Segmenting this scan needs at least");
    Path field = folder.resolve("field");
    Path trials = folder.resolve("trials");
    Outcome.succeed(
        "epoch",
        "--data",
        Fixtures.save(folder.resolve("run_raw.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1)),
        "--window",
        "-1,24",
        "--output",
        trials);
    Outcome.succeed("lead-field", "--sensors", trials, "--orientation", "free", "--output", field);
    withJava("-Xmx150m", "linear-inverse", "--data", trials, "--lead-field", field, "--output", out)
        .refused(1, "Imaging 2562 sources at 2501 times needs at least", "Choose a shorter --time");
    assertThat(out).doesNotExist();
    withJava(
            "-Xmx150m",
            "linear-inverse",
            "--data",
            trials,
            "--lead-field",
            field,
            "--time",
            "0,1",
            "--output",
            out)
        .succeeded();
  }

  @Test
  void commandsStartFromTheArchiveOfClasses() {
    assertThat(withJava("-Xlog:class+load", "--version").succeeded().out())
        .contains("sulcus.cli.Main source: shared objects file");
  }

  @Test
  void regionsNeedsLessMemoryThanItsEstimate() {
    Heads.mricronFile("aal");
    SourceSpace cortex = Estimates.templateCortex();
    // 240 MB of values.
    Sulcus.save(
        new Estimate(
            new Sources(cortex, HeadFrame.of(Sulcus.templateHead().model())),
            List.of(Axis.times(new TimeAxis(0, 1000, 5001).times())),
            new Quantity(Quantity.Kind.CURRENT, "Current", "A·m"),
            "long",
            rows -> Matrix.of(rows.length, 5001, (r, t) -> t == 4000 ? -2 : 1)),
        folder.resolve("map"));
    withJava(
            "-Xmx200m",
            "regions",
            "--estimate",
            folder.resolve("map"),
            "--atlas",
            "aal",
            "--output",
            folder.resolve("regions"))
        .succeeded();
    Manifest made = Manifest.read(folder.resolve("regions"));
    assertThat(Math.abs(made.number("peak_value"))).isCloseTo(2, within(1e-9));
    assertThat(made.number("peak_time_s")).isEqualTo(4);
  }
}
