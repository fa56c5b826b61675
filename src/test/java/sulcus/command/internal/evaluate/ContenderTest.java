package sulcus.command.internal.evaluate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import sulcus.Sulcus;
import sulcus.analysis.Forward;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;

class ContenderTest {
  @Test
  void everyMethodFindsAPatchOnTheSideOfTheHead() {
    Stage stage = Stage.eeg("EEG", Sulcus.templateHead(), 2, 1, Monitor.SILENT);
    SplittableRandom random = new SplittableRandom(1);
    Stage.Scene scene =
        stage.scene(List.of(stage.truth().cortex().at(new Vec3(-50, -25, 55), 8)), 0.2, random);
    Forward triangles = stage.head().onTriangles().leadField(stage.sensors());
    // The limit of the sweep of defaults.
    assertThat(Contender.values())
        .allSatisfy(
            method ->
                assertThat(method.score(stage, triangles, scene, random).errorMm())
                    .as(method.name())
                    .isLessThan(25));
  }

  @Test
  void theDefaultMinimumNormFindsPatchesInMeg() {
    Stage stage = Stage.meg(Sulcus.templateHead(), 1, Monitor.SILENT);
    SplittableRandom random = new SplittableRandom(1);
    assertThat(stage.truth().cortex().scattered(stage.truth().visible(), 5, 8, random))
        .allSatisfy(
            patch ->
                assertThat(
                        Contender.WEIGHTED
                            .score(
                                stage,
                                stage.field(),
                                stage.scene(List.of(patch), 0.2, random),
                                random)
                            .errorMm())
                    .isLessThan(25));
  }
}
