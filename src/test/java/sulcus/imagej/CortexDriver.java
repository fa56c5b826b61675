package sulcus.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.gui.MessageDialog;
import ij.gui.OvalRoi;
import ij.gui.Plot;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.macro.Interpreter;
import ij.measure.ResultsTable;
import ij.plugin.Orthogonal_Views;
import ij.plugin.ZAxisProfiler;
import ij.plugin.frame.PlugInFrame;
import ij.plugin.frame.Recorder;
import ij.plugin.frame.RoiManager;
import java.awt.Component;
import java.awt.Label;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.testing.Desktop;

/**
 * Works the cortex viewer and its images with mouse and keys, prints what it saw, and replays what
 * the recorder wrote.
 */
final class CortexDriver {
  private static final Path PICTURES = Path.of("target/screenshots");

  private final Desktop desktop;
  private final Path folder;

  private CortexDriver(Desktop desktop, Path folder) {
    this.desktop = desktop;
    this.folder = folder;
  }

  /** Takes a folder, then trials, a lead field and a prior. */
  public static void main(String[] arguments) {
    Desktop.start(
        desktop -> {
          CortexDriver driver = new CortexDriver(desktop, Path.of(arguments[0]));
          GenericDialog dialog = desktop.dialog("Linear Inverse...");
          Map.of(
                  "data",
                  arguments[1],
                  "lead_field",
                  arguments[2],
                  "prior",
                  arguments[3],
                  "condition",
                  "left",
                  "time",
                  "0,0.2",
                  "lambda",
                  "0.1")
              .forEach((key, text) -> Desktop.field(dialog, key).setText(text));
          driver.answer(dialog, "hand");
          Window viewer = desktop.frame("Cortex of hand");
          driver.turnAndTune(viewer);
          driver.answer(driver.ask(viewer, "Save Estimate"), "tuned");
          ((PlugInFrame) desktop.frame("Cortex of tuned")).close();
          IJ.run("Close All");
          Recorder recorder = new Recorder();
          recorder.setLocation(1300, 700);
          driver.colour(viewer);
          driver.save(viewer);
          driver.mark(viewer);
          driver.select(viewer);
          driver.useImageJsTools();
          driver.replay(recorder.getText());
        });
  }

  private void answer(GenericDialog dialog, String output) {
    Desktop.field(dialog, "output").setText(folder.resolve(output).toString());
    desktop.close(dialog, 0);
    desktop.awaitLog("Wrote " + folder.resolve(output));
  }

  private int looks(Component part, Rectangle area) {
    Rectangle on = new Rectangle(area);
    on.translate(part.getLocationOnScreen().x, part.getLocationOnScreen().y);
    return Arrays.hashCode(
        desktop
            .robot()
            .createScreenCapture(on)
            .getRGB(0, 0, on.width, on.height, null, 0, on.width));
  }

  private void changes(String what, Component picture, Rectangle area, Runnable action) {
    desktop.robot().delay(200);
    int before = looks(picture, area);
    action.run();
    desktop.await("a picture after " + what, () -> looks(picture, area) == before ? null : what);
  }

  private String reading(Window viewer, String slider) {
    desktop.robot().waitForIdle();
    return ((Label) Desktop.named(viewer, slider + " reading")).getText();
  }

  private void turnAndTune(Window viewer) throws IOException {
    Component picture = Desktop.named(viewer, "picture");
    Rectangle head = new Rectangle(280, 70, 320, 360);
    Rectangle slices = new Rectangle(picture.getWidth() - 290, 240, 280, 120);
    Rectangle course = new Rectangle(picture.getWidth() - 290, 30, 280, 120);
    desktop.photograph(viewer, PICTURES.resolve("cortex.png"));
    changes("a view's key", picture, head, () -> desktop.press(KeyEvent.VK_2));
    changes("inflating", picture, head, () -> desktop.click(Desktop.named(viewer, "inflated")));
    changes("a click", picture, slices, () -> desktop.click(picture, 520, 270));
    changes("a drag", picture, head, () -> desktop.drag(picture, 480, 420, 250));
    changes("the wheel", picture, head, () -> desktop.robot().mouseWheel(-1));
    desktop.press(KeyEvent.VK_SPACE);
    desktop.await("playback", () -> reading(viewer, "Time").startsWith("0.1") ? "" : null);
    desktop.click(Desktop.named(viewer, "Play"));
    desktop.press(KeyEvent.VK_HOME);
    desktop.press(KeyEvent.VK_SHIFT, KeyEvent.VK_RIGHT);
    desktop.press(KeyEvent.VK_UP);
    System.out.println("keys: " + reading(viewer, "Time") + ", " + reading(viewer, "Threshold"));
    for (String slider : List.of("λ", "K")) {
      changes(slider, picture, course, () -> desktop.click(Desktop.named(viewer, slider), 40, 8));
    }
    System.out.println("sliders: " + reading(viewer, "λ") + " " + reading(viewer, "K"));
    desktop.click(Desktop.named(viewer, "Beside..."));
    changes(
        "adding the prior",
        picture,
        new Rectangle(20, 150, 100, 200),
        () -> desktop.close(desktop.window(GenericDialog.class), 0));
    desktop.robot().delay(500);
    desktop.photograph(viewer, PICTURES.resolve("cortex-viewer.png"));
  }

  private GenericDialog ask(Window viewer, String button) throws IOException {
    desktop.click(Desktop.named(viewer, button + "..."));
    GenericDialog dialog = desktop.window(GenericDialog.class);
    desktop.photograph(dialog, PICTURES.resolve("cortex " + button + ".png"));
    return dialog;
  }

  private void enter(Window viewer, String field, String text) {
    desktop.click(Desktop.named(viewer, field));
    Desktop.field(viewer, field).setText(text);
    desktop.press(KeyEvent.VK_ENTER);
  }

  private void colour(Window viewer) throws IOException {
    viewer.toFront();
    desktop.robot().delay(500);
    desktop.click(Desktop.named(viewer, "Reset"));
    Component picture = Desktop.named(viewer, "picture");
    Rectangle map = new Rectangle(0, 0, 430, picture.getHeight());
    changes("a mean", picture, map, () -> enter(viewer, "mean", "0.04,0.08"));
    changes("no signs", picture, map, () -> desktop.click(Desktop.named(viewer, "absolute")));
    changes("a threshold", picture, map, () -> enter(viewer, "above", "0.3"));
    changes("slices", picture, new Rectangle(20, 60, 10, 200), () -> desktop.press(KeyEvent.VK_M));
    desktop.photograph(viewer, PICTURES.resolve("cortex slices.png"));
    desktop.press(KeyEvent.VK_M);
  }

  private void save(Window viewer) throws IOException {
    GenericDialog wrong = ask(viewer, "Figure");
    Desktop.field(wrong, "dpi").setText("150");
    Desktop.field(wrong, "output").setText("figure.jpg");
    desktop.close(wrong, 0);
    desktop.window(MessageDialog.class).dispose();
    answer(desktop.window(GenericDialog.class), "drawn-figure.png");
    desktop.imageWindow("drawn-figure.png");
    IJ.run("Close All");
    GenericDialog movie = ask(viewer, "Movie");
    Desktop.field(movie, "movie").setText("0,0.01");
    answer(movie, "drawn-movie.avi");
  }

  private int marked(Window viewer) {
    desktop.robot().waitForIdle();
    return Integer.parseInt(
        "0" + ((Label) Desktop.named(viewer, "region size")).getText().replaceAll("\\D", ""));
  }

  private void trace(Component on, int[][] corners) {
    Point at = on.getLocationOnScreen();
    for (int i = 0; i < corners.length; i++) {
      desktop
          .robot()
          .mouseMove(
              at.x + on.getWidth() * corners[i][0] / 100,
              at.y + on.getHeight() * corners[i][1] / 100);
      if (i == 0) {
        desktop.robot().mousePress(InputEvent.BUTTON1_DOWN_MASK);
      }
    }
    desktop.robot().mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
  }

  private void keep(Window viewer, int count) {
    desktop.click(Desktop.named(viewer, "Add to ROI Manager"));
    desktop.await(
        "an ROI",
        () ->
            RoiManager.getInstance() != null && RoiManager.getInstance().getCount() == count
                ? ""
                : null);
  }

  /** Draws a region on the left, and takes one from the atlas on the right. */
  private void mark(Window viewer) throws IOException {
    viewer.toFront();
    Component picture = Desktop.named(viewer, "picture");
    desktop.click(picture, 20, 100);
    desktop.press(KeyEvent.VK_2);
    desktop.choose(Desktop.named(viewer, "tool"), 1);
    trace(picture, new int[][] {{12, 30}, {16, 30}, {16, 42}, {12, 42}});
    int drawn = marked(viewer);
    desktop.click(Desktop.named(viewer, "Grow"));
    int grown = marked(viewer);
    keep(viewer, 1);
    desktop.choose(Desktop.named(viewer, "tool"), 3);
    desktop.click(picture, 290, 235);
    int taken =
        desktop.await("an atlas's region", () -> marked(viewer) > 0 ? marked(viewer) : null);
    desktop.robot().delay(500);
    desktop.photograph(viewer, PICTURES.resolve("cortex drawing.png"));
    keep(viewer, 2);
    ResultsTable table = regions("roi-manager", "cortex");
    System.out.println(
        "grown: "
            + (drawn > 0 && grown > drawn)
            + ", all used: "
            + Arrays.equals(table.getColumn("sources"), new double[] {grown, taken}));
    RoiManager.getInstance().reset();
    IJ.run("Close All");
  }

  private ResultsTable regions(String atlas, String name) {
    GenericDialog dialog = desktop.dialog("Region Time Courses...");
    Desktop.field(dialog, "estimate").setText(folder.resolve("hand").toString());
    Desktop.field(dialog, "atlas").setText(atlas);
    answer(dialog, "drawn-" + name);
    ResultsTable table =
        ResultsTable.getResultsTable(
            ((java.awt.Frame) desktop.frame("Regions of drawn-" + name)).getTitle());
    System.out.println(
        name
            + ": "
            + Arrays.stream(table.getColumn("x")).mapToObj(x -> x < 0 ? "left" : "right").toList());
    return table;
  }

  private void select(Window viewer) throws IOException {
    viewer.toFront();
    desktop.robot().delay(500);
    desktop.click(Desktop.named(viewer, "Stack"));
    desktop.photograph(desktop.imageWindow("hand"), PICTURES.resolve("cortex stack.png"));
    desktop.click(Desktop.named(viewer, "Hyperstack"));
    Window window = desktop.imageWindow("hand volume");
    ((PlugInFrame) viewer).close();
    ImagePlus volume = WindowManager.getImage("hand volume");

    IJ.setTool("freehand");
    volume.setZ(volume.getZ() + 3);
    desktop.robot().delay(400);
    trace(volume.getCanvas(), new int[][] {{55, 35}, {90, 40}, {88, 70}, {70, 62}, {57, 68}});
    desktop.robot().delay(300);
    desktop.photograph(window, PICTURES.resolve("cortex hyperstack.png"));
    regions("roi", "roi");

    RoiManager manager = RoiManager.getRoiManager();
    desktop.robot().delay(400);
    IJ.selectWindow(volume.getID());
    manager.runCommand("add");
    manager.rename(0, "hand \"area\"");
    volume.setZ(20);
    ImagePlus stack = WindowManager.getImage("hand");
    stack.setRoi(
        new ShapeRoi(new OvalRoi(60, 80, 150, 120)).not(new ShapeRoi(new Roi(100, 110, 60, 50))));
    IJ.selectWindow(stack.getID());
    manager.runCommand("add");
    regions("roi-manager", "roi-manager");
    desktop.photograph(
        desktop.frame("Regions of drawn-roi-manager"), PICTURES.resolve("cortex regions.png"));
    manager.reset();
  }

  private void useImageJsTools() throws IOException {
    Recorder.record = false;
    ImagePlus volume = WindowManager.getImage("hand volume");
    volume.setZ(60);
    volume.setRoi(55, 40, 20, 20);
    IJ.run(volume, "Fire", "");
    Plot profile = ZAxisProfiler.getPlot(volume, "time");
    System.out.println(
        "profile: "
            + profile.getYValues().length
            + " times up to "
            + profile.getXValues()[profile.getXValues().length - 1]
            + ", as measured: "
            + (profile.getYValues()[volume.getT() - 1] == (float) volume.getStatistics().mean));
    IJ.selectWindow(volume.getID());
    IJ.run("Orthogonal Views");
    ImagePlus side =
        desktop.await(
            "the orthogonal views",
            () ->
                Optional.ofNullable(Orthogonal_Views.getInstance())
                    .map(Orthogonal_Views::getXZImage)
                    .filter(image -> image.getWindow() != null)
                    .orElse(null));
    desktop.await("sources in the XZ view", () -> side.getStatistics().stdDev > 0 ? side : null);
    side.getWindow().toFront();
    desktop.robot().delay(400);
    desktop.photograph(side.getWindow(), PICTURES.resolve("cortex orthogonal.png"));
    Orthogonal_Views.stop();
  }

  private void replay(String macro) throws IOException {
    IJ.run("Close All");
    System.out.print(macro);
    Interpreter interpreter = new Interpreter();
    // An error's dialog would wait for ever.
    interpreter.setIgnoreErrors(true);
    interpreter.run(macro.replace("drawn-", "replayed-"));
    System.out.println("replay's error: " + interpreter.getErrorMessage());
    IJ.run("Close All");
    Files.move(folder.resolve("hand"), folder.resolve("moved"));
    IJ.run(
        "View Cortical Map...",
        "estimate=["
            + folder.resolve("moved")
            + ";"
            + folder.resolve("tuned")
            + "] time=0.06 views=top");
    Window both = desktop.frame("Cortex of moved, tuned");
    System.out.println("side by side at " + reading(both, "Time"));
    desktop.robot().delay(1000);
    for (int key : new int[] {KeyEvent.VK_H, KeyEvent.VK_S}) {
      changes(
          KeyEvent.getKeyText(key),
          Desktop.named(both, "picture"),
          new Rectangle(60, 80, 300, 300),
          () -> desktop.press(key));
    }
    desktop.photograph(both, PICTURES.resolve("cortex side by side.png"));
  }
}
