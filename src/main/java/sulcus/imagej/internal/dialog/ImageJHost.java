package sulcus.imagej.internal.dialog;

import ij.IJ;
import ij.ImagePlus;
import ij.Prefs;
import ij.WindowManager;
import ij.macro.Interpreter;
import java.awt.GraphicsEnvironment;
import java.awt.geom.Area;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import sulcus.command.Definition;
import sulcus.command.Host;
import sulcus.command.Option;
import sulcus.command.ResultScene;
import sulcus.command.internal.options.DialogWords;
import sulcus.command.internal.options.Spelling;
import sulcus.command.internal.scijava.UnsavedResults;
import sulcus.core.InputException;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.imagej.internal.browser.StudyBrowser;
import sulcus.imagej.internal.image.OpenImage;
import sulcus.imagej.internal.image.PlaneStack;
import sulcus.imagej.internal.image.Selections;
import sulcus.imagej.internal.viewer.Origin;
import sulcus.imagej.internal.viewer.Windows;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.result.Staging;
import sulcus.render.Sight;

/**
 * Progress in ImageJ's status bar, and Esc to cancel. A macro's messages go to the log, and a
 * dialog's to the Study Browser.
 *
 * @param place gives the place of a result that has no output
 */
public record ImageJHost(Definition definition, boolean byLabels, Supplier<Path> place)
    implements Host {
  public ImageJHost(Definition definition, boolean byLabels) {
    this(definition, byLabels, () -> UnsavedResults.newPlace(definition.id()));
  }

  /** For a macro, whose options go by their keys. */
  public ImageJHost(Definition definition) {
    this(definition, false);
  }

  /** Whether a person, and no macro, is working the dialogs. */
  boolean isByHand() {
    return byLabels && Windows.isInteractive() && !IJ.isMacro();
  }

  @Override
  public void progress(String task, double fraction) {
    IJ.showStatus(task + " (Esc cancels)");
    IJ.showProgress(fraction);
    StudyBrowser.progress(task, fraction);
  }

  @Override
  public boolean cancelled() {
    return IJ.escapePressed();
  }

  @Override
  public void warn(String message) {
    print("Warning: " + respelled(message));
  }

  @Override
  public void note(String message) {
    // A step that is shown as a shell line stays one.
    print(message.contains("> sulcus ") ? message : respelled(message));
  }

  @Override
  public void print(String text) {
    if (isByHand()) {
      StudyBrowser.tell(text);
    } else {
      IJ.log(text);
    }
  }

  @Override
  public Path resolve(String text) {
    return Workspace.SHARED.find(text).orElseGet(() -> Path.of(text));
  }

  @Override
  public Optional<Path> unsavedResult(String commandId) {
    return Optional.of(place.get());
  }

  @Override
  public boolean canShow() {
    return !GraphicsEnvironment.isHeadless() || Interpreter.isBatchMode();
  }

  @Override
  public void show(Path source, String read, Contents contents) {
    Windows.open(new Origin(source, read), contents, this);
  }

  @Override
  public void showMap(Path result, Contents contents, Form form) {
    Windows.map(result, contents, form, this);
  }

  @Override
  public boolean browse(Optional<Path> folder) {
    if (!Windows.isInteractive()) {
      return false;
    }
    StudyBrowser.browse(folder);
    return true;
  }

  @Override
  public boolean isAttended() {
    return Windows.isInteractive();
  }

  @Override
  public void compare(List<ResultScene> results, Sight sight) {
    Windows.cortex(results, sight);
  }

  @Override
  public Map<String, List<Vec3>> selections(boolean managed) {
    return Selections.places(managed);
  }

  /**
   * A message with its settings spelled as this command's macro keys, or as its dialog's labels.
   */
  public String respelled(String message) {
    if (byLabels) {
      return DialogWords.of(definition, message);
    }
    String result = Spelling.asFlags(message);
    for (Option option : definition.options()) {
      result =
          result.replaceAll(
              "(?<![^\\s(])" + option.flag() + "(?![\\w-])",
              Matcher.quoteReplacement("'" + option.key() + "'"));
    }
    return result;
  }

  @Override
  public Optional<Volume> image(String title, Reading reading) {
    List<ImagePlus> images =
        Windows.images().filter(image -> image.getTitle().equals(title)).toList();
    if (images.size() > 1) {
      throw new InputException(
          images.size()
              + " open images are called \""
              + title
              + "\". Give one another title with Image > Rename.");
    }
    return images.stream().findFirst().map(image -> OpenImage.volume(image, reading));
  }

  @Override
  public Optional<Marked> points() {
    return Optional.ofNullable(WindowManager.getCurrentImage())
        .flatMap(image -> OpenImage.points(image, this));
  }

  @Override
  public Optional<Area> selectedArea(Path result) {
    return Windows.images()
        .filter(
            image ->
                image.getStack() instanceof PlaneStack stack
                    && Staging.resolved(stack.result()).equals(Staging.resolved(result)))
        .flatMap(image -> PlaneStack.selected(image).stream())
        .findFirst();
  }

  @Override
  public int threads() {
    return Prefs.getThreads();
  }
}
