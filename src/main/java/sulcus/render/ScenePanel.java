package sulcus.render;

import java.awt.AlphaComposite;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.signal.Units;

/**
 * One scene in its part of the viewer's page: titles, the head with its sides marked, and the
 * colour bar.
 */
final class ScenePanel {
  private static final int ABOVE = 40;
  private static final int BELOW = 62;

  /** The height that the head does not get. */
  static final int MARGINS = ABOVE + BELOW;

  private static final Color PICK = new Color(0x00b884);
  private static final Color DIPOLE = new Color(0xd55e00);
  private static final List<Integer> SHELLS = List.of(HeadFigure.SKIN, 0xfaf3d2, 0xb5d8f0);

  /** A click picks a dot within so many points. */
  private static final double NEAR = 7;

  /** An outline on the folded cortex reaches so deep, or its sulci would be holes in it. */
  private static final double SULCUS_MM = 15;

  private final Scene scene;
  private final Sight sight;
  private final Rectangle area;
  private final Rectangle stage;
  private final double density;
  private final Optional<ShadedSurface> cortex;
  private final Camera camera;
  private final @Nullable SourceSpace onSurface;

  /** {@code density} is in pixels per point. */
  ScenePanel(Scene scene, Sight sight, Rectangle area, double density) {
    this.scene = scene;
    this.sight = sight;
    this.area = area;
    this.density = density;
    stage = new Rectangle(area.x, area.y + ABOVE, area.width, Math.max(1, area.height - MARGINS));
    onSurface =
        scene
            .drawn()
            .map(map -> map.estimate().sources())
            .filter(sources -> sources.surface() != null)
            .orElse(null);
    // What does not lie on the cortex would not follow its inflation.
    cortex = scene.backdrop().cortex(onSurface != null && sight.shows(Sight.Part.INFLATED));
    camera =
        sight
            .pose()
            .camera(
                ball(),
                Math.max(1, (int) (stage.width * density)),
                Math.max(1, (int) (stage.height * density)));
  }

  /** What holds all that is shown, from any side. */
  private Sphere ball() {
    List<Vec3> all =
        new ArrayList<>(cortex.map(surface -> surface.mesh().vertices().list()).orElse(List.of()));
    if (onSurface == null) {
      all.addAll(scene.places(0));
      scene.dipoles().forEach(dipole -> all.add(dipole.position()));
    }
    if (sight.shows(Sight.Part.HEAD)) {
      scene.backdrop().shells().forEach(shell -> all.addAll(shell.mesh().vertices().list()));
    }
    if (sight.shows(Sight.Part.SENSORS)) {
      all.addAll(scene.backdrop().electrodes());
      all.addAll(scene.backdrop().coils());
    }
    Points points = new Points(Frame.UNKNOWN, all);
    Vec3 centre = Side.TOP.camera(points, 1, 1).centre();
    return new Sphere(
        points.frame(),
        centre,
        Math.max(30, 1.03 * all.stream().mapToDouble(centre::distance).max().orElseThrow()));
  }

  /** Lays a picture whose pixels are the page's own with its corner at a point. */
  static void lay(Canvas canvas, BufferedImage picture, int x, int y, float opacity) {
    Graphics2D plain = (Graphics2D) canvas.graphics().create();
    double density = plain.getTransform().getScaleX();
    plain.setTransform(new AffineTransform());
    plain.setComposite(AlphaComposite.SrcOver.derive(opacity));
    plain.drawImage(picture, (int) Math.round(x * density), (int) Math.round(y * density), null);
    plain.dispose();
  }

  /** A point's place on the page, and its nearness. */
  private Vec3 page(Vec3 point) {
    Vec3 at = camera.project(point);
    return new Vec3(stage.x + at.x() / density, stage.y + at.y() / density, at.z());
  }

  private SurfaceRaster raster(ShadedSurface surface) {
    return surface.raster(camera, sight.showsHalf(true), sight.showsHalf(false));
  }

  private boolean isSeen(Vec3 point, Optional<SurfaceRaster> raster, double sunkMm) {
    Vec3 at = camera.project(point);
    return raster.isEmpty() || at.z() + sunkMm > raster.get().nearness(at.x(), at.y());
  }

  void draw(Canvas canvas, Tint tint) {
    Optional<SourceEstimate> estimate = scene.drawn().map(Scene.Activity::estimate);
    canvas.graphics().setClip(stage);
    if (scene.backdrop().isSliced(sight)) {
      scene
          .backdrop()
          .slices()
          .orElseThrow()
          .draw(canvas, stage, slicedAt(), tint.values(), tint.paint());
    } else {
      head(canvas, tint.values(), tint.paint());
      sides(canvas);
    }
    canvas.graphics().setClip(area);
    double middle = area.getCenterX();
    canvas.text(
        joined(estimate.map(SourceEstimate::title).orElse("Dipoles"), scene.when(sight.time())),
        middle,
        area.y + 13,
        Canvas.Align.CENTRE,
        14,
        true);
    canvas.text(
        joined(scene.name(), scene.detail()), middle, area.y + 30, Canvas.Align.CENTRE, 11, false);
    int bar = area.y + area.height - 36;
    int length = Math.max(20, Math.min(220, area.width - 120));
    estimate.ifPresent(
        map -> {
          canvas.text(
              map.quantity() + (sight.colouring().absolute() ? ", absolute" : ""),
              middle,
              bar - 11,
              Canvas.Align.CENTRE,
              12,
              false);
          canvas.colourBar(
              tint.scale(),
              value -> tint.paint().over(value, CortexFigure.GREY),
              map.unit(),
              (int) middle - length / 2,
              bar,
              length);
        });
    canvas.graphics().setClip(null);
  }

  private Vec3 slicedAt() {
    return sight.picked().isFinite() ? sight.picked() : scene.peakPlace();
  }

  private static String joined(String first, String second) {
    return first + (first.isEmpty() || second.isEmpty() ? "" : ", ") + second;
  }

  private void head(Canvas canvas, double[] values, ShadedSurface.Paint paint) {
    Optional<SurfaceRaster> front = Optional.empty();
    if (sight.shows(Sight.Part.HEAD)) {
      List<ShadedSurface> shells = scene.backdrop().shells();
      for (int depth = 0; depth < shells.size(); depth++) {
        ShadedSurface shell = shells.get(shells.size() - 1 - depth);
        SurfaceRaster raster = shell.raster(camera, true, true);
        int colour = SHELLS.get(Math.min(depth, SHELLS.size() - 1));
        lay(
            canvas,
            shell.draw(camera, raster, (value, ground) -> colour),
            stage.x,
            stage.y,
            depth == 0 ? 0.6f : 0.3f);
        front = depth == 0 ? Optional.of(raster) : front;
      }
    }
    Optional<SurfaceRaster> raster = cortex.map(this::raster);
    if (onSurface == null) {
      // Through a pale cortex, what lies in it is seen.
      raster.ifPresent(
          seen ->
              lay(
                  canvas,
                  cortex.orElseThrow().draw(camera, seen, (value, ground) -> ground),
                  stage.x,
                  stage.y,
                  0.35f));
      dots(canvas, values, paint);
      dipoles(canvas);
    } else {
      BufferedImage picture =
          cortex.orElseThrow().draw(camera, raster.orElseThrow(), onSurface, values, paint);
      scene
          .backdrop()
          .borders()
          .ifPresent(
              borders -> borders.draw(picture, raster.orElseThrow(), scene.outlines(), density));
      lay(canvas, picture, stage.x, stage.y, 1);
    }
    if (sight.shows(Sight.Part.SENSORS)) {
      Optional<SurfaceRaster> cover = front.or(() -> raster);
      BiConsumer<List<Vec3>, Color> mark =
          (places, colour) ->
              places.stream()
                  .filter(place -> isSeen(place, cover, HeadFigure.SUNK_MM))
                  .map(this::page)
                  .forEach(
                      at -> {
                        canvas.dot(at.x(), at.y(), 3.8, Color.WHITE);
                        canvas.dot(at.x(), at.y(), 3, colour);
                      });
      mark.accept(scene.backdrop().coils(), HeadFigure.COIL);
      mark.accept(scene.backdrop().electrodes(), HeadFigure.ELECTRODE);
    }
    if (sight.picked().isFinite() && scene.map() != null) {
      ring(canvas, raster);
    }
  }

  /** Where a source is on the cortex as it is shaped now; empty if its hemisphere is hidden. */
  private Optional<Vec3> drawnAt(SourceSpace sources, int row) {
    ShadedSurface surface = cortex.orElseThrow();
    Mesh mesh = surface.mesh();
    boolean vertex = sources.placement() == SourceSpace.Placement.VERTICES;
    int index = vertex ? surface.home(sources.indices()[row]) : sources.indices()[row];
    return sight.showsHalf(surface.isLeft(vertex ? index : mesh.triangles()[3 * index]))
        ? Optional.of(vertex ? mesh.vertices().get(index) : mesh.centroid(index))
        : Optional.empty();
  }

  /** Marks the picked source, unless the cortex hides it. */
  private void ring(Canvas canvas, Optional<SurfaceRaster> raster) {
    int source = scene.picked(sight);
    Optional<Vec3> place =
        onSurface == null
            ? Optional.of(scene.places(sight.time()).get(source))
            : drawnAt(onSurface, source).filter(own -> isSeen(own, raster, 6));
    place
        .map(this::page)
        .ifPresent(
            at -> {
              Shape ring = new Ellipse2D.Double(at.x() - 6, at.y() - 6, 12, 12);
              canvas.stroke(ring, Color.WHITE, 3.6);
              canvas.stroke(ring, PICK, 2);
            });
  }

  /** The rows of the sources within an outline on the near side of the cortex. */
  int[] enclosed(Shape outline) {
    SourceSpace sources = onSurface;
    if (sources == null || scene.backdrop().isSliced(sight)) {
      return new int[0];
    }
    Optional<SurfaceRaster> raster = cortex.map(this::raster);
    double sunkMm = sight.shows(Sight.Part.INFLATED) ? 3 : SULCUS_MM;
    return IntStream.range(0, sources.size())
        .filter(
            row ->
                drawnAt(sources, row)
                    .filter(place -> isSeen(place, raster, sunkMm))
                    .map(this::page)
                    .filter(
                        at -> stage.contains(at.x(), at.y()) && outline.contains(at.x(), at.y()))
                    .isPresent())
        .toArray();
  }

  /** Sources on no surface, with the strongest in front. */
  private void dots(Canvas canvas, double[] values, ShadedSurface.Paint paint) {
    List<Vec3> places = scene.places(sight.time());
    IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(s -> Math.abs(values[s])))
        .forEach(
            s -> {
              Vec3 at = page(places.get(s));
              int rgb = paint.over(values[s], CortexFigure.GREY);
              canvas.dot(at.x(), at.y(), rgb == CortexFigure.GREY ? 1.5 : 4, new Color(rgb));
            });
  }

  /**
   * Those of the time shown as a ball with a stick along the moment, and those of other times as
   * specks.
   */
  private void dipoles(Canvas canvas) {
    scene.dipoles().stream()
        .map(dipole -> page(dipole.position()))
        .forEach(at -> canvas.dot(at.x(), at.y(), 1.5, Canvas.INK));
    double greatest =
        scene.dipoles().stream().mapToDouble(dipole -> dipole.moment().norm()).max().orElse(0);
    for (Scene.Dipole dipole : scene.dipolesAt(sight.time())) {
      Vec3 at = page(dipole.position());
      Vec3 tip =
          page(dipole.position().plus(dipole.moment().times(greatest > 0 ? 25 / greatest : 0)));
      Shape stick = new Line2D.Double(at.x(), at.y(), tip.x(), tip.y());
      canvas.stroke(stick, Color.WHITE, 5);
      canvas.dot(at.x(), at.y(), 7, Color.WHITE);
      canvas.stroke(stick, DIPOLE, 3);
      canvas.dot(at.x(), at.y(), 6, DIPOLE);
    }
    if (!scene.dipoles().isEmpty()) {
      canvas.graphics().setClip(area);
      canvas.text(
          "The longest stick stands for " + Units.format(greatest, "A·m"),
          area.getCenterX(),
          area.getMaxY() - 30,
          Canvas.Align.CENTRE,
          12,
          false);
      canvas.graphics().setClip(stage);
    }
  }

  /**
   * The letters of the directions that lie across the line of sight, and in words the side that
   * faces the viewer.
   */
  private void sides(Canvas canvas) {
    double reach = Math.min(stage.width, stage.height) / 2.0;
    for (int axis = 0; axis < 2; axis++) {
      Vec3 way = new Vec3(camera.right().get(axis), -camera.up().get(axis), 0);
      for (int end = 0; end < 2 && way.norm() > 0.6; end++) {
        Vec3 at = way.unit().times(2 * end - 1.0);
        canvas.text(
            (axis == 0 ? "LR" : "PA").substring(end, end + 1),
            stage.getCenterX() + at.x() * Math.min(stage.width / 2.0 - 22, reach + 12),
            stage.getCenterY() + at.y() * (reach - 8),
            Canvas.Align.CENTRE,
            axis == 0 ? 17 : 11,
            axis == 0);
      }
    }
    double facing = camera.towards().x();
    String half =
        cortex.isEmpty() || sight.showsHalf(true) == sight.showsHalf(false)
            ? ""
            : sight.showsHalf(true) ? "Left hemisphere" : "Right hemisphere";
    String from =
        Math.abs(facing) < 0.8
            ? ""
            : half.isEmpty()
                ? (facing < 0 ? "Left side" : "Right side")
                : (facing < 0) == sight.showsHalf(true) ? "lateral" : "medial";
    canvas.text(
        joined(half, from),
        Math.max(stage.x + 8, stage.getCenterX() - reach - 60),
        Math.max(stage.y, stage.getCenterY() - reach) + 10,
        Canvas.Align.LEFT,
        12,
        true);
  }

  /**
   * The source or dipole that is drawn at a point of the page, as its place on the folded cortex.
   */
  Optional<Vec3> pick(int x, int y) {
    if (!stage.contains(x, y)) {
      return Optional.empty();
    }
    if (scene.backdrop().isSliced(sight)) {
      return scene.backdrop().slices().orElseThrow().pick(stage, slicedAt(), x, y);
    }
    List<Vec3> places = scene.places(sight.time());
    if (onSurface == null) {
      ToDoubleFunction<Vec3> away = place -> Math.hypot(page(place).x() - x, page(place).y() - y);
      double[] values =
          scene
              .drawn()
              .map(
                  map -> map.estimate().values().column(map.estimate().nearestSample(sight.time())))
              .orElse(new double[places.size()]);
      return IntStream.range(0, places.size())
          .filter(s -> away.applyAsDouble(places.get(s)) <= NEAR)
          .boxed()
          .max(Comparator.comparingDouble(s -> Math.abs(values[s])))
          .map(places::get);
    }
    int row = (int) ((y - stage.y) * density);
    int pixel = row * camera.width() + (int) ((x - stage.x) * density);
    int source = cortex.orElseThrow().source(raster(cortex.orElseThrow()), onSurface, pixel);
    return source < 0 ? Optional.empty() : Optional.of(places.get(source));
  }
}
