package sulcus.imagej;

import ij.ImagePlus;
import ij.process.FloatProcessor;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Sphere;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.linalg.Matrix;
import sulcus.render.Butterfly;
import sulcus.render.MontageFigure;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;

/** Opens files and results in ImageJ's own windows. */
final class Windows {
  private static final int MOST_PIXELS = 1 << 24;

  private Windows() {}

  /** What a command has just written: its estimates and its figures. */
  static void openResult(Path result, Monitor monitor) {
    if (!Files.isDirectory(result)) {
      if (Text.lower(result.toString()).endsWith(".png")) {
        figure(result);
      }
      return;
    }
    Manifest manifest = Manifest.read(result);
    if (manifest.kind().equals(EstimateFiles.KIND)) {
      open(result, Contents.of(EstimateFiles.read(result)), monitor);
    }
    manifest.files().stream()
        .filter(name -> name.endsWith(".png") && !name.contains("/"))
        .map(result::resolve)
        .forEach(Windows::figure);
  }

  static void open(Path source, Contents contents, Monitor monitor) {
    String title = String.valueOf(source.getFileName());
    contents
        .first(SourceEstimate.class)
        .ifPresent(estimate -> EstimateStack.of(title, estimate).show());
    contents.first(Recording.class).ifPresent(recording -> samples(title, recording, monitor));
    List<Evoked> averages = contents.all(Evoked.class);
    if (averages.isEmpty()) {
      averages =
          contents.first(Epochs.class).stream()
              .flatMap(
                  epochs ->
                      epochs.conditions().stream().map(name -> epochs.of(name).average(monitor)))
              .toList();
    }
    Butterfly.figure(averages).ifPresent(figure -> figure(title, figure.image()));
    contents
        .first(Montage.class)
        .filter(montage -> Sphere.fit(montage.positions()).isPresent())
        .ifPresent(
            montage ->
                figure(
                    title,
                    MontageFigure.draw(MontageAlignment.toHead(montage, title, monitor)).image()));
    if (!Files.isDirectory(source)) {
      contents
          .first(Covariance.class)
          .ifPresent(covariance -> matrix(title, covariance.matrix()).show());
    }
  }

  /** A row per channel and a column per sample, in µV for electrodes. */
  private static void samples(String title, Recording recording, Monitor monitor) {
    Sensors sensors = recording.sensors();
    int count = Math.min(recording.samples().length(), MOST_PIXELS / sensors.size());
    if (count < recording.samples().length()) {
      monitor.note("The image shows the first " + Text.number(count / recording.rateHz()) + " s.");
    }
    double[] scales =
        sensors.channels().stream()
            .mapToDouble(c -> c.type().unit().equals("V") ? 1e6 : c.type().isSignal() ? 1e15 : 1)
            .toArray();
    ImagePlus image = matrix(title, recording.samples().read(0, count).scaleRows(scales));
    image.getCalibration().pixelWidth = 1 / recording.rateHz();
    image.getCalibration().setXUnit("s");
    image.getCalibration().setYUnit("channel");
    image.show();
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
}
