package sulcus.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.macro.Interpreter;
import ij.process.FloatProcessor;
import java.awt.EventQueue;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Sphere;
import sulcus.geometry.Volume;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.Surface;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.linalg.Matrix;
import sulcus.render.Butterfly;
import sulcus.render.ButterflyMap;
import sulcus.render.Canvas;
import sulcus.render.CortexFigure;
import sulcus.render.MontageFigure;
import sulcus.render.TraceFigure;
import sulcus.render.TraceLayout;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Marks;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.Recording;

/** Opens files and results in ImageJ's own windows. */
final class Windows {
  private Windows() {}

  /** What a command has just written: its estimates, figures and volumes. */
  static void openResult(Path result, Monitor monitor) {
    if (!Files.isDirectory(result)) {
      if (Text.lower(result.toString()).endsWith(".png")) {
        figure(result);
      }
      return;
    }
    Manifest manifest = Manifest.read(result);
    if (manifest.kind().equals(EstimateFiles.KIND)) {
      open(new Origin(result, ""), Contents.of(EstimateFiles.read(result)), monitor);
    }
    manifest.files().stream()
        .filter(name -> name.endsWith(".png") && !name.contains("/"))
        .map(result::resolve)
        .forEach(Windows::figure);
    volumes(result, manifest, monitor);
  }

  /** The recording in a result, if it has one. */
  static void openRecording(Path result, Monitor monitor) {
    if (Files.isRegularFile(result.resolve(Results.RECORDING))) {
      Results.read(result, Reading.anything(monitor))
          .first(Recording.class)
          .ifPresent(recording -> traces(new Origin(result, ""), new TraceFigure(recording), true));
    }
  }

  static void open(Origin origin, Contents contents, Monitor monitor) {
    String title = origin.title();
    contents
        .first(Surface.class)
        .map(Surface::mesh)
        .or(
            () ->
                contents
                    .first(SurfaceHead.class)
                    .map(
                        head ->
                            Optional.ofNullable(head.cortex())
                                .map(Cortex::mesh)
                                .orElseGet(head::scalp)))
        .ifPresent(mesh -> figure("Surface of " + title, CortexFigure.draw(title, mesh).image()));
    contents
        .first(Manifest.class)
        .ifPresentOrElse(
            manifest -> volumes(origin.path(), manifest, monitor),
            () -> contents.all(Volume.class).forEach(volume -> volume(title, volume)));
    contents
        .first(SourceEstimate.class)
        .ifPresent(estimate -> EstimateStack.of(title, estimate).show());
    contents
        .first(Recording.class)
        .ifPresent(recording -> traces(origin, new TraceFigure(recording), true));
    contents
        .first(Epochs.class)
        .ifPresent(epochs -> traces(origin, new TraceFigure(epochs), false));
    List<Evoked> averages = contents.all(Evoked.class);
    if (averages.isEmpty()) {
      averages =
          contents.first(Epochs.class).stream()
              .flatMap(
                  epochs ->
                      epochs.conditions().stream().map(name -> epochs.of(name).average(monitor)))
              .toList();
    }
    butterfly(title, averages);
    contents
        .first(Montage.class)
        .filter(montage -> Sphere.fit(montage.positions()).isPresent())
        .ifPresent(
            montage ->
                figure(
                    title,
                    MontageFigure.draw(MontageAlignment.toHead(montage, title, monitor)).image()));
    if (!Files.isDirectory(origin.path())) {
      contents
          .first(Covariance.class)
          .ifPresent(covariance -> matrix(title, covariance.matrix()).show());
    }
  }

  /** Whether someone is there to work a window; a macro in batch mode gets still images. */
  private static boolean isInteractive() {
    return IJ.getInstance() != null && !Interpreter.isBatchMode();
  }

  private static void traces(Origin origin, TraceFigure figure, boolean markable) {
    if (isInteractive()) {
      onEventThread(() -> new TraceWindow(origin, figure, markable));
      return;
    }
    Canvas canvas = new Canvas(TraceWindow.PAGE_WIDTH, TraceWindow.PAGE_HEIGHT);
    figure.draw(
        canvas,
        new TraceLayout(figure.opening(), TraceWindow.PAGE_WIDTH, TraceWindow.PAGE_HEIGHT),
        Marks.NONE);
    figure((markable ? "Traces of " : "Trials of ") + origin.title(), canvas.image());
  }

  private static void butterfly(String title, List<Evoked> averages) {
    List<Evoked> shown =
        averages.stream().filter(average -> !ButterflyMap.types(average).isEmpty()).toList();
    if (isInteractive() && !shown.isEmpty()) {
      onEventThread(() -> new ButterflyWindow(title, shown));
    } else {
      Butterfly.figure(averages)
          .ifPresent(figure -> figure("Averages of " + title, figure.image()));
    }
  }

  /** Waits for the window, so that a macro's next line finds it. */
  private static void onEventThread(Runnable opening) {
    if (EventQueue.isDispatchThread()) {
      opening.run();
    } else {
      CompletableFuture.runAsync(opening, EventQueue::invokeLater).join();
    }
  }

  private static ImagePlus matrix(String title, Matrix values) {
    return new ImagePlus(title, new FloatProcessor(values.columns(), values.rows(), values.data()));
  }

  private static void figure(Path file) {
    try {
      figure(String.valueOf(file.getFileName()), ImageIO.read(file.toFile()));
    } catch (IOException e) {
      throw InputException.io("read", file, e);
    }
  }

  private static void figure(String title, BufferedImage picture) {
    new ImagePlus(title, picture).show();
  }

  /** The open images, and those of a macro in batch mode. */
  static Stream<ImagePlus> images() {
    return Stream.ofNullable(WindowManager.getIDList())
        .flatMapToInt(Arrays::stream)
        .distinct()
        .mapToObj(WindowManager::getImage)
        .filter(Objects::nonNull);
  }

  private static void volume(String title, Volume volume) {
    VolumeImage.of(WindowManager.makeUniqueName(title), volume).show();
  }

  private static void volumes(Path result, Manifest manifest, Monitor monitor) {
    for (String name : manifest.files()) {
      if (name.matches("[^/]*\\.nii(\\.gz)?")) {
        Formats.read(result.resolve(name), Reading.anything(monitor.quiet()))
            .first(Volume.class)
            .ifPresent(volume -> volume(name, volume));
      }
    }
  }
}
