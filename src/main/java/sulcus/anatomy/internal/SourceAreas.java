package sulcus.anatomy.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Statistics;
import sulcus.geometry.Mesh;

/** The piece of cortex that each source stands for. */
public final class SourceAreas {
  private SourceAreas() {}

  /**
   * In mm²: its triangle, or a third of those around its vertex. Empty for sources on no surface.
   */
  public static Optional<double[]> of(SourceSpace sources) {
    Mesh mesh = sources.surface();
    if (mesh == null) {
      return Optional.empty();
    }
    double[] areas =
        sources.placement() == SourceSpace.Placement.TRIANGLES
            ? IntStream.range(0, mesh.triangleCount())
                .mapToDouble(t -> mesh.areaVector(t).norm())
                .toArray()
            : ofVertices(mesh);
    return Optional.of(
        Arrays.stream(sources.indices()).mapToDouble(index -> areas[index]).toArray());
  }

  /**
   * The same for dividing moments by. A method gives a sliver as much current as its neighbours, so
   * no source counts as less than half the median.
   */
  public static Optional<double[]> forDensity(SourceSpace sources) {
    return of(sources)
        .map(
            areas -> {
              double least = Statistics.median(areas) / 2;
              return Arrays.stream(areas).map(area -> Math.max(area, least)).toArray();
            });
  }

  public static double[] ofVertices(Mesh mesh) {
    double[] areas = new double[mesh.vertices().size()];
    for (int k = 0; k < mesh.triangles().length; k++) {
      areas[mesh.triangles()[k]] += mesh.areaVector(k / 3).norm() / 3;
    }
    return areas;
  }
}
