package sulcus.anatomy.boundary;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Vec3;

/** Keeps sources inside the brain's compartment, outside of which no forward model holds. */
public final class Enclosure {
  /** Nearer to the inner skull than this, a BEM's gains are unsure. */
  private static final double CLOSE_MM = 2;

  /** A cortex that pokes out by more than this share belongs to another head or frame. */
  private static final double MOST_OUTSIDE = 0.05;

  private Enclosure() {}

  /** How far each point lies below the innermost surface, in mm; negative outside it. */
  public static ToDoubleFunction<Vec3> depth(HeadModel head) {
    return depth(head, Double.POSITIVE_INFINITY);
  }

  /** The same, but any depth beyond a limit may be given as that, which is much quicker. */
  private static ToDoubleFunction<Vec3> depth(HeadModel head, double limitMm) {
    if (head instanceof SphericalHead spheres) {
      return point -> spheres.brain().radiusMm() - point.distance(spheres.centre());
    }
    MeshIndex skull = new MeshIndex(((SurfaceHead) head).innerSkull());
    return point ->
        skull.contains(point)
            ? skull.nearest(point, limitMm).distance()
            : -skull.nearest(point).distance();
  }

  /**
   * The sources that lie inside, unmoved and in order. A few of a cortex may be left out, but none
   * of a table.
   *
   * @param name what to call the sources in a message
   */
  public static SourceSpace inside(
      HeadModel head, SourceSpace sources, String name, Monitor monitor) {
    head.frame().require(sources.positions().frame());
    ToDoubleFunction<Vec3> depth = depth(head, CLOSE_MM);
    double[] depths =
        Parallel.values(sources.size(), s -> depth.applyAsDouble(sources.positions().get(s)));
    int[] kept = IntStream.range(0, depths.length).filter(s -> depths[s] > 0).toArray();
    int outside = depths.length - kept.length;
    if (outside > 0) {
      int worst =
          IntStream.range(0, depths.length)
              .boxed()
              .min(Comparator.comparingDouble(s -> depths[s]))
              .orElseThrow();
      String fault =
          name
              + ": "
              + outside
              + " of "
              + Text.count(depths.length, "source")
              + (outside == 1 ? " lies" : " lie")
              + " outside the "
              + (head instanceof SurfaceHead ? "inner skull" : "brain's sphere")
              + "; the furthest, number "
              + sources.indices()[worst]
              + " at "
              + sources.positions().get(worst)
              + " mm, by "
              + Text.number(-depths[worst], 2)
              + " mm.";
      if (sources.surface() == null || outside > MOST_OUTSIDE * depths.length) {
        throw new InputException(
            fault + " Give sources in mm, in the head model's frame, and of the same person.");
      }
      monitor.warn(fault + " Lead fields leave them out.");
    }
    long close = Arrays.stream(depths).filter(mm -> mm > 0 && mm < CLOSE_MM).count();
    if (close > 0 && head instanceof SurfaceHead) {
      monitor.warn(
          name
              + ": "
              + close
              + " of "
              + Text.count(depths.length, "source")
              + (close == 1 ? " lies" : " lie")
              + " within "
              + Text.number(CLOSE_MM)
              + " mm of the inner skull, where gains are less accurate. They are kept.");
    }
    return sources.select(kept);
  }
}
