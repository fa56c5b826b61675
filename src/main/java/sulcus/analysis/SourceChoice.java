package sulcus.analysis;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.internal.VolumeSources;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.UsageException;
import sulcus.forward.Orientation;
import sulcus.geometry.Volume;
import sulcus.io.table.SourceTable;
import sulcus.io.table.Table;

/**
 * Where a head's sources are put.
 *
 * @param spacingMm of a grid in the brain; 0 for none
 * @param withCortex whether the cortex has sources beside that grid
 */
record SourceChoice(
    SourceSpace.Placement placement,
    boolean fine,
    Head.Wall wall,
    @Nullable Table table,
    double spacingMm,
    boolean withCortex) {
  /** A sphere has no cortex, so its sources lie where the papers' layer does: at 0.8 of 0.87. */
  private static final double SHARE_OF_BRAIN = 0.8 / 0.87;

  /** What to call them in a message. */
  String name() {
    return table != null
        ? "‘sources’ " + table.path()
        : spacingMm > 0 ? "‘sources’ volume" : fine ? "‘sources’ fine" : "The cortex";
  }

  /**
   * {@code headName} stands for the head in errors. {@code inside} leaves out or refuses what the
   * conductor does not hold.
   */
  SourceSpace in(
      HeadModel head,
      String headName,
      Supplier<Optional<Volume>> labels,
      Orientation orientation,
      UnaryOperator<SourceSpace> inside,
      Monitor monitor) {
    if (table != null) {
      return inside.apply(
          SourceTable.read(table, head.frame(), orientation == Orientation.NORMAL)
              .aligned(null, head.warp().orElse(null)));
    }
    if (spacingMm == 0) {
      return inside.apply(onSurface(head, headName, monitor));
    }
    if (orientation == Orientation.NORMAL) {
      throw new UsageException(
          "Sources in a volume have no direction of their own. Give ‘orientation’ free.");
    }
    SourceSpace volume = VolumeSources.fill(head, labels.get().orElse(null), spacingMm);
    return withCortex
        ? VolumeSources.mixed(inside.apply(onSurface(head, headName, monitor)), volume)
        : volume;
  }

  private SourceSpace onSurface(HeadModel head, String headName, Monitor monitor) {
    Cortex cortex = head.cortex();
    if (cortex != null) {
      SourceSpace own = cortex.sources(placement, fine);
      SourceSpace all = own.aligned(own.folds(), head.warp().orElse(null));
      if (wall == Head.Wall.OMIT) {
        return all.aligned(
                new Sources(all, HeadFrame.of(head))
                    .folds(monitor)
                    .orElseThrow(
                        () ->
                            new InputException(
                                headName
                                    + ": its cortex is not two closed hemispheres, so its medial"
                                    + " wall is unknown. Leave out ‘medial wall’.")),
                all.warp())
            .withoutWall();
      }
      return wall == Head.Wall.AUTO && cortex.omitsWall() ? all.withoutWall() : all;
    }
    if (head instanceof SphericalHead spheres) {
      return SourceSpace.radial(
          spheres.brain().withRadius(SHARE_OF_BRAIN * spheres.brain().radiusMm()),
          placement == SourceSpace.Placement.VERTICES ? 4 : 3,
          placement);
    }
    throw new InputException(
        headName
            + ": it has no cortex to put sources on. Build it with ‘cortex’, or give a table of"
            + " ‘sources’.");
  }
}
