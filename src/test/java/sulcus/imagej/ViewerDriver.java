package sulcus.imagej;

import ij.IJ;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.gui.YesNoCancelDialog;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.Rectangle;
import java.awt.Scrollbar;
import java.awt.Window;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import sulcus.testing.Desktop;

/** Works the viewers with mouse and keys, and prints what it saw and what the recorder wrote. */
final class ViewerDriver {
  private static final Path PICTURES = Path.of("target/screenshots");

  private ViewerDriver() {}

  public static void main(String[] arguments) {
    Desktop.start(
        desktop -> {
          IJ.run("Open Brain Data...", arguments[1]);
          switch (arguments[0]) {
            case "traces" -> traces(desktop, desktop.frame("Traces of "));
            case "save" -> save(desktop, desktop.frame("Traces of "), arguments[2]);
            default -> averages(desktop, desktop.frame("Averages of "));
          }
        });
  }

  private static void printView(Desktop desktop, Window window, String after) {
    desktop.robot().waitForIdle();
    Scrollbar time = (Scrollbar) Desktop.named(window, "time");
    Scrollbar channels = (Scrollbar) Desktop.named(window, "channels");
    System.out.println(
        after
            + ": "
            + time.getValue()
            + "+"
            + time.getVisibleAmount()
            + " "
            + channels.getValue()
            + "+"
            + channels.getVisibleAmount());
  }

  private static void traces(Desktop desktop, Window window) throws IOException {
    Component picture = Desktop.named(window, "picture");
    printView(desktop, window, "opened");
    desktop.press(KeyEvent.VK_RIGHT);
    desktop.press(KeyEvent.VK_PAGE_DOWN);
    printView(desktop, window, "keys");
    desktop.click(Desktop.named(window, "Longer"));
    desktop.press(KeyEvent.VK_END);
    desktop.press(KeyEvent.VK_UP);
    printView(desktop, window, "button and keys");
    desktop.press(KeyEvent.VK_HOME);
    desktop.click(Desktop.named(window, "time"));
    desktop.click(picture, 70, 100);
    desktop.robot().mouseWheel(-1);
    printView(desktop, window, "bar and wheel");
    desktop.drag(picture, 400, 520, 200);
    desktop.robot().delay(800);
    desktop.photograph(window, PICTURES.resolve("traces.png"));

    desktop.click(Desktop.named(window, "Spectrum"));
    photographAndClose(desktop, "Spectrum of ", "spectrum.png");
    desktop.click(Desktop.named(window, "Snapshot"));
    photographAndClose(desktop, "Snapshot of ", "snapshot.png");

    desktop.press(KeyEvent.VK_CONTROL, KeyEvent.VK_W);
    answer(desktop, "Cancel");
    System.out.println("after Cancel: " + WindowManager.getNonImageTitles().length + " windows");
    desktop.press(KeyEvent.VK_CONTROL, KeyEvent.VK_W);
    answer(desktop, "Don't Save");
    System.out.println(
        "after Don't Save: " + WindowManager.getNonImageTitles().length + " windows");
  }

  private static void photographAndClose(Desktop desktop, String title, String file)
      throws IOException {
    desktop.photograph(desktop.frame(title), PICTURES.resolve(file));
    WindowManager.getCurrentImage().close();
    desktop.robot().delay(400);
  }

  private static void answer(Desktop desktop, String label) {
    desktop.click(Desktop.button(desktop.window(YesNoCancelDialog.class), label));
    desktop.robot().delay(800);
  }

  private static void save(Desktop desktop, Window window, String output) throws IOException {
    Recorder recorder = new Recorder();
    recorder.setLocation(1300, 700);
    desktop.robot().delay(600);
    Component picture = Desktop.named(window, "picture");
    TraceRows rows = new TraceRows(picture);
    for (int row : new int[] {8, 2, 10, 2}) {
      desktop.click(picture, 70, rows.y(row));
    }
    desktop.drag(picture, rows.x(3), rows.x(2), 200);
    desktop.drag(picture, rows.x(6), rows.x(7), 200);
    desktop.click(picture, rows.x(6.5), 200, InputEvent.BUTTON3_DOWN_MASK);
    desktop.click(Desktop.named(window, "Save..."));
    GenericDialog dialog = desktop.window(GenericDialog.class);
    Desktop.field(dialog, "output").setText(output);
    desktop.photograph(dialog, PICTURES.resolve("save.png"));
    desktop.close(dialog, 0);
    Window copy = desktop.frame("Traces of " + Path.of(output).getFileName());
    desktop.photograph(copy, PICTURES.resolve("saved.png"));
    System.out.print(recorder.getText());
    // Saved marks let the window go without a question.
    IJ.selectWindow("Traces of run [1].fif");
    IJ.run("Close");
    desktop.await("the viewer to close", () -> window.isShowing() ? null : window);

    GenericDialog preprocess = desktop.dialog("Preprocess Recording...");
    Desktop.field(preprocess, "data").setText(output);
    desktop.close(preprocess, 0);
    desktop.frame("Traces of preprocess");
  }

  /** Places in the first view of 19 channels and 10 s. */
  private record TraceRows(Component picture) {
    int x(double seconds) {
      return (int) Math.round(96 + (picture.getWidth() - 188) * seconds / 10);
    }

    int y(int row) {
      return (int) (34 + (picture.getHeight() - 72) * (row + 0.5) / 19);
    }
  }

  private static void averages(Desktop desktop, Window window) throws IOException {
    Component picture = Desktop.named(window, "picture");
    desktop.click(Desktop.named(window, "baseline"));
    Runnable[] steps = {
      () -> desktop.click(picture, 310, 200),
      () -> desktop.press(KeyEvent.VK_SHIFT, KeyEvent.VK_RIGHT),
      () -> desktop.press(KeyEvent.VK_DOWN),
      () -> desktop.choose(Desktop.named(window, "type"), 1),
      () -> desktop.choose(Desktop.named(window, "type"), 2)
    };
    Set<Integer> maps = new HashSet<>();
    for (Runnable step : steps) {
      desktop.robot().delay(700);
      maps.add(map(desktop, picture));
      step.run();
      desktop.await("another map", () -> maps.contains(map(desktop, picture)) ? null : step);
      desktop.photograph(window, PICTURES.resolve("butterfly " + maps.size() + ".png"));
    }
    System.out.println(maps.size() + " maps");
  }

  private static int map(Desktop desktop, Component picture) {
    Rectangle disc =
        new Rectangle(
            picture.getLocationOnScreen().x + 800, picture.getLocationOnScreen().y + 170, 100, 100);
    return Arrays.hashCode(
        desktop.robot().createScreenCapture(disc).getRGB(0, 0, 100, 100, null, 0, 100));
  }
}
