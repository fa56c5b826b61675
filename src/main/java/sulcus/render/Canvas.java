package sulcus.render;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.signal.Units;

/** A white page with the few drawing steps that all figures share. Coordinates are in points. */
public final class Canvas {
  static final Color INK = new Color(0x222222);
  public static final Color FAINT = new Color(0xdddddd);

  /** Pixels per point. */
  public static final int SCALE = 2;

  /** The width of a digit of a tick's label, in points. */
  private static final double DIGIT = 7;

  private static final int TITLE = 17;
  private static final FontRenderContext LETTERS = new FontRenderContext(null, true, false);

  /** Which part of a text stands at its place. */
  enum Align {
    LEFT(0),
    CENTRE(0.5),
    RIGHT(1);

    private final double before;

    Align(double before) {
      this.before = before;
    }
  }

  private final int width;
  private final int height;
  private final double density;
  private final List<Mark> marks = new ArrayList<>();
  private @Nullable BufferedImage image;
  private @Nullable Graphics2D graphics;

  /** Whether someone has drawn on its pixels directly, so that its marks no longer say all. */
  private boolean touched;

  public Canvas(int width, int height) {
    this(width, height, SCALE);
  }

  /** A page at a screen's own resolution. */
  public Canvas(int width, int height, double pixelsPerPoint) {
    this(width, height, pixelsPerPoint, false);
  }

  private Canvas(int width, int height, double density, boolean deferred) {
    this.width = width;
    this.height = height;
    this.density = density;
    if (!deferred) {
      pixels();
    }
  }

  /** A page that is drawn only once it is known at which resolution. */
  static Canvas deferred(int width, int height) {
    return new Canvas(width, height, SCALE, true);
  }

  private Graphics2D pixels() {
    if (graphics == null) {
      image =
          new BufferedImage(
              (int) Math.ceil(width * density - 1e-6),
              (int) Math.ceil(height * density - 1e-6),
              BufferedImage.TYPE_INT_RGB);
      Graphics2D own = image.createGraphics();
      own.setColor(Color.WHITE);
      own.fillRect(0, 0, image.getWidth(), image.getHeight());
      own.scale(density, density);
      own.setRenderingHint(
          RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
      own.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      own.setRenderingHint(
          RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
      own.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
      marks.forEach(mark -> mark.draw(own, density));
      graphics = own;
    }
    return graphics;
  }

  private void add(Mark mark) {
    if (graphics != null) {
      mark.draw(graphics, density);
    }
    if (!touched) {
      marks.add(mark);
    }
  }

  /** All that is on it. */
  List<Mark> marks() {
    return touched
        ? List.of(new Mark.Picture(new Rectangle(width, height), 1, wanted -> image()))
        : List.copyOf(marks);
  }

  /** Pages one below the other. */
  public static Canvas stacked(List<Canvas> pages) {
    Canvas all =
        deferred(
            pages.stream().mapToInt(Canvas::width).max().orElseThrow(),
            pages.stream().mapToInt(Canvas::height).sum());
    int y = 0;
    for (Canvas page : pages) {
      all.add(new Mark.Inset(page.marks(), all.width - page.width, y));
      y += page.height;
    }
    return all;
  }

  int width() {
    return width;
  }

  int height() {
    return height;
  }

  public BufferedImage image() {
    pixels();
    return Objects.requireNonNull(image);
  }

  /** The page drawn anew, with so many pixels to the point. */
  BufferedImage image(double pixelsPerPoint) {
    Canvas copy = new Canvas(width, height, pixelsPerPoint);
    marks().forEach(copy::add);
    return copy.image();
  }

  /** Its pixels, to draw on directly. In a file for print, the page is then only a picture. */
  public Graphics2D graphics() {
    Graphics2D own = pixels();
    touched = true;
    marks.clear();
    return own;
  }

  /** One line of text, centred vertically on {@code y}. */
  void text(String text, double x, double y, Align align, int size, boolean bold) {
    text(text, x, y, align, size, bold, INK);
  }

  void text(String text, double x, double y, Align align, int size, boolean bold, Color colour) {
    if (!text.isEmpty()) {
      add(new Mark.Words(text, x, y, 0, align.before, size, bold, colour));
    }
  }

  /** The same, turned clockwise by an angle about its place. */
  void turned(String text, double x, double y, double radians, Align align, int size) {
    add(new Mark.Words(text, x, y, radians, align.before, size, false, INK));
  }

  /** At the top, and smaller if it would not fit. */
  void title(String text) {
    double length =
        new Font(Font.SANS_SERIF, Font.BOLD, TITLE).getStringBounds(text, LETTERS).getWidth();
    text(
        text,
        width / 2.0,
        22,
        Align.CENTRE,
        (int) Math.max(6, Math.min(TITLE, TITLE * (width - 16) / length)),
        true);
  }

  /** Centred lines of about so many characters, from {@code y} down. */
  public void paragraph(String text, double x, double y, int characters) {
    List<String> lines = Text.wrap(text, characters).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      text(lines.get(i), x, y + 18 * i, Align.CENTRE, 13, false);
    }
  }

  /** Centred text with a white rim, which reads on any colour. */
  void haloed(String text, double x, double y, int size) {
    Shape outline =
        new Font(Font.SANS_SERIF, Font.PLAIN, size).createGlyphVector(LETTERS, text).getOutline();
    Shape placed =
        AffineTransform.getTranslateInstance(
                x - outline.getBounds2D().getCenterX(), y + 0.36 * size)
            .createTransformedShape(outline);
    stroke(placed, Color.WHITE, 2);
    fill(placed, INK);
  }

  public void stroke(Shape shape, Color colour, double width) {
    add(new Mark.Ink(new Path2D.Double(shape), colour, width));
  }

  void fill(Shape shape, Color colour) {
    add(new Mark.Ink(shape, colour, 0));
  }

  /** A line through points; one that is not finite leaves a gap. */
  void line(double[] xs, double[] ys, Color colour, double width) {
    AffineTransform toPixels = pixels().getTransform();
    if (toPixels.getShearX() == 0 && pixels().getClip() == null) {
      double[] columns =
          Arrays.stream(xs).map(x -> x * toPixels.getScaleX() + toPixels.getTranslateX()).toArray();
      double[] rows =
          Arrays.stream(ys).map(y -> y * toPixels.getScaleY() + toPixels.getTranslateY()).toArray();
      if (DenseLine.suits(columns, rows)) {
        graphics();
        DenseLine.draw(image(), columns, rows, colour, width * toPixels.getScaleX());
        return;
      }
    }
    Path2D path = new Path2D.Double();
    for (int i = 0; i < xs.length; i++) {
      if (Double.isFinite(ys[i]) && i > 0 && Double.isFinite(ys[i - 1])) {
        path.lineTo(xs[i], ys[i]);
      } else if (Double.isFinite(ys[i])) {
        path.moveTo(xs[i], ys[i]);
      }
    }
    stroke(path, colour, width);
  }

  void dot(double x, double y, double radius, Color colour) {
    fill(new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius), colour);
  }

  /** A picture whose pixels are the page's own. */
  void picture(BufferedImage picture, int x, int y) {
    picture(
        new Rectangle(x, y, picture.getWidth() / SCALE, picture.getHeight() / SCALE),
        wanted -> picture);
  }

  /** A picture that fills a box, and that is made for a width in pixels. */
  void picture(Rectangle2D box, IntFunction<BufferedImage> pixels) {
    add(new Mark.Picture(box, 1, pixels));
  }

  /** A picture through which what lies below may show. */
  void picture(
      BufferedImage picture, double x, double y, double width, double height, float opacity) {
    add(new Mark.Picture(new Rectangle2D.Double(x, y, width, height), opacity, wanted -> picture));
  }

  /** Fills an area with a grid of sharp cells, each of the colour of its row and column. */
  void cells(Rectangle area, int rows, int columns, IntBinaryOperator rgb) {
    BufferedImage grid =
        new BufferedImage(area.width * SCALE, area.height * SCALE, BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < grid.getHeight(); y++) {
      for (int x = 0; x < grid.getWidth(); x++) {
        grid.setRGB(
            x,
            y,
            rgb.applyAsInt(
                (int) ((y + 0.5) * rows / grid.getHeight()),
                (int) ((x + 0.5) * columns / grid.getWidth())));
      }
    }
    picture(grid, area.x, area.y);
  }

  /** A level colour bar, with ticks and the unit below it. */
  void colourBar(ColourScale scale, String si, int x, int y, int width) {
    colourBar(scale, scale::rgb, si, x, y, width);
  }

  void colourBar(
      ColourScale scale, DoubleToIntFunction colours, String si, int x, int y, int width) {
    Units.Display unit = Units.display(si, scale.high());
    BufferedImage bar = new BufferedImage(width * SCALE, 12 * SCALE, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < bar.getWidth(); i++) {
      for (int j = 0; j < bar.getHeight(); j++) {
        bar.setRGB(i, j, colours.applyAsInt(scale.at((i + 0.5) / bar.getWidth())));
      }
    }
    picture(bar, x, y);
    stroke(new Rectangle(x, y, width, 12), INK, 0.7);
    for (double tick : ticks(scale.low(), scale.high(), width, unit.factor())) {
      double at = x + width * (tick * unit.factor() - scale.low()) / (scale.high() - scale.low());
      stroke(new Line2D.Double(at, y + 12, at, y + 16), INK, 0.7);
      text(Text.number(tick), at, y + 25, Align.CENTRE, 11, false);
    }
    text(unit.name(), x + width + 8, y + 6, Align.LEFT, 12, false);
  }

  /** Three to seven round values within a range. */
  public static double[] ticks(double low, double high) {
    double decade = Math.pow(10, Math.floor(Math.log10((high - low) / 7)));
    double step =
        DoubleStream.of(1, 2, 5, 10)
            .map(m -> m * decade)
            .filter(s -> (high - low) / s < 7)
            .findFirst()
            .orElse(10 * decade);
    long first = (long) Math.ceil(low / step - 1e-9);
    return IntStream.range(0, 8)
        .mapToDouble(k -> (first + k) * step)
        .filter(tick -> tick <= high + 1e-9 * step)
        .toArray();
  }

  /**
   * The same in multiples of a factor, thinned until their labels fit side by side along so many
   * points.
   */
  static double[] ticks(double low, double high, double length, double factor) {
    double[] all = ticks(low / factor, high / factor);
    if (all.length < 2) {
      return all;
    }
    double step = all[1] - all[0];
    double room =
        DIGIT
            * (1
                + Arrays.stream(all)
                    .mapToInt(tick -> Text.number(tick).length())
                    .max()
                    .orElseThrow());
    long every = (long) Math.ceil(room / (length * step * factor / (high - low)));
    return Arrays.stream(all).filter(tick -> Math.round(tick / step) % every == 0).toArray();
  }

  public void save(Path file) {
    try (OutputStream out = Files.newOutputStream(file)) {
      Png.write(image(), 0, out);
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
