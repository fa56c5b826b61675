package sulcus.io.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Hemispheres;
import sulcus.anatomy.Labelling;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Surface;

/**
 * How the vertices of a cortex are numbered in its hemispheres, which may be finer. STC files,
 * source spaces and labels share it.
 */
public final class VertexNumbers {
  private final Mesh mesh;
  private final Surface whole;
  private final int[] same;
  private final boolean[] left;
  private final int[] numbers;

  /**
   * Finds each vertex of a mesh in a whole cortex.
   *
   * @param centring takes the head's midline to x = 0, if that is known
   */
  public VertexNumbers(Mesh mesh, Surface whole, @Nullable Transform centring) {
    this.mesh = mesh;
    this.whole = whole;
    Mesh fine = whole.mesh();
    same =
        mesh.vertices().equals(fine.vertices())
            ? IntStream.range(0, mesh.vertices().size()).toArray()
            : distinct(Labelling.nearestVertices(mesh.vertices(), fine, Double.MAX_VALUE));
    left = centring == null ? Hemispheres.left(fine) : Hemispheres.left(fine, centring);
    numbers = new int[left.length];
    int[] counts = new int[2];
    for (int v = 0; v < left.length; v++) {
      numbers[v] = counts[left[v] ? 0 : 1]++;
    }
  }

  /** Of two vertices with one nearest, the earlier moves on to the nearest that is free. */
  private int[] distinct(int[] nearest) {
    Points fine = whole.mesh().vertices();
    int[] holder = new int[fine.size()];
    Arrays.fill(holder, -1);
    IntStream.range(0, nearest.length).forEach(v -> holder[nearest[v]] = v);
    int[] pieces = whole.mesh().pieces();
    for (int v = 0; v < nearest.length; v++) {
      if (holder[nearest[v]] != v) {
        Vec3 at = mesh.vertices().get(v);
        int piece = pieces[nearest[v]];
        nearest[v] =
            IntStream.range(0, holder.length)
                .filter(w -> holder[w] < 0 && pieces[w] == piece)
                .boxed()
                .min(Comparator.comparingDouble(w -> fine.get(w).distance(at)))
                .orElse(nearest[v]);
        holder[nearest[v]] = v;
      }
    }
    return nearest;
  }

  public boolean onLeft(int vertex) {
    return left[same[vertex]];
  }

  /** A vertex's number within its hemisphere. */
  public int number(int vertex) {
    return numbers[same[vertex]];
  }

  /** The mesh's vertices on one side, in the order of their numbers. */
  public int[] vertices(boolean side) {
    return IntStream.range(0, same.length)
        .filter(v -> onLeft(v) == side)
        .boxed()
        .sorted(Comparator.comparingInt(this::number))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** One whole hemisphere. */
  public Surface hemisphere(boolean side) {
    Mesh fine = whole.mesh();
    int[] own = IntStream.range(0, left.length).filter(v -> left[v] == side).toArray();
    return new Surface(
        new Mesh(
            new Points(Frame.MRI, fine.vertices().select(own).list()),
            triangles(fine, v -> left[v] == side, v -> numbers[v])),
        whole.surfaceOffset(),
        false);
  }

  /** The mesh's triangles on one side, by those numbers. */
  public int[] triangles(boolean side) {
    return triangles(mesh, v -> onLeft(v) == side, this::number);
  }

  private static int[] triangles(Mesh of, IntPredicate kept, IntUnaryOperator number) {
    return IntStream.range(0, of.triangleCount())
        .mapToObj(t -> Arrays.copyOfRange(of.triangles(), 3 * t, 3 * t + 3))
        .filter(corners -> Arrays.stream(corners).allMatch(kept))
        .flatMapToInt(Arrays::stream)
        .map(number)
        .toArray();
  }
}
