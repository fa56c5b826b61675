package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.Defacing;
import sulcus.anatomy.segment.Segmentation;
import sulcus.geometry.Vec3;
import sulcus.signal.Band;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Studies;

class ReportCommandTest {
  private static final String ODD = "<b>&\"x\"";

  @TempDir static Path folder;
  private static String html;

  @BeforeAll
  static void reportOnAConditionWithAnOddName() throws IOException {
    Recording plain = Fixtures.recording(Fixtures.TEN_TWENTY, 1);
    Recording odd =
        new Recording(
            plain.sensors(),
            plain.rateHz(),
            plain.samples(),
            plain.events().stream().map(e -> new Event(e.onset(), 0, ODD)).toList(),
            Band.ALL);
    Outcome.succeed(
        "epoch",
        "--data",
        Fixtures.save(folder.resolve("run.fif"), odd),
        "--band",
        "1,30",
        "--output",
        folder.resolve("trials"));
    Outcome.succeed(
        "linear-inverse",
        "--data",
        folder.resolve("trials"),
        "--lead-field",
        Studies.templateLeadField(),
        "--method",
        "dspm",
        "--lambda",
        "0.25",
        "--output",
        folder.resolve("map"));
    Outcome.succeed(
        "report", "--input", folder.resolve("map"), "--output", folder.resolve("report"));
    html = Files.readString(folder.resolve("report/report.html"));
  }

  @Test
  void itTellsEveryStepAndNeedsNoOtherFile() {
    assertThat(html)
        .contains(
            "1. Epoch and Average",
            "2. Compute Lead Field",
            "3. Linear Inverse",
            "filtered from 1 to 30 Hz",
            "dSPM (Dale et al., 2000), with λ = 0.25",
            "Neuron 26",
            "Colin27")
        .doesNotContain(ODD)
        .doesNotContainPattern("(src|href)=\"(?!data:)");
  }

  @Test
  void chromiumDrawsAndTurnsTheCortexWithNoError() throws IOException {
    Needs.program("chromium");
    // The page's own script is followed by one that drags the cortex, and notes what it sees.
    Path page =
        Files.writeString(
            folder.resolve("driven.html"),
            html.replace(
                "</body>",
                """
                <script>
                const canvas = document.getElementById('cortex');
                const before = canvas.toDataURL();
                canvas.dispatchEvent(new PointerEvent('pointermove', {buttons: 1, movementX: 90, movementY: -120}));
                const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
                document.body.dataset.seen = [before !== canvas.toDataURL(), pixels.filter(v => v < 255).length > 200000,
                    document.querySelectorAll('b').length, document.querySelector('h1').textContent.endsWith('<b>&"x"')];
                </script></body>\
                """));
    Files.createDirectories(Path.of("target/screenshots"));
    Outcome browser =
        Outcome.ofProcess(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--enable-logging=stderr",
                "--user-data-dir=" + folder.resolve("profile"),
                // Chromium's sandbox does not start for root.
                "root".equals(System.getProperty("user.name"))
                    ? List.of("--no-sandbox")
                    : List.of(),
                "--window-size=1100,3600",
                "--screenshot=" + Path.of("target/screenshots/report.png").toAbsolutePath(),
                "--dump-dom",
                page.toUri())
            .succeeded();
    assertThat(browser.err()).doesNotContain("CONSOLE");
    assertThat(
            browser.out().lines().filter(line -> line.contains("<body")).findFirst().orElseThrow())
        .contains("data-seen=\"true,true,0,true\"");
  }

  @Test
  void aStepThatWasReplacedSinceIsNotPassedOffAsTheOldOne() {
    List<Object> epoch =
        List.of(
            "epoch",
            "--data",
            folder.resolve("run.fif"),
            "--overwrite",
            "--output",
            folder.resolve("changing"));
    Outcome.succeed(epoch);
    Outcome.succeed(
        "dipole-layer", "--data", folder.resolve("changing"), "--output", folder.resolve("layer"));
    Outcome.succeed(epoch, "--band", "2,20");
    assertThat(
            Outcome.succeed(
                    "report",
                    "--input",
                    folder.resolve("layer"),
                    "--output",
                    folder.resolve("layer.html"))
                .err())
        .contains("has changed since");
    assertThat(folder.resolve("layer.html")).content().doesNotContain("2 to 20 Hz");
  }

  @Test
  void defacingTakesTheEyesNoseAndEarsAndLeavesTheBrain() {
    Segmentation colin = Heads.colinSegmented().segmentation();
    ToDoubleFunction<Vec3> before = colin.corrected().sampler();
    ToDoubleFunction<Vec3> after = Defacing.of(colin.corrected(), colin.labels()).sampler();
    for (Vec3 face :
        List.of(
            new Vec3(-30, 45, -38),
            new Vec3(0, 78, -45),
            new Vec3(20, 78, -10),
            new Vec3(78, -30, -40))) {
      assertThat(before.applyAsDouble(face)).isPositive();
      assertThat(after.applyAsDouble(face)).isZero();
    }
    assertThat(after.applyAsDouble(new Vec3(-40, 10, -30)))
        .isPositive()
        .isEqualTo(before.applyAsDouble(new Vec3(-40, 10, -30)));
  }
}
