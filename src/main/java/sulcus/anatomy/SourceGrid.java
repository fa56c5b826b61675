package sulcus.anatomy;

import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * Sources that lie on a regular grid, which may be turned and lack points.
 *
 * @param grid the least box of voxels that holds them, each at a voxel's centre
 * @param rows the source at each voxel, or -1
 */
public record SourceGrid(Grid grid, int[] rows) {
  /** A grid that is emptier than this is no volume. */
  private static final int MOST_VOXELS_PER_SOURCE = 50;

  /** Empty unless the points are such a grid in three dimensions. */
  public static Optional<SourceGrid> of(Points points) {
    Vec3 origin = points.get(points.nearest(points.centroid()));
    List<Vec3> steps = Adjacency.steps(points);
    Optional<List<List<Long>>> found =
        steps.size() == 3 ? Adjacency.cells(points, origin, steps) : Optional.empty();
    return found.flatMap(
        cells -> {
          List<LongSummaryStatistics> spans =
              IntStream.range(0, 3)
                  .mapToObj(
                      axis -> cells.stream().mapToLong(cell -> cell.get(axis)).summaryStatistics())
                  .toList();
          int[] counts =
              spans.stream().mapToInt(span -> (int) (span.getMax() - span.getMin() + 1)).toArray();
          if ((double) counts[0] * counts[1] * counts[2]
              > (double) MOST_VOXELS_PER_SOURCE * points.size()) {
            return Optional.empty();
          }
          Vec3 first =
              IntStream.range(0, 3)
                  .mapToObj(axis -> steps.get(axis).times((double) spans.get(axis).getMin()))
                  .reduce(origin, Vec3::plus);
          Grid grid =
              new Grid(
                      counts[0],
                      counts[1],
                      counts[2],
                      new Transform(
                          Frame.VOXEL,
                          points.frame(),
                          steps.get(0),
                          steps.get(1),
                          steps.get(2),
                          first))
                  .canonical();
          Transform toVoxel = grid.toWorld().inverse();
          int[] rows = new int[grid.size()];
          Arrays.fill(rows, -1);
          for (int s = 0; s < points.size(); s++) {
            Vec3 at = toVoxel.apply(points.get(s));
            rows[
                    grid.index(
                        (int) Math.round(at.x()),
                        (int) Math.round(at.y()),
                        (int) Math.round(at.z()))] =
                s;
          }
          return Optional.of(new SourceGrid(grid, rows));
        });
  }
}
