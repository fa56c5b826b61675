package sulcus.inverse.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

class CorticalSmoothingTest {
  private static final Mesh BALL = new Sphere(Frame.MRI, Vec3.ZERO, 20).mesh(3);

  /** The first row of W. */
  private static double[] weights(SourceSpace sources, double fwhmMm) {
    return CorticalSmoothing.of(sources, 1, fwhmMm, Monitor.SILENT)
        .transposedTimes(Matrix.of(sources.size(), 1, (s, c) -> s == 0 ? 1 : 0))
        .data();
  }

  @ParameterizedTest
  @CsvSource({"VERTICES", "TRIANGLES"})
  void theWeightIsAGaussianOfTheArcAndHalvesAtHalfTheWidth(SourceSpace.Placement placement) {
    SourceSpace sources = SourceSpace.on(BALL, placement);
    double[] weights = weights(sources, 10);

    assertThat(Arrays.stream(weights).sum()).isCloseTo(1, within(1e-12));
    for (int s = 0; s < weights.length; s++) {
      double arc = 20 * sources.positions().get(s).angle(sources.positions().get(0));
      assertThat(weights[s] / weights[0])
          .isCloseTo(Math.pow(0.5, Math.pow(arc / 5, 2)), within(0.02));
    }
  }

  @Test
  void nothingCrossesToASheetThatFacesItAMillimetreAway() {
    Mesh both = BALL.joined(new Sphere(Frame.MRI, Vec3.ZERO, 21).mesh(3).reversed());
    SourceSpace meshed = SourceSpace.on(both, SourceSpace.Placement.VERTICES);
    for (SourceSpace sources :
        List.of(meshed, SourceSpace.of(meshed.positions(), meshed.normals()))) {
      double[] weights = weights(sources, 6);
      assertThat(weights[0]).isLessThan(0.5);
      assertThat(Arrays.copyOfRange(weights, weights.length / 2, weights.length)).containsOnly(0);
    }
  }
}
