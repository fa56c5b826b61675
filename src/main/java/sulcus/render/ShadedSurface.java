package sulcus.render;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Hemispheres;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.fold.FlatMesh;
import sulcus.core.Parallel;
import sulcus.core.internal.Latest;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;

/** A mesh, lit from the viewer's upper left, with its sulci darker than its gyri. */
final class ShadedSurface {
  /** Sulcal depth is measured against the surface smoothed over about this distance. */
  private static final double SMOOTHING_MM = 9;

  private static final int BORDER = 0xff303030;
  private static final double BORDER_STEP_MM = 3;

  /** A result's figures, and a study's, mostly show one cortex. */
  private static final Latest<ShadedSurface> SHADED = new Latest<>();

  /** The colour of a value over a surface's own, both as 0xRRGGBB. */
  @FunctionalInterface
  interface Paint {
    int over(double value, int ground);
  }

  private final Mesh mesh;
  private final double[][] normals;
  private final double[] greys;
  private final boolean[] left;
  private final boolean solid;

  private final @Nullable Refinement refinement;

  /** The region of each vertex; empty if no borders are drawn. */
  private final int[] regions;

  private ShadedSurface(
      Mesh mesh, double[] greys, boolean[] left, @Nullable Refinement refinement) {
    this.mesh = mesh;
    this.greys = greys;
    this.left = left;
    this.refinement = refinement;
    regions = new int[0];
    solid = isSolid(mesh, left);
    List<Vec3> units = mesh.vertexNormals();
    normals = new double[3][];
    Arrays.setAll(normals, axis -> units.stream().mapToDouble(n -> n.get(axis)).toArray());
  }

  private ShadedSurface(ShadedSurface bare, int[] regions) {
    mesh = bare.mesh;
    greys = bare.greys;
    left = bare.left;
    refinement = bare.refinement;
    solid = bare.solid;
    normals = bare.normals;
    this.regions = regions;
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
    return new ShadedSurface(folded, greys(folded), Hemispheres.left(folded), null);
  }

  /** The cortex that some sources lie on, as finely as it is known. */
  static ShadedSurface of(SourceSpace sources, Drape drape) {
    Mesh own = Objects.requireNonNull(sources.surface());
    List<Object> key =
        List.of(
            own.vertices(),
            IntBuffer.wrap(own.triangles()),
            sources.placement(),
            Optional.ofNullable(drape.cortex())
                .map(cortex -> Arrays.asList(cortex.mesh(), cortex.fine())));
    ShadedSurface bare =
        SHADED.of(
            key,
            () -> {
              Optional<Refinement> finer = Refinement.of(sources, drape.cortex());
              Mesh mesh = finer.map(Refinement::fine).orElse(own);
              return new ShadedSurface(
                  mesh, greys(mesh), Hemispheres.left(mesh), finer.orElse(null));
            });
    int[] labels = drape.labels(sources, own);
    return drape.regions().isEmpty()
        ? bare
        : new ShadedSurface(
            bare, bare.refinement == null ? labels : bare.refinement.labels(labels));
  }

  /** The same surface and shading, where the sources' own mesh has been moved, as by inflation. */
  ShadedSurface movedTo(Mesh moved) {
    return new ShadedSurface(
        new ShadedSurface(
            refinement == null ? moved : refinement.inflated(moved), greys, left, refinement),
        regions);
  }

  /** The vertex of this surface that a vertex of the sources' own mesh is. */
  int home(int vertex) {
    return refinement == null ? vertex : refinement.home(vertex);
  }

  /** The row of the source that a pixel shows, or -1. */
  int source(SurfaceRaster raster, SourceSpace sources, int pixel) {
    if (refinement == null || raster.triangle(pixel) < 0) {
      return raster.sources(sources)[pixel];
    }
    int vertex = refinement.nearest(raster.vertex(pixel));
    return IntStream.range(0, sources.size())
        .filter(s -> sources.indices()[s] == vertex)
        .findFirst()
        .orElse(-1);
  }

  Mesh mesh() {
    return mesh;
  }

  /** Each vertex's own grey, from 0 to 255. */
  double[] greys() {
    return greys;
  }

  private static double[] greys(Mesh mesh) {
    double area =
        IntStream.range(0, mesh.triangleCount()).mapToDouble(t -> mesh.areaVector(t).norm()).sum();
    int size = mesh.vertices().size();
    int passes = (int) Math.max(1, Math.min(100, 1.7 * SMOOTHING_MM * SMOOTHING_MM * size / area));
    FlatMesh flat = FlatMesh.of(mesh);
    FlatMesh smooth = flat.with(flat.smoothed(flat.xyz(), passes));
    double[] outward = smooth.areaVectors();
    double[] heights = new double[size];
    Arrays.setAll(heights, v -> flat.at(v).minus(smooth.at(v)).dot(Vec3.of(outward, 3 * v).unit()));
    return Arrays.stream(flat.smoothed(heights, 1))
        .map(mm -> 190 + 50 * Math.tanh(mm / 1.5))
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
    double[] placed =
        new double
            [even
                ? mesh.triangleCount()
                : Objects.requireNonNullElse(sources.surface(), mesh).vertices().size()];
    Arrays.fill(placed, Double.NaN);
    for (int s = 0; s < values.length; s++) {
      placed[sources.indices()[s]] = values[s];
    }
    BufferedImage picture =
        draw(camera, raster, refinement == null ? placed : refinement.values(placed), even, paint);
    if (regions.length > 0) {
      outline(picture, raster);
    }
    return picture;
  }

  /** Darkens the pixels at which regions meet, but not where one only hides another. */
  private void outline(BufferedImage picture, SurfaceRaster raster) {
    int width = picture.getWidth();
    int[] pixels = ((DataBufferInt) picture.getRaster().getDataBuffer()).getData();
    int[] shown =
        IntStream.range(0, pixels.length)
            .map(pixel -> raster.triangle(pixel) < 0 ? -1 : raster.label(regions, pixel))
            .toArray();
    for (int pixel = width; pixel < pixels.length - width; pixel++) {
      int column = pixel % width;
      int row = pixel / width;
      for (int other : new int[] {pixel + 1, pixel + width}) {
        int otherRow = other / width;
        if (shown[pixel] >= 0
            && shown[other] >= 0
            && shown[pixel] != shown[other]
            && Math.abs(raster.nearness(column, row) - raster.nearness(other % width, otherRow))
                < BORDER_STEP_MM) {
          pixels[pixel] = BORDER;
        }
      }
    }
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
