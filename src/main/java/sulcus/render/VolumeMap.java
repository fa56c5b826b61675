package sulcus.render;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import net.imglib2.FinalInterval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.position.FunctionRandomAccessible;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;

/**
 * Sources laid on a grid of voxels. A voxel shows the nearest of the sources that lie in it, or
 * else the nearest within reach of its centre, so that no value is a blend.
 */
public final class VolumeMap {
  /**
   * The reach is the sources' usual distance from each other, but no less than the cortex is thick.
   */
  private static final double LEAST_REACH_MM = 3;

  private static final double MOST_REACH_MM = 10;
  private static final double SPACING_MM = 2;
  private static final int SAMPLED = 200;

  private final Grid grid;
  private final int count;
  private final int[][] slices;

  /** The grid's world must be the sources' frame. */
  public VolumeMap(SourceSpace sources, Grid grid) {
    this.grid = grid;
    count = sources.size();
    Transform toVoxel = grid.toWorld().inverse();
    List<Vec3> places = toVoxel.apply(sources.positions()).list();
    double reachMm = reachMm(sources.positions());
    // A ball's half widths in voxels, also on a sheared grid.
    Matrix linear = toVoxel.linear();
    Vec3 half =
        Vec3.of(
            IntStream.range(0, 3)
                .mapToDouble(axis -> Math.max(0.5, reachMm * Vec3.of(linear.row(axis), 0).norm()))
                .toArray(),
            0);
    int[] empty = new int[grid.nx() * grid.ny()];
    Arrays.fill(empty, -1);
    slices = new int[grid.nz()][];
    Parallel.loop(
        grid.nz(),
        z -> {
          int[] near =
              IntStream.range(0, count)
                  .filter(s -> Math.abs(places.get(s).z() - z) <= half.z())
                  .toArray();
          slices[z] =
              near.length == 0 ? empty : fill(empty.clone(), z, near, places, half, reachMm);
        });
  }

  /** A grid of 2 mm voxels that holds the sources, for a head without an MRI. */
  public static Grid gridAround(SourceSpace sources) {
    double[] low = new double[3];
    double[] high = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      int along = axis;
      DoubleSummaryStatistics span =
          sources.positions().list().stream().mapToDouble(p -> p.get(along)).summaryStatistics();
      low[axis] = SPACING_MM * Math.floor((span.getMin() - MOST_REACH_MM) / SPACING_MM);
      high[axis] = span.getMax() + MOST_REACH_MM;
    }
    Grid box = Grid.covering(Vec3.of(low, 0), Vec3.of(high, 0), SPACING_MM);
    return new Grid(
        box.nx(),
        box.ny(),
        box.nz(),
        box.toWorld().then(Transform.identity(Frame.MRI, sources.positions().frame())));
  }

  private static double reachMm(Points points) {
    double[] gaps =
        IntStream.iterate(0, s -> s < points.size(), s -> s + points.size() / SAMPLED + 1)
            .mapToDouble(
                s ->
                    points.list().stream()
                        .mapToDouble(points.get(s)::distance)
                        .filter(mm -> mm > 0)
                        .min()
                        .orElse(0))
            .toArray();
    return Math.max(LEAST_REACH_MM, Math.min(MOST_REACH_MM, Statistics.quantile(gaps, 0.75)));
  }

  private int[] fill(int[] slice, int z, int[] near, List<Vec3> places, Vec3 half, double reachMm) {
    double[] costs = new double[slice.length];
    for (int source : near) {
      Vec3 at = places.get(source);
      long right = Math.min(grid.nx() - 1, (long) Math.floor(at.x() + half.x()));
      long last = Math.min(grid.ny() - 1, (long) Math.floor(at.y() + half.y()));
      for (int y = (int) Math.max(0, Math.ceil(at.y() - half.y())); y <= last; y++) {
        for (int x = (int) Math.max(0, Math.ceil(at.x() - half.x())); x <= right; x++) {
          double mm = grid.toWorld().turn(new Vec3(x - at.x(), y - at.y(), z - at.z())).norm();
          boolean inside =
              x == Math.round(at.x()) && y == Math.round(at.y()) && z == Math.round(at.z());
          // A negative cost puts the voxel's own sources before all others.
          double cost = inside ? -1 / (1 + mm) : mm;
          int pixel = y * grid.nx() + x;
          if (cost <= reachMm && (slice[pixel] < 0 || cost < costs[pixel])) {
            slice[pixel] = source;
            costs[pixel] = cost;
          }
        }
      }
    }
    return slice;
  }

  /** The row of the source that each voxel shows, or -1, in the grid's order. */
  public int[] sources() {
    return Arrays.stream(slices).flatMapToInt(Arrays::stream).toArray();
  }

  /** The row of the source that a voxel shows, or -1. */
  public int source(int x, int y, int z) {
    return slices[z][y * grid.nx() + x];
  }

  /**
   * X × y × z × time, in the estimate's unit, computed as it is read; {@code outside} fills the
   * voxels without a source.
   */
  public RandomAccessibleInterval<FloatType> image(SourceEstimate estimate, float outside) {
    if (estimate.sources().size() != count) {
      throw new IllegalArgumentException("The estimate is of other sources");
    }
    return Views.interval(
        new FunctionRandomAccessible<>(
            4,
            (at, voxel) -> {
              int source = source(at.getIntPosition(0), at.getIntPosition(1), at.getIntPosition(2));
              voxel.setReal(
                  source < 0 ? outside : estimate.values().get(source, at.getIntPosition(3)));
            },
            FloatType::new),
        new FinalInterval(grid.nx(), grid.ny(), grid.nz(), estimate.times().length));
  }
}
