package sulcus.render;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.anatomy.Hemispheres;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Parallel;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/** A mesh, lit from the viewer's upper left, with its sulci darker than its gyri. */
final class ShadedSurface {
  /** Sulcal depth is measured against the surface smoothed over about this distance. */
  private static final double SMOOTHING_MM = 9;

  /** The colour of a value over a surface's own, both as 0xRRGGBB. */
  @FunctionalInterface
  interface Paint {
    int over(double value, int ground);
  }

  private final Mesh mesh;
  private final double[][] normals = new double[3][];
  private final double[] greys;
  private final boolean[] left;
  private final boolean solid;

  private ShadedSurface(Mesh mesh, double[] greys, boolean[] left) {
    this.mesh = mesh;
    this.greys = greys;
    this.left = left;
    solid = isSolid(mesh, left);
    List<Vec3> units = mesh.vertexNormals();
    Arrays.setAll(normals, axis -> units.stream().mapToDouble(n -> n.get(axis)).toArray());
  }

  /**
   * Whether each hemisphere is closed and wound outwards: its edges all come once in each
   * direction, and its volume is positive.
   */
  private static boolean isSolid(Mesh mesh, boolean[] left) {
    int[] corners = mesh.triangles();
    long[] forth = new long[corners.length];
    long[] back = new long[corners.length];
    double[] volumes = new double[2];
    for (int k = 0; k < corners.length; k++) {
      int next = corners[k - k % 3 + (k + 1) % 3];
      if (left[corners[k]] != left[next]) {
        return false;
      }
      forth[k] = (long) corners[k] * left.length + next;
      back[k] = (long) next * left.length + corners[k];
      volumes[left[next] ? 0 : 1] += mesh.areaVector(k / 3).dot(mesh.vertices().get(next));
    }
    Arrays.sort(forth);
    Arrays.sort(back);
    return Arrays.equals(forth, back) && volumes[0] >= 0 && volumes[1] >= 0;
  }

  /** A cortex as it is folded. */
  static ShadedSurface of(Mesh folded) {
    return new ShadedSurface(folded, greys(folded), Hemispheres.left(folded));
  }

  /** The same surface and shading with its vertices elsewhere, such as inflated. */
  ShadedSurface movedTo(Mesh moved) {
    return new ShadedSurface(moved, greys, left);
  }

  Mesh mesh() {
    return mesh;
  }

  /** Each vertex's own grey, from 0 to 255. */
  double[] greys() {
    return greys;
  }

  private static double[] greys(Mesh mesh) {
    int[][] neighbours = mesh.neighbours();
    double area =
        IntStream.range(0, mesh.triangleCount()).mapToDouble(t -> mesh.areaVector(t).norm()).sum();
    int passes =
        (int) Math.max(1, Math.min(60, SMOOTHING_MM * SMOOTHING_MM * neighbours.length / area));
    Vec3[] smooth = mesh.vertices().list().toArray(Vec3[]::new);
    for (int pass = 0; pass < passes; pass++) {
      Vec3[] last = smooth.clone();
      for (int v = 0; v < smooth.length; v++) {
        for (int other : neighbours[v]) {
          smooth[v] = smooth[v].plus(last[other]);
        }
        smooth[v] = smooth[v].times(1.0 / (neighbours[v].length + 1));
      }
    }
    List<Vec3> outward =
        new Mesh(new Points(mesh.vertices().frame(), List.of(smooth)), mesh.triangles())
            .vertexNormals();
    return IntStream.range(0, smooth.length)
        .mapToDouble(
            v ->
                190
                    + 50
                        * Math.tanh(
                            mesh.vertices().get(v).minus(smooth[v]).dot(outward.get(v)) / 1.5))
        .toArray();
  }

  /** What each pixel shows, of one hemisphere or both. */
  SurfaceRaster raster(Camera camera, boolean showLeft, boolean showRight) {
    Vec3 hidden = new Vec3(Double.NaN, 0, 0);
    return new SurfaceRaster(
        mesh,
        camera.width(),
        camera.height(),
        solid,
        v -> (left[v] ? showLeft : showRight) ? camera.project(mesh.vertices().get(v)) : hidden);
  }

  SurfaceRaster raster(Camera camera, Side side) {
    return raster(camera, side.shows(true), side.shows(false));
  }

  /** The picture of a value per vertex, clear where there is no surface. */
  BufferedImage draw(Camera camera, SurfaceRaster raster, double[] values, Paint paint) {
    return draw(camera, raster, values, false, paint);
  }

  /**
   * The picture of a value per source. Sources on triangles fill them evenly, so that a patch keeps
   * its edge.
   */
  BufferedImage draw(
      Camera camera, SurfaceRaster raster, SourceSpace sources, double[] values, Paint paint) {
    boolean even = sources.placement() == SourceSpace.Placement.TRIANGLES;
    double[] placed = new double[even ? mesh.triangleCount() : mesh.vertices().size()];
    Arrays.fill(placed, Double.NaN);
    for (int s = 0; s < values.length; s++) {
      placed[sources.indices()[s]] = values[s];
    }
    return draw(camera, raster, placed, even, paint);
  }

  private BufferedImage draw(
      Camera camera, SurfaceRaster raster, double[] values, boolean perTriangle, Paint paint) {
    Vec3 light =
        camera.towards().plus(camera.up().times(0.35)).minus(camera.right().times(0.25)).unit();
    int width = camera.width();
    BufferedImage picture = new BufferedImage(width, camera.height(), BufferedImage.TYPE_INT_ARGB);
    int[] pixels = ((DataBufferInt) picture.getRaster().getDataBuffer()).getData();
    Parallel.loop(
        camera.height(),
        row -> {
          int[] corners = new int[3];
          double[] weights = new double[3];
          for (int column = 0; column < width; column++) {
            int triangle = raster.triangle(row * width + column);
            if (triangle < 0) {
              continue;
            }
            raster.locate(column, row, corners, weights);
            double x = SurfaceRaster.blend(normals[0], corners, weights);
            double y = SurfaceRaster.blend(normals[1], corners, weights);
            double z = SurfaceRaster.blend(normals[2], corners, weights);
            // An open sheet is seen from either side.
            int lit =
                (int)
                    (256
                        * (0.36
                            + 0.64
                                * Math.abs(x * light.x() + y * light.y() + z * light.z())
                                / Math.sqrt(x * x + y * y + z * z + 1e-12)));
            double value =
                perTriangle ? values[triangle] : SurfaceRaster.blend(values, corners, weights);
            // Where only some vertices are sources, each colours the part that is nearest to it.
            if (Double.isNaN(value) && !perTriangle) {
              value = values[SurfaceRaster.nearest(corners, weights)];
            }
            int rgb =
                paint.over(value, 0x010101 * (int) SurfaceRaster.blend(greys, corners, weights));
            pixels[row * width + column] =
                0xff000000
                    | ((((rgb & 0xff00ff) * lit) >>> 8) & 0xff00ff)
                    | ((((rgb & 0xff00) * lit) >>> 8) & 0xff00);
          }
        });
    return picture;
  }

  /** Whether a vertex is in the left hemisphere. */
  boolean isLeft(int vertex) {
    return left[vertex];
  }

  /** The picture of the bare surface. */
  BufferedImage draw(Camera camera, SurfaceRaster raster, Paint paint) {
    return draw(camera, raster, greys, paint);
  }
}
