package sulcus.render;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Mesh;

/** Draws regions of sources over a picture of their cortex. */
final class Borders {
  private static final int ATLAS = 0x303030;
  private static final int MARKED = 0x00b884;
  private static final List<Integer> KEPT =
      List.of(0x0050ff, 0xffe000, 0xff00d0, 0x00d8ff, 0x70e000, 0x8030d0);

  /** Pixels further apart in depth than this belong to two folds, which only hide each other. */
  private static final double STEP_MM = 3;

  private final SourceSpace sources;
  private final @Nullable Cortex cortex;
  private final Map<List<int[]>, int[]> labelled = new HashMap<>();
  private boolean sought;
  private @Nullable Refinement refinement;

  Borders(SourceSpace sources, @Nullable Cortex cortex) {
    this.sources = sources;
    this.cortex = cortex;
  }

  /** {@code density} is in pixels per point. */
  synchronized void draw(
      BufferedImage picture, SurfaceRaster raster, Scene.Outlines outlines, double density) {
    labelled.keySet().retainAll(List.of(outlines.atlas(), outlines.kept(), outlines.marked()));
    int thin = (int) Math.max(1, Math.round(density));
    draw(picture, raster, outlines.atlas(), new Pen(label -> ATLAS, thin, false, 0));
    draw(
        picture,
        raster,
        outlines.kept(),
        new Pen(label -> KEPT.get((label - 1) % KEPT.size()), 2 * thin, true, 0));
    draw(picture, raster, outlines.marked(), new Pen(label -> MARKED, 2 * thin, true, 0.3));
  }

  /** A border runs inside every region if it is {@code own}, and else once between two. */
  private record Pen(IntUnaryOperator colour, int width, boolean own, double fill) {}

  private void draw(BufferedImage picture, SurfaceRaster raster, List<int[]> regions, Pen pen) {
    if (regions.isEmpty()) {
      return;
    }
    int[] labels = labelled.computeIfAbsent(regions, this::labels);
    int width = picture.getWidth();
    int[] pixels = ((DataBufferInt) picture.getRaster().getDataBuffer()).getData();
    int[] shown = new int[pixels.length];
    Arrays.setAll(
        shown,
        pixel ->
            raster.triangle(pixel) < 0
                ? -1
                : isOnTriangles() ? labels[raster.triangle(pixel)] : raster.label(labels, pixel));
    int[] ways = pen.own ? new int[] {1, width, -1, -width} : new int[] {1, width};
    for (int pixel = 0; pixel < pixels.length; pixel++) {
      if (shown[pixel] < (pen.own ? 1 : 0)) {
        continue;
      }
      boolean border = false;
      for (int way : ways) {
        int other = pixel + way * pen.width;
        border |=
            other >= 0
                && other < pixels.length
                && shown[other] >= 0
                && shown[other] != shown[pixel]
                && (pen.own
                    || Math.abs(nearness(raster, pixel, width) - nearness(raster, other, width))
                        < STEP_MM);
      }
      pixels[pixel] =
          0xff000000
              | ColourScale.mix(
                  pixels[pixel], pen.colour.applyAsInt(shown[pixel]), border ? 1 : pen.fill);
    }
  }

  private static double nearness(SurfaceRaster raster, int pixel, int width) {
    int row = pixel / width;
    return raster.nearness(pixel % width, row);
  }

  private boolean isOnTriangles() {
    return sources.placement() == SourceSpace.Placement.TRIANGLES;
  }

  /** The region, counted from 1, of each triangle or of each vertex that is drawn. */
  private int[] labels(List<int[]> regions) {
    Mesh mesh = Objects.requireNonNull(sources.surface());
    int[] labels = new int[isOnTriangles() ? mesh.triangleCount() : mesh.vertices().size()];
    for (int k = 0; k < regions.size(); k++) {
      for (int row : regions.get(k)) {
        labels[sources.indices()[row]] = k + 1;
      }
    }
    if (!sought) {
      refinement = Refinement.of(sources, cortex).orElse(null);
      sought = true;
    }
    return refinement == null ? labels : refinement.labels(labels);
  }
}
