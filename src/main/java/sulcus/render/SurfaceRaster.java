package sulcus.render;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;

/** For each pixel of a picture of a mesh, the nearest triangle and the place within it. */
final class SurfaceRaster {
  private final Mesh mesh;
  private final int width;
  private final int height;
  private final int[] triangles;
  private final float[] weights;
  private final float[] depths;

  /**
   * {@code project} gives a vertex's column, row and nearness; a triangle with a non-finite one is
   * left out.
   */
  SurfaceRaster(Mesh mesh, int width, int height, IntFunction<Vec3> project) {
    this.mesh = mesh;
    this.width = width;
    this.height = height;
    triangles = new int[width * height];
    weights = new float[3 * width * height];
    depths = new float[width * height];
    Arrays.fill(triangles, -1);
    Vec3[] flat = IntStream.range(0, mesh.vertices().size()).mapToObj(project).toArray(Vec3[]::new);
    int[] corners = mesh.triangles();
    for (int t = 0; t < mesh.triangleCount(); t++) {
      fill(t, flat[corners[3 * t]], flat[corners[3 * t + 1]], flat[corners[3 * t + 2]]);
    }
  }

  private void fill(int triangle, Vec3 a, Vec3 b, Vec3 c) {
    double area = (b.x() - a.x()) * (c.y() - a.y()) - (c.x() - a.x()) * (b.y() - a.y());
    if (!Double.isFinite(area) || area == 0) {
      return;
    }
    int right = (int) Math.min(width - 1, Math.max(a.x(), Math.max(b.x(), c.x())));
    int bottom = (int) Math.min(height - 1, Math.max(a.y(), Math.max(b.y(), c.y())));
    for (int row = (int) Math.max(0, Math.min(a.y(), Math.min(b.y(), c.y())));
        row <= bottom;
        row++) {
      for (int column = (int) Math.max(0, Math.min(a.x(), Math.min(b.x(), c.x())));
          column <= right;
          column++) {
        double x = column + 0.5 - a.x();
        double y = row + 0.5 - a.y();
        double second = (x * (c.y() - a.y()) - (c.x() - a.x()) * y) / area;
        double third = ((b.x() - a.x()) * y - x * (b.y() - a.y())) / area;
        double first = 1 - second - third;
        double depth = first * a.z() + second * b.z() + third * c.z();
        int pixel = row * width + column;
        if (Math.min(first, Math.min(second, third)) >= -1e-9
            && (triangles[pixel] < 0 || depth > depths[pixel])) {
          triangles[pixel] = triangle;
          depths[pixel] = (float) depth;
          weights[3 * pixel] = (float) first;
          weights[3 * pixel + 1] = (float) second;
          weights[3 * pixel + 2] = (float) third;
        }
      }
    }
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
    int best = weights[3 * pixel + 1] > weights[3 * pixel] ? 1 : 0;
    return mesh.triangles()[
        3 * triangles[pixel] + (weights[3 * pixel + 2] > weights[3 * pixel + best] ? 2 : best)];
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
    double sum = 0;
    for (int k = 0; k < 3; k++) {
      sum += weights[3 * pixel + k] * vertexValues[mesh.triangles()[3 * triangles[pixel] + k]];
    }
    return sum;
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
