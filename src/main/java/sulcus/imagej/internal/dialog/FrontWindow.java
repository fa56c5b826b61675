package sulcus.imagej.internal.dialog;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.ImageWindow;
import ij.io.FileInfo;
import java.awt.Window;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.imagej.internal.image.EstimateStack;
import sulcus.imagej.internal.image.PlaneStack;
import sulcus.io.result.Manifest;

/** What the window in front shows. The Log, the recorder and tables are looked past. */
final class FrontWindow {
  private FrontWindow() {}

  private static Optional<Window> window() {
    Window active = WindowManager.getActiveWindow();
    if (active != null
        && active.isShowing()
        && (active instanceof ShowsInput || active instanceof ImageWindow)) {
      return Optional.of(active);
    }
    // Behind the Log the order is not known, so only a lone window is taken.
    List<Window> ours =
        Arrays.stream(Window.getWindows())
            .filter(window -> window.isShowing() && window instanceof ShowsInput)
            .toList();
    return ours.isEmpty()
        ? Optional.ofNullable(WindowManager.getCurrentWindow())
        : Optional.of(ours.get(0)).filter(only -> ours.size() == 1);
  }

  private static Optional<ImagePlus> image(Window window) {
    return window instanceof ImageWindow own
        ? Optional.ofNullable(own.getImagePlus())
        : Optional.empty();
  }

  private static Optional<Path> path(Window window) {
    return window instanceof ShowsInput shows
        ? shows.input()
        : image(window).flatMap(FrontWindow::result);
  }

  /** The result that a stack shows, or in whose folder a check picture lies. */
  private static Optional<Path> result(ImagePlus image) {
    if (image.getStack() instanceof EstimateStack stack) {
      return Optional.of(stack.result());
    }
    if (image.getStack() instanceof PlaneStack stack) {
      return Optional.of(stack.result());
    }
    FileInfo file = image.getOriginalFileInfo();
    return file == null || file.directory == null || image.getBitDepth() != 24
        ? Optional.empty()
        : Offer.path(file.directory).filter(Manifest::existsIn);
  }

  /** What is shown, and then what it was made from. A volume goes by its title, with its edits. */
  static List<Offer> offers() {
    Optional<Window> front = window();
    return front
        .flatMap(FrontWindow::path)
        .map(Offer::withSources)
        .orElseGet(
            () ->
                front.flatMap(FrontWindow::image).stream()
                    .filter(image -> image.getBitDepth() != 24 && image.getStackSize() > 1)
                    .map(image -> new Offer(image.getTitle(), InputKinds.IMAGE))
                    .toList());
  }

  /**
   * The results made since ImageJ started, latest first, and those in the folder of the one in
   * front.
   */
  static List<Offer> results() {
    Stream<Offer> made =
        Workspace.SHARED.names().stream()
            .flatMap(
                name ->
                    Offer.path(name)
                        .flatMap(InputKinds::of)
                        .map(kind -> new Offer(name, kind))
                        .stream());
    Stream<Offer> near =
        window().flatMap(FrontWindow::path).map(Offer::beside).stream().flatMap(List::stream);
    return Stream.concat(made, near).distinct().toList();
  }
}
