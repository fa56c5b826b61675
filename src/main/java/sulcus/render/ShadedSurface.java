package sulcus.render;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.anatomy.Hemispheres;
import sulcus.core.Parallel;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/** A mesh, lit from the viewer's upper left, with its sulci darker than its gyri. */
public final class ShadedSurface {
  /** Sulcal depth is measured against the surface smoothed over about this distance. */
  private static final double SMOOTHING_MM = 9;

  /** The colour of a value over a surface's own, both as 0xRRGGBB. */
  @FunctionalInterface
  public interface Paint {
    int over(double value, int ground);
  }

  private final Mesh mesh;
  private final double[][] normals = new double[3][];
  private final double[] greys;
  private final boolean[] left;

  private ShadedSurface(Mesh mesh, double[] greys, boolean[] left) {
    this.mesh = mesh;
    this.greys = greys;
    this.left = left;
    List<Vec3> units = mesh.vertexNormals();
    Arrays.setAll(normals, axis -> units.stream().mapToDouble(n -> n.get(axis)).toArray());
  }

  /** A cortex as it is folded. */
  public static ShadedSurface of(Mesh folded) {
    return new ShadedSurface(folded, greys(folded), Hemispheres.left(folded));
  }

  /** The same surface and shading with its vertices elsewhere, such as inflated. */
  public ShadedSurface movedTo(Mesh moved) {
    return new ShadedSurface(moved, greys, left);
  }

  public Mesh mesh() {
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
        v -> (left[v] ? showLeft : showRight) ? camera.project(mesh.vertices().get(v)) : hidden);
  }

  SurfaceRaster raster(Camera camera, Side side) {
    return raster(camera, side.shows(true), side.shows(false));
  }

  /** The picture of a value per vertex, clear where there is no surface. */
  BufferedImage draw(Camera camera, SurfaceRaster raster, double[] values, Paint paint) {
    Vec3 light =
        camera.towards().plus(camera.up().times(0.35)).minus(camera.right().times(0.25)).unit();
    int width = camera.width();
    int[] pixels = new int[width * camera.height()];
    Parallel.loop(
        camera.height(),
        row -> {
          for (int p = row * width; p < (row + 1) * width; p++) {
            if (raster.triangle(p) < 0) {
              continue;
            }
            Vec3 normal =
                new Vec3(
                    raster.interpolate(normals[0], p),
                    raster.interpolate(normals[1], p),
                    raster.interpolate(normals[2], p));
            // An open sheet is seen from either side.
            double lit = 0.36 + 0.64 * Math.abs(normal.unit().dot(light));
            pixels[p] =
                0xff000000
                    | ColourScale.mix(
                        0,
                        paint.over(
                            raster.interpolate(values, p),
                            0x010101 * (int) raster.interpolate(greys, p)),
                        lit);
          }
        });
    BufferedImage picture = new BufferedImage(width, camera.height(), BufferedImage.TYPE_INT_ARGB);
    picture.getRaster().setDataElements(0, 0, width, camera.height(), pixels);
    return picture;
  }

  /** The picture of the bare surface. */
  BufferedImage draw(Camera camera, SurfaceRaster raster, Paint paint) {
    return draw(camera, raster, greys, paint);
  }
}
