package sulcus.imagej;

import ij.IJ;
import ij.gui.GenericDialog;
import ij.gui.MessageDialog;
import ij.plugin.frame.Recorder;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import sulcus.testing.Desktop;

/**
 * Goes through the wizard as a user would, with one mistake and one step back, and prints what the
 * recorder wrote.
 */
final class WizardDriver {
  private WizardDriver() {}

  private static GenericDialog page(Desktop desktop, int step) throws IOException {
    GenericDialog page =
        desktop.await(
            "step " + step,
            () ->
                Arrays.stream(Window.getWindows())
                    .filter(
                        w ->
                            w instanceof GenericDialog dialog
                                && w.isShowing()
                                && dialog.getTitle().contains("step " + step))
                    .map(GenericDialog.class::cast)
                    .findFirst()
                    .orElse(null));
    page.toFront();
    photograph(desktop, page, step);
    return page;
  }

  private static void photograph(Desktop desktop, GenericDialog page, int step) throws IOException {
    desktop.robot().delay(700);
    desktop.photograph(page, Path.of("target/screenshots/wizard-" + step + ".png"));
  }

  public static void main(String[] arguments) {
    Desktop.start(
        desktop -> {
          Recorder recorder = new Recorder();
          recorder.setLocation(1300, 700);
          IJ.doCommand("Source Imaging Wizard");
          GenericDialog recording = page(desktop, 1);
          Desktop.field(recording, "data").setText(arguments[0]);
          Desktop.field(recording, "folder").setText(arguments[1]);
          desktop.close(recording, 0);

          GenericDialog wrong = page(desktop, 2);
          Desktop.field(wrong, "events").setText("T0,T1,T2");
          Desktop.field(wrong, "window").setText("-1,4");
          Desktop.field(wrong, "band").setText("8");
          desktop.close(wrong, 0);
          desktop.window(MessageDialog.class).dispose();
          GenericDialog trials = page(desktop, 2);
          Desktop.field(trials, "band").setText(Desktop.field(trials, "band").getText() + ",30");
          photograph(desktop, trials, 2);
          desktop.click(Desktop.field(trials, "reject"));
          desktop.press(KeyEvent.VK_ENTER);

          desktop.close(page(desktop, 3), 0);
          desktop.close(page(desktop, 4), 0);
          desktop.close(page(desktop, 5), 2);
          desktop.close(page(desktop, 4), 0);
          GenericDialog method = page(desktop, 5);
          Desktop.field(method, "condition").setText("T2");
          Desktop.field(method, "versus").setText("T0");
          Desktop.field(method, "time").setText("0.5,4");
          photograph(desktop, method, 5);
          desktop.close(method, 0);
          desktop.close(page(desktop, 6), 0);
          desktop.awaitLog(File.separator + "report");
          System.out.print(recorder.getText());
        });
  }
}
