package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.testing.Outcome;

class PatchEvaluationTest {
  @TempDir static Path folder;

  @BeforeAll
  static void imageOnePatchInSpheres() {
    Outcome.succeed(
        "simulate",
        "--study",
        "patches",
        "--head",
        "sphere",
        "--patches",
        1,
        "--output",
        folder.resolve("data"));
    Outcome.succeed(
        "lead-field", "--sensors", folder.resolve("data"), "--output", folder.resolve("field"));
    Outcome.succeed(
        "linear-inverse",
        "--data",
        folder.resolve("data"),
        "--lead-field",
        folder.resolve("field"),
        "--method",
        "sloreta",
        "--time",
        0.1,
        "--output",
        folder.resolve("map"));
  }

  @Test
  void aLonePatchIsFoundUnder128Electrodes() {
    Outcome.succeed(
        "evaluate",
        "--estimate",
        folder.resolve("map"),
        "--truth",
        folder.resolve("data"),
        "--output",
        folder.resolve("scores"));
    JsonObject scores = Manifest.read(folder.resolve("scores")).results();
    assertThat(scores.get("localisation_error_mm").getAsDouble()).isLessThan(5);
    assertThat(scores.get("auc").getAsDouble()).isGreaterThan(0.9);
    assertThat(Manifest.read(folder.resolve("map")).results().get("channels").getAsInt())
        .isEqualTo(128);
  }

  @Test
  void sloretaHasNoPointSpreadError() {
    Path maps = folder.resolve("resolution");
    Outcome.succeed(
        "evaluate",
        "--study",
        "resolution",
        "--estimate",
        folder.resolve("map"),
        "--lead-field",
        folder.resolve("field"),
        "--source",
        "0,0,110",
        "--output",
        maps);
    assertThat(EstimateFiles.read(maps.resolve("point-spread-error")).values().maxAbs()).isZero();
    SourceEstimate spread = EstimateFiles.read(maps.resolve("point-spread"));
    assertThat(spread.peak().source())
        .isEqualTo(spread.sources().positions().nearest(new Vec3(0, 0, 110)));
    Outcome.succeed(
        "view",
        "--estimate",
        maps.resolve("cross-talk-spread"),
        "--output",
        folder.resolve("spread.png"));
  }
}
