package sulcus.imagej.internal.dialog;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import ij.plugin.frame.Recorder;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import sulcus.command.Definition;
import sulcus.command.MacroOptions;
import sulcus.command.Option;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.imagej.internal.viewer.Windows;
import sulcus.io.result.Manifest;

/** Runs what {@link Bridge} is asked for: a command from its dialog or from a macro. */
public final class Dispatch {

  private enum Ending {
    DONE,
    CANCELLED,
    FAILED
  }

  private Dispatch() {}

  public static void run(String id) {
    if (id.equals(Wizard.ID)) {
      // The wizard records its steps, and not itself.
      Recorder.disableCommandRecording();
      Wizard.run();
      return;
    }
    ImageJHost host = new ImageJHost(Definition.of(id));
    String macroOptions = Macro.getOptions();
    // ImageJ would record the line without its options; the whole line is recorded on success.
    boolean recording = Recorder.record && host.definition().label().equals(Recorder.getCommand());
    if (recording) {
      Recorder.disableCommandRecording();
    }
    if (macroOptions != null || !host.definition().label().endsWith("...")) {
      attempt(host, () -> fromMacro(macroOptions == null ? "" : macroOptions), recording, false);
      return;
    }
    CommandDialog dialog = new CommandDialog(host.definition());
    Optional<Map<String, String>> typed = dialog.ask();
    // After a mistake the dialog comes back with what was typed.
    while (typed.isPresent()
        && attempt(new ImageJHost(host.definition(), true), typed::orElseThrow, recording, true)
            == Ending.FAILED
        && !IJ.isMacro()) {
      typed = dialog.ask();
    }
  }

  /**
   * Runs and records a command as if the options had been typed in its dialog; true if it finished.
   */
  public static boolean runForUser(String id, Map<String, String> options) {
    return attempt(new ImageJHost(Definition.of(id), true), () -> options, Recorder.record, true)
        == Ending.DONE;
  }

  /** Does some work, and reports its failure as a command's; true if it finished. */
  static boolean guarded(String id, Runnable work) {
    try {
      work.run();
      return true;
    } catch (InputException e) {
      ImageJHost host = new ImageJHost(Definition.of(id));
      fail(host, host.respelled(String.valueOf(e.getMessage())));
      return false;
    }
  }

  public static String result(String folder, String name) {
    StringBuilder found = new StringBuilder();
    guarded(
        "describe",
        () -> {
          Manifest manifest =
              Manifest.read(Workspace.SHARED.find(folder).orElseGet(() -> Path.of(folder)));
          if (!manifest.has(name)) {
            throw new InputException(
                folder
                    + " has no figure "
                    + name
                    + ", but "
                    + Text.list(manifest.figures().keySet())
                    + ".");
          }
          found.append(String.join(",", manifest.figureTexts(name)));
        });
    return found.toString();
  }

  public static boolean open(String path) {

    runForUser(
        "open",
        Map.of(
            "input",
            path.endsWith(Manifest.FILE) ? String.valueOf(Path.of(path).getParent()) : path));
    return true;
  }

  /** ImageJ's {@code key=&name} stands for a macro variable. */
  private static Map<String, String> fromMacro(String text) {
    Interpreter macro = Interpreter.getInstance();
    return MacroOptions.parse(text, name -> macro == null ? null : macro.getVariableAsString(name));
  }

  private static Ending attempt(
      ImageJHost host, Supplier<Map<String, String>> typed, boolean recording, boolean fromDialog) {
    Definition definition = host.definition();
    IJ.resetEscape();
    try {
      Map<String, String> options = typed.get();
      Optional<Path> result = definition.create(byId(definition, options)).run(host);
      if (recording) {
        Recorder.recordString(
            (Recorder.scriptMode() ? "IJ." : "")
                + MacroOptions.call(definition.label(), options)
                + "\n");
      }
      result.ifPresent(
          path -> {
            String name = Workspace.SHARED.add(definition.id(), path);
            IJ.log(
                name.equals(path.toString())
                    ? "Wrote " + path
                    : "The result is kept as \"" + name + "\" until ImageJ quits, in " + path);
            if (host.canShow()) {
              Windows.openResult(path, host);
              // A macro that works through a study would open a viewer for every run.
              if (fromDialog) {
                Windows.openRecording(path, host);
              }
            }
          });
      IJ.showStatus("");
      return Ending.DONE;
    } catch (CancelledException e) {
      IJ.log(definition.label().replace("...", "") + ": " + e.getMessage());
      IJ.showStatus(e.getMessage());
      stopMacro();
      return Ending.CANCELLED;
    } catch (InputException e) {
      return fail(host, host.respelled(String.valueOf(e.getMessage())));
    } catch (RuntimeException e) {
      if (Macro.MACRO_CANCELED.equals(e.getMessage())) {
        throw e;
      }
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      IJ.log(trace.toString());
      return fail(host, "Sulcus failed unexpectedly. Please report it, with the trace in the log.");
    } finally {
      IJ.showProgress(1.0);
    }
  }

  /** Reports an error and stops any macro, which an exception would let run on. */
  private static Ending fail(ImageJHost host, String message) {
    IJ.showProgress(1.0);
    String title = host.definition().label().replace("...", "");
    if (IJ.getInstance() == null && Interpreter.getInstance() != null) {
      // With -batch nobody is there to close the dialog that IJ.error would open.
      IJ.log("Error: " + title + ": " + message);
      stopMacro();
    } else {
      IJ.error(title, CommandDialog.wrapped(message));
    }
    return Ending.FAILED;
  }

  private static void stopMacro() {
    Interpreter.abort();
    Macro.abort();
  }

  private static Map<String, List<String>> byId(
      Definition definition, Map<String, String> options) {
    Map<String, List<String>> typed = new LinkedHashMap<>();
    options.forEach(
        (key, value) -> {
          Optional<Option> option =
              definition.options().stream()
                  .filter(o -> o.key().equals(key) || o.id().equals(key))
                  .findFirst();
          if (option.isEmpty() || !value.isEmpty()) {
            typed.put(
                option.map(Option::id).orElse(key),
                option.filter(Option::isRepeatable).isPresent()
                    ? Text.split(value, ";")
                    : List.of(value));
          }
        });
    return typed;
  }
}
