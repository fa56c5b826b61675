package sulcus.imagej;

import ij.IJ;
import ij.gui.GenericDialog;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Label;
import java.awt.Window;
import java.awt.event.ActionEvent;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import sulcus.testing.Desktop;

/** Chooses components with mouse and keys, and prints what it saw and what the recorder wrote. */
final class ComponentDriver {
  private static final Path PICTURES = Path.of("target/screenshots");

  private ComponentDriver() {}

  /** Takes the options that open a run, all runs, the ICA's size and the output. */
  public static void main(String[] arguments) {
    Desktop.start(
        desktop -> {
          IJ.run("Open Brain Data...", arguments[0]);
          Recorder recorder = new Recorder();
          recorder.setLocation(1300, 700);
          Window traces = desktop.frame("Traces of ");
          Component page = Desktop.named(traces, "picture");
          // The label of the last channel.
          desktop.click(page, 70, page.getHeight() - 50);
          Window window = cancelled(desktop, Desktop.named(traces, "Components..."));
          desktop.photograph(window, PICTURES.resolve("components cancelled.png"));

          desktop.click(Desktop.named(window, "Runs and settings..."));
          GenericDialog dialog = desktop.window(GenericDialog.class);
          Desktop.field(dialog, "fit_on").setText(arguments[1]);
          Desktop.field(dialog, "ica_size").setText(arguments[2]);
          Desktop.field(dialog, "band").setText("1,40");
          desktop.photograph(dialog, PICTURES.resolve("components settings.png"));
          desktop.close(dialog, 0);
          awaitEnabled(desktop, window, "Apply...");
          print(desktop, window, "suggested");
          desktop.robot().delay(700);
          desktop.photograph(window, PICTURES.resolve("components.png"));

          Component picture = Desktop.named(window, "picture");
          desktop.click(picture, 40, 40, InputEvent.BUTTON3_DOWN_MASK);
          print(desktop, window, "right click");
          desktop.click(Desktop.named(window, "As suggested"));
          desktop.click(picture, 40, 40);
          desktop.press(KeyEvent.VK_DOWN);
          desktop.press(KeyEvent.VK_RIGHT);
          desktop.press(KeyEvent.VK_SPACE);
          desktop.choose(Desktop.named(window, "run"), 1);
          print(desktop, window, "chosen");
          desktop.photograph(window, PICTURES.resolve("components chosen.png"));

          desktop.click(Desktop.named(window, "Apply..."));
          dialog = desktop.window(GenericDialog.class);
          Desktop.field(dialog, "output").setText(arguments[3]);
          desktop.photograph(dialog, PICTURES.resolve("components output.png"));
          desktop.close(dialog, 0);
          desktop.awaitLog("Wrote ");
          awaitEnabled(desktop, window, "Apply...");
          System.out.print(recorder.getText());
        });
  }

  /** By events, since the fit might end before the mouse had reached Cancel. */
  private static Window cancelled(Desktop desktop, Component opener) {
    EventQueue.invokeLater(
        () -> {
          press(opener);
          EventQueue.invokeLater(() -> press(Desktop.named(components().orElseThrow(), "Cancel")));
        });
    Window window = desktop.await("the components' window", () -> components().orElse(null));
    desktop.robot().waitForIdle();
    awaitEnabled(desktop, window, "Runs and settings...");
    System.out.println("can apply after Cancel: " + Desktop.named(window, "Apply...").isEnabled());
    desktop.robot().delay(600);
    return window;
  }

  private static Optional<Frame> components() {
    return Arrays.stream(Frame.getFrames())
        .filter(f -> f.isShowing() && f.getTitle().startsWith("Components of "))
        .findFirst();
  }

  private static void press(Component button) {
    button.dispatchEvent(new ActionEvent(button, ActionEvent.ACTION_PERFORMED, ""));
  }

  private static void awaitEnabled(Desktop desktop, Window window, String button) {
    desktop.await(button, () -> Desktop.named(window, button).isEnabled() ? button : null);
  }

  private static void print(Desktop desktop, Window window, String after) {
    desktop.robot().delay(300);
    desktop.robot().waitForIdle();
    System.out.println(
        after + ":" + ((Label) Desktop.named(window, "hint")).getText().replaceFirst("\\..*", ""));
  }
}
