package sulcus.inverse.patch;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import sulcus.geometry.Vec3;

/** Charts around anchors that lie evenly over a sheet. Several threads may share one. */
final class ChartCover {
  private static final double LINK_MM = 9;
  private static final double SPACING_MM = 5;

  /** Anchors this near in space may lie on another wall, and give a like field. */
  private static final double NEARBY_MM = 14;

  /** Another anchor's place and turn in an anchor's chart. */
  record Link(int anchor, double x, double y, double turn) {}

  private final Sheet sheet;
  private final Chart.Steps steps;
  private final List<Integer> anchors = new ArrayList<>();
  private final List<List<Link>> links = new ArrayList<>();
  private final int[] nearest;
  private final int[][] nearby;
  private final float[] sharpness;
  private final double marginMm;
  private final AtomicReferenceArray<SoftReference<Chart>> charts;

  ChartCover(Sheet sheet) {
    this.sheet = sheet;
    steps = new Chart.Steps(sheet);
    marginMm =
        2.2
            * Math.sqrt(
                IntStream.range(0, sheet.size())
                    .mapToDouble(sheet::areaMm2)
                    .average()
                    .orElseThrow());
    nearest = new int[sheet.size()];
    sharpness = new float[sheet.size()];
    double[] distances = new double[sheet.size()];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    List<Chart> small = new ArrayList<>();
    for (int t = 0; t < sheet.size(); t++) {
      sharpness[t] = (float) (1 / Math.sqrt(sheet.areaMm2(t) + 1e-6));
      if (distances[t] > SPACING_MM) {
        Chart chart = steps.around(t, LINK_MM + marginMm);
        for (int i = 0; i < chart.triangles().length; i++) {
          double distance = Math.hypot(chart.x()[i], chart.y()[i]);
          if (distance < distances[chart.triangles()[i]]) {
            distances[chart.triangles()[i]] = distance;
            nearest[chart.triangles()[i]] = anchors.size();
          }
        }
        anchors.add(t);
        small.add(chart);
        links.add(new ArrayList<>());
      }
    }
    for (int a = 0; a < size(); a++) {
      link(a, small.get(a));
    }
    charts = new AtomicReferenceArray<>(size());
    Vec3[] places = anchors.stream().map(sheet::centroid).toArray(Vec3[]::new);
    nearby =
        Arrays.stream(places)
            .map(
                place ->
                    IntStream.range(0, places.length)
                        .filter(
                            b ->
                                Math.abs(places[b].y() - place.y()) < NEARBY_MM
                                    && places[b].distance(place) < NEARBY_MM)
                        .toArray())
            .toArray(int[][]::new);
  }

  /** Both directions come from one chart, so that a move there and back ends where it began. */
  private void link(int anchor, Chart chart) {
    for (int i = 0; i < chart.triangles().length; i++) {
      int other = nearest[chart.triangles()[i]];
      if (other > anchor
          && anchors.get(other) == chart.triangles()[i]
          && Math.hypot(chart.x()[i], chart.y()[i]) <= LINK_MM) {
        double x = chart.x()[i];
        double y = chart.y()[i];
        double turn = chart.turns()[i];
        links.get(anchor).add(new Link(other, x, y, turn));
        links
            .get(other)
            .add(
                new Link(
                    anchor,
                    -x * Math.cos(turn) - y * Math.sin(turn),
                    x * Math.sin(turn) - y * Math.cos(turn),
                    -turn));
      }
    }
  }

  Sheet sheet() {
    return sheet;
  }

  int size() {
    return anchors.size();
  }

  int anchorOf(int triangle) {
    return nearest[triangle];
  }

  List<Link> links(int anchor) {
    return links.get(anchor);
  }

  int[] nearby(int anchor) {
    return nearby[anchor];
  }

  /** One over each triangle's width, in 1/mm. */
  float[] sharpness() {
    return sharpness;
  }

  /** How much further than a centroid a chart must reach to hold a usual triangle. */
  double marginMm() {
    return marginMm;
  }

  /** A chart of at least this reach. */
  Chart chart(int anchor, double reachMm) {
    SoftReference<Chart> kept = charts.get(anchor);
    Chart chart = kept == null ? null : kept.get();
    if (chart == null || chart.reachMm() < reachMm) {
      chart = steps.around(anchors.get(anchor), 1.25 * reachMm);
      charts.set(anchor, new SoftReference<>(chart));
    }
    return chart;
  }
}
