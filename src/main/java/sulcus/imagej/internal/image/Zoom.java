package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.gui.GUI;
import ij.gui.ImageCanvas;
import ij.gui.ImageWindow;
import java.awt.Rectangle;

/** Enlarges an image of few voxels, so that it can be read and drawn on. */
final class Zoom {
  private static final int LONGEST_SIDE = 400;

  private Zoom() {}

  static void enlarge(ImagePlus image) {
    ImageWindow window = image.getWindow();
    if (window == null) {
      return;
    }
    int side = Math.max(image.getWidth(), image.getHeight());
    double zoom = 1;
    while (zoom < 16 && side * ImageCanvas.getHigherZoomLevel(zoom) <= LONGEST_SIDE) {
      zoom = ImageCanvas.getHigherZoomLevel(zoom);
    }
    if (zoom == 1) {
      return;
    }
    // Zooming by steps would crop the image where its window meets the screen's edge.
    ImageCanvas canvas = window.getCanvas();
    canvas.setMagnification(zoom);
    canvas.setSize((int) (image.getWidth() * zoom), (int) (image.getHeight() * zoom));
    window.pack();
    Rectangle screen = GUI.getMaxWindowBounds(window);
    window.setLocation(
        Math.max(screen.x, Math.min(window.getX(), screen.x + screen.width - window.getWidth())),
        Math.max(screen.y, Math.min(window.getY(), screen.y + screen.height - window.getHeight())));
  }
}
