package sulcus.render;

import sulcus.anatomy.SphericalHead;
import sulcus.geometry.Mesh;
import sulcus.geometry.Sphere;
import sulcus.signal.Montage;

/** Electrodes seen from above, with their labels. */
public final class MontageFigure {
  private static final int DISC = 560;
  private static final int MARGIN = 50;

  private MontageFigure() {}

  /** Draws a montage that is in the head frame. */
  public static Canvas draw(Montage montage) {
    Canvas canvas = new Canvas(DISC + 2 * MARGIN, DISC + 2 * MARGIN);
    Sphere sphere = SphericalHead.fitScalp(montage.positions());
    TopView view = TopView.around(sphere, montage.positions(), DISC * Canvas.SCALE);
    Mesh mesh = sphere.mesh(3);
    view.draw(
        canvas,
        MARGIN,
        MARGIN,
        mesh,
        new double[mesh.vertices().size()],
        ColourScale.upTo(1, true));
    for (int i = 0; i < montage.size(); i++) {
      view.mark(canvas, MARGIN, MARGIN, montage.positions().get(i), montage.names().get(i));
    }
    return canvas;
  }
}
