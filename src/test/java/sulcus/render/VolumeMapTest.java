package sulcus.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;

/** Sources on voxels, against a search through all of them. */
class VolumeMapTest {
  private static SourceSpace scattered(int count) {
    Random random = new Random(1);
    List<Vec3> places =
        Stream.generate(
                () ->
                    new Vec3(
                        random.nextDouble(-12, 12),
                        random.nextDouble(-12, 12),
                        random.nextDouble(-4, 4)))
            .limit(count)
            .toList();
    return SourceSpace.of(new Points(Frame.MRI, places), Collections.nCopies(count, Vec3.Z));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 2, 9})
  void aVoxelShowsItsOwnSourceOrElseTheNearestWithinReach(double mm) {
    // So many sources lie closer together than the least reach of 3 mm.
    SourceSpace sources = scattered(400);
    int n = (int) (44 / mm);
    Transform mirroredAndSheared =
        new Transform(
            Frame.VOXEL,
            Frame.MRI,
            new Vec3(-mm, 0, 0),
            new Vec3(0, 0.2 * mm, mm),
            new Vec3(0.1 * mm, 1.3 * mm, 0),
            new Vec3(17, -28, -17));
    Grid grid = new Grid(n, n, n, mirroredAndSheared);
    VolumeMap map = new VolumeMap(sources, grid);
    int[] homes =
        mirroredAndSheared.inverse().apply(sources.positions()).list().stream()
            .mapToInt(
                at ->
                    grid.index(
                        (int) Math.round(at.x()),
                        (int) Math.round(at.y()),
                        (int) Math.round(at.z())))
            .toArray();
    for (int voxel = 0; voxel < grid.size(); voxel += mm == 1 ? 7 : 1) {
      int here = voxel;
      Vec3 centre = grid.position(voxel);
      Comparator<Integer> nearest =
          Comparator.comparingDouble(s -> sources.positions().get(s).distance(centre));
      int expected =
          IntStream.range(0, homes.length)
              .filter(s -> homes[s] == here)
              .boxed()
              .min(nearest)
              .or(
                  () ->
                      IntStream.range(0, homes.length)
                          .filter(s -> sources.positions().get(s).distance(centre) <= 3)
                          .boxed()
                          .min(nearest))
              .orElse(-1);
      assertThat(map.source(voxel % n, voxel / n % n, voxel / n / n)).isEqualTo(expected);
    }
  }

  @Test
  void theImageHoldsEachSourcesCourseAtItsPlace() {
    SourceSpace sources =
        SourceSpace.of(
            new Points(Frame.HEAD, List.of(new Vec3(-40, 10, 60), new Vec3(40, -20, 30))),
            List.of(Vec3.Z, Vec3.Z));
    Grid grid = VolumeMap.gridAround(sources);
    RandomAccessibleInterval<FloatType> image =
        new VolumeMap(sources, grid)
            .image(
                new SourceEstimate(
                    sources,
                    new double[] {0, 1},
                    Matrix.wrap(2, 2, 1, 2, 3, 4),
                    "Current",
                    "A·m",
                    ""),
                -7);
    Vec3 left = grid.toWorld().inverse().apply(sources.positions()).get(0);
    assertThat(
            image.getAt(Math.round(left.x()), Math.round(left.y()), Math.round(left.z()), 1).get())
        .isEqualTo(2);
    assertThat(image.getAt(0, 0, 0, 0).get()).isEqualTo(-7);
  }
}
