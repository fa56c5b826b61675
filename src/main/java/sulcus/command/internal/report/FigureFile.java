package sulcus.command.internal.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.render.Canvas;
import sulcus.render.Movie;
import sulcus.render.Print;
import sulcus.signal.TimeSpan;

/**
 * The file that the options of {@code view} ask for.
 *
 * @param name the output's, in lower case; empty if none is given
 * @param widthMm 0 if none is given, as for {@code dpi}
 */
public record FigureFile(String name, boolean moving, double widthMm, double dpi) {
  private static final Print USUAL = new Print(180, 300);
  private static final int FRAMES_PER_TURN = 72;
  private static final double LEAST_PIXELS = 50;

  public FigureFile {
    List<String> endings = moving ? Movie.ENDINGS : Print.ENDINGS;
    if (name.matches(".*\\.(jpe?g|bmp|eps|mp4|gif|avi|png|tiff?|svg|pdf)")
        && endings.stream().noneMatch(name::endsWith)) {
      throw new UsageException(
          "--output "
              + name
              + " asks for a format that view does not write"
              + (moving ? " for --movie" : "")
              + ". End it in one of "
              + String.join(", ", endings)
              + (moving ? "." : "; a .gif or .avi file needs --movie."));
    }
    if (pixels(print(widthMm, dpi)) < LEAST_PIXELS) {
      throw new UsageException(
          "--width and --dpi leave under "
              + Text.number(LEAST_PIXELS)
              + " pixels. Give the width in mm, such as 180, and a resolution such as 300.");
    }
  }

  private static Print print(double widthMm, double dpi) {
    return new Print(widthMm > 0 ? widthMm : USUAL.widthMm(), dpi > 0 ? dpi : USUAL.dpi());
  }

  private static double pixels(Print print) {
    return print.widthMm() / 25.4 * print.dpi();
  }

  /** Whether the output is the file itself, and not a folder for it. */
  public boolean isNamed() {
    return Stream.concat(Print.ENDINGS.stream(), Movie.ENDINGS.stream()).anyMatch(name::endsWith);
  }

  public String usualName() {
    return moving ? "view.gif" : "view.png";
  }

  public void save(Canvas figure, Path file) {
    if (widthMm + dpi == 0 && (name.endsWith(".png") || !isNamed())) {
      figure.save(file);
    } else {
      print(widthMm, dpi).save(figure, file);
    }
  }

  /**
   * A frame for each of the first map's samples within a span, or for all of them. A turn repeats
   * them if it needs more to be smooth.
   */
  public void save(
      List<MapPicture> maps,
      Optional<TimeSpan> span,
      double rate,
      boolean turn,
      Path file,
      Monitor monitor) {
    double[] own = maps.get(0).times(span);
    int count = turn ? Math.max(FRAMES_PER_TURN, own.length) : own.length;
    double[] times =
        IntStream.range(0, count)
            .mapToDouble(frame -> own[(int) ((long) frame * own.length / count)])
            .toArray();
    List<IntFunction<Canvas>> frames = maps.stream().map(map -> map.frames(times, turn)).toList();
    new Movie(
            times.length,
            frame -> Canvas.stacked(frames.stream().map(each -> each.apply(frame)).toList()),
            rate)
        .save(
            file, widthMm + dpi == 0 ? 0 : (int) Math.round(pixels(print(widthMm, dpi))), monitor);
  }
}
