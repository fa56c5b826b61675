package sulcus.imagej.internal.viewer;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.macro.Interpreter;
import ij.measure.ResultsTable;
import ij.process.FloatProcessor;
import java.awt.EventQueue;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SurfaceHead;
import sulcus.command.Host;
import sulcus.command.ResultScene;
import sulcus.command.internal.options.EstimateChoice;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Sphere;
import sulcus.geometry.Volume;
import sulcus.imagej.internal.image.EstimateStack;
import sulcus.imagej.internal.image.VolumeImage;
import sulcus.imagej.internal.image.Zoom;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.Surface;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.PriorFiles;
import sulcus.io.result.Results;
import sulcus.io.result.SpectralFiles;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.render.Butterfly;
import sulcus.render.ButterflyMap;
import sulcus.render.Canvas;
import sulcus.render.CortexFigure;
import sulcus.render.CortexPage;
import sulcus.render.MontageFigure;
import sulcus.render.ScanSlices;
import sulcus.render.Sight;
import sulcus.render.TraceFigure;
import sulcus.render.TraceLayout;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Marks;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.Recording;
import sulcus.spectral.Links;
import sulcus.spectral.Spectra;

/** Opens files and results in ImageJ's own windows. */
public final class Windows {
  private Windows() {}

  /** What a macro's command has just written: its estimates, figures and volumes. */
  public static void openResult(Path result, Monitor monitor) {
    if (!Files.isDirectory(result)) {
      if (Text.lower(result.toString()).endsWith(".png")) {
        figure(result);
      }
      return;
    }
    Manifest manifest = Manifest.read(result);
    Contents contents =
        manifest.kind().equals(EstimateFiles.KIND) || SpectralFiles.holds(manifest)
            ? Results.read(result, Reading.anything(monitor))
            : Contents.of();
    usualImage(result, contents, monitor);
    pictures(result, manifest);
    volumes(result, manifest, monitor);
    tables(result, manifest);
    rhythms(result, contents, monitor);
  }

  /**
   * The same for a dialog's, whose check pictures the Study Browser shows. A map opens in the
   * viewer, and with {@code stack} also as an image.
   */
  public static void openByHand(Path result, boolean stack, Monitor monitor) {
    if (Files.isDirectory(result) && !Manifest.existsIn(result)) {
      return;
    }
    if (!Files.isDirectory(result) || Manifest.read(result).kind().matches("figure|demo")) {
      openResult(result, monitor);
      return;
    }
    Manifest manifest = Manifest.read(result);
    boolean viewer = ResultScene.canShow(manifest) && !manifest.kind().equals(PriorFiles.KIND);
    Contents contents =
        viewer || manifest.kind().equals(EstimateFiles.KIND) || SpectralFiles.holds(manifest)
            ? Results.read(result, Reading.anything(monitor))
            : Contents.of();
    if (stack || !viewer) {
      usualImage(result, contents, monitor);
    }
    volumes(result, manifest, monitor);
    tables(result, manifest);
    rhythms(result, contents, monitor);
    if (viewer) {
      map(result, contents, Host.Form.VIEWER, monitor);
    }
    openRecording(result, monitor);
  }

  private static void pictures(Path result, Manifest manifest) {
    manifest.files().stream()
        .filter(name -> name.endsWith(".png") && !name.contains("/"))
        .map(result::resolve)
        .forEach(Windows::figure);
  }

  /** Power over time and frequency as an image, and a seed's links in the viewer. */
  private static void rhythms(Path result, Contents contents, Monitor monitor) {
    contents
        .first(Spectra.class)
        .filter(Spectra::hasTimes)
        .ifPresent(spectra -> PlaneWindow.open(result, spectra, contents, monitor));
    if (isInteractive()
        && !IJ.isMacro()
        && contents.first(Links.class).filter(links -> !links.seed().isEmpty()).isPresent()) {
      map(
          result,
          EstimateChoice.withMap(result, contents, Optional.empty()),
          Host.Form.VIEWER,
          monitor);
    }
  }

  /** The recording in a result, if it has one. */
  public static void openRecording(Path result, Monitor monitor) {
    if (Files.isRegularFile(result.resolve(Results.RECORDING))) {
      Results.read(result, Reading.anything(monitor))
          .first(Recording.class)
          .ifPresent(recording -> traces(new Origin(result, ""), new TraceFigure(recording), true));
    }
  }

  public static void open(Origin origin, Contents contents, Monitor monitor) {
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
    usualImage(origin.path(), contents, monitor);
    contents
        .first(Manifest.class)
        .ifPresent(
            manifest -> {
              tables(origin.path(), manifest);
              if (SpectralFiles.holds(manifest) && contents.first(SourceEstimate.class).isEmpty()) {
                pictures(origin.path(), manifest);
                rhythms(origin.path(), contents, monitor);
              } else if (isInteractive()
                  && (ResultScene.canShow(manifest) || SpectralFiles.holds(manifest))) {
                map(origin.path(), contents, Host.Form.VIEWER, monitor);
              }
            });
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
    butterfly(origin, averages);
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

  /** An estimate's stack, or its hyperstack if its sources lie on no surface. */
  private static void usualImage(Path result, Contents contents, Monitor monitor) {
    contents
        .first(SourceEstimate.class)
        .ifPresent(
            estimate ->
                map(
                    result,
                    contents,
                    estimate.sources().surface() == null ? Host.Form.HYPERSTACK : Host.Form.STACK,
                    monitor));
  }

  public static void map(Path result, Contents contents, Host.Form form, Monitor monitor) {
    if (form == Host.Form.VIEWER) {
      ResultScene shown = ResultScene.of(result, contents, monitor);
      cortex(List.of(shown), Sight.of(shown.scene()));
    } else {
      Zoom.show(
          image(
              result,
              "",
              contents.first(SourceEstimate.class).orElseThrow(),
              form == Host.Form.STACK
                  ? null
                  : ResultScene.of(result, contents, monitor).scene().backdrop().scan(),
              monitor));
    }
  }

  /** An estimate's hyperstack, or with no {@code scan} its stack; {@code suffix} ends the title. */
  static ImagePlus image(
      Path result,
      String suffix,
      SourceEstimate estimate,
      @Nullable ScanSlices scan,
      Monitor monitor) {
    String title = freeTitle(result, suffix + (scan == null ? "" : " volume"));
    if (scan != null && scan.volume().isEmpty()) {
      monitor.note(scan.reason() + " The hyperstack has a grid of its own, of 2 mm.");
    }
    ImagePlus image =
        scan == null
            ? EstimateStack.of(title, result, estimate)
            : EstimateStack.onGrid(title, result, estimate, scan.volume());
    StackCursor.attach(image, estimate.times());
    return image;
  }

  /**
   * A title for a result's image that no open image has. ImageJ would call a second "map" "map-1",
   * and a second "map-2" too, which may be another result's name. Macros keep its way otherwise.
   */
  static String freeTitle(Path result, String suffix) {
    String wanted = result.getFileName() + suffix;
    String usual = WindowManager.makeUniqueName(wanted);
    if (usual.equals(wanted)
        || (IJ.isMacro()
            && usual.startsWith(wanted)
            && !new File(result.toFile().getParentFile(), usual).exists())) {
      return usual;
    }
    Set<String> taken = images().map(ImagePlus::getTitle).collect(Collectors.toSet());
    return Stream.iterate(2, n -> n + 1)
        .map(n -> wanted + " (" + n + ")")
        .filter(title -> !taken.contains(title))
        .findFirst()
        .orElseThrow();
  }

  public static void cortex(List<ResultScene> results, Sight sight) {
    if (isInteractive()) {
      onEventThread(() -> new CortexWindow(results, sight));
    } else {
      figure(
          "Cortex of " + results.get(0).scene().name(),
          new CortexPage(
                  results.stream().map(ResultScene::scene).toList(),
                  sight,
                  0,
                  CortexWindow.PAGE_WIDTH,
                  CortexWindow.PAGE_HEIGHT)
              .draw(Canvas.SCALE)
              .image());
    }
  }

  /** A result's regions, dipoles, bands or links, in a table that is called after it. */
  private static void tables(Path result, Manifest manifest) {
    for (String name : List.of("Regions", "Dipoles", "Bands", "Links")) {
      String file = Text.lower(name) + ".tsv";
      if (manifest.files().contains(file)) {
        table(Table.read(result.resolve(file))).show(name + " of " + result.getFileName());
      }
    }
  }

  static ResultsTable table(Table table) {
    ResultsTable shown = new ResultsTable();
    shown.setPrecision(4);
    table.forEachRow(
        row -> {
          shown.incrementCounter();
          for (int column = 0; column < table.width(); column++) {
            if (table.isNumeric(column)) {
              shown.addValue(table.columns().get(column).name(), row.numberOrNaN(column));
            } else {
              shown.addValue(table.columns().get(column).name(), row.text(column));
            }
          }
        });
    return shown;
  }

  /** Whether someone is there to work a window; a macro in batch mode gets still images. */
  public static boolean isInteractive() {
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

  private static void butterfly(Origin origin, List<Evoked> averages) {
    List<Evoked> shown =
        averages.stream().filter(average -> !ButterflyMap.types(average).isEmpty()).toList();
    if (isInteractive() && !shown.isEmpty()) {
      onEventThread(() -> new ButterflyWindow(origin, shown));
    } else {
      Butterfly.figure(averages)
          .ifPresent(figure -> figure("Averages of " + origin.title(), figure.image()));
    }
  }

  /** Waits for the window, so that a macro's next line finds it. */
  public static void onEventThread(Runnable opening) {
    if (EventQueue.isDispatchThread()) {
      opening.run();
    } else {
      CompletableFuture.runAsync(opening, EventQueue::invokeLater).join();
    }
  }

  private static ImagePlus matrix(String title, Matrix values) {
    return new ImagePlus(title, new FloatProcessor(values.columns(), values.rows(), values.data()));
  }

  public static void figure(Path file) {
    try {
      BufferedImage stored = ImageIO.read(file.toFile());
      // ImageJ would convert it pixel by pixel.
      BufferedImage packed =
          new BufferedImage(stored.getWidth(), stored.getHeight(), BufferedImage.TYPE_INT_RGB);
      packed.createGraphics().drawImage(stored, 0, 0, null);
      figure(String.valueOf(file.getFileName()), packed);
    } catch (IOException e) {
      throw InputException.io("read", file, e);
    }
  }

  private static void figure(String title, BufferedImage picture) {
    new ImagePlus(title, picture).show();
  }

  /** The open images, and those of a macro in batch mode. */
  public static Stream<ImagePlus> images() {
    return Stream.ofNullable(WindowManager.getIDList())
        .flatMapToInt(Arrays::stream)
        .distinct()
        .mapToObj(WindowManager::getImage)
        .filter(Objects::nonNull);
  }

  private static void volume(String title, Volume volume) {
    VolumeImage.show(VolumeImage.of(WindowManager.makeUniqueName(title), volume));
  }

  private static void volumes(Path result, Manifest manifest, Monitor monitor) {
    for (String name : manifest.files()) {
      if (name.matches("[^/]*\\.nii(\\.gz)?") && !name.equals(Results.WARP)) {
        Formats.read(result.resolve(name), Reading.anything(monitor.quiet()))
            .first(Volume.class)
            .ifPresent(volume -> volume(name, volume));
      }
    }
  }
}
