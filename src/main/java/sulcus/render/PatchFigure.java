package sulcus.render;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.cortex.Inflation;
import sulcus.core.Statistics;
import sulcus.geometry.Mesh;
import sulcus.geometry.Sphere;
import sulcus.inverse.ScalpData;
import sulcus.inverse.patch.CorticalPatch;
import sulcus.inverse.patch.PatchFit;
import sulcus.inverse.patch.Sheet;
import sulcus.linalg.Matrix;

/** Fitted patches on the folded and the inflated cortex, over the maps that they explain. */
public final class PatchFigure {
  private static final int SIZE = 270;
  private static final int COLUMN = SIZE + 30;
  private static final int ROW = SIZE + 56;
  private static final int DISC = 220;
  private static final int PREVIEW = 160;
  private static final int PATCH = 0xd7301f;
  private static final int GREY = 0xbebebe;

  private final SourceSpace sources;
  private final ShadedSurface folded;
  private final ShadedSurface inflated;

  /** For sources on triangles. */
  public PatchFigure(SourceSpace sources) {
    this.sources = sources;
    Mesh mesh = Sheet.surfaceOf(sources);
    folded = ShadedSurface.of(mesh);
    inflated = folded.movedTo(Inflation.of(mesh));
  }

  /** A row per patch, each seen from the side that shows most of it, and the maps at one sample. */
  public Canvas draw(
      String title,
      PatchFit fit,
      Optional<ScalpData> measured,
      Optional<ScalpData> fitted,
      int sample) {
    int rows = fit.patches().size();
    Canvas canvas =
        new Canvas(3 * COLUMN + 20, 80 + rows * ROW + (measured.isPresent() ? DISC + 110 : 0));
    canvas.text(title, canvas.width() / 2.0, 22, Canvas.Align.CENTRE, 17, true);

    ColourScale scale = ColourScale.upTo(1, false);
    ShadedSurface.Paint likely =
        (value, ground) ->
            value > 0
                ? ColourScale.mix(ground, scale.rgb(value), Math.min(1, value / 0.15))
                : ground;
    ShadedSurface.Paint solid = (value, ground) -> value > 0 ? PATCH : ground;
    for (int k = 0; k < rows; k++) {
      double[] inside = new double[sources.size()];
      Arrays.stream(fit.patches().get(k).rows()).forEach(s -> inside[s] = 1);
      String name = rows == 1 ? "Best patch" : "Patch " + (k + 1);
      Side side = bestSide(inflated, inside, Side.TOP);
      int y = 80 + k * ROW;
      panel(
          canvas, 25, y, name + ", folded", folded, bestSide(folded, inside, side), inside, solid);
      panel(canvas, 25 + COLUMN, y, name + ", inflated", inflated, side, inside, solid);
      panel(
          canvas,
          25 + 2 * COLUMN,
          y,
          fit.search() == CorticalPatch.Search.GROWTH
              ? "Share of the fitting steps"
              : "Probability",
          inflated,
          side,
          fit.probability(),
          likely);
    }
    canvas.colourBar(
        scale, value -> likely.over(value, GREY), "", 65 + 2 * COLUMN, 28 + rows * ROW, SIZE - 80);
    measured.ifPresent(data -> maps(canvas, 120 + rows * ROW, data, fitted.orElseThrow(), sample));
    return canvas;
  }

  private void panel(
      Canvas canvas,
      int x,
      int y,
      String name,
      ShadedSurface surface,
      Side side,
      double[] values,
      ShadedSurface.Paint paint) {
    Camera camera =
        side.camera(surface.mesh().vertices(), SIZE * Canvas.SCALE, SIZE * Canvas.SCALE);
    SurfaceRaster raster = surface.raster(camera, side);
    canvas.picture(surface.draw(camera, raster, sources, values, paint), x, y);
    canvas.text(name, x + SIZE / 2.0, y - 28, Canvas.Align.CENTRE, 14, false);
    side.label(canvas, x, y, SIZE);
  }

  /** Another side than the favoured one must show half as much again. */
  private Side bestSide(ShadedSurface surface, double[] inside, Side favoured) {
    Map<Side, Double> shown = new EnumMap<>(Side.class);
    for (Side side : Side.values()) {
      SurfaceRaster raster =
          surface.raster(side.camera(surface.mesh().vertices(), PREVIEW, PREVIEW), side);
      shown.put(
          side,
          (1
                  + Arrays.stream(raster.sources(sources))
                      .filter(s -> s >= 0)
                      .mapToDouble(s -> inside[s])
                      .sum())
              * (side == favoured ? 1.5 : 1));
    }
    return Collections.max(shown.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private static void maps(Canvas canvas, int y, ScalpData measured, ScalpData fitted, int sample) {
    Sphere.fit(measured.positions())
        .ifPresent(
            sphere -> {
              ScalpMap map =
                  new ScalpMap(
                      TopView.around(sphere, measured.positions(), DISC * Canvas.SCALE),
                      measured.positions());
              Matrix data = measured.values().selectColumns(sample);
              Matrix model = fitted.values().selectColumns(sample);
              List<Matrix> columns = List.of(data, model, data.minus(model));
              ColourScale scale = ColourScale.upTo(data.maxAbs(), true);
              for (int i = 0; i < 3; i++) {
                int x = 25 + i * COLUMN + (SIZE - DISC) / 2;
                map.draw(canvas, x, y, columns.get(i).data(), scale);
                canvas.text(
                    List.of("Measured", "Fitted", "Residual").get(i),
                    x + DISC / 2.0,
                    y - 30,
                    Canvas.Align.CENTRE,
                    14,
                    false);
              }
              canvas.colourBar(
                  scale, measured.unit(), canvas.width() / 2 - 110, y + DISC + 22, 220);
            });
  }

  /**
   * The residual against the area, or the area's distribution, and over a time range the densities.
   */
  public static Canvas curves(List<PatchFit> fits) {
    List<LinePlot> plots = new ArrayList<>();
    plots.add(
        fits.get(0).search() == CorticalPatch.Search.GROWTH
            ? new LinePlot(
                "Growth",
                "Area (mm²)",
                "log₁₀ of the residual variance (%)",
                fits.stream().flatMap(PatchFigure::growth).toList())
            : new LinePlot(
                "Posterior of the area",
                "Area (mm²)",
                "Probability of a smaller area",
                fits.stream().flatMap(PatchFigure::distribution).toList()));
    double[] times = Arrays.stream(fits.get(0).estimate().times()).map(t -> 1e3 * t).toArray();
    if (times.length > 1) {
      plots.add(
          new LinePlot(
              "Time course",
              "Time (ms)",
              "Current density (nA·m/mm²)",
              fits.stream()
                  .flatMap(
                      fit ->
                          IntStream.range(0, fit.patches().size())
                              .mapToObj(
                                  k ->
                                      new LinePlot.Curve(
                                          fit.estimate().title()
                                              + (fit.patches().size() > 1
                                                  ? ", patch " + (k + 1)
                                                  : ""),
                                          times,
                                          Arrays.stream(fit.patches().get(k).density())
                                              .map(d -> 1e9 * d)
                                              .toArray())))
                  .toList()));
    }
    return LinePlot.figure(plots, plots.size());
  }

  private static Stream<LinePlot.Curve> growth(PatchFit fit) {
    double[] logs =
        Arrays.stream(fit.residuals()).map(r -> Math.log10(100 * Math.max(r, 1e-14))).toArray();
    double below = Statistics.quantile(logs, 0) - 0.1;
    return Stream.of(
        new LinePlot.Curve(fit.estimate().title(), fit.areasMm2(), logs),
        new LinePlot.Curve(
            "Areas that fit: " + fit.areaIntervalMm2() + " mm²",
            fit.areaIntervalMm2().toArray(),
            new double[] {below, below}));
  }

  private static Stream<LinePlot.Curve> distribution(PatchFit fit) {
    double[] areas = Arrays.stream(fit.areasMm2()).sorted().toArray();
    return Stream.of(
        new LinePlot.Curve(
            fit.estimate().title(),
            areas,
            IntStream.range(0, areas.length).mapToDouble(i -> (i + 0.5) / areas.length).toArray()),
        new LinePlot.Curve(
            "90 % interval: " + fit.areaIntervalMm2() + " mm²",
            fit.areaIntervalMm2().toArray(),
            new double[] {-0.05, -0.05}));
  }
}
