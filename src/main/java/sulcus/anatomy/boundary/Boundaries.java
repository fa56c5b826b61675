package sulcus.anatomy.boundary;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.Tissue;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * Makes inner skull, outer skull and scalp from labels. Each is a radius per direction from the
 * middle of the cranium. They share their directions, so that they are closed and cannot cross.
 */
public final class Boundaries {
  private static final String TASK = "Making the skull and the scalp";
  private static final int FINE = 5;
  private static final double STEP_MM = 0.5;
  private static final double REACH_MM = 200;

  /** A thinner layer would need smaller triangles than a BEM can afford. */
  private static final double LEAST_GAP_MM = 3;

  /** The neck carries next to no current, and would take many of the scalp's triangles. */
  private static final double NECK_MM = 25;

  /** A longer stretch of air ends the head, so that ears and shoulders stay outside. */
  private static final double AIR_MM = 3;

  private final Volume labels;
  private final Transform toVoxel;
  private final Vec3 centre;
  private final Mesh rays = new Sphere(Frame.MRI, Vec3.ZERO, 1).mesh(FINE);
  private final int[][] neighbours = rays.neighbours();

  private Boundaries(Volume labels) {
    this.labels = labels;
    toVoxel = labels.grid().toWorld().inverse();
    int[] inside =
        IntStream.range(0, labels.grid().size())
            .filter(i -> labels.values()[i] >= Tissue.CSF.label())
            .toArray();
    centre =
        Arrays.stream(inside)
            .mapToObj(labels.grid()::position)
            .reduce(Vec3.ZERO, Vec3::plus)
            .times(1.0 / inside.length);
  }

  /** The three surfaces, innermost first, each an icosahedron quartered so many times. */
  public static List<Mesh> fromLabels(Volume labels, int subdivisions, Monitor monitor) {
    monitor.step(TASK, 0, 3);
    Boundaries head = new Boundaries(labels.canonical());
    double[] inner = head.smooth(head.each(v -> head.exit(v, Tissue.CSF, 0, REACH_MM)), 6);
    double floor =
        IntStream.range(0, inner.length)
                .mapToDouble(v -> inner[v] * head.ray(v).z())
                .min()
                .orElseThrow()
            - NECK_MM;
    monitor.step(TASK, 1, 3);
    double[] skull = head.smooth(head.each(v -> head.exit(v, Tissue.SKULL, inner[v], AIR_MM)), 8);
    double[] skin =
        head.smooth(
            head.each(
                v ->
                    Math.min(
                        head.exit(v, Tissue.SCALP, skull[v], AIR_MM),
                        head.ray(v).z() < 0 ? floor / head.ray(v).z() : REACH_MM)),
            3);
    // The skin is the surest of the three and the outer skull the least sure, so that one yields
    // first.
    double[] gap = head.gaps(inner);
    double[] outer =
        head.each(v -> Math.max(inner[v] + gap[v], Math.min(skull[v], skin[v] - gap[v])));
    double[] scalp = head.each(v -> Math.max(skin[v], outer[v] + gap[v]));
    monitor.step(TASK, 2, 3);
    List<MeshIndex> fine =
        Stream.of(inner, outer, scalp).map(radii -> new MeshIndex(head.surface(radii))).toList();
    Mesh directions = head.spread(subdivisions, fine.get(1));
    return fine.stream()
        .map(
            index ->
                new Mesh(
                    directions.vertices().map(d -> head.hit(index, d)), directions.triangles()))
        .toList();
  }

  private Vec3 ray(int vertex) {
    return rays.vertices().get(vertex);
  }

  private double[] each(IntToDoubleFunction radius) {
    return Parallel.values(neighbours.length, radius);
  }

  /** Where a ray leaves a tissue and all within it, not to meet them again within a distance. */
  private double exit(int vertex, Tissue tissue, double fromMm, double patienceMm) {
    double last = fromMm;
    for (double r = fromMm; r < REACH_MM && r <= last + patienceMm; r += STEP_MM) {
      Vec3 at = toVoxel.apply(centre.plus(ray(vertex).times(r)));
      last = labels.nearest(at.x(), at.y(), at.z()) >= tissue.label() ? r : last;
    }
    return last + STEP_MM / 2;
  }

  /** Medians remove spikes, and then means the voxels' steps. */
  private double[] smooth(double[] radii, int passes) {
    double[] result = radii;
    for (int pass = -2; pass < passes; pass++) {
      double[] last = result;
      boolean median = pass < 0;
      result =
          each(
              v -> {
                double[] around =
                    IntStream.concat(IntStream.of(v), Arrays.stream(neighbours[v]))
                        .mapToDouble(u -> last[u])
                        .toArray();
                return median
                    ? Statistics.median(around)
                    : Arrays.stream(around).average().orElseThrow();
              });
    }
    return result;
  }

  /** The least gap along each ray, which is longer where the ray meets the surface at a slant. */
  private double[] gaps(double[] radii) {
    List<Vec3> normals = surface(radii).vertexNormals();
    return smooth(each(v -> LEAST_GAP_MM / Math.max(0.4, normals.get(v).dot(ray(v)))), 6);
  }

  private Mesh surface(double[] radii) {
    return new Mesh(
        new Points(
            Frame.MRI,
            IntStream.range(0, radii.length)
                .mapToObj(v -> centre.plus(ray(v).times(radii[v])))
                .toList()),
        rays.triangles());
  }

  private Vec3 hit(MeshIndex surface, Vec3 direction) {
    return surface.crossings(centre, direction, 2 * REACH_MM).get(0).point();
  }

  /**
   * Directions whose triangles on a surface are even: each moves to the middle of the area around
   * it.
   */
  private Mesh spread(int subdivisions, MeshIndex surface) {
    Mesh directions = new Sphere(Frame.MRI, Vec3.ZERO, 1).mesh(subdivisions);
    int[] corners = directions.triangles();
    for (int pass = 0; pass < 20; pass++) {
      Mesh placed = new Mesh(directions.vertices().map(d -> hit(surface, d)), corners);
      Vec3[] sums = new Vec3[placed.vertices().size()];
      Arrays.fill(sums, Vec3.ZERO);
      for (int k = 0; k < corners.length; k++) {
        sums[corners[k]] =
            sums[corners[k]].plus(
                placed.centroid(k / 3).minus(centre).times(placed.areaVector(k / 3).norm()));
      }
      directions =
          new Mesh(new Points(Frame.MRI, Arrays.stream(sums).map(Vec3::unit).toList()), corners);
    }
    return directions;
  }
}
