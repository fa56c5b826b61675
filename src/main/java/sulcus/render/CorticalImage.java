package sulcus.render;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import net.imglib2.FinalInterval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.position.FunctionRandomAccessible;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.inverse.SourceEstimate;

/**
 * An estimate as an image over time: a sphere unrolled from above, or a cortex from six sides. Each
 * pixel is one source's own value.
 */
public final class CorticalImage {
  private static final int SIZE = 384;
  private static final int PANEL = 300;
  private static final double EXTENT = Math.toRadians(120);

  /** A label for the image, by its top left pixel. */
  public record Mark(String text, int column, int row) {}

  private final SourceEstimate estimate;
  private final int width;
  private final int height;
  private final double pixelMm;
  private final List<Mark> marks = new ArrayList<>();
  private final int[] sources;

  public CorticalImage(SourceEstimate estimate) {
    this.estimate = estimate;
    SourceSpace space = estimate.sources();
    Mesh mesh = surfaceOf(estimate);
    Optional<Sphere> sphere = sphereOf(estimate);
    width = sphere.isPresent() ? SIZE : 3 * PANEL;
    height = sphere.isPresent() ? SIZE : 2 * PANEL;
    sources = new int[width * height];
    Arrays.fill(sources, -1);
    if (sphere.isPresent()) {
      TopView view = new TopView(sphere.get(), EXTENT, SIZE);
      pixelMm = view.pixelMm();
      int[] seen = view.raster(mesh).sources(space);
      Arrays.setAll(sources, p -> view.contains(p) ? seen[p] : -1);
      marks.addAll(List.of(new Mark("L", 6, 4), new Mark("R", SIZE - 22, 4)));
      return;
    }
    ShadedSurface surface = ShadedSurface.of(mesh);
    pixelMm = Side.TOP.camera(mesh.vertices(), PANEL, PANEL).pixelMm();
    for (int i = 0; i < Look.ALL_ROUND.size(); i++) {
      Side side = Look.ALL_ROUND.get(i);
      int[] seen = surface.raster(side.camera(mesh.vertices(), PANEL, PANEL), side).sources(space);
      int x = i % 3 * PANEL;
      int y = i / 3 * PANEL;
      for (int row = 0; row < PANEL; row++) {
        System.arraycopy(seen, row * PANEL, sources, (y + row) * width + x, PANEL);
      }
      if (side == Side.TOP || side == Side.BOTTOM) {
        marks.add(new Mark(side == Side.TOP ? "L" : "R", x + 30, y + 4));
        marks.add(new Mark(side == Side.TOP ? "R" : "L", x + PANEL - 46, y + 4));
      } else {
        marks.add(new Mark(side.caption(), x + 6, y + 4));
      }
    }
  }

  /** The labels that tell left from right. */
  public List<Mark> marks() {
    return List.copyOf(marks);
  }

  static Mesh surfaceOf(SourceEstimate estimate) {
    return Optional.ofNullable(estimate.sources().surface())
        .orElseThrow(
            () ->
                new InputException(
                    "The estimate's sources lie on no surface, so it cannot be drawn."));
  }

  /** The sphere that the sources cover, unless they lie on a cortex or on no surface. */
  static Optional<Sphere> sphereOf(SourceEstimate estimate) {
    Points points = estimate.sources().positions();
    return Sphere.fit(points)
        .filter(
            s ->
                estimate.sources().surface() != null
                    && points.list().stream()
                        .allMatch(
                            p ->
                                Math.abs(p.distance(s.centre()) - s.radiusMm())
                                    < 1e-3 * s.radiusMm()));
  }

  /** A pixel's width in mm. */
  public double pixelMm() {
    return pixelMm;
  }

  /**
   * Column × row × time, in the estimate's unit, computed as it is read; not a number off the head.
   */
  public RandomAccessibleInterval<FloatType> image() {
    return Views.interval(
        new FunctionRandomAccessible<>(
            3,
            (at, pixel) -> {
              int source = sources[at.getIntPosition(1) * width + at.getIntPosition(0)];
              pixel.setReal(
                  source < 0 ? Double.NaN : estimate.values().get(source, at.getIntPosition(2)));
            },
            FloatType::new),
        new FinalInterval(width, height, estimate.times().length));
  }

  /** The row of the source that a pixel shows, or -1. */
  public int source(int column, int row) {
    return sources[row * width + column];
  }
}
