package sulcus.render;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.fold.FoldLookup;
import sulcus.core.Parallel;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;

/** For each pixel of a picture of a mesh, the nearest triangle and the place within it. */
final class SurfaceRaster {
  /** The picture is filled in so many bands of rows, side by side. */
  private static final int BANDS = 2;

  private final Mesh mesh;
  private final int width;
  private final int height;
  private final int[] triangles;
  private final float[] depths;

  /** Each vertex's column, row and nearness. */
  private final double[] flat;

  /**
   * {@code project} gives a vertex's column, row and nearness; a triangle with a non-finite one is
   * left out.
   */
  SurfaceRaster(Mesh mesh, int width, int height, IntFunction<Vec3> project) {
    this(mesh, width, height, false, project);
  }

  /** Of a {@code solid} mesh, the triangles that face away are hidden, and so are skipped. */
  SurfaceRaster(Mesh mesh, int width, int height, boolean solid, IntFunction<Vec3> project) {
    this.mesh = mesh;
    this.width = width;
    this.height = height;
    triangles = new int[width * height];
    depths = new float[width * height];
    Arrays.fill(triangles, -1);
    Arrays.fill(depths, Float.NEGATIVE_INFINITY);
    flat = new double[3 * mesh.vertices().size()];
    for (int v = 0; v < flat.length; v += 3) {
      Vec3 at = project.apply(v / 3);
      flat[v] = at.x();
      flat[v + 1] = at.y();
      flat[v + 2] = at.z();
    }
    // Rows run downwards, so a triangle that faces the viewer has a negative area.
    int[] facing = new int[mesh.triangleCount()];
    int kept = 0;
    for (int t = 0; t < facing.length; t++) {
      int a = 3 * mesh.triangles()[3 * t];
      int b = 3 * mesh.triangles()[3 * t + 1];
      int c = 3 * mesh.triangles()[3 * t + 2];
      double area =
          (flat[b] - flat[a]) * (flat[c + 1] - flat[a + 1])
              - (flat[c] - flat[a]) * (flat[b + 1] - flat[a + 1]);
      facing[kept] = t;
      kept += (solid ? -area : Math.abs(area)) > 0 ? 1 : 0;
    }
    int count = kept;
    Parallel.loop(
        BANDS,
        band -> {
          for (int k = 0; k < count; k++) {
            fill(facing[k], band * height / BANDS, (band + 1) * height / BANDS - 1);
          }
        });
  }

  private static int least(double a, double b, double c) {
    return (int) Math.ceil((a < b && a < c ? a : b < c ? b : c) - 0.5 - 1e-9);
  }

  private static int most(double a, double b, double c) {
    return (int) Math.floor((a > b && a > c ? a : b > c ? b : c) - 0.5 + 1e-9);
  }

  private void fill(int triangle, int firstRow, int lastRow) {
    int a = 3 * mesh.triangles()[3 * triangle];
    int b = 3 * mesh.triangles()[3 * triangle + 1];
    int c = 3 * mesh.triangles()[3 * triangle + 2];
    int top = Math.max(firstRow, least(flat[a + 1], flat[b + 1], flat[c + 1]));
    int bottom = Math.min(lastRow, most(flat[a + 1], flat[b + 1], flat[c + 1]));
    if (top > bottom) {
      return;
    }
    double bx = flat[b] - flat[a];
    double by = flat[b + 1] - flat[a + 1];
    double bz = flat[b + 2] - flat[a + 2];
    double cx = flat[c] - flat[a];
    double cy = flat[c + 1] - flat[a + 1];
    double cz = flat[c + 2] - flat[a + 2];
    double perArea = 1 / (bx * cy - cx * by);
    if (!Double.isFinite(perArea)) {
      return;
    }
    int left = Math.max(0, least(flat[a], flat[b], flat[c]));
    int right = Math.min(width - 1, most(flat[a], flat[b], flat[c]));
    for (int row = top; row <= bottom; row++) {
      double x = left + 0.5 - flat[a];
      double y = row + 0.5 - flat[a + 1];
      double second = (x * cy - cx * y) * perArea;
      double third = (bx * y - x * by) * perArea;
      for (int pixel = row * width + left; pixel <= row * width + right; pixel++) {
        float depth = (float) (flat[a + 2] + second * bz + third * cz);
        if (second > -1e-9 && third > -1e-9 && second + third < 1 + 1e-9 && depth > depths[pixel]) {
          triangles[pixel] = triangle;
          depths[pixel] = depth;
        }
        second += cy * perArea;
        third -= by * perArea;
      }
    }
  }

  /** Fills in the corners of the triangle that a pixel shows, and the pixel's weight at each. */
  void locate(int column, int row, int[] corners, double[] weights) {
    int triangle = triangles[row * width + column];
    for (int k = 0; k < 3; k++) {
      corners[k] = mesh.triangles()[3 * triangle + k];
    }
    int a = 3 * corners[0];
    double bx = flat[3 * corners[1]] - flat[a];
    double by = flat[3 * corners[1] + 1] - flat[a + 1];
    double cx = flat[3 * corners[2]] - flat[a];
    double cy = flat[3 * corners[2] + 1] - flat[a + 1];
    double x = column + 0.5 - flat[a];
    double y = row + 0.5 - flat[a + 1];
    double perArea = 1 / (bx * cy - cx * by);
    weights[1] = (x * cy - cx * y) * perArea;
    weights[2] = (bx * y - x * by) * perArea;
    weights[0] = 1 - weights[1] - weights[2];
  }

  /** A value per vertex, at a place that {@link #locate} gave. */
  static double blend(double[] vertexValues, int[] corners, double[] weights) {
    return weights[0] * vertexValues[corners[0]]
        + weights[1] * vertexValues[corners[1]]
        + weights[2] * vertexValues[corners[2]];
  }

  /** The nearest corner of such a place. */
  static int nearest(int[] corners, double[] weights) {
    int best = weights[1] > weights[0] ? 1 : 0;
    return corners[weights[2] > weights[best] ? 2 : best];
  }

  /** The triangle that a pixel shows, or -1. */
  int triangle(int pixel) {
    return triangles[pixel];
  }

  /** How near the surface is at a column and row; endlessly far where there is none. */
  double nearness(double column, double row) {
    int pixel = ((int) row) * width + (int) column;
    return column < 0 || row < 0 || column >= width || row >= height || triangles[pixel] < 0
        ? Double.NEGATIVE_INFINITY
        : depths[pixel];
  }

  /** The corner of that triangle that is nearest. */
  int vertex(int pixel) {
    int[] corners = new int[3];
    double[] weights = new double[3];
    locate(pixel % width, pixel / width, corners, weights);
    return nearest(corners, weights);
  }

  /** The label that has the most weight at a pixel that shows a triangle. */
  int label(int[] vertexLabels, int pixel) {
    FoldLookup.Blend blend = new FoldLookup.Blend(new int[3], new double[3]);
    locate(pixel % width, pixel / width, blend.vertices(), blend.weights());
    return blend.vote(v -> vertexLabels[v]);
  }

  /** The row of the source that each pixel shows, or -1. */
  int[] sources(SourceSpace space) {
    boolean onVertices = space.placement() == SourceSpace.Placement.VERTICES;
    int[] rows = new int[onVertices ? mesh.vertices().size() : mesh.triangleCount()];
    Arrays.fill(rows, -1);
    for (int s = 0; s < space.size(); s++) {
      rows[space.indices()[s]] = s;
    }
    return IntStream.range(0, triangles.length)
        .map(p -> triangles[p] < 0 ? -1 : rows[onVertices ? vertex(p) : triangles[p]])
        .toArray();
  }

  /** A value per vertex, interpolated at a pixel that shows a triangle. */
  double interpolate(double[] vertexValues, int pixel) {
    int[] corners = new int[3];
    double[] weights = new double[3];
    locate(pixel % width, pixel / width, corners, weights);
    return blend(vertexValues, corners, weights);
  }

  /** A value per vertex from a value per source; a vertex takes the mean of its triangles. */
  static double[] atVertices(SourceSpace sources, Mesh mesh, double[] values) {
    double[] sums = new double[mesh.vertices().size()];
    int[] counts = new int[sums.length];
    boolean onVertices = sources.placement() == SourceSpace.Placement.VERTICES;
    for (int s = 0; s < values.length; s++) {
      for (int k = 0; k < (onVertices ? 1 : 3); k++) {
        int vertex =
            onVertices ? sources.indices()[s] : mesh.triangles()[3 * sources.indices()[s] + k];
        sums[vertex] += values[s];
        counts[vertex]++;
      }
    }
    Arrays.setAll(sums, v -> sums[v] / counts[v]);
    return sums;
  }
}
