package sulcus.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.gui.ImageCanvas;
import ij.gui.ImageWindow;
import ij.measure.Calibration;
import ij.plugin.frame.Recorder;
import java.awt.Point;
import java.awt.Window;
import java.awt.event.InputEvent;
import java.nio.file.Path;
import sulcus.testing.Desktop;

/**
 * Draws a rectangle on power over time and frequency, and asks for its figure and its band in the
 * viewer.
 */
public final class PlaneDriver {
  private PlaneDriver() {}

  public static void main(String[] arguments) {
    Desktop.start(
        desktop -> {
          Recorder recorder = new Recorder();
          recorder.setLocation(1300, 700);
          IJ.run("Open Brain Data...", arguments[0]);
          ImagePlus planes = WindowManager.getImage("planes");
          ImageWindow window = planes.getWindow();
          window.setLocation(20, 140);
          window.toFront();
          desktop.robot().delay(800);
          Calibration axes = planes.getCalibration();
          ImageCanvas canvas = planes.getCanvas();
          Point corner = canvas.getLocationOnScreen();
          desktop
              .robot()
              .mouseMove(
                  corner.x + canvas.screenXD(axes.getRawX(0.5)),
                  corner.y + canvas.screenYD(axes.getRawY(12, planes.getHeight())));
          desktop.robot().mousePress(InputEvent.BUTTON1_DOWN_MASK);
          desktop
              .robot()
              .mouseMove(
                  corner.x + canvas.screenXD(axes.getRawX(1.5)),
                  corner.y + canvas.screenYD(axes.getRawY(8, planes.getHeight())));
          desktop.robot().mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
          desktop.photograph(
              desktop.frame("Map of planes"), Path.of("target/screenshots/rectangle-map.png"));
          desktop.photograph(window, Path.of("target/screenshots/rectangle.png"));
          desktop.click(Desktop.named(window, "Figure"));
          desktop.awaitLog("Wrote");
          desktop.robot().delay(1000);
          window.toFront();
          desktop.robot().delay(600);
          desktop.click(Desktop.named(window, "Play band"));
          Window viewer = desktop.frame("Cortex of");
          desktop.click(Desktop.named(viewer, "Figure..."));
          GenericDialog dialog = desktop.window(GenericDialog.class);
          Desktop.field(dialog, "output").setText(arguments[1]);
          Desktop.field(dialog, "dpi").setText("72");
          desktop.close(dialog, 0);
          desktop.await(
              "the figure's line", () -> recorder.getText().contains(".svg") ? recorder : null);
          desktop.photograph(viewer, Path.of("target/screenshots/band-viewer.png"));
          System.out.print(recorder.getText());
        });
  }
}
