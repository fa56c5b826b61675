package sulcus.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.plugin.frame.PlugInFrame;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.swing.JTree;
import sulcus.testing.Desktop;

/** Works in the Study Browser as a user would, and prints its tree and what the recorder wrote. */
final class BrowserDriver {
  private static final Path PICTURES = Path.of("target/screenshots");

  private final Desktop desktop;
  private final Path study;
  private final Window browser;
  private final JTree tree;

  private BrowserDriver(Desktop desktop, Path study) {
    this.desktop = desktop;
    this.study = study;
    IJ.run("Study Browser...", "input=[" + study + "]");
    browser = desktop.frame("Study Browser");
    tree = (JTree) Desktop.named(browser, "tree");
  }

  public static void main(String[] arguments) {
    Desktop.start(
        desktop -> {
          Recorder recorder = new Recorder();
          recorder.setLocation(1300, 700);
          BrowserDriver driver = new BrowserDriver(desktop, Path.of(arguments[0]));
          if (arguments.length > 1) {
            driver.show(arguments[1]);
            return;
          }
          driver.steps();
          driver.sharedTime();
          driver.nextDay();
          System.out.print(recorder.getText());
        });
  }

  /** Selects a result, prints its name and takes the manual's picture. */
  private void show(String name) throws IOException {
    desktop.click(tree, 150, row(name).y + 8);
    desktop.robot().delay(1500);
    photograph("study-browser.png");
    System.out.println(
        onEventThread(
            () ->
                tree.convertValueToText(
                    tree.getLastSelectedPathComponent(), true, false, false, 0, false)));
  }

  private void steps() throws Exception {
    row("(stale) Trials");
    desktop.click(tree, 150, row("(stale) Trials").y + 8);
    desktop.robot().delay(400);
    photograph("browser stale.png");
    desktop.close(pick("(stale) Trials", "Bring up to date..."), 0);
    desktop.awaitLog("Wrote " + study.resolve("sub-1/trials"));

    desktop.close(pick("Trials", "Dipole Layer Imaging..."), 0);
    closeViewer("dipole-layer");

    GenericDialog again = pick("(dipole layer", "Repeat with other options...");
    Desktop.field(again, "layer_radius").setText("0.7");
    desktop.close(again, 0);
    closeViewer("dipole-layer-2");

    GenericDialog other = pick("[layer-radius 0.7]", "Repeat for another person...");
    Desktop.field(other, "person").setText("sub-2");
    desktop.await(
        "the file", () -> Desktop.field(other, "data").getText().contains("sub-2") ? other : null);
    desktop.photograph(other, PICTURES.resolve("browser person.png"));
    desktop.close(other, 0);
    closeViewer("dipole-layer-2");
    row("sub-2");
    photograph("browser.png");
    System.out.println(
        "windows: "
            + Arrays.stream(Frame.getFrames())
                .filter(Frame::isShowing)
                .map(Frame::getTitle)
                .sorted()
                .toList());
  }

  private void closeViewer(String result) {
    Window viewer = desktop.frame("Cortex of " + result);
    ((PlugInFrame) viewer).close();
    browser.toFront();
  }

  /** A stack follows the cursor of the averages, and a second stack follows the first. */
  private void sharedTime() {
    desktop.click(item("[layer-radius 0.7]", "Open as a stack"));
    desktop.imageWindow("dipole-layer-2").setLocation(900, 0);
    browser.toFront();
    desktop.click(item("[layer-radius 0.7]", "Open as a stack"));
    desktop.imageWindow("dipole-layer-2 (2)").setLocation(900, 300);
    ImagePlus first = WindowManager.getImage("dipole-layer-2");
    ImagePlus second = WindowManager.getImage("dipole-layer-2 (2)");
    first.setT(12);
    desktop.await("the second stack", () -> second.getT() == 12 ? second : null);
    browser.toFront();
    desktop.click(item("Trials", "Open"));
    Window averages = desktop.frame("Averages of trials");
    desktop.click(Desktop.named(averages, "picture"), 5, 5);
    desktop.press(KeyEvent.VK_HOME);
    desktop.press(KeyEvent.VK_RIGHT);
    desktop.await("both stacks", () -> first.getT() == 2 && second.getT() == 2 ? first : null);
  }

  /** The menu opens the last folder, which then keeps a dialog's result but not a macro's. */
  private void nextDay() {
    browser.dispose();
    IJ.doCommand("Study Browser...");
    desktop.frame("Study Browser: " + study);
    IJ.runMacro("run('Epoch and Average...', 'data=[' + getArgument() + ']');", recording());
    desktop.awaitLog("until ImageJ quits");
    desktop.imageWindow("averages.png").setVisible(false);
    GenericDialog epoch = desktop.dialog("Epoch and Average...");
    Desktop.field(epoch, "data").setText(recording());
    desktop.close(epoch, 0);
    desktop.awaitLog("Wrote " + study.resolve("epoch"));
  }

  private String recording() {
    return study.resolveSibling("sub-2_eeg.fif").toString();
  }

  private static <T> T onEventThread(Supplier<T> question) {
    return CompletableFuture.supplyAsync(question, EventQueue::invokeLater).join();
  }

  /** Waits for the first line that has a text. */
  private Rectangle row(String text) {
    return desktop.await(
        text,
        () ->
            onEventThread(
                () ->
                    IntStream.range(0, tree.getRowCount())
                        .filter(
                            row ->
                                tree.convertValueToText(
                                        tree.getPathForRow(row).getLastPathComponent(),
                                        false,
                                        tree.isExpanded(row),
                                        false,
                                        row,
                                        false)
                                    .contains(text))
                        .mapToObj(tree::getRowBounds)
                        .findFirst()
                        .orElse(null)));
  }

  private Component item(String line, String label) {
    desktop.robot().delay(200);
    Rectangle row = row(line);
    desktop.click(tree, row.x + 40, row.y + 8, InputEvent.BUTTON3_DOWN_MASK);
    return desktop.await(
        label,
        () ->
            onEventThread(
                () ->
                    Arrays.stream(Window.getWindows())
                        .flatMap(Desktop::inside)
                        .filter(part -> label.equals(part.getName()) && part.isShowing())
                        .findFirst()
                        .orElse(null)));
  }

  private GenericDialog pick(String line, String label) throws IOException {
    Component item = item(line, label);
    desktop.robot().delay(100);
    photograph("browser menu " + label.replace("...", "") + ".png");
    desktop.click(item);
    return desktop.window(GenericDialog.class);
  }

  /** Its panes scroll, so their contents may reach beyond it. */
  private void photograph(String name) throws IOException {
    if (!new Rectangle(browser.getToolkit().getScreenSize()).contains(browser.getBounds())) {
      throw new AssertionError("The browser is off the screen: " + browser.getBounds());
    }
    ImageIO.write(
        desktop.robot().createScreenCapture(browser.getBounds()),
        "png",
        Files.createDirectories(PICTURES).resolve(name).toFile());
  }
}
