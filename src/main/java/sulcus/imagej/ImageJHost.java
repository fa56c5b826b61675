package sulcus.imagej;

import ij.IJ;
import ij.macro.Interpreter;
import java.awt.GraphicsEnvironment;
import java.nio.file.Path;
import java.util.Optional;
import sulcus.command.Definition;
import sulcus.command.Host;
import sulcus.command.Option;
import sulcus.io.Contents;

/** Progress in ImageJ's status bar, messages in its log, and Esc to cancel. */
record ImageJHost(Definition definition) implements Host {
  @Override
  public void progress(String task, double fraction) {
    IJ.showStatus(task + " (Esc cancels)");
    IJ.showProgress(fraction);
  }

  @Override
  public boolean cancelled() {
    return IJ.escapePressed();
  }

  @Override
  public void warn(String message) {
    IJ.log("Warning: " + respelled(message));
  }

  @Override
  public void note(String message) {
    IJ.log(respelled(message));
  }

  @Override
  public void print(String text) {
    IJ.log(text);
  }

  @Override
  public Path resolve(String text) {
    return Workspace.SHARED.find(text).orElseGet(() -> Path.of(text));
  }

  @Override
  public Optional<Path> unsavedResult(String commandId) {
    return Optional.of(Workspace.SHARED.newPlace(commandId));
  }

  @Override
  public boolean canShow() {
    return !GraphicsEnvironment.isHeadless() || Interpreter.isBatchMode();
  }

  @Override
  public void show(Path source, String read, Contents contents) {
    Windows.open(new Origin(source, read), contents, this);
  }

  /** A message with the shell's flags turned into this command's macro keys. */
  String respelled(String message) {
    String result = message;
    for (Option option : definition.options()) {
      result =
          result.replaceAll(
              "(?<![^\\s(])" + option.flag() + "(?![\\w-])", "'" + option.key() + "'");
    }
    return result;
  }
}
