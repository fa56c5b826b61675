package sulcus.fmri;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Grid;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * The cortex's thickness at each source, as a stretch of its normal along which images are
 * averaged.
 *
 * <p>Two rules keep the banks of a sulcus apart, and the two sides of a gyrus. A stretch ends
 * halfway to the next sheet of cortex. And a voxel whose centre is nearer to a sheet that faces the
 * other way is left out of the interpolation.
 */
public final class Ribbon {
  private static final int SAMPLES = 7;

  /** A ray starts this far from its source, so as to miss the source's own triangles. */
  private static final double CLEARANCE_MM = 0.05;

  /** Sheets whose normals have a lower cosine face each other. */
  private static final double OPPOSED = -0.3;

  /** A mask must fill this share of a source's stretch. */
  private static final double LEAST_SHARE = 1.0 / 3;

  private final SourceSpace sources;
  private final double fromMm;
  private final double toMm;
  private final @Nullable MeshIndex sheet;
  private final List<Vec3> cornerNormals;

  /**
   * The stretch runs from {@code fromMm} to {@code toMm} along the outward normal, with the source
   * at 0.
   */
  public Ribbon(SourceSpace sources, double fromMm, double toMm) {
    this.sources = sources;
    this.fromMm = fromMm;
    this.toMm = toMm;
    sheet = sources.surface() == null ? null : new MeshIndex(sources.surface());
    cornerNormals = sheet == null ? List.of() : sheet.mesh().vertexNormals();
  }

  /**
   * The prior of a map in the sources' world. A source gets the map's mean over its stretch, if
   * that passes the threshold and draws on a cluster. With a threshold of 0, which any trace of a
   * cluster would pass, the clusters must fill a third of the stretch, and the mean is theirs
   * alone.
   */
  public Prior prior(Clusters clusters, Monitor monitor) {
    Grid grid = clusters.map().grid();
    sources.positions().frame().require(grid.toWorld().to());
    Transform toVoxel = grid.toWorld().inverse();
    float[] all = clusters.map().values();
    float[] passed = clusters.image().values();
    Map<Integer, Vec3> facing = new ConcurrentHashMap<>();
    double[] values = new double[sources.size()];
    Parallel.loop(
        "Sampling the cortex",
        values.length,
        monitor,
        s -> {
          if (interpolation(s, grid, toVoxel, fromMm, toMm).keySet().stream()
              .noneMatch(v -> v >= 0 && passed[v] != 0)) {
            return;
          }
          double mean = 0;
          double share = 0;
          double passing = 0;
          for (Map.Entry<Integer, Double> tap : weights(s, grid, toVoxel, facing).entrySet()) {
            int v = tap.getKey();
            if (v >= 0 && Float.isFinite(all[v])) {
              mean += tap.getValue() * all[v];
              share += passed[v] != 0 ? tap.getValue() : 0;
              passing += tap.getValue() * Math.abs(passed[v]);
            }
          }
          if (clusters.level() == 0) {
            values[s] = share >= LEAST_SHARE ? (float) (passing / share) : 0;
          } else {
            float strength = (float) clusters.sign().strength(mean);
            values[s] =
                share > 0 && strength >= (float) clusters.level()
                    ? Math.max(strength, clusters.level())
                    : 0;
          }
        });
    return new Prior(sources, values, null);
  }

  /**
   * For each of some sources, the weights of a grid's voxels, which sum to 1; the voxel −1 is all
   * outside the grid.
   */
  List<Map<Integer, Double>> weights(int[] rows, Grid grid, Monitor monitor) {
    Transform toVoxel = grid.toWorld().inverse();
    Map<Integer, Vec3> facing = new ConcurrentHashMap<>();
    return Parallel.map(
        "Sampling the cortex", rows.length, monitor, k -> weights(rows[k], grid, toVoxel, facing));
  }

  private Map<Integer, Double> weights(
      int source, Grid grid, Transform toVoxel, Map<Integer, Vec3> facing) {
    double inner = -room(source, -1, Math.max(0, -fromMm));
    double outer = room(source, 1, Math.max(0, toMm));
    Map<Integer, Double> weights =
        interpolation(
            source,
            grid,
            toVoxel,
            Math.min(outer, Math.max(fromMm, inner)),
            Math.max(inner, Math.min(toMm, outer)));
    if (sheet == null) {
      return weights;
    }
    Map<Integer, Double> own = new TreeMap<>(weights);
    own.keySet()
        .removeIf(
            v ->
                v >= 0
                    && facing
                            .computeIfAbsent(v, voxel -> nearestNormal(sheet, grid.position(voxel)))
                            .dot(sources.normals().get(source))
                        < OPPOSED);
    double total = own.values().stream().mapToDouble(w -> w).sum();
    // Voxels may be so large that a bank has none of its own.
    if (total < 0.02) {
      return weights;
    }
    own.replaceAll((v, weight) -> weight / total);
    return own;
  }

  /** Interpolated between the corners, so that it is the same from every triangle at an edge. */
  private Vec3 nearestNormal(MeshIndex index, Vec3 point) {
    MeshIndex.Hit hit = index.nearest(point);
    double[] shares = index.weights(hit.triangle(), hit.point());
    Vec3 sum = Vec3.ZERO;
    for (int c = 0; c < 3; c++) {
      sum =
          sum.plus(
              cornerNormals.get(index.mesh().triangles()[3 * hit.triangle() + c]).times(shares[c]));
    }
    return sum.unit();
  }

  /**
   * How far one may go to a side of a source, up to a wish, and still be nearer to it than to the
   * next sheet.
   */
  private double room(int source, int side, double wishMm) {
    if (sheet == null || wishMm == 0) {
      return wishMm;
    }
    Vec3 direction = sources.normals().get(source).times(side);
    return sheet
        .crossings(
            sources.positions().get(source).plus(direction.times(CLEARANCE_MM)),
            direction,
            2 * wishMm)
        .stream()
        .mapToDouble(hit -> Math.min(wishMm, (hit.distance() + CLEARANCE_MM) / 2))
        .findFirst()
        .orElse(wishMm);
  }

  /** The mean of linear interpolations along a stretch. */
  private Map<Integer, Double> interpolation(
      int source, Grid grid, Transform toVoxel, double from, double to) {
    Map<Integer, Double> weights = new TreeMap<>();
    for (int k = 0; k < SAMPLES; k++) {
      Vec3 at =
          toVoxel.apply(
              sources
                  .positions()
                  .get(source)
                  .plus(
                      sources
                          .normals()
                          .get(source)
                          .times(from + (to - from) * (k + 0.5) / SAMPLES)));
      for (int corner = 0; corner < 8; corner++) {
        double weight = 1.0 / SAMPLES;
        int voxel = 0;
        boolean inside = true;
        for (int axis = 0, stride = 1; axis < 3; stride *= grid.size(axis), axis++) {
          double place = Math.floor(at.get(axis)) + (corner >> axis & 1);
          weight *= 1 - Math.abs(at.get(axis) - place);
          inside &= at.get(axis) >= -0.5 && at.get(axis) <= grid.size(axis) - 0.5;
          voxel += stride * (int) Math.max(0, Math.min(grid.size(axis) - 1, place));
        }
        if (weight > 1e-12) {
          weights.merge(inside ? voxel : -1, weight, Double::sum);
        }
      }
    }
    return weights;
  }
}
