package sulcus.anatomy.register;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * Iterative closest points, by Gauss-Newton steps on the distances along the scalp's normal (Chen
 * and Medioni 1992) with Tukey's biweight. A head is nearly a sphere, so anchors keep the points
 * from sliding round it.
 */
final class ClosestPoints {
  private static final int MOST_PASSES = 60;
  private static final int MOST_POINTS = 1000;

  /**
   * Neighbouring points share their errors (hair, cap, the scalp's own), so more than these add no
   * weight.
   */
  private static final double INDEPENDENT_POINTS = 60;

  private static final double LEAST_SIGMA_MM = 1.5;
  private static final double TUKEY = 4.685;

  /** A rigid map to the head after it has been multiplied by {@code scale}. */
  record Placement(Transform map, double scale) {}

  /**
   * Measured points that belong at known places of the unscaled head, within a standard deviation.
   */
  record Anchors(Points measured, Points places, double sigmaMm) {}

  private final MeshIndex scalp;
  private final Anchors anchors;
  private final boolean scaled;

  ClosestPoints(MeshIndex scalp, Anchors anchors, boolean scaled) {
    this.scalp = scalp;
    this.anchors = anchors;
    this.scaled = scaled;
  }

  static double[] distances(List<Vec3> points, Placement placement, MeshIndex scalp) {
    return points.stream()
        .mapToDouble(
            p ->
                placement.scale
                    * scalp.nearest(placement.map.apply(p).times(1 / placement.scale)).distance())
        .toArray();
  }

  /** The standard deviation of points about the scalp, from their median distance. */
  static double sigmaMm(double[] distances) {
    return Math.max(LEAST_SIGMA_MM, 1.4826 * Statistics.median(distances));
  }

  Placement refine(List<Vec3> points, Placement start, Monitor monitor) {
    int count = Math.min(points.size(), MOST_POINTS);
    Points some =
        new Points(Frame.HEAD, points)
            .select(
                IntStream.range(0, count)
                    .map(i -> (int) ((long) i * points.size() / count))
                    .toArray());
    Placement placement = start;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      monitor.step("Fitting the sensors to the scalp", pass, MOST_PASSES);
      Points placed = placement.map.apply(some);
      Vec3 centre = placed.centroid();
      double[] step = step(placed, centre, placement);
      Transform move = RigidMotion.of(Frame.MRI, centre, Vec3.of(step, 3), Vec3.of(step, 0));
      placement = new Placement(placement.map.then(move), placement.scale + (scaled ? step[6] : 0));
      if (placed.list().stream().allMatch(p -> move.apply(p).distance(p) < 0.005)
          && (!scaled || Math.abs(step[6]) < 5e-5)) {
        break;
      }
    }
    return placement;
  }

  /** A shift, a turn about the centre and, if it is free, a change of scale. */
  private double[] step(Points placed, Vec3 centre, Placement placement) {
    double scale = placement.scale;
    List<MeshIndex.Hit> hits =
        placed.list().stream().map(p -> scalp.nearest(p.times(1 / scale))).toList();
    double sigma = sigmaMm(hits.stream().mapToDouble(hit -> scale * hit.distance()).toArray());
    double share = Math.sqrt(Math.min(1, INDEPENDENT_POINTS / placed.size()));
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < placed.size(); i++) {
      MeshIndex.Hit hit = hits.get(i);
      double far = Math.min(1, scale * hit.distance() / (TUKEY * sigma));
      Vec3 normal =
          hit.distance() > 1e-6
              ? placed.get(i).minus(hit.point().times(scale))
              : scalp.mesh().areaVector(hit.triangle());
      rows.add(
          row(
              placed.get(i),
              hit.point(),
              normal.unit().times(share * (1 - far * far) / sigma),
              centre,
              scale));
    }
    for (int i = 0; i < anchors.measured.size(); i++) {
      for (Vec3 axis : List.of(Vec3.X, Vec3.Y, Vec3.Z)) {
        rows.add(
            row(
                placement.map.apply(anchors.measured.get(i)),
                anchors.places.get(i),
                axis.times(1 / anchors.sigmaMm),
                centre,
                scale));
      }
    }
    Matrix design = Matrix.of(rows.size(), scaled ? 7 : 6, (i, j) -> rows.get(i)[j]);
    return design
        .transposedTimes(design)
        .solve(design.transposedTimes(Matrix.of(rows.size(), 1, (i, j) -> rows.get(i)[7])))
        .data();
  }

  /** The seven derivatives of a gap along a weighted direction, and what would close it. */
  private static double[] row(Vec3 point, Vec3 target, Vec3 along, Vec3 centre, double scale) {
    Vec3 lever = point.minus(centre).cross(along);
    return new double[] {
      along.x(),
      along.y(),
      along.z(),
      lever.x(),
      lever.y(),
      lever.z(),
      -along.dot(target),
      along.dot(target.times(scale).minus(point))
    };
  }
}
