package sulcus.imagej;

import ij.Executer;
import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.Prefs;
import ij.WindowManager;
import ij.gui.TextRoi;
import ij.plugin.Orthogonal_Views;
import ij.plugin.frame.Recorder;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.awt.Scrollbar;
import java.awt.Toolkit;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import sulcus.testing.Desktop;

/** Opens an fMRI map, looks at it from three sides, and makes a prior of its decreases. */
public final class VolumeDriver {
  private VolumeDriver() {}

  /** Takes the map, and a place for the prior. */
  public static void main(String[] arguments) {
    Desktop.start(
        desktop -> {
          IJ.run("Open Brain Data...", "input=[" + arguments[0] + "]");
          ImagePlus map = IJ.getImage();
          desktop.imageWindow(map.getTitle());
          printPosition(map);
          System.out.println("zoom " + map.getCanvas().getMagnification());
          System.out.println(
              "marks "
                  + Arrays.stream(map.getOverlay().toArray())
                      .sorted(Comparator.comparingDouble(mark -> mark.getXBase()))
                      .map(mark -> ((TextRoi) mark).getText().strip())
                      .toList());
          threeSides(desktop, map);

          Recorder recorder = new Recorder();
          recorder.setLocation(1300, 700);
          map.getProcessor().setThreshold(-1e30, -3, ImageProcessor.RED_LUT);
          map.updateAndDraw();
          // As from the menu: nothing is recorded inside IJ.run.
          Macro.setOptions(
              "head=template map=" + map.getTitle() + " output=[" + arguments[1] + "]");
          new Executer("fMRI Prior...").run();
          System.out.println(IJ.getLog());
          System.out.print(recorder.getText());
          IJ.run("Open Brain Data...", "input=src/test/released/1/results/linear as=stack");
          desktop.imageWindow("linear");
          printPosition(WindowManager.getImage("linear"));
        });
  }

  private static void printPosition(ImagePlus image) {
    Scrollbar bar =
        (Scrollbar)
            Desktop.inside(image.getWindow())
                .filter(Scrollbar.class::isInstance)
                .findFirst()
                .orElseThrow();
    System.out.println("slice " + image.getCurrentSlice() + ", scrollbar " + bar.getValue());
  }

  private static void threeSides(Desktop desktop, ImagePlus map) throws Exception {
    map.getWindow().setLocation(20, 20);
    IJ.run("Orthogonal Views");
    ImagePlus front = desktop.await("the view from behind", () -> WindowManager.getImage("XZ 31"));
    desktop.imageWindow("ZY 26");
    // The hand area, at the top right, has the greatest value of this plane.
    Orthogonal_Views.getInstance().setCrossLoc(39, 33, 35);
    desktop.imageWindow("XZ 33");
    float[] pixels = (float[]) front.getProcessor().getPixels();
    int peak =
        IntStream.range(0, pixels.length)
            .boxed()
            .max(Comparator.comparingDouble(k -> pixels[k]))
            .orElseThrow();
    System.out.println("peak in the upper half " + (peak < pixels.length / 2));
    Path picture = Path.of("target/screenshots/orthogonal-views.png");
    desktop.photograph(map.getWindow(), picture.resolveSibling("fmri-map.png"));
    ImageIO.write(
        desktop
            .robot()
            .createScreenCapture(new Rectangle(Toolkit.getDefaultToolkit().getScreenSize())),
        "png",
        picture.toFile());
    Orthogonal_Views.stop();
    IJ.run(map, "Select None", "");
    System.out.println("preferences changed " + (Prefs.flipXZ || Prefs.rotateYZ));
  }
}
