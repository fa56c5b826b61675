package sulcus.imagej.internal.dialog;

import ij.plugin.frame.Recorder;
import java.awt.Window;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.command.Definition;
import sulcus.command.MacroOptions;
import sulcus.command.Option;
import sulcus.command.SulcusCommand;
import sulcus.command.internal.scijava.UnsavedResults;
import sulcus.imagej.internal.browser.StudyBrowser;
import sulcus.imagej.internal.browser.StudyFolders;
import sulcus.imagej.internal.viewer.Windows;

/** One run of a command in ImageJ: where its result is kept, what is recorded, and what opens. */
final class Run implements AutoCloseable {
  /** What opens of a result that was made by hand. */
  enum Opens {
    /** A map opens both in the viewer and as a stack. */
    ALL,
    ONE_MAP,
    NOTHING
  }

  private final ImageJHost host;
  private final boolean recording;
  private final Opens opens;
  private final boolean byHand;
  private List<Path> inputs = List.of();
  private boolean shown;

  /** The name and the place of a result that was given no output. */
  private String name = "";

  private @Nullable Path place;

  Run(Definition definition, boolean fromDialog, boolean recording, Opens opens) {
    host = new ImageJHost(definition, fromDialog, this::newPlace);
    this.recording = recording;
    this.opens = opens;
    byHand = host.isByHand();
  }

  ImageJHost host() {
    return host;
  }

  private Path newPlace() {
    String id = host.definition().id();
    Path found = byHand ? StudyFolders.newPlace(id, inputs) : UnsavedResults.newPlace(id);
    name = byHand ? UnsavedResults.newName(id) : String.valueOf(found.getFileName());
    place = found;
    return found;
  }

  /** {@code typed} is as the macro line has it, and {@code byId} as the command takes it. */
  void perform(Map<String, String> typed, Map<String, List<String>> byId) {
    Definition definition = host.definition();
    SulcusCommand command = definition.create(byId);
    if (byHand && definition.options().stream().anyMatch(Option::isOutput)) {
      inputs =
          definition.options().stream()
              .filter(Option::isInput)
              .flatMap(option -> byId.getOrDefault(option.id(), List.of()).stream())
              .filter(text -> Workspace.SHARED.find(text).isPresent() || new File(text).exists())
              .map(host::resolve)
              .toList();
      StudyBrowser.begin(definition.label().replace("...", ""));
      shown = true;
    }
    Optional<Path> result = command.run(host);
    if (recording) {
      Recorder.recordString(
          (Recorder.scriptMode() ? "IJ." : "")
              + MacroOptions.call(definition.label(), typed)
              + "\n");
    }
    result.ifPresent(
        path -> {
          keep(path);
          open(path);
        });
  }

  private void keep(Path result) {
    String id = host.definition().id();
    if (place == null) {
      Workspace.SHARED.add(result);
    } else {
      Workspace.SHARED.add(id, name, result);
    }
    host.print(
        place == null || byHand
            ? "Wrote " + result
            : "The result is kept as \"" + id + "\" until ImageJ quits, in " + result);
  }

  private void open(Path result) {
    if (byHand) {
      long before = windows();
      if (opens != Opens.NOTHING) {
        Windows.openByHand(result, opens == Opens.ALL, host);
      }
      StudyBrowser.reveal(result, opens != Opens.NOTHING && windows() <= before);
    } else if (host.canShow()) {
      Windows.openResult(result, host);
      // A macro that works through a study would open a viewer for every run.
      if (host.byLabels()) {
        Windows.openRecording(result, host);
      }
    }
  }

  private static long windows() {
    return Arrays.stream(Window.getWindows()).filter(Window::isShowing).count();
  }

  @Override
  public void close() {
    if (place != null && byHand) {
      StudyFolders.release(place);
    }
    if (shown) {
      StudyBrowser.end();
    }
  }
}
