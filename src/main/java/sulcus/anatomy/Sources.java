package sulcus.anatomy;

import org.jspecify.annotations.Nullable;
import sulcus.anatomy.register.Template;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;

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
  public Transform toMni(Monitor monitor) {
    if (head.toMni() != null) {
      return head.toMni();
    }
    Mesh cortex = space.surface();
    if (cortex == null || cortex.vertices().frame() != Frame.MRI) {
      throw new InputException(
          "These sources have no way to MNI space, since their head has neither a scan nor a"
              + " cortex. Build it with ‘T1 scan’, ‘cortex’ or ‘mni’.");
    }
    return Template.toMni(cortex, monitor);
  }
}
