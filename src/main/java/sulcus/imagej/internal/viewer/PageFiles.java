package sulcus.imagej.internal.viewer;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileSaver;
import ij.io.OpenDialog;
import ij.plugin.GifWriter;
import ij.plugin.filter.AVI_Writer;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.awt.Frame;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.imagej.internal.dialog.Question;
import sulcus.io.result.Staging;
import sulcus.render.Canvas;
import sulcus.render.CortexPage;

/** Saves the viewer's page as a figure for print or as a movie. */
public final class PageFiles {
  private static final String WIDTH = "Width (mm)";
  private static final String RESOLUTION = "Resolution (dpi)";
  private static final String FROM = "From (s)";
  private static final String TO = "To (s)";
  private static final String RATE = "Frames a second";
  private static final String TURN = "Turn the head once around";
  private static final String COLUMN = "With the time course and the MRI";
  private static final String OVERWRITE = "Overwrite";
  private static final double MM_PER_INCH = 25.4;
  private static final int FRAMES_PER_TURN = 120;
  private static final int JPEG_QUALITY = 90;

  private PageFiles() {}

  private static String suggestion(CortexPage page, String extension) {
    return new File(
            Objects.requireNonNullElse(
                OpenDialog.getDefaultDirectory(), System.getProperty("user.home")),
            page.scenes().get(0).name() + extension)
        .getPath();
  }

  static void askForFigure(Frame owner, CortexPage page) {
    Question question =
        new Question(
                "Save Figure",
                "What the viewer shows is drawn anew at this size, as a .png or .tif file.",
                true,
                suggestion(page, ".png"))
            .number(WIDTH, 180)
            .number(RESOLUTION, 600)
            .tick(COLUMN, false)
            .tick(OVERWRITE, false);
    question.ask(
        owner,
        monitor -> {
          figure(
              question.isTicked(COLUMN) ? page : page.bare(),
              question.number(WIDTH, 20, 1000),
              question.number(RESOLUTION, 72, 1200),
              Path.of(question.path()),
              question.isTicked(OVERWRITE));
          monitor.note("Wrote " + question.path());
          return true;
        });
  }

  static void askForMovie(Frame owner, CortexPage page, double[] times) {
    double first = Math.floor(times[0] * 1e4) / 1e4;
    double last = Math.ceil(times[times.length - 1] * 1e4) / 1e4;
    Question question =
        new Question(
                "Save Movie",
                "A frame for each sample, as an .avi or .gif file. To turn the head at one time,"
                    + " give that time twice.",
                true,
                suggestion(page, ".avi"))
            .number(FROM, first)
            .number(TO, last)
            .number(RATE, 25)
            .tick(TURN, times.length == 1)
            .tick(COLUMN, times.length > 1)
            .tick(OVERWRITE, false);
    question.ask(
        owner,
        monitor -> {
          double from = question.number(FROM, first, last);
          double[] shown =
              Arrays.copyOfRange(
                  times,
                  CortexWindow.nearest(times, from),
                  CortexWindow.nearest(times, question.number(TO, from, last)) + 1);
          movie(
              frames(
                  question.isTicked(COLUMN) ? page : page.bare(), shown, question.isTicked(TURN)),
              question.number(RATE, 1, 100),
              Path.of(question.path()),
              question.isTicked(OVERWRITE),
              monitor);
          monitor.note("Wrote " + question.path());
          return true;
        });
  }

  private static String extension(Path file, String... allowed) {
    return Arrays.stream(allowed)
        .filter(Text.lower(file.toString())::endsWith)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "The output \""
                        + file
                        + "\" must end in one of "
                        + String.join(", ", allowed)
                        + "."));
  }

  /** The file records its resolution, so that it has this width on paper. */
  public static void figure(
      CortexPage page, double widthMm, double dpi, Path file, boolean overwrite) {
    boolean png = extension(file, ".png", ".tif", ".tiff").equals(".png");
    try (Staging staging = Staging.file(file, overwrite)) {
      double density = (Math.rint(widthMm / MM_PER_INCH * dpi) - 1e-6) / page.width();
      BufferedImage whole = page.draw(density).image();
      // The page covers only a part of the last row.
      BufferedImage picture =
          whole.getSubimage(0, 0, whole.getWidth(), Math.max(1, (int) (density * page.height())));
      if (png) {
        writePng(picture, dpi, staging.path());
      } else {
        ImagePlus image = new ImagePlus("", picture);
        image.getCalibration().setUnit("inch");
        image.getCalibration().pixelWidth = 1 / dpi;
        image.getCalibration().pixelHeight = 1 / dpi;
        if (!new FileSaver(image).saveAsTiff(staging.path().toString())) {
          throw new IOException("ImageJ could not save it");
        }
      }
      staging.commit();
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  private static void writePng(BufferedImage picture, double dpi, Path file) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    try (OutputStream bytes = Files.newOutputStream(file);
        ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(picture), null);
      IIOMetadataNode size = new IIOMetadataNode("pHYs");
      String perMetre = Long.toString(Math.round(1000 * dpi / MM_PER_INCH));
      size.setAttribute("pixelsPerUnitXAxis", perMetre);
      size.setAttribute("pixelsPerUnitYAxis", perMetre);
      size.setAttribute("unitSpecifier", "meter");
      IIOMetadataNode root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
      root.appendChild(size);
      metadata.mergeTree(root.getNodeName(), root);
      writer.setOutput(out);
      writer.write(new IIOImage(picture, null, metadata));
    } finally {
      writer.dispose();
    }
  }

  /** A page for each time; a turn repeats times if it needs more frames to be smooth. */
  public static List<CortexPage> frames(CortexPage page, double[] times, boolean turn) {
    int count = turn ? Math.max(FRAMES_PER_TURN, times.length) : times.length;
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                page.with(
                    page.sight()
                        .with(
                            page.sight().pose().turned(turn ? 2 * Math.PI * i / count : 0, 0),
                            times[(int) ((long) i * times.length / count)])))
        .toList();
  }

  public static void movie(
      List<CortexPage> frames, double rate, Path file, boolean overwrite, Monitor monitor) {
    boolean gif = extension(file, ".avi", ".gif").equals(".gif");
    try (Staging staging = Staging.file(file, overwrite)) {
      ImagePlus movie = new ImagePlus("", new Frames(frames, monitor));
      movie.getCalibration().fps = rate;
      if (gif) {
        String error = GifWriter.save(movie, staging.path().toString());
        if (error != null) {
          throw new IOException(error);
        }
      } else {
        new AVI_Writer()
            .writeImage(
                movie, staging.path().toString(), AVI_Writer.JPEG_COMPRESSION, JPEG_QUALITY);
      }
      monitor.step("Saving the movie", 1, 1);
      staging.commit();
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  /** Pages that are drawn as a writer asks for them. */
  private static final class Frames extends VirtualStack {
    private final List<CortexPage> pages;
    private final Monitor monitor;

    /** Players want even sizes. */
    Frames(List<CortexPage> pages, Monitor monitor) {
      super(pages.get(0).width() + 1 & ~1, pages.get(0).height() + 1 & ~1);
      this.pages = pages;
      this.monitor = monitor;
      setBitDepth(24);
    }

    @Override
    public ImageProcessor getProcessor(int frame) {
      Canvas canvas = new Canvas(getWidth(), getHeight(), 1);
      // An exception would leave the writer's file open, so after Esc it runs on through blank
      // frames.
      if (!monitor.cancelled()) {
        monitor.progress("Saving the movie", (frame - 1.0) / pages.size());
        pages.get(frame - 1).draw(canvas);
      }
      return new ColorProcessor(canvas.image());
    }

    @Override
    public int getSize() {
      return pages.size();
    }

    @Override
    public int size() {
      return pages.size();
    }

    @Override
    public String getSliceLabel(int frame) {
      return "";
    }
  }
}
