package sulcus.group.internal;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.anatomy.Folds;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceGrid;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.internal.VolumeSources;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.group.Morph;
import sulcus.group.Neighbourhood;

/** Chooses the way from a person's sources to a built-in cortex. */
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

  /** Along the folds if the sources lie on a cortex, and else through MNI space. */
  public static Morph morph(Sources own, SourceSpace common, double fwhmMm, Monitor monitor) {
    Optional<Folds> folds = common.folds() == null ? Optional.empty() : own.folds(monitor);
    if (folds.isPresent()) {
      return Morph.alongFolds(own.space().aligned(folds.get(), null), common, fwhmMm, monitor);
    }
    Transform toCommon =
        Transform.identity(Frame.MRI, Frame.MNI)
            .then(Objects.requireNonNull(common.warp()).affine().inverse());
    return Morph.of(own.space().warped(own.warp(monitor)), toCommon, common, fwhmMm, monitor);
  }
}
