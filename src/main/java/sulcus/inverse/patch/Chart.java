package sulcus.inverse.patch;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import sulcus.geometry.Geodesics;
import sulcus.geometry.Vec3;

/**
 * The sheet around a triangle, unfolded into a plane: geodesic polar coordinates in mm, nearest
 * triangle first. A chart of greater reach begins with the same entries.
 *
 * @param radii how far the chart must reach to hold each triangle with all its corners
 * @param turns the angle from the plane's x axis to each triangle's first edge
 */
record Chart(double reachMm, int[] triangles, float[] radii, float[] x, float[] y, float[] turns) {
  /**
   * The way from each triangle's centroid to its neighbours', with both laid flat and its first
   * edge along x.
   */
  static final class Steps {
    private final Sheet sheet;
    private final double[][] steps;
    private final double[][] corners;
    private final Geodesics geodesics;

    Steps(Sheet sheet) {
      this.sheet = sheet;
      steps = new double[3 * sheet.size()][];
      geodesics = new Geodesics(Sheet.surfaceOf(sheet.sources()));
      corners = IntStream.range(0, sheet.size()).mapToObj(this::flat).toArray(double[][]::new);
      for (int side = 0; side < steps.length; side++) {
        int other = sheet.neighbour(side / 3, side % 3);
        if (other >= 0) {
          int back = 0;
          while (back < 2 && sheet.neighbour(other, back) != side / 3) {
            back++;
          }
          steps[side] = step(corners[side / 3], side % 3, corners[other], back);
        }
      }
    }

    /** The corners' x and y, from the centroid. */
    private double[] flat(int triangle) {
      Vec3 first = sheet.corner(triangle, 1).minus(sheet.corner(triangle, 0));
      Vec3 second = sheet.corner(triangle, 2).minus(sheet.corner(triangle, 0));
      double along = second.dot(first.unit());
      double up = second.cross(first.unit()).norm();
      double middle = (first.norm() + along) / 3;
      return new double[] {
        -middle, -up / 3, first.norm() - middle, -up / 3, along - middle, 2 * up / 3
      };
    }

    /**
     * The shift, and the cosine and sine of the turn, that lay the other triangle's edge on this
     * one's.
     */
    private static double[] step(double[] own, int edge, double[] other, int back) {
      int a = 2 * edge;
      int b = 2 * ((edge + 1) % 3);
      int c = 2 * ((back + 1) % 3);
      int d = 2 * back;
      double turn =
          Math.atan2(own[b + 1] - own[a + 1], own[b] - own[a])
              - Math.atan2(other[d + 1] - other[c + 1], other[d] - other[c]);
      double cos = Math.cos(turn);
      double sin = Math.sin(turn);
      return new double[] {
        own[a] - cos * other[c] + sin * other[c + 1],
        own[a + 1] - sin * other[c] - cos * other[c + 1],
        cos,
        sin
      };
    }

    /**
     * Distances come from a marching front, since those of an unfolding fall ever shorter on a
     * curved surface.
     */
    Chart around(int start, double reachMm) {
      Geodesics.Reach reach = geodesics.within(sheet.vertex(start, 0), reachMm);
      Map<Integer, Double> distances = new HashMap<>(2 * reach.vertices().length);
      for (int i = 0; i < reach.vertices().length; i++) {
        distances.put(reach.vertices()[i], reach.distancesMm()[i]);
      }
      List<Place> places = new ArrayList<>();
      BitSet met = new BitSet();
      PriorityQueue<Place> front = new PriorityQueue<>();
      Place origin = new Place(start, 0, -corners[start][0], -corners[start][1], 1, 0);
      front.add(origin);
      met.set(start);
      while (!front.isEmpty()) {
        Place here = front.remove();
        places.add(here);
        for (int edge = 0; edge < 3; edge++) {
          int other = sheet.neighbour(here.triangle, edge);
          if (other >= 0 && !met.get(other)) {
            met.set(other);
            double furthest = here.radius;
            double square = 0;
            for (int c = 0; c < 3; c++) {
              double distance =
                  distances.getOrDefault(sheet.vertex(other, c), Double.POSITIVE_INFINITY);
              furthest = Math.max(furthest, distance);
              // In a plane, the mean square to the corners exceeds the centroid's by their spread.
              square +=
                  (distance * distance
                          - Math.pow(corners[other][2 * c], 2)
                          - Math.pow(corners[other][2 * c + 1], 2))
                      / 3;
            }
            if (furthest <= reachMm) {
              front.add(
                  here.moved(
                      other,
                      steps[3 * here.triangle + edge],
                      furthest,
                      Math.sqrt(Math.max(0, square))));
            }
          }
        }
      }
      int count = places.size();
      Chart chart =
          new Chart(
              reachMm,
              new int[count],
              new float[count],
              new float[count],
              new float[count],
              new float[count]);
      for (int i = 0; i < count; i++) {
        Place place = places.get(i);
        chart.triangles[i] = place.triangle;
        chart.radii[i] = (float) place.radius;
        chart.x[i] = (float) (place.x - origin.x);
        chart.y[i] = (float) (place.y - origin.y);
        chart.turns[i] = (float) Math.atan2(place.sin, place.cos);
      }
      return chart;
    }
  }

  private record Place(int triangle, double radius, double x, double y, double cos, double sin)
      implements Comparable<Place> {
    Place moved(int other, double[] step, double furthest, double distance) {
      double toX = x + cos * step[0] - sin * step[1];
      double toY = y + sin * step[0] + cos * step[1];
      double stretch = distance / Math.sqrt(toX * toX + toY * toY + 1e-12);
      return new Place(
          other,
          furthest,
          toX * stretch,
          toY * stretch,
          cos * step[2] - sin * step[3],
          sin * step[2] + cos * step[3]);
    }

    @Override
    public int compareTo(Place other) {
      return Double.compare(radius, other.radius);
    }
  }
}
