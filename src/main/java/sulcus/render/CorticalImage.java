package sulcus.render;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.FinalInterval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.position.FunctionRandomAccessible;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.geometry.Mesh;
import sulcus.geometry.Sphere;
import sulcus.inverse.SourceEstimate;

/** An estimate on a sphere as an image over time. Each pixel is one source's own value. */
public final class CorticalImage {
  private static final int SIZE = 384;
  private static final double EXTENT = Math.toRadians(120);

  private final SourceEstimate estimate;
  private final TopView view;
  private final int[] sources;

  public CorticalImage(SourceEstimate estimate) {
    this.estimate = estimate;
    SourceSpace space = estimate.sources();
    Mesh mesh = surfaceOf(estimate);
    view = new TopView(sphereOf(estimate), EXTENT, SIZE);
    SurfaceRaster raster = view.raster(mesh);
    Map<Integer, Integer> rows =
        IntStream.range(0, space.size())
            .boxed()
            .collect(Collectors.toMap(s -> space.indices()[s], s -> s));
    boolean onVertices = space.placement() == SourceSpace.Placement.VERTICES;
    sources =
        IntStream.range(0, SIZE * SIZE)
            .map(
                p ->
                    !view.contains(p) || raster.triangle(p) < 0
                        ? -1
                        : rows.getOrDefault(onVertices ? raster.vertex(p) : raster.triangle(p), -1))
            .toArray();
  }

  static Mesh surfaceOf(SourceEstimate estimate) {
    return Optional.ofNullable(estimate.sources().surface())
        .orElseThrow(
            () ->
                new InputException(
                    "The estimate's sources lie on no surface, so it cannot be drawn."));
  }

  static Sphere sphereOf(SourceEstimate estimate) {
    return Sphere.fit(estimate.sources().positions()).orElseThrow();
  }

  /** A pixel's width in mm. */
  public double pixelMm() {
    return view.pixelMm();
  }

  /**
   * Column × row × time, in the estimate's unit, computed as it is read; not a number off the head.
   */
  public RandomAccessibleInterval<FloatType> image() {
    return Views.interval(
        new FunctionRandomAccessible<>(
            3,
            (at, pixel) -> {
              int source = sources[at.getIntPosition(1) * SIZE + at.getIntPosition(0)];
              pixel.setReal(
                  source < 0 ? Double.NaN : estimate.values().get(source, at.getIntPosition(2)));
            },
            FloatType::new),
        new FinalInterval(SIZE, SIZE, estimate.times().length));
  }
}
