package sulcus.render;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Mesh;
import sulcus.geometry.Volume;

/**
 * What a map is drawn over, beyond its own mesh.
 *
 * @param cortex the head's, on whose fine mesh the map is drawn if it fits the sources
 * @param regions the rows of each region whose border is drawn
 * @param scan under sources that fill a volume
 */
public record Drape(@Nullable Cortex cortex, List<int[]> regions, @Nullable Volume scan) {
  /** The sources' own mesh, with no borders. */
  public static final Drape NONE = new Drape(null, List.of());

  public Drape {
    regions = List.copyOf(regions);
  }

  /** With no scan. */
  public Drape(@Nullable Cortex cortex, List<int[]> regions) {
    this(cortex, regions, null);
  }

  /** Each vertex's region, counted from 1, or 0. */
  int[] labels(SourceSpace sources, Mesh mesh) {
    int[] labels = new int[mesh.vertices().size()];
    for (int k = 0; k < regions.size(); k++) {
      for (int row : regions.get(k)) {
        for (int vertex : sources.corners(row)) {
          labels[vertex] = k + 1;
        }
      }
    }
    return labels;
  }
}
