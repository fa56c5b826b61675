package sulcus.anatomy;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.internal.fold.Folding;
import sulcus.anatomy.register.Template;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Warp;

/**
 * Sources in their head, which know their hemisphere and their neighbours. Both are found when
 * first asked for.
 */
public final class Sources {
  /** A side of the brain. */
  public enum Hemisphere {
    LEFT,
    RIGHT
  }

  private final SourceSpace space;
  private final HeadFrame head;
  private boolean @Nullable [] left;
  private @Nullable Transform estimated;
  private @Nullable Folds found;
  private boolean sought;
  private int @Nullable [][] neighbours;

  public Sources(SourceSpace space, HeadFrame head) {
    this.space = space;
    this.head = head;
  }

  /** Their places and directions. */
  public SourceSpace space() {
    return space;
  }

  public HeadFrame head() {
    return head;
  }

  public int size() {
    return space.size();
  }

  public synchronized Hemisphere hemisphere(int source) {
    if (space.folds() != null) {
      return space.folds().onLeft(space, source) ? Hemisphere.LEFT : Hemisphere.RIGHT;
    }
    if (left == null) {
      left =
          head.midline(space.positions().frame())
              .map(centring -> Labelling.left(space, centring))
              .orElseGet(() -> Labelling.left(space));
    }
    return left[source] ? Hemisphere.LEFT : Hemisphere.RIGHT;
  }

  /**
   * The rows of a source's neighbours, rising: along a surface's edges, across its triangles'
   * sides, or across the faces of a regular grid.
   *
   * @throws InputException if the sources lie on neither
   */
  public synchronized int[] neighbours(int source) {
    if (neighbours == null) {
      neighbours = Adjacency.of(space);
    }
    return neighbours[source].clone();
  }

  /** The head's way to MNI space, or else one that is estimated from the cortex. */
  public synchronized Transform toMni(Monitor monitor) {
    if (head.toMni() != null) {
      return head.toMni();
    }
    if (space.warp() != null) {
      return space.warp().affine();
    }
    Mesh cortex = space.surface();
    if (cortex == null || cortex.vertices().frame() != Frame.MRI) {
      throw new InputException(
          "These sources have no way to MNI space, since their head has neither a scan nor a"
              + " cortex. Build it with ‘T1 scan’, ‘cortex’ or ‘mni’.");
    }
    if (estimated == null) {
      estimated = Template.toMni(cortex, monitor);
    }
    return estimated;
  }

  /** The same way, with the warp that a head from a scan adds to it. */
  public Warp warp(Monitor monitor) {
    return space.warp() != null ? space.warp() : Warp.of(toMni(monitor));
  }

  /**
   * Where the cortex lies on fsaverage. One that was stored without that is aligned now; empty if
   * the sources are not on two closed hemispheres.
   */
  public synchronized Optional<Folds> folds(Monitor monitor) {
    Mesh cortex = space.surface();
    if (space.folds() == null && !sought && cortex != null && Folding.suits(cortex)) {
      monitor.note(
          "This cortex was stored without its sphere, so its folds are aligned to fsaverage's"
              + " now.");
      found = Folding.align(cortex, warp(monitor), monitor).orElse(null);
    }
    sought = true;
    return Optional.ofNullable(space.folds() != null ? space.folds() : found);
  }
}
