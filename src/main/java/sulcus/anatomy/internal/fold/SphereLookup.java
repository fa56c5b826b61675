package sulcus.anatomy.internal.fold;

import java.util.Arrays;
import sulcus.geometry.Vec3;

/**
 * Finds the triangle of a mesh on a sphere that lies in a direction, by walking towards it. Any
 * thread may ask.
 */
public final class SphereLookup {
  private final FlatMesh sphere;

  /** The triangle beyond the edge from each corner to the next. */
  private final int[] beyond;

  /** The normal of the plane through the origin and that edge. */
  private final double[] planes;

  private final int cells;

  /** A triangle near each cell of a cube around the sphere. */
  private final int[] starts;

  public SphereLookup(FlatMesh sphere) {
    this.sphere = sphere;
    int[] corners = sphere.corners();
    planes = new double[3 * corners.length];
    int[] first = new int[sphere.size()];
    int[] chain = new int[corners.length];
    Arrays.fill(first, -1);
    for (int k = 0; k < corners.length; k++) {
      Vec3 plane = sphere.at(corners[k]).cross(sphere.at(corners[FlatMesh.next(k)]));
      planes[3 * k] = plane.x();
      planes[3 * k + 1] = plane.y();
      planes[3 * k + 2] = plane.z();
      chain[k] = first[corners[k]];
      first[corners[k]] = k;
    }
    beyond = new int[corners.length];
    for (int k = 0; k < corners.length; k++) {
      int other = first[corners[FlatMesh.next(k)]];
      while (other >= 0 && corners[FlatMesh.next(other)] != corners[k]) {
        other = chain[other];
      }
      beyond[k] = (other < 0 ? k : other) / 3;
    }
    cells = 2 + (int) Math.sqrt(sphere.size() / 60.0);
    starts = new int[cells * cells * cells];
    for (int k = 0; k < corners.length; k++) {
      starts[cell(sphere.at(corners[k]))] = k / 3;
    }
  }

  private int cell(Vec3 way) {
    Vec3 at = way.unit().plus(new Vec3(1, 1, 1)).times(0.4999 * cells);
    return (((int) at.z()) * cells + (int) at.y()) * cells + (int) at.x();
  }

  FlatMesh sphere() {
    return sphere;
  }

  public int triangle(Vec3 way) {
    return triangle(way, starts[cell(way)]);
  }

  int triangle(Vec3 way, int start) {
    int triangle = start;
    for (int step = 0; step < beyond.length; step++) {
      int exit = -1;
      // Taking the edges in changing order keeps the walk from going round in circles.
      for (int i = 0, turn = (step * 0x9E3779B9) >>> 16; i < 3 && exit < 0; i++) {
        int k = 3 * triangle + (turn + i) % 3;
        exit = side(k, way) < -1e-14 ? k : -1;
      }
      if (exit < 0) {
        break;
      }
      triangle = beyond[exit];
    }
    return triangle;
  }

  private double side(int k, Vec3 way) {
    return planes[3 * k] * way.x() + planes[3 * k + 1] * way.y() + planes[3 * k + 2] * way.z();
  }

  /**
   * What gives a corner's weight, before the three are made to add up to 1, as a product with the
   * direction.
   */
  Vec3 plane(int corner) {
    return Vec3.of(planes, 3 * FlatMesh.next(corner));
  }

  public double[] weights(int triangle, Vec3 way) {
    double a = Math.max(0, side(3 * triangle + 1, way));
    double b = Math.max(0, side(3 * triangle + 2, way));
    double c = Math.max(0, side(3 * triangle, way)) + Double.MIN_NORMAL;
    return new double[] {a / (a + b + c), b / (a + b + c), c / (a + b + c)};
  }

  /** A value for each vertex, in one direction. */
  public double at(double[] values, Vec3 way) {
    int triangle = triangle(way);
    double[] weights = weights(triangle, way);
    int[] corners = sphere.corners();
    return weights[0] * values[corners[3 * triangle]]
        + weights[1] * values[corners[3 * triangle + 1]]
        + weights[2] * values[corners[3 * triangle + 2]];
  }

  /** Values, so many to a vertex, in each of some directions. */
  double[] sample(double[] values, FlatMesh ways) {
    int width = values.length / sphere.size();
    double[] found = new double[width * ways.size()];
    for (int v = 0; v < ways.size(); v++) {
      int triangle = triangle(ways.at(v));
      double[] weights = weights(triangle, ways.at(v));
      for (int k = 0; k < 3; k++) {
        for (int c = 0; c < width; c++) {
          found[width * v + c] +=
              weights[k] * values[width * sphere.corners()[3 * triangle + k] + c];
        }
      }
    }
    return found;
  }
}
