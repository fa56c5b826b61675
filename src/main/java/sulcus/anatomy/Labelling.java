package sulcus.anatomy;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.Parallel;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Carries labels from a volume or another surface over to sources. */
public final class Labelling {
  /** Sources lie at the foot of the grey matter, which is about this thick. */
  private static final int THICKNESS_MM = 3;

  private static final List<Vec3> AROUND =
      Stream.of(Vec3.X, Vec3.Y, Vec3.Z).flatMap(axis -> Stream.of(axis, axis.times(-1))).toList();

  private Labelling() {}

  /**
   * Each source's first label other than 0 on its way out through the cortex, or else nearby.
   *
   * @param toImage from the sources' frame to the image's world
   * @param reachMm how far to look around a source that has no label of its own
   */
  public static float[] fromVolume(
      SourceSpace sources, Volume labels, Transform toImage, int reachMm) {
    Transform toVoxel = toImage.then(labels.grid().toWorld().inverse());
    float[] found = new float[sources.size()];
    Parallel.loop(
        found.length,
        s ->
            found[s] =
                Stream.concat(
                        IntStream.rangeClosed(0, sources.surface() == null ? 0 : THICKNESS_MM)
                            .mapToObj(sources.normals().get(s)::times),
                        IntStream.rangeClosed(1, reachMm)
                            .boxed()
                            .flatMap(mm -> AROUND.stream().map(way -> way.times(mm))))
                    .map(step -> toVoxel.apply(sources.positions().get(s).plus(step)))
                    .map(at -> labels.nearest(at.x(), at.y(), at.z()))
                    .filter(label -> Math.abs(label) > 0)
                    .findFirst()
                    .orElse(0f));
    return found;
  }

  /** For each source, the nearest vertex of a mesh within a distance, or -1. */
  public static int[] nearestVertices(Points sources, Mesh mesh, double reachMm) {
    MeshIndex index = new MeshIndex(mesh);
    double[] nearest =
        Parallel.values(
            sources.size(),
            s -> {
              Vec3 point = sources.get(s);
              MeshIndex.Hit hit = index.nearest(point);
              return hit.distance() > reachMm
                  ? -1
                  : IntStream.range(0, 3)
                      .mapToObj(c -> mesh.triangles()[3 * hit.triangle() + c])
                      .min(Comparator.comparingDouble(v -> mesh.vertices().get(v).distance(point)))
                      .orElseThrow();
            });
    return Arrays.stream(nearest).mapToInt(v -> (int) v).toArray();
  }

  /** Whether each source is in the left hemisphere, where nothing is known of the head. */
  public static boolean[] left(SourceSpace sources) {
    Mesh mesh = sources.surface();
    return left(
        sources, Hemispheres.centring(mesh == null ? sources.positions() : mesh.vertices()));
  }

  /** The same, with a map to a frame that has the midline at x = 0, and x to the right. */
  public static boolean[] left(SourceSpace sources, Transform centring) {
    Mesh mesh = sources.surface();
    boolean[] vertices = mesh == null ? new boolean[0] : Hemispheres.left(mesh, centring);
    boolean[] left = new boolean[sources.size()];
    for (int s = 0; s < left.length; s++) {
      int index = sources.indices()[s];
      left[s] =
          mesh == null
              ? centring.apply(sources.positions().get(s)).x() < 0
              : vertices[
                  sources.placement() == SourceSpace.Placement.VERTICES
                      ? index
                      : mesh.triangles()[3 * index]];
    }
    return left;
  }
}
