package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.gui.GUI;
import ij.gui.ImageCanvas;
import ij.gui.ImageWindow;
import java.awt.Rectangle;
import java.awt.event.ComponentAdapter;
import java.awt.event.ComponentEvent;

/** Enlarges an image of few voxels, so that it can be read and drawn on. */
public final class Zoom {
  private static final int LONGEST_SIDE = 400;

  /** For so long after a window has opened, a change of its size is not the user's. */
  private static final long OPENING_NANOS = 3_000_000_000L;

  private Zoom() {}

  /** Opens its window. */
  public static void show(ImagePlus image) {
    image.show();
    ImageWindow window = image.getWindow();
    if (window == null) {
      return;
    }
    int side = Math.max(image.getWidth(), image.getHeight());
    double zoom = 1;
    while (zoom < 16 && side * ImageCanvas.getHigherZoomLevel(zoom) <= LONGEST_SIDE) {
      zoom = ImageCanvas.getHigherZoomLevel(zoom);
    }
    if (zoom > 1) {
      apply(window, zoom);
      keep(window, zoom);
    }
  }

  /** A busy window manager may still give the window its first size, which would crop the image. */
  private static void keep(ImageWindow window, double zoom) {
    long opened = System.nanoTime();
    window.addComponentListener(
        new ComponentAdapter() {
          @Override
          public void componentResized(ComponentEvent event) {
            ImageCanvas canvas = window.getCanvas();
            if (System.nanoTime() - opened > OPENING_NANOS
                || window.isClosed()
                || canvas.getMagnification() != zoom) {
              window.removeComponentListener(this);
            } else if (canvas.getSrcRect().width < 0.9 * window.getImagePlus().getWidth()) {
              apply(window, zoom);
            }
          }
        });
  }

  /** Zooming by steps would crop the image where its window meets the screen's edge. */
  private static void apply(ImageWindow window, double zoom) {
    ImagePlus image = window.getImagePlus();
    ImageCanvas canvas = window.getCanvas();
    canvas.setSourceRect(new Rectangle(image.getWidth(), image.getHeight()));
    canvas.setMagnification(zoom);
    canvas.setSize((int) (image.getWidth() * zoom), (int) (image.getHeight() * zoom));
    window.pack();
    Rectangle screen = GUI.getMaxWindowBounds(window);
    window.setLocation(
        Math.max(screen.x, Math.min(window.getX(), screen.x + screen.width - window.getWidth())),
        Math.max(screen.y, Math.min(window.getY(), screen.y + screen.height - window.getHeight())));
  }
}
