package sulcus.inverse.patch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.linalg.Matrix;
import sulcus.simulate.PatchScene;

class SubsetSearchTest {
  private static double residual(Matrix base, Matrix fields, int[] subset, Matrix map) {
    Matrix field =
        base.plus(fields.selectColumns(subset).times(Matrix.of(subset.length, 1, (i, j) -> 1)));
    return 1 - Math.pow(map.times(field).get(0, 0) / field.norm() / map.norm(), 2);
  }

  @Test
  void theExhaustiveSearchFindsThePlantedSubset() {
    Random random = new Random(1);
    Matrix fields = Matrix.of(20, 10, (i, j) -> random.nextGaussian());
    Matrix base = Matrix.of(20, 1, (i, j) -> random.nextGaussian());
    Matrix map =
        Matrix.of(
            1,
            20,
            (i, c) ->
                -3 * (base.get(c, 0) + fields.get(c, 0) + fields.get(c, 4) + fields.get(c, 9)));
    assertThat(new SubsetSearch(base, fields, map).best()).containsExactly(0, 4, 9);
  }

  @Test
  void theTabuSearchFitsAsWellAsTheExhaustiveOneWithinTheNoise() {
    PatchScene scene = PatchFitTest.SCENE;
    SplittableRandom random = new SplittableRandom(2);
    Matrix gain = scene.leadField().gain();

    for (int trial = 0; trial < 40; trial++) {
      double[] density = scene.randomPatch(40, random);
      BitSet patch = new BitSet();
      IntStream.range(0, density.length).filter(t -> density[t] > 0).forEach(patch::set);
      Matrix base = gain.times(Matrix.wrap(density.length, 1, density));
      Matrix fields =
          gain.selectColumns(Arrays.stream(scene.sheet().border(patch)).limit(18).toArray());
      double noise = 0.02 * base.norm() / 8;
      Matrix map =
          Matrix.of(
              1,
              60,
              (i, c) ->
                  base.get(c, 0)
                      + 0.4 * Arrays.stream(fields.row(c)).sum()
                      + noise * random.nextGaussian());
      double exact = residual(base, fields, new SubsetSearch(base, fields, map).exhaustive(), map);
      double found = residual(base, fields, new SubsetSearch(base, fields, map).tabu(), map);
      // Fits that differ by less than 1 in χ² lie within one standard error of each other.
      double chiSquare = (found - exact) * Math.pow(map.norm() / noise, 2);
      assertThat(chiSquare).isBetween(-1e-6, 1.0);
    }
  }
}
