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
import sulcus.imagej.internal.browser.StudyBrowser;
import sulcus.imagej.internal.dialog.Run.Opens;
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
    Definition definition = Definition.of(id);
    String macroOptions = Macro.getOptions();
    // ImageJ would record the line without its options; the whole line is recorded on success.
    boolean recording = Recorder.record && definition.label().equals(Recorder.getCommand());
    if (recording) {
      Recorder.disableCommandRecording();
    }
    boolean asks = definition.label().endsWith("...") && !id.equals("browse");
    if (macroOptions == null && asks) {
      ask(definition, new CommandDialog(definition), recording, Opens.ALL);
      return;
    }
    // ImageJ so names the thread of a script that calls IJ.run.
    boolean fromMenu =
        macroOptions == null
            && !IJ.isMacro()
            && !Thread.currentThread().getName().startsWith("Run$_");
    attempt(
        new Run(definition, fromMenu, recording, Opens.ALL),
        () -> fromMacro(macroOptions == null ? "" : macroOptions));
  }

  /** Shows a command's dialog with some options filled in, and runs and records it. */
  public static void ask(Definition definition, Map<String, String> filled) {
    ask(definition, new CommandDialog(definition, filled), Recorder.record, Opens.ONE_MAP);
  }

  private static void ask(
      Definition definition, CommandDialog dialog, boolean recording, Opens opens) {
    Optional<Map<String, String>> typed = dialog.ask();
    // After a mistake the dialog comes back with what was typed.
    while (typed.isPresent()
        && attempt(new Run(definition, true, recording, opens), typed::orElseThrow) == Ending.FAILED
        && !IJ.isMacro()) {
      typed = dialog.ask();
    }
  }

  /**
   * Runs and records a command as if the options had been typed in its dialog; true if it finished.
   */
  public static boolean runForUser(String id, Map<String, String> options) {
    return runInChain(Definition.of(id), options, true);
  }

  /** The same for one of several steps, of which only the last opens its result. */
  public static boolean runInChain(
      Definition definition, Map<String, String> options, boolean last) {
    return attempt(
            new Run(definition, true, Recorder.record, last ? Opens.ONE_MAP : Opens.NOTHING),
            () -> options)
        == Ending.DONE;
  }

  /** Does some work, and reports its failure as a command's; true if it finished. */
  static boolean guarded(String id, Runnable work) {
    return guarded(id, true, work);
  }

  private static boolean guarded(String id, boolean byLabels, Runnable work) {
    try {
      work.run();
      return true;
    } catch (InputException e) {
      ImageJHost host = new ImageJHost(Definition.of(id), byLabels);
      fail(host, host.respelled(String.valueOf(e.getMessage())));
      return false;
    }
  }

  public static String result(String folder, String name) {
    StringBuilder found = new StringBuilder();
    guarded(
        "describe",
        false,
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

  private static Ending attempt(Run run, Supplier<Map<String, String>> typed) {
    ImageJHost host = run.host();
    IJ.resetEscape();
    try (run) {
      Map<String, String> options = typed.get();
      run.perform(options, byId(host.definition(), options));
      IJ.showStatus("");
      return Ending.DONE;
    } catch (CancelledException e) {
      host.print(host.definition().label().replace("...", "") + ": " + e.getMessage());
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
      if (host.isByHand() && StudyBrowser.isOpen()) {
        StudyBrowser.tell("Error: " + message);
      }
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
