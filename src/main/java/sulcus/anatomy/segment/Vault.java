package sulcus.anatomy.segment;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.Statistics;
import sulcus.geometry.Vec3;

/**
 * The two sides of the skull's vault, as heights along rays. In a T1 the bone is two dark tables
 * with marrow of any brightness between them; outside lie muscle, fat and skin, and inside dura and
 * CSF.
 */
record Vault(double[] inner, double[] outer, Skull figures) {
  static final double THINNEST_MM = 2;

  /**
   * A scalp that is brighter than this share of white matter shows its fat. Otherwise the fat is
   * suppressed, and the marrow with it.
   */
  private static final double FAT = 0.8;

  /** Muscle is about this bright, and dura a little less. */
  private static final double MUSCLE = 0.7;

  private static final double DURA = 0.6;

  /** Below this share of what lies on the bone, tissue counts as dark. */
  private static final double DARK = 0.65;

  /** What rules a level out, where a sharp edge gains 1. */
  private static final double FORBIDDEN = 2;

  /** The least rise at the outer side, and fall at the inner, that count as seen. */
  private static final double LEAST_RISE = 0.15;

  private static final double LEAST_FALL = 0.05;

  /** White matter is 1 in the T1, and grey matter in the T2. */
  static Vault find(Rays rays, ToDoubleFunction<Vec3> t1, @Nullable ToDoubleFunction<Vec3> t2) {
    float[][] profiles = rays.read(t1);
    double scalp =
        Statistics.median(
            rays.upper()
                .mapToDouble(
                    ray ->
                        IntStream.range(0, Rays.LEVELS)
                            .filter(level -> Math.abs(rays.depth(ray, level) - 3.5) < 3.5)
                            .mapToDouble(level -> profiles[ray][level])
                            .max()
                            .orElse(0))
                .toArray());
    float[][] cover = capped(profiles, ray -> coverOf(rays.way(ray), scalp));
    double[][] costs =
        IntStream.range(0, rays.size())
            .mapToObj(ray -> outerCosts(rays, ray, cover[ray], scalp > FAT))
            .toArray(double[][]::new);
    double[] outer = rays.trace((ray, level) -> costs[ray][level], 3);
    float[][] lining = t2 == null ? capped(profiles, ray -> DURA) : capped(rays.read(t2), ray -> 1);
    double[] inner =
        rays.trace(
            (ray, level) -> {
              double height = Rays.height(level);
              double thickness = outer[ray] - height;
              return -fall(lining[ray], level)
                  + (height < -1 || thickness < THINNEST_MM ? FORBIDDEN : 0)
                  + (t2 == null
                      ? fromT1(lining[ray], level, thickness)
                      : 0.5 * darkness(lining[ray], level));
            },
            t2 == null ? 24 : 8);
    Arrays.setAll(outer, ray -> Math.max(outer[ray], inner[ray] + THINNEST_MM));
    double guessed =
        rays.upper()
            .mapToDouble(
                ray ->
                    rays.inVault(ray)
                            && rise(cover[ray], Rays.level(outer[ray])) > LEAST_RISE
                            && IntStream.rangeClosed(-2, 2)
                                .anyMatch(
                                    k -> fall(lining[ray], Rays.level(inner[ray]) + k) > LEAST_FALL)
                        ? 0
                        : 1)
            .average()
            .orElseThrow();
    return new Vault(
        inner,
        outer,
        new Skull(
            Statistics.median(rays.upper().mapToDouble(ray -> outer[ray] - inner[ray]).toArray()),
            guessed));
  }

  /**
   * How bright the tissue on the bone is: muscle at the temples and below, and fat on the crown,
   * where marrow may be as bright as muscle.
   */
  private static double coverOf(Vec3 way, double scalp) {
    double muscle = Math.min(MUSCLE, 0.9 * scalp);
    double crown = Math.max(0, Math.min(1, (way.z() - 0.75 * way.x() * way.x() + 0.15) / 0.3));
    return Math.max(0.05, muscle + crown * Math.max(0, 0.6 * scalp - muscle));
  }

  /** Each profile as a share of a brightness, which it does not exceed. */
  private static float[][] capped(float[][] profiles, IntToDoubleFunction brightness) {
    float[][] shares = new float[profiles.length][Rays.LEVELS];
    for (int ray = 0; ray < shares.length; ray++) {
      double full = brightness.applyAsDouble(ray);
      for (int level = 0; level < Rays.LEVELS; level++) {
        shares[ray][level] = (float) Math.min(1, profiles[ray][level] / full);
      }
    }
    return shares;
  }

  /**
   * The outer side is a rise with nothing dark beyond it. Bright tissue within it costs little
   * where it may be marrow.
   */
  private static double[] outerCosts(Rays rays, int ray, float[] shares, boolean fat) {
    double[] costs = new double[Rays.LEVELS];
    double beyond = 0;
    for (int level = Rays.LEVELS - 1; level >= 0; level--) {
      beyond +=
          rays.depth(ray, level) > (fat ? 4 : 8)
              ? Rays.STEP_MM * Math.max(0, DARK - shares[level])
              : 0;
      costs[level] = 0.6 * beyond;
    }
    double within = 0;
    for (int level = 0; level < Rays.LEVELS; level++) {
      double height = Rays.height(level);
      within += height > 1 ? Rays.STEP_MM * Math.max(0, shares[level] - DARK) : 0;
      costs[level] +=
          (fat ? 0.08 : 0.5) * within
              - rise(shares, level)
              + 0.03 * Math.max(0, height - 9)
              + (height < 0.5 || height > 16 || rays.depth(ray, level) < (fat ? 3.5 : 4.5)
                  ? FORBIDDEN
                  : 0);
    }
    return costs;
  }

  /**
   * CSF is nearly as dark as bone in a T1, so the fall beyond the dura is weighed against what is
   * usual.
   */
  private static double fromT1(float[] shares, int level, double thickness) {
    double height = Rays.height(level);
    return 0.3 * pair(shares, level + 2)
        + 0.08 * Math.abs(height + 0.5)
        + 0.08 * Math.max(0, 4 - thickness)
        + 0.06 * Math.max(0, thickness - 8)
        + (height > 5 ? FORBIDDEN : 0);
  }

  /** How many millimetres are dark up to a level. In a T2 nothing within the bone is. */
  private static double darkness(float[] shares, int level) {
    return Rays.STEP_MM
        * IntStream.range(0, level).mapToDouble(k -> Math.max(0, DARK - shares[k])).sum();
  }

  private static double rise(float[] shares, int level) {
    return pair(shares, level + 2) - pair(shares, level - 3);
  }

  private static double fall(float[] shares, int level) {
    return pair(shares, level - 2) - pair(shares, level + 1);
  }

  /** The mean of a level and the next. */
  private static double pair(float[] shares, int level) {
    int first = Math.max(0, Math.min(shares.length - 2, level));
    return (shares[first] + shares[first + 1]) / 2.0;
  }
}
