package sulcus.inverse.patch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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
  void theSearchByHalvesEqualsTryingEverySubsetInTurn() {
    Random random = new Random(3);
    for (int size = 1; size <= 11; size++) {
      Matrix fields = Matrix.of(8, size, (i, j) -> 1 + 0.3 * random.nextGaussian());
      Matrix base = Matrix.of(8, 1, (i, j) -> random.nextGaussian());
      Matrix map = Matrix.of(1, 8, (i, j) -> random.nextGaussian());
      int[] best =
          IntStream.range(1, 1 << size)
              .mapToObj(code -> BitSet.valueOf(new long[] {code}).stream().toArray())
              .min(Comparator.comparingDouble(subset -> residual(base, fields, subset, map)))
              .orElseThrow();
      assertThat(new SubsetSearch(base, fields, map).best()).containsExactly(best);
    }
  }

  /** Borders of 24 are beyond what is searched exhaustively in use. */
  @ParameterizedTest
  @ValueSource(ints = {18, 24})
  void theTabuSearchNearlyAlwaysFindsTheOptimumOnBordersInTheSulcus(int size) {
    PatchScene scene = PatchFitTest.SCENE;
    SplittableRandom random = new SplittableRandom(2);
    Matrix gain = scene.leadField().gain();
    int same = 0;
    for (int trial = 0; trial < 40; trial++) {
      double[] density = scene.randomPatch(size == 18 ? 40 : 80, random);
      BitSet patch = new BitSet();
      IntStream.range(0, density.length).filter(t -> density[t] > 0).forEach(patch::set);
      Matrix base = gain.times(Matrix.wrap(density.length, 1, density));
      Matrix fields =
          gain.selectColumns(Arrays.stream(scene.sheet().border(patch)).limit(size).toArray());
      Matrix map =
          Matrix.of(
              1,
              60,
              (i, c) ->
                  base.get(c, 0)
                      + 0.4 * Arrays.stream(fields.row(c)).sum()
                      + 0.02 * base.norm() / 8 * random.nextGaussian());
      double exact = residual(base, fields, new SubsetSearch(base, fields, map).exhaustive(), map);
      double found = residual(base, fields, new SubsetSearch(base, fields, map).tabu(), map);
      assertThat(found).isBetween(exact * (1 - 1e-6), exact * 1.15);
      same += found < exact * (1 + 1e-6) ? 1 : 0;
    }
    System.out.println(size + " triangles: optimal in " + same + " of 40");
    assertThat(same).isGreaterThanOrEqualTo(36);
  }
}
