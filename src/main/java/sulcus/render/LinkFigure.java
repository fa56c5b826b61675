package sulcus.render;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.Stroke;
import java.awt.geom.Area;
import java.awt.geom.Path2D;
import java.awt.geom.QuadCurve2D;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.signal.internal.Labels;
import sulcus.spectral.Links;

/**
 * Links between every two signals: as a matrix, around a circle, and as arrows on the cortex or the
 * scalp.
 */
public final class LinkFigure {
  private static final int MOST_DRAWN = 30;
  private static final int SIDE = 420;
  private static final int MARGIN = 125;
  private static final Color LEFT = LinePlot.colour(0);
  private static final Color RIGHT = LinePlot.colour(1);

  /** On a white page, the strongest link must be the darkest. */
  private static final ColourTable DARKER =
      new ColourTable("reds", List.of(0xf7f7f7, 0xf2a07f, 0xcf4a3c, 0x6e0a20));

  private final Links links;
  private final List<Links.Link> drawn;
  private final String caption;
  private final double alpha;
  private final ColourScale scale;

  /**
   * Draws the strongest of the links whose corrected p is at most {@code alpha}, or if there are
   * none, of all.
   */
  public LinkFigure(Links links, double alpha) {
    this.links = links;
    this.alpha = alpha;
    List<Links.Link> significant = links.significant(alpha);
    drawn =
        (significant.isEmpty()
                ? links.strongest().stream().limit(5)
                : significant.stream().limit(MOST_DRAWN))
            .toList();
    caption =
        significant.isEmpty()
            ? (links.p().isFinite() ? "No link is significant" : "The links were not tested")
                + "; the strongest are dashed"
            : (drawn.size() < significant.size() ? "The strongest " + drawn.size() + " of " : "")
                + Text.count(significant.size(), "link")
                + " with a corrected p ≤ "
                + Text.number(alpha);
    boolean signed = Arrays.stream(links.values().data()).anyMatch(value -> value < 0);
    ColourScale usual = ColourScale.upTo(links.values().maxAbs(), signed);
    scale = signed ? usual : new ColourScale(0, usual.high(), DARKER);
  }

  private Canvas page(int width, int height, String below) {
    Canvas canvas = new Canvas(width, height);
    canvas.title(links.title() + ", " + Labels.of(links.band()));
    canvas.text(below, width / 2.0, 44, Canvas.Align.CENTRE, 12, false);
    canvas.text(links.quantity().name(), width / 2.0, height - 51, Canvas.Align.CENTRE, 13, false);
    canvas.colourBar(scale, "", width / 2 - 110, height - 40, 220);
    return canvas;
  }

  /** Names shrink to fit, down to this size; beyond that only some are written. */
  private static int fontFor(double room) {
    return (int) Math.max(6, Math.min(12, room));
  }

  public Canvas matrix() {
    int size = links.signals().size();
    int side = Math.max(SIDE, Math.min(720, 7 * size));
    Canvas canvas =
        page(
            side + MARGIN + 40,
            side + MARGIN + 130,
            (links.method().isDirected() ? "From the row to the column. " : "")
                + "A dot marks a corrected p ≤ "
                + Text.number(alpha)
                + ".");
    Rectangle area = new Rectangle(MARGIN + 10, 60, side, side);
    canvas.cells(
        area,
        size,
        size,
        (i, j) -> i == j ? CortexFigure.GREY : scale.rgb(links.values().get(i, j)));
    canvas.stroke(area, Canvas.INK, 0.8);
    double cell = (double) side / size;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        if (links.p().get(i, j) <= alpha) {
          canvas.dot(
              area.x + (j + 0.5) * cell,
              area.y + (i + 0.5) * cell,
              Math.min(4.5, cell / 4),
              Color.WHITE);
          canvas.dot(
              area.x + (j + 0.5) * cell,
              area.y + (i + 0.5) * cell,
              Math.min(3, cell / 6),
              Canvas.INK);
        }
      }
    }
    for (int i = 0; i < size; i += (int) Math.ceil(fontFor(cell) / cell)) {
      canvas.text(
          links.nameOf(i),
          area.x - 4,
          area.y + (i + 0.5) * cell,
          Canvas.Align.RIGHT,
          fontFor(cell),
          false);
      canvas.turned(
          links.nameOf(i),
          area.x + (i + 0.5) * cell,
          area.getMaxY() + 4,
          -Math.PI / 2,
          Canvas.Align.RIGHT,
          fontFor(cell));
    }
    return canvas;
  }

  /**
   * The right side runs from front to back down the right of the circle, and the left side down its
   * left.
   */
  public Canvas circle() {
    int size = links.signals().size();
    Points places = links.signals().places();
    double middle =
        Statistics.median(
            places.list().stream()
                .mapToDouble(place -> place.isFinite() ? place.x() : 0)
                .toArray());
    IntPredicate left =
        s -> links.signals().sources().isPresent() ? isLeft(s) : places.get(s).x() < middle;
    List<Integer> order =
        IntStream.range(0, size)
            .boxed()
            .sorted(
                Comparator.<Integer, Boolean>comparing(left::test)
                    .thenComparingDouble(s -> (left.test(s) ? 1 : -1) * places.get(s).y()))
            .toList();
    int width = SIDE + 2 * MARGIN + 20;
    Canvas canvas = page(width, width + 130, caption);
    Vec3 centre = new Vec3(width / 2.0, width / 2.0 + 70, 0);
    Vec3[] nodes = new Vec3[size];
    double room = Math.PI * SIDE / size;
    for (int k = 0; k < size; k++) {
      double angle = 2 * Math.PI * (k + 0.5) / size;
      Vec3 way = new Vec3(Math.sin(angle), -Math.cos(angle), 0);
      int s = order.get(k);
      nodes[s] = centre.plus(way.times(SIDE / 2.0));
      canvas.dot(
          nodes[s].x(),
          nodes[s].y(),
          Math.min(5, room / 2.5),
          !places.get(s).isFinite() ? Canvas.INK : left.test(s) ? LEFT : RIGHT);
      Vec3 label = nodes[s].plus(way.times(10));
      if (k % (int) Math.ceil(fontFor(room) / room) == 0) {
        canvas.turned(
            links.nameOf(s),
            label.x(),
            label.y(),
            angle + (way.x() < 0 ? 1 : -1) * Math.PI / 2,
            way.x() < 0 ? Canvas.Align.RIGHT : Canvas.Align.LEFT,
            fontFor(room - 3));
      }
    }
    arrows(
        canvas,
        s -> nodes[s],
        (from, to) -> from.plus(to).times(0.2).plus(centre.times(0.6)).plus(aside(from, to)),
        s -> true);
    return canvas;
  }

  /** Opposite arrows bend apart. */
  private static Vec3 aside(Vec3 from, Vec3 to) {
    return new Vec3(to.y() - from.y(), from.x() - to.x(), 0).times(0.15);
  }

  /**
   * From three sides through a pale cortex, or on the scalp; empty if the sensors have no places.
   */
  public Optional<Canvas> onHead() {
    Points places = links.signals().places();
    BinaryOperator<Vec3> bend = (from, to) -> from.plus(to).times(0.5).plus(aside(from, to));
    Optional<SourceSpace> sources = links.signals().sources().map(Sources::space);
    if (sources.isEmpty()) {
      return Optional.of(places)
          .filter(all -> all.size() > 3 && all.list().stream().allMatch(Vec3::isFinite))
          .flatMap(Sphere::fit)
          .map(
              sphere -> {
                Canvas canvas = page(SIDE + 100, SIDE + 160, caption);
                TopView view = TopView.around(sphere, places, SIDE * Canvas.SCALE);
                view.outline(canvas, 50, 85);
                arrows(
                    canvas,
                    s ->
                        view.project(places.get(s))
                            .times(1.0 / Canvas.SCALE)
                            .plus(new Vec3(50, 85, 0)),
                    bend,
                    s -> true);
                IntStream.range(0, places.size())
                    .forEach(
                        s ->
                            view.mark(
                                canvas, 50, 85, places.get(s), isDrawn(s) ? links.nameOf(s) : ""));
                return canvas;
              });
    }
    int size = 300;
    Canvas canvas = page(3 * (size + 20) + 20, size + 150, caption);
    Optional<ShadedSurface> cortex = sources.map(SourceSpace::surface).map(ShadedSurface::of);
    List<Side> sides = List.of(Side.LEFT, Side.TOP, Side.RIGHT);
    for (Side side : sides) {
      Vec3 corner = new Vec3(20 + sides.indexOf(side) * (size + 20), 80, 0);
      Camera camera =
          side.camera(sources.get().positions(), size * Canvas.SCALE, size * Canvas.SCALE);
      cortex.ifPresent(
          own ->
              canvas.picture(
                  own.draw(camera, own.raster(camera, side), (value, ground) -> ground),
                  corner.x(),
                  corner.y(),
                  size,
                  size,
                  0.45f));
      side.label(canvas, (int) corner.x(), (int) corner.y(), size);
      IntFunction<Vec3> at =
          s -> {
            Vec3 pixel = camera.project(places.get(s));
            return corner.plus(new Vec3(pixel.x(), pixel.y(), 0).times(1.0 / Canvas.SCALE));
          };
      // From the side, the other hemisphere is out of sight.
      IntPredicate seen = s -> side == Side.TOP || isLeft(s) == (side == Side.LEFT);
      arrows(canvas, at, bend, seen);
      int[] ends = IntStream.range(0, places.size()).filter(this::isDrawn).filter(seen).toArray();
      for (int s : ends) {
        canvas.dot(at.apply(s).x(), at.apply(s).y(), 3.5, Canvas.INK);
        if (side == Side.TOP && ends.length <= 8) {
          canvas.haloed(links.nameOf(s), at.apply(s).x(), at.apply(s).y() - 12, 10);
        }
      }
    }
    return Optional.of(canvas);
  }

  private boolean isLeft(int region) {
    return links
            .signals()
            .sources()
            .orElseThrow()
            .hemisphere(links.signals().members().get(region)[0])
        == Sources.Hemisphere.LEFT;
  }

  private boolean isDrawn(int signal) {
    return drawn.stream().anyMatch(link -> link.from() == signal || link.to() == signal);
  }

  /** The weakest first, so that the strongest lie on top. */
  private void arrows(
      Canvas canvas, IntFunction<Vec3> place, BinaryOperator<Vec3> bend, IntPredicate seen) {
    for (int k = drawn.size() - 1; k >= 0; k--) {
      Links.Link link = drawn.get(k);
      if (!seen.test(link.from()) || !seen.test(link.to())) {
        continue;
      }
      Vec3 from = place.apply(link.from());
      Vec3 to = place.apply(link.to());
      Vec3 control = bend.apply(from, to);
      float width = (float) (1 + 2.5 * Math.abs(link.value()) / scale.high());
      Vec3 way = to.minus(control).unit();
      Vec3 end = links.method().isDirected() ? to.minus(way.times(12)) : to;
      Stroke pen =
          new BasicStroke(
              width,
              BasicStroke.CAP_BUTT,
              BasicStroke.JOIN_ROUND,
              1,
              link.p() <= alpha ? null : new float[] {4, 4},
              0);
      Area shape =
          new Area(
              pen.createStrokedShape(
                  new QuadCurve2D.Double(
                      from.x(), from.y(), control.x(), control.y(), end.x(), end.y())));
      if (links.method().isDirected()) {
        Path2D head = new Path2D.Double();
        head.moveTo(to.x() - 3 * way.x(), to.y() - 3 * way.y());
        for (int sign = -1; sign <= 1; sign += 2) {
          head.lineTo(
              to.x() - 16 * way.x() + sign * (3 + width) * way.y(),
              to.y() - 16 * way.y() - sign * (3 + width) * way.x());
        }
        head.closePath();
        shape.add(new Area(head));
      }
      canvas.stroke(shape, Canvas.INK, 0.7);
      canvas.fill(shape, new Color(scale.rgb(link.value())));
    }
  }
}
