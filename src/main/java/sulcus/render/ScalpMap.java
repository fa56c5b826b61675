package sulcus.render;

import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.linalg.Matrix;
import sulcus.signal.SphericalSpline;

/** Values at electrodes, spread over the scalp by spherical splines. */
final class ScalpMap {
  /** Little enough for the map to pass close to what was measured. */
  private static final double SMOOTHING = 1e-7;

  private final TopView view;
  private final Points electrodes;
  private final Mesh mesh;
  private final Matrix spline;

  ScalpMap(TopView view, Points electrodes) {
    this.view = view;
    this.electrodes = electrodes;
    mesh = view.sphere().mesh(4);
    spline =
        SphericalSpline.weights(
            electrodes.map(view.sphere()::direction).list(),
            mesh.vertices().map(view.sphere()::direction).list(),
            SMOOTHING);
  }

  /** Draws a value per electrode; x and y are the disc's corner. */
  void draw(Canvas canvas, int x, int y, double[] values, ColourScale scale) {
    view.draw(canvas, x, y, mesh, spline.times(values), scale);
    electrodes.list().forEach(electrode -> view.mark(canvas, x, y, electrode, ""));
  }
}
