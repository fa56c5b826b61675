package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class DemoTest {
  @TempDir static Path folder;
  private static Path demo;

  /** Left and right, in MNI space. */
  private static final List<Vec3> HAND_AREAS =
      List.of(new Vec3(-38, -22, 56), new Vec3(38, -22, 56));

  @BeforeAll
  static void runTheDemo() {
    demo = folder.resolve("demo");
    Outcome.succeed("demo", "--part", "dipole-layer", "--output", demo);
  }

  @ParameterizedTest
  @CsvSource({"right,0", "left,1"})
  void eachHandShowsOverTheOppositeHandArea(String hand, int area) throws IOException {
    SourceEstimate estimate = EstimateFiles.read(demo.resolve(hand + "-hand"));
    assertThat(
            estimate
                .sources()
                .positions()
                .get(estimate.peak().source())
                .distance(HAND_AREAS.get(area)))
        .isLessThan(30);
    assertThat(estimate.peak().value()).isNegative();

    // On the scalp map and on the cortex from above, the deep blue of a negative peak is on that
    // hand area's side.
    BufferedImage figure = ImageIO.read(demo.resolve(hand + "-hand.png").toFile());
    for (Rectangle panel :
        List.of(new Rectangle(80, 440, 480, 400), new Rectangle(1260, 124, 540, 540))) {
      double blue =
          IntStream.range(0, panel.width * panel.height)
              .filter(
                  p -> {
                    Color colour =
                        new Color(
                            figure.getRGB(panel.x + p % panel.width, panel.y + p / panel.width));
                    return colour.getBlue() > colour.getRed() + 60;
                  })
              .map(p -> p % panel.width)
              .average()
              .orElseThrow();
      assertThat(Math.signum(blue - panel.width / 2.0))
          .isEqualTo(Math.signum(HAND_AREAS.get(area).x()));
    }
  }

  @Test
  void theRhythmIsDampedOppositeTheMovingHand() {
    SourceEstimate rhythm = EstimateFiles.read(demo.resolve("rhythm"));
    assertThat(Fixtures.meanNear(rhythm, 0, HAND_AREAS.get(0), 20)).isLessThan(-1);
    assertThat(Fixtures.meanNear(rhythm, 0, HAND_AREAS.get(1), 20)).isGreaterThan(1);
  }

  @Test
  void innerResultsNameTheirInputsWhereTheyEndUp() {
    assertThat(Manifest.read(demo.resolve("rhythm")).inputs())
        .isNotEmpty()
        .allSatisfy(input -> assertThat(Path.of(input.path())).exists());
  }

  @Test
  void numpyAndNibabelOpenAnEstimate() {
    JsonObject found =
        Peer.run(
            """
            import nibabel
            points, triangles = nibabel.load(args[0] + '/cortex.surf.gii').agg_data()
            positions = np.genfromtxt(args[0] + '/positions.tsv', names=True)
            times = np.genfromtxt(args[0] + '/times.tsv', names=True)['time']
            values = np.load(args[0] + '/values.npy')
            assert values.shape == (len(points), len(times)) and triangles.max() == len(points) - 1
            answer(least=values.min(), off=np.abs(points[positions['index'].astype(int), 0] - positions['x']).max())
            """,
            demo.resolve("left-hand"));
    assertThat(found.get("least").getAsDouble())
        .isEqualTo(EstimateFiles.read(demo.resolve("left-hand")).peak().value());
    assertThat(found.get("off").getAsDouble()).isLessThan(1e-4);
  }

  @Test
  void everyResultCanBeDescribed() {
    assertThat(Outcome.succeed("describe", "--input", demo.resolve("recording")).out())
        .contains("250 Hz", "eeg (64), emg (2)", "left (50), right (50)");
    assertThat(Outcome.succeed("describe", "--input", demo.resolve("trials")).out())
        .contains("-0.2 to 0.3 s", "Covariance");
    assertThat(Outcome.succeed("open", "--input", demo.resolve("rhythm")).out())
        .contains("6000 sources", "dB");
  }

  @Test
  void theRhythmsPartFindsTheFallAndTheLinkThatItSimulates(@TempDir Path own) throws IOException {
    Outcome.succeed("demo", "--part", "rhythms", "--output", own);
    Manifest fall = Manifest.read(own.resolve("rhythms/time-frequency"));
    assertThat(fall.number("peak_value")).isCloseTo(20 * Math.log10(0.4), within(1.5));
    assertThat(fall.number("peak_time_s")).isBetween(0.4, 1.6);
    assertThat(Vec3.of(fall.numbers("peak_position_mm"), 0).distance(new Vec3(-38, -22, 60)))
        .isLessThan(20);
    assertThat(Manifest.read(own.resolve("rhythms/connectivity")).figureTexts("strongest"))
        .containsExactly("Precentral_L", "Precentral_R");
  }
}
