package sulcus.render;

import java.awt.Shape;
import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.SphericalSpline;

/**
 * Values at electrodes, spread over the scalp by spherical splines. Beyond the electrodes a spline
 * runs wild, so nothing is painted there.
 */
final class ScalpMap {
  /** Little enough for the map to pass close to what was measured. */
  private static final double SMOOTHING = 1e-7;

  /** How far the map reaches beyond the outer electrodes, as a share of the disc's width. */
  private static final double MARGIN = 0.02;

  private static final int DIRECTIONS = 48;

  private final TopView view;
  private final Points electrodes;
  private final Mesh mesh;
  private final Matrix spline;
  private final Shape covered;

  ScalpMap(TopView view, Points electrodes) {
    this.view = view;
    this.electrodes = electrodes;
    mesh = view.sphere().mesh(4);
    spline =
        SphericalSpline.weights(
            electrodes.map(view.sphere()::direction).list(),
            mesh.vertices().map(view.sphere()::direction).list(),
            SMOOTHING);
    covered = covered(view, electrodes);
  }

  /** The electrodes' convex hull in the disc, with a margin. */
  private static Shape covered(TopView view, Points electrodes) {
    double margin = MARGIN * view.size();
    List<Vec3> places = electrodes.list().stream().map(view::project).toList();
    // The hull is what lies behind the outermost electrode in every direction.
    Path2D outline = new Path2D.Double();
    for (int k = 0; k < DIRECTIONS; k++) {
      Vec3 way =
          new Vec3(
              Math.cos(2 * Math.PI * k / DIRECTIONS), Math.sin(2 * Math.PI * k / DIRECTIONS), 0);
      Vec3 corner =
          Collections.max(places, Comparator.comparingDouble(way::dot)).plus(way.times(margin));
      if (k == 0) {
        outline.moveTo(corner.x(), corner.y());
      } else {
        outline.lineTo(corner.x(), corner.y());
      }
    }
    outline.closePath();
    return outline;
  }

  /** Draws a value per electrode; x and y are the disc's corner. */
  void draw(Canvas canvas, int x, int y, double[] values, ColourScale scale) {
    // Nor may it ring, in a gap between them, beyond what was measured.
    double least = Arrays.stream(values).min().orElseThrow();
    double most = Arrays.stream(values).max().orElseThrow();
    view.draw(
        canvas,
        x,
        y,
        mesh,
        Arrays.stream(spline.times(values)).map(v -> Math.max(least, Math.min(most, v))).toArray(),
        scale,
        covered);
    electrodes.list().forEach(electrode -> view.mark(canvas, x, y, electrode, ""));
  }
}
