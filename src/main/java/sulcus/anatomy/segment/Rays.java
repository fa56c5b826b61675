package sulcus.anatomy.segment;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sulcus.anatomy.internal.fold.FlatMesh;
import sulcus.anatomy.internal.fold.SphereLookup;
import sulcus.core.Parallel;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;

/**
 * Rays from the middle of the cranium through the vault, which are read at heights above a first
 * guess of the inner skull.
 */
final class Rays {
  static final int LEVELS = 72;
  static final double STEP_MM = 0.5;
  private static final double LOWEST_MM = -4;

  /** Under more tissue than this lies the base of the skull, which a scan does not resolve. */
  private static final double THICKEST_COVER_MM = 30;

  /** What it costs a ray to lie a millimetre from its neighbours, where a sharp edge gains 1. */
  private static final double STIFFNESS = 0.03;

  /** What it costs to put a border on a ray at a level. */
  @FunctionalInterface
  interface Cost {
    double of(int ray, int level);
  }

  private final FlatMesh ways = FlatMesh.of(new Sphere(Frame.MRI, Vec3.ZERO, 1).mesh(5));
  private final SphereLookup lookup = new SphereLookup(ways);
  private final Vec3 centre;
  private final float[] radii = new float[ways.size() * LEVELS];
  private final double[] skin = new double[ways.size()];

  /** Both fields are distances that are negative inside. */
  Rays(Field inner, Field scalp) {
    Grid grid = inner.grid();
    centre =
        new Points(Frame.MRI, inner.atMost(0).voxels().mapToObj(grid::position).toList())
            .centroid();
    ToDoubleFunction<Vec3> above = inner.volume().sampler();
    ToDoubleFunction<Vec3> outside = scalp.volume().sampler();
    Parallel.ranges(
        size(),
        256,
        (from, to) -> {
          for (int ray = from; ray < to; ray++) {
            int level = 0;
            for (double r = 10; level < LEVELS; r += STEP_MM / 2) {
              double mm =
                  r > 160
                      ? Double.POSITIVE_INFINITY
                      : above.applyAsDouble(centre.plus(way(ray).times(r)));
              for (; level < LEVELS && height(level) <= mm; level++) {
                radii[ray * LEVELS + level] = (float) r;
              }
            }
            int air = 0;
            while (air < LEVELS && outside.applyAsDouble(place(ray, air)) < 0) {
              air++;
            }
            skin[ray] = height(air);
          }
        });
  }

  int size() {
    return ways.size();
  }

  Vec3 way(int ray) {
    return ways.at(ray);
  }

  static double height(int level) {
    return LOWEST_MM + STEP_MM * level;
  }

  static int level(double height) {
    return (int) Math.round((height - LOWEST_MM) / STEP_MM);
  }

  private Vec3 place(int ray, int level) {
    return centre.plus(way(ray).times(radii[ray * LEVELS + level]));
  }

  /** How far a level lies under the skin. */
  double depth(int ray, int level) {
    return skin[ray] - height(level);
  }

  /**
   * Whether a ray meets the vault, which ends above the eyes and reaches further down at the back.
   */
  boolean inVault(int ray) {
    return skin[ray] < THICKEST_COVER_MM && way(ray).z() > 0.25 * way(ray).y() - 0.4;
  }

  /** The rays of the upper half, over which figures are given. */
  IntStream upper() {
    return IntStream.range(0, size()).filter(ray -> way(ray).z() > 0);
  }

  /** An image at each level of each ray. */
  float[][] read(ToDoubleFunction<Vec3> image) {
    float[][] profiles = new float[size()][LEVELS];
    Parallel.ranges(
        size(),
        256,
        (from, to) -> {
          for (int k = from * LEVELS; k < to * LEVELS; k++) {
            profiles[k / LEVELS][k % LEVELS] =
                (float) image.applyAsDouble(place(k / LEVELS, k % LEVELS));
          }
        });
    return profiles;
  }

  /**
   * The height of a border that is cheap and smooth. It is first sought over a centimetre at once,
   * and then more finely.
   */
  double[] trace(Cost cost, int smoothing) {
    double[] costs =
        ways.smoothed(
            Parallel.values(
                radii.length, k -> inVault(k / LEVELS) ? cost.of(k / LEVELS, k % LEVELS) : 0),
            2);
    double[] heights = cheapest(ways.smoothed(costs, 10), skin, 0);
    for (int pass = 0; pass < 6; pass++) {
      heights = cheapest(costs, evened(heights, 6), STIFFNESS);
    }
    return evened(heights, smoothing);
  }

  private double[] cheapest(double[] costs, double[] around, double stiffness) {
    return Parallel.values(
        size(),
        ray -> {
          int best = 0;
          double least = Double.POSITIVE_INFINITY;
          for (int level = 0; level < LEVELS; level++) {
            double off = height(level) - around[ray];
            // A real step, as at the edge of a muscle, costs no more than one of 3 mm.
            double cost = costs[ray * LEVELS + level] + stiffness * Math.min(9, off * off);
            if (cost < least) {
              least = cost;
              best = level;
            }
          }
          return height(best);
        });
  }

  /** Smoothed within the vault, and carried on a little beyond it. */
  private double[] evened(double[] heights, int passes) {
    double[] weights = vault(passes);
    double[] sums =
        ways.smoothed(Parallel.values(size(), ray -> inVault(ray) ? heights[ray] : 0), passes);
    return Parallel.values(size(), ray -> sums[ray] / (weights[ray] + 1e-9));
  }

  private double[] vault(int passes) {
    return ways.smoothed(Parallel.values(size(), ray -> inVault(ray) ? 1 : 0), passes);
  }

  /**
   * The distance to a border that has these heights in the vault, and fades into a guess at the
   * vault's rim.
   */
  Field border(Field inner, double[] heights, Field guess) {
    double[] trust = Arrays.stream(vault(16)).map(share -> Math.max(0, 2 * share - 1)).toArray();
    Grid grid = inner.grid();
    return Field.of(
        grid,
        i -> {
          if (inner.at(i) < 3 * LOWEST_MM || inner.at(i) > THICKEST_COVER_MM) {
            return guess.at(i);
          }
          Vec3 way = grid.position(i).minus(centre);
          double share = lookup.at(trust, way);
          return share * (inner.at(i) - lookup.at(heights, way)) + (1 - share) * guess.at(i);
        });
  }
}
