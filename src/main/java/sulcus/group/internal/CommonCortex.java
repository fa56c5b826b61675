package sulcus.group.internal;

import java.util.Objects;
import java.util.stream.IntStream;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceGrid;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.internal.VolumeSources;
import sulcus.group.Neighbourhood;

/** The built-in cortex or grid on which people are compared. */
public final class CommonCortex {
  private CommonCortex() {}

  /**
   * A head's cortex off the medial wall, or a grid in its brain for estimates that fill a volume.
   */
  public static SourceSpace sources(SurfaceHead head, SourceSpace like) {
    if (!VolumeSources.fillsVolume(like)) {
      return Objects.requireNonNull(head.cortex())
          .sources(SourceSpace.Placement.VERTICES, false)
          .withoutWall();
    }
    return VolumeSources.fill(
        head,
        null,
        SourceGrid.of(like.positions())
            .map(grid -> Math.cbrt(grid.grid().voxelMm3()))
            .orElse(VolumeSources.USUAL_SPACING_MM));
  }

  /** Which entries of a map with so many times touch. */
  public static Neighbourhood touching(SourceSpace common, int times) {
    return new Neighbourhood(
        IntStream.range(0, common.size())
            .mapToObj(new Sources(common, HeadFrame.UNKNOWN)::neighbours)
            .toArray(int[][]::new),
        times);
  }
}
