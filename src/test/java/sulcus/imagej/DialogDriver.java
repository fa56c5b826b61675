package sulcus.imagej;

import ij.IJ;
import ij.Menus;
import ij.gui.GenericDialog;
import ij.gui.MessageDialog;
import ij.plugin.frame.Recorder;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sulcus.testing.Desktop;

/** Works through the menus as a user would, and prints what the recorder wrote. */
final class DialogDriver {
  private DialogDriver() {}

  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[0]);
    Path pictures = Path.of("target/screenshots");
    Desktop.start(
        desktop -> {
          Recorder recorder = new Recorder();
          recorder.setLocation(1300, 700);
          GenericDialog epoch = desktop.dialog("Epoch and Average...");
          Desktop.field(epoch, "data").setText(folder.resolve("run [1].fif").toString());
          desktop.click(desktop.awaitNamed(epoch, "events b"), 8, 12);
          desktop.click(Desktop.named(epoch, "events a"), 8, 12);
          desktop.photograph(epoch, pictures.resolve("events.png"));
          desktop.close(epoch, 0);
          desktop.awaitLog("Wrote ");

          // A mistake brings its message, and then the dialog with what was typed.
          GenericDialog wrong = desktop.dialog("Dipole Layer Imaging...");
          Desktop.field(wrong, "data").setText("epoch");
          desktop.awaitSummary(wrong, "28 trials");

          Desktop.field(wrong, "layer_radius").setText("abc");
          Desktop.field(wrong, "output").setText(folder.resolve("from dialog").toString());
          desktop.close(wrong, 0);
          MessageDialog message = desktop.window(MessageDialog.class);
          desktop.photograph(message, pictures.resolve("error.png"));
          message.dispose();
          GenericDialog again = desktop.window(GenericDialog.class);
          if (Desktop.field(again, "layer_radius").getText().equals("abc")) {
            Desktop.field(again, "layer_radius").setText("0.75");
          }
          desktop.click(Desktop.field(again, "gamma"));
          desktop.press(KeyEvent.VK_ENTER);
          desktop.photograph(desktop.imageWindow("from dialog"), pictures.resolve("stack.png"));
          System.out.print(recorder.getText());

          openAgain(desktop, pictures);

          GenericDialog study = desktop.dialog("Evaluate Inverse...");
          Desktop.field(study, "output").setText(folder.resolve("cancelled").toString());
          desktop.close(study, 0);
          desktop.await(
              "the study to begin",
              () ->
                  Arrays.stream(folder.toFile().list())
                      .filter(name -> name.startsWith("."))
                      .findFirst()
                      .orElse(null));
          IJ.getInstance()
              .keyPressed(
                  new KeyEvent(
                      IJ.getInstance(),
                      KeyEvent.KEY_PRESSED,
                      0,
                      0,
                      KeyEvent.VK_ESCAPE,
                      KeyEvent.CHAR_UNDEFINED));
          desktop.awaitLog("Cancelled");

          Map<?, ?> commands = Menus.getCommands();
          for (Map.Entry<?, ?> command : commands.entrySet()) {
            if (command.getValue().toString().startsWith("sulcus.")
                && command.getKey().toString().endsWith("...")
                && !command.getKey().equals("Study Browser...")) {
              GenericDialog dialog = desktop.dialog(command.getKey().toString());
              desktop.unfold(dialog);
              desktop.photograph(dialog, pictures.resolve("dialog " + dialog.getTitle() + ".png"));
              desktop.close(dialog, 1);
            }
          }
        });
  }

  private static void openAgain(Desktop desktop, Path pictures) throws IOException {
    // The stack in front gives its inputs. Settings come back.
    IJ.selectWindow("from dialog");
    GenericDialog next = desktop.dialog("Dipole Layer Imaging...");
    List<String> offered =
        Stream.of("data", "layer_radius").map(key -> Desktop.field(next, key).getText()).toList();
    if (!offered.equals(List.of("epoch", "0.75"))) {
      throw new AssertionError("The next dialog starts with " + offered);
    }
    desktop.awaitSummary(next, "28 trials");
    desktop.pick(next, "condition", "a");
    desktop.unfold(next);
    desktop.photograph(next, pictures.resolve("lists.png"));
    desktop.close(next, 1);

    // Events belong to one recording.
    GenericDialog other = desktop.dialog("Epoch and Average...");
    if (!Desktop.field(other, "events").getText().isEmpty()) {
      throw new AssertionError("The events were remembered");
    }
    desktop.close(other, 1);
  }
}
