package sulcus.render;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.cortex.Inflation;
import sulcus.anatomy.internal.VolumeSources;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;

/**
 * Figures of one estimate on its cortex or in its volume. What the times share is worked out once.
 */
final class MapPanels {
  private static final int SIZE = 270;
  private static final int COLUMN = SIZE + 20;
  private static final int ROW = SIZE + 26;
  private static final int PER_ROW = 3;
  private static final int TOP = 62;
  private static final int DOT_PIXELS = 7;

  private final SourceEstimate estimate;
  private final Optional<ScalpData> scalp;
  private final Look look;
  private final boolean signed;
  private final List<Vantage> views;
  private final @Nullable ShadedSurface surface;
  private final @Nullable VolumeSlices slices;
  private final Map<Camera, Map<Vantage, SurfaceRaster>> rasters = new HashMap<>();

  MapPanels(SourceEstimate estimate, Optional<ScalpData> scalp, Look look, Drape drape) {
    this.estimate = estimate;
    this.scalp = scalp;
    this.look = look;
    signed = estimate.isSigned();
    SourceSpace sources = estimate.sources();
    Mesh mesh = sources.surface();
    boolean volume = VolumeSources.fillsVolume(sources);
    views =
        look.views().stream()
            .filter(
                view ->
                    !volume
                        && !view.equals(Vantage.SLICES)
                        && (mesh != null || (view.showsLeft() && view.showsRight())))
            .toList();
    ShadedSurface folded =
        mesh == null || views.isEmpty() ? null : ShadedSurface.of(sources, drape);
    surface =
        folded != null && mesh != null && look.inflated()
            ? folded.movedTo(Inflation.of(mesh))
            : folded;
    slices =
        volume || look.views().contains(Vantage.SLICES)
            ? new VolumeSlices(
                sources,
                drape.scan() == null
                    ? ScanSlices.missing("")
                    : ScanSlices.of(drape.scan(), sources.positions()))
            : null;
  }

  /**
   * One column, with the scalp map beside it if there is one. The head is turned by an angle in
   * radians.
   */
  Canvas draw(int sample, double turn, String title) {
    double[] values = look.colouring().values(estimate.values().column(sample));
    ColourScale scale = look.scale(values, signed);
    ShadedSurface.Paint paint = look.paint(scale);
    int margin = scalp.isPresent() ? COLUMN + 30 : 0;
    int rows = (views.size() + PER_ROW - 1) / PER_ROW;
    int top = title.isEmpty() ? TOP - 32 : TOP;
    Canvas canvas =
        Canvas.deferred(
            margin
                + COLUMN * (slices != null ? PER_ROW : Math.max(1, Math.min(PER_ROW, views.size())))
                + 20,
            top - 16 + ROW * (rows + (slices == null ? 0 : 1)) + 56);
    canvas.title(title);
    for (int i = 0; i < views.size(); i++) {
      Vantage view = views.get(i).turned(turn);
      int x =
          margin
              + (canvas.width() - margin + 20 - COLUMN * Math.min(PER_ROW, views.size())) / 2
              + i % PER_ROW * COLUMN;
      int y = top + i / PER_ROW * ROW;
      canvas.picture(
          new Rectangle(x, y, SIZE, SIZE), pixels -> picture(view, pixels, values, paint));
      view.label(canvas, x, y, SIZE);
    }
    if (slices != null) {
      int peak =
          IntStream.range(0, values.length)
              .reduce((a, b) -> Math.abs(values[b]) > Math.abs(values[a]) ? b : a)
              .orElseThrow();
      Vec3 place = look.slicedAt().orElse(estimate.sources().positions().get(peak));
      slices.print(
          canvas,
          new Rectangle(margin + 10, top - 18 + ROW * rows, PER_ROW * COLUMN, COLUMN),
          place,
          values,
          paint);
    }
    int middle = (margin + canvas.width()) / 2;
    int bar = canvas.height() - 40;
    int length = Math.min(220, canvas.width() - margin - 130);
    canvas.text(
        estimate.quantity() + (look.colouring().absolute() ? ", absolute" : ""),
        middle,
        bar - 11,
        Canvas.Align.CENTRE,
        13,
        false);
    canvas.colourBar(
        scale,
        value -> paint.over(value, CortexFigure.GREY),
        estimate.unit(),
        middle - length / 2,
        bar,
        length);
    scalp.ifPresent(
        measured ->
            Sphere.fit(measured.positions())
                .ifPresent(
                    sphere -> {
                      int disc = SIZE - 30;
                      EstimateFigure.scalp(
                          canvas,
                          40,
                          (bar - disc) / 2 + 14,
                          TopView.around(sphere, measured.positions(), disc * Canvas.SCALE),
                          measured,
                          sample);
                    }));
    return canvas;
  }

  private synchronized BufferedImage picture(
      Vantage view, int pixels, double[] values, ShadedSurface.Paint paint) {
    Points places = estimate.sources().positions();
    ShadedSurface own = surface;
    if (own == null) {
      return dots(view.camera(places, pixels), places, values, paint);
    }
    Camera camera = view.camera(own.mesh().vertices(), pixels);
    // A head that turns never shows the same side twice.
    if (rasters.size() > views.size()) {
      rasters.clear();
    }
    SurfaceRaster raster =
        rasters
            .computeIfAbsent(camera, key -> new HashMap<>())
            .computeIfAbsent(view, key -> own.raster(camera, view.showsLeft(), view.showsRight()));
    return own.draw(camera, raster, estimate.sources(), values, paint);
  }

  /** Sources on no surface, seen through each other with the strongest in front. */
  private static BufferedImage dots(
      Camera camera, Points points, double[] values, ShadedSurface.Paint paint) {
    Canvas canvas = new Canvas(camera.width(), camera.height(), 1);
    IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(s -> Math.abs(values[s])))
        .forEach(
            s -> {
              Vec3 at = camera.project(points.get(s));
              canvas.dot(
                  at.x(),
                  at.y(),
                  (double) DOT_PIXELS * camera.width() / SIZE / Canvas.SCALE,
                  new Color(paint.over(values[s], CortexFigure.GREY)));
            });
    return canvas.image();
  }
}
