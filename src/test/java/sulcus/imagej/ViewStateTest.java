package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.command.ResultScene;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;
import sulcus.imagej.internal.viewer.MapFilter;
import sulcus.imagej.internal.viewer.ViewState;
import sulcus.inverse.SourceEstimate;
import sulcus.io.npy.Npy;
import sulcus.io.result.Manifest;
import sulcus.linalg.Matrix;
import sulcus.render.ColourTable;
import sulcus.render.Colouring;
import sulcus.render.CortexPage;
import sulcus.render.Pose;
import sulcus.render.Scene;
import sulcus.render.Side;
import sulcus.render.Sight;
import sulcus.render.Vantage;
import sulcus.signal.TimeSpan;
import sulcus.testing.Blobs;
import sulcus.testing.Studies;

/** What the cortex viewer shows, and the options of {@code view} that draw it again. */
class ViewStateTest {
  private static final ResultScene PRIOR = ResultScene.read(Studies.motorPrior(), Monitor.SILENT);
  private static final Scene HAND = Blobs.scene(Blobs.at(Blobs.LEFT_HAND, 4));
  private static final MapFilter MEAN =
      new MapFilter(OptionalDouble.empty(), Optional.of(new TimeSpan(0, 0.02)));

  private static ResultScene result(Path folder, Scene scene) {
    return new ResultScene(folder, PRIOR.manifest(), scene, List.of());
  }

  private static ViewState state(Scene scene, Sight sight, MapFilter filter) {
    ResultScene result = result(Path.of("hand"), HAND);
    return new ViewState(
        new CortexPage(List.of(filter.apply(result, scene, note -> {})), sight, 0, 600, 400),
        List.of(result),
        List.of(scene),
        filter,
        "aal");
  }

  @Test
  void theOptionsHoldTheViewTheTimeAndTheColours() {
    Sight usual = Sight.of(HAND, Side.LEFT_MEDIAL);
    ViewState state =
        state(
            HAND,
            usual
                .with(usual.pose(), 0.01)
                .with(new Colouring(ColourTable.named("fire"), true, 2e-10)),
            MapFilter.NONE);
    Map<String, String> options = state.options(false, state.view(), true);
    assertThat(options)
        .containsOnlyKeys(
            "estimate", "time", "views", "atlas", "colours", "absolute", "limit", "above")
        .containsEntry("time", "0.01")
        .containsEntry("views", "left-medial")
        .containsEntry("colours", "fire");
    assertThat(Double.parseDouble(options.get("above"))).isEqualTo(2e-10);
    // The viewer's scale ends at the peak of all times, and the command's own would not.
    assertThat(Double.parseDouble(options.get("limit")))
        .isCloseTo(HAND.map().peak().value(), within(1e-13));
    assertThat(state.options(false, "top", false)).doesNotContainKey("time");
  }

  @Test
  void aTurnedHeadIsDrawnFromTheSameSide() {
    for (Side side : List.of(Side.TOP, Side.BOTTOM, Side.LEFT, Side.RIGHT_MEDIAL)) {
      Sight usual = Sight.of(HAND, side);
      Pose pose = usual.pose().orbited(0.7, 0.4).orbited(-1.9, -0.2);
      Vantage drawn = Vantage.parse(state(HAND, usual.with(pose, 0), MapFilter.NONE).view());
      assertThat(drawn.right().distance(pose.right()) + drawn.up().distance(pose.up()))
          .isLessThan(0.03);
      assertThat(drawn.showsLeft()).isEqualTo(side.shows(true));
    }
  }

  @Test
  void aMeanIsDrawnInTheInstantsStead() {
    ViewState state = state(HAND, Sight.of(HAND), MEAN);
    // The blob rises in quarters, so its first three samples have half its peak.
    assertThat(state.page().limit(0)).isCloseTo(HAND.map().peak().value() / 2, within(1e-15));
    assertThat(state.options(false, "top", true))
        .containsEntry("average", "0,0.02")
        .doesNotContainKey("time");
    assertThat(state.options(false, "top", false)).doesNotContainKeys("average", "limit");
  }

  @Test
  void aTestLeavesOnlyWhatItFinds(@TempDir Path folder) throws IOException {
    SourceEstimate map = HAND.map().estimate();
    Files.copy(PRIOR.folder().resolve(Manifest.FILE), folder.resolve(Manifest.FILE));
    Npy.write(
        folder.resolve("p.npy"), Matrix.of(map.sources().size(), 4, (s, t) -> t == 1 ? 0.01 : 0.2));
    List<String> notes = new ArrayList<>();
    DoubleFunction<Scene> at =
        p ->
            new MapFilter(OptionalDouble.of(p), Optional.empty())
                .apply(result(folder, HAND), HAND, notes::add);
    assertThat(at.apply(0.05).peakTime()).isEqualTo(0.01);
    assertThat(notes).isEmpty();
    assertThat(at.apply(0.001).map().peak().value()).isZero();
    assertThat(notes).singleElement().asString().startsWith("No source");
  }

  @Test
  void aMapThatItsFolderDoesNotHoldIsRefused() {
    Scene tuned = HAND.with(Scene.Activity.of(Blobs.at(new Vec3(40, -24, 60), 4)), "λ = 1");
    assertThatThrownBy(
            () -> state(tuned, Sight.of(HAND), MapFilter.NONE).options(false, "top", true))
        .hasMessageContaining("Save Estimate");
  }

  @Test
  void slicesCrossAtThePickedPlace() {
    Scene scene = PRIOR.scene();
    Sight usual = Sight.of(scene);
    Sight sliced =
        new Sight(
            usual.pose(), usual.time(), Set.of(Sight.Part.SLICES), usual.colours(), usual.picked());
    ViewState state =
        new ViewState(
            new CortexPage(List.of(scene), sliced, 0, 900, 400),
            List.of(PRIOR),
            List.of(scene),
            MapFilter.NONE,
            "");
    assertThat(state.view()).isEqualTo("slices");
    assertThat(
            Vec3.of(
                    Arrays.stream(state.options(false, "slices", true).get("at").split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray(),
                    0)
                .distance(scene.peakPlace()))
        .isLessThan(0.1);
  }
}
