package sulcus.imagej;

import ij.IJ;
import ij.gui.GenericDialog;
import ij.gui.MessageDialog;
import ij.plugin.frame.Recorder;
import java.awt.Checkbox;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import sulcus.testing.Desktop;

/**
 * Goes through the wizard as a user would, for a rhythm with one mistake and one step back or for
 * rest, and prints what the recorder wrote.
 */
final class WizardDriver {
  private final Desktop desktop;
  private final String pictures;

  private WizardDriver(Desktop desktop, String pictures) {
    this.desktop = desktop;
    this.pictures = pictures;
  }

  private GenericDialog page(int step) throws IOException {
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
    photograph(page, step);
    return page;
  }

  private void photograph(GenericDialog page, int step) throws IOException {
    desktop.robot().delay(600);
    desktop.photograph(page, Path.of("target/screenshots/" + pictures + step + ".png"));
  }

  /** The arguments are the kind of study, the runs, and the folder or nothing for the default. */
  public static void main(String[] arguments) {
    Desktop.start(
        desktop -> {
          Recorder recorder = new Recorder();
          recorder.setLocation(1300, 700);
          boolean rest = arguments[0].equals("rest");
          WizardDriver driver = new WizardDriver(desktop, rest ? "wizard-rest-" : "wizard-");
          IJ.doCommand("Source Imaging Wizard");
          GenericDialog study = driver.page(1);
          desktop.click(Desktop.named(study, arguments[0]), 8, 10);
          if (arguments.length > 2) {
            Desktop.field(study, "folder").setText("Sulcus/study");
            driver.photograph(study, 1);
            Desktop.field(study, "folder").setText(arguments[2]);
          }
          Desktop.field(study, "data").setText(arguments[1]);
          desktop.awaitSummary(study, "64 channels");
          desktop.close(study, 0);
          if (rest) {
            driver.rest();
          } else {
            driver.rhythm();
          }
          desktop.close(driver.page(7), 0);
          desktop.await(
              "the report", () -> recorder.getText().contains("Sulcus Report") ? recorder : null);
          desktop.await(
              "the browser", () -> recorder.getText().contains("Study Browser") ? recorder : null);
          System.out.print(recorder.getText());
        });
  }

  private void rhythm() throws IOException {
    desktop.close(page(2), 0);
    GenericDialog wrong = page(3);
    for (String event : List.of("T0", "T1", "T2")) {
      desktop.click(desktop.awaitNamed(wrong, "events " + event), 8, 12);
    }
    System.out.println(((Checkbox) Desktop.named(wrong, "events T0")).getLabel());
    Desktop.field(wrong, "band").setText("8");
    desktop.close(wrong, 0);
    desktop.window(MessageDialog.class).dispose();

    GenericDialog trials = page(3);
    Desktop.field(trials, "band").setText(Desktop.field(trials, "band").getText() + ",30");
    desktop.awaitNamed(trials, "events T0");
    photograph(trials, 3);
    desktop.click(Desktop.field(trials, "reject"));
    desktop.press(KeyEvent.VK_ENTER);
    closeWithPicture(page(4));
    closeWithPicture(page(5));
    desktop.close(page(6), 2);
    desktop.close(page(5), 0);

    GenericDialog method = page(6);
    desktop.pick(method, "condition", "T2");
    desktop.pick(method, "versus", "T0");
    Desktop.field(method, "time").setText("0.5,4");
    photograph(method, 6);
    desktop.close(method, 0);
  }

  private void closeWithPicture(GenericDialog page) {
    if (Desktop.named(page, "picture").getHeight() < 200) {
      throw new AssertionError(page.getTitle() + " has no room for its picture");
    }
    desktop.close(page, 0);
  }

  private void rest() throws IOException {
    GenericDialog cleaning = page(2);
    desktop.click(Desktop.named(cleaning, "find_bad"), 8, 10);
    desktop.click(Desktop.named(cleaning, "blinks"), 8, 10);
    desktop.close(cleaning, 0);
    GenericDialog trials = page(3);
    Desktop.field(trials, "names").setText("open,closed");
    desktop.close(trials, 0);
    desktop.close(page(4), 0);
    closeWithPicture(page(5));
    GenericDialog method = page(6);
    desktop.pick(method, "condition", "closed");
    desktop.pick(method, "versus", "open");
    desktop.close(method, 0);
  }
}
