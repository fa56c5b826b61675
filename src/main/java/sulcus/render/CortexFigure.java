package sulcus.render;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.Folds;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.anatomy.internal.fold.Fsaverage;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Warp;

/** Shaded cortex from the standard sides, with no map. */
public final class CortexFigure {
  private static final int SIZE = 270;
  private static final int COLUMN = SIZE + 20;
  private static final int ROW = SIZE + 26;
  private static final int PER_ROW = 3;
  private static final int TOP = 62;
  private static final int WALL = 0xcc79a7;
  static final int GREY = 0xbebebe;

  private CortexFigure() {}

  /** A surface without a map. */
  public static Canvas draw(String title, Mesh mesh) {
    ShadedSurface surface = ShadedSurface.of(mesh);
    List<Side> sides =
        Arrays.stream(mesh.pieces()).anyMatch(piece -> piece > 0)
            ? Look.ALL_ROUND
            : List.of(Side.LEFT, Side.TOP, Side.RIGHT, Side.FRONT, Side.BOTTOM, Side.BACK);
    return panels(
        title,
        sides,
        mesh.vertices(),
        0,
        0,
        (side, camera) ->
            surface.draw(camera, surface.raster(camera, side), (value, ground) -> ground));
  }

  /**
   * A head's cortex. Once it is aligned, its medial wall is marked and AAL's regions are outlined,
   * by which to check that.
   */
  public static Canvas draw(Cortex cortex) {
    SourceSpace all = cortex.sources(SourceSpace.Placement.VERTICES, false);
    Folds folds = cortex.folds();
    if (folds == null) {
      return draw("Cortex", cortex.mesh());
    }
    float[] labels =
        BuiltInAtlas.AAL.labels(
            all, Objects.requireNonNullElse(cortex.warp(), Warp.of(Fsaverage.TO_MNI)));
    ShadedSurface surface =
        ShadedSurface.of(
            all,
            new Drape(
                cortex,
                IntStream.rangeClosed(1, 90)
                    .mapToObj(
                        label ->
                            IntStream.range(0, labels.length)
                                .filter(v -> labels[v] == label)
                                .toArray())
                    .toList(),
                null));
    double[] wall =
        IntStream.range(0, labels.length).mapToDouble(v -> folds.wall()[v] ? 1 : 0).toArray();
    Canvas canvas =
        panels(
            "Cortex",
            Look.ALL_ROUND,
            cortex.mesh().vertices(),
            0,
            24,
            (side, camera) ->
                surface.draw(
                    camera,
                    surface.raster(camera, side),
                    all,
                    wall,
                    (value, ground) -> value > 0.5 ? WALL : ground));
    canvas.dot(30, canvas.height() - 16, 5, new Color(WALL));
    canvas.text(
        "Medial wall, which is no cortex. Lines are the borders of AAL's regions.",
        42,
        canvas.height() - 16,
        Canvas.Align.LEFT,
        13,
        false);
    return canvas;
  }

  /** A titled grid of views, with free room to the left and below. */
  static Canvas panels(
      String title,
      List<Side> sides,
      Points extent,
      int left,
      int below,
      BiFunction<Side, Camera, BufferedImage> view) {
    int width = left + COLUMN * Math.max(1, Math.min(PER_ROW, sides.size())) + 20;
    Canvas canvas =
        new Canvas(width, TOP - 16 + ROW * ((sides.size() + PER_ROW - 1) / PER_ROW) + below);
    canvas.text(title, width / 2.0, 22, Canvas.Align.CENTRE, 17, true);
    for (int i = 0; i < sides.size(); i++) {
      Side side = sides.get(i);
      int x = left + 20 + i % PER_ROW * COLUMN;
      int y = TOP + i / PER_ROW * ROW;
      canvas.picture(
          view.apply(side, side.camera(extent, SIZE * Canvas.SCALE, SIZE * Canvas.SCALE)), x, y);
      side.label(canvas, x, y, SIZE);
    }
    return canvas;
  }
}
