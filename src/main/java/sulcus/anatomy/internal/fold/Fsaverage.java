package sulcus.anatomy.internal.fold;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import sulcus.anatomy.Folds;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.Packed;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Warp;

/**
 * One hemisphere of FreeSurfer's average of 40 people, at fsaverage5's vertices. Its file is
 * written by src/data/standard.py.
 *
 * @param white the white surface, in MNI305
 * @param depth FreeSurfer's sulc, which is positive in sulci, as is the curvature
 * @param wall whether each vertex is on the medial wall
 */
public record Fsaverage(Mesh white, double[] depth, double[] curvature, boolean[] wall) {
  /** The vertices of a hemisphere. */
  public static final int SIZE = 10242;

  /** From fsaverage's coordinates to MNI152, as FreeSurfer publishes it. */
  public static final Transform TO_MNI =
      new Transform(
          Frame.MRI,
          Frame.MNI,
          new Vec3(0.9975, 0.0146, -0.0130),
          new Vec3(-0.0073, 1.0009, -0.0093),
          new Vec3(0.0176, -0.0024, 0.9971),
          new Vec3(-0.0429, 1.5496, 1.1840));

  /** Read when it is first asked for. */
  private static final class Stored {
    private static final ByteBuffer BYTES = ByteBuffer.wrap(Packed.bytes("fsaverage5.gz"));
    static final int[] CORNERS =
        IntStream.range(0, 6 * (SIZE - 2)).map(k -> BYTES.getShort()).toArray();
    static final FlatMesh SPHERE = places().unit();
    static final List<Fsaverage> SIDES = List.of(side(), side());

    private static FlatMesh places() {
      return new FlatMesh(
          IntStream.range(0, 3 * SIZE).mapToDouble(k -> BYTES.getFloat()).toArray(), CORNERS);
    }

    private static double[] values() {
      return IntStream.range(0, SIZE).mapToDouble(v -> BYTES.getShort() / 1e4).toArray();
    }

    private static Fsaverage side() {
      Fsaverage side =
          new Fsaverage(places().mesh(Frame.MRI, 1), values(), values(), new boolean[SIZE]);
      for (int v = 0; v < SIZE; v++) {
        side.wall[v] = BYTES.get() != 0;
      }
      return side;
    }
  }

  public static Fsaverage of(boolean left) {
    return Stored.SIDES.get(left ? 0 : 1);
  }

  /**
   * Both hemispheres of fsaverage5 or a coarser one, the left first, as a cortex that is reduced
   * from nothing.
   */
  public static SourceSpace sources(int vertices) {
    FlatMesh sphere = sphere(vertices);
    int[] first = IntStream.range(0, vertices).toArray();
    Mesh white =
        new Mesh(of(true).white.vertices().select(first), sphere.corners())
            .joined(new Mesh(of(false).white.vertices().select(first), sphere.corners()));
    boolean[] left = new boolean[2 * vertices];
    boolean[] wall = new boolean[left.length];
    for (int v = 0; v < left.length; v++) {
      left[v] = v < vertices;
      wall[v] = of(left[v]).wall[v % vertices];
    }
    Mesh half = sphere.mesh(Frame.MRI, Folds.RADIUS_MM);
    return SourceSpace.on(white, SourceSpace.Placement.VERTICES)
        .aligned(new Folds(half.joined(half), left, wall), Warp.of(TO_MNI));
  }

  /** Whether sources lie in fsaverage's own head. */
  public static boolean isUnder(SourceSpace sources) {
    Warp warp = sources.warp();
    return warp != null && warp.affine().equals(TO_MNI);
  }

  /** Whether one of fsaverage3 to fsaverage7 has so many vertices in a hemisphere. */
  public static boolean hasSize(int vertices) {
    return List.of(642, 2562, SIZE, 40962, 163842).contains(vertices);
  }

  /**
   * The unit sphere of such a size, with its vertices in FreeSurfer's order. Both hemispheres share
   * it.
   */
  static FlatMesh sphere(int vertices) {
    return vertices == SIZE
        ? Stored.SPHERE
        : vertices < SIZE ? coarser(sphere(4 * vertices - 6)) : finer(sphere((vertices + 6) / 4));
  }

  /** The later vertices each halve an edge between two earlier ones. */
  private static FlatMesh coarser(FlatMesh fine) {
    int size = (fine.size() + 6) / 4;
    int[][] ends =
        Arrays.stream(fine.rings().orElseThrow())
            .map(ring -> Arrays.stream(ring).filter(v -> v < size).toArray())
            .toArray(int[][]::new);
    int[] old = fine.corners();
    return new FlatMesh(
        Arrays.copyOf(fine.xyz(), 3 * size),
        IntStream.range(0, old.length)
            .filter(
                k ->
                    old[k] >= size
                        && old[FlatMesh.next(k)] >= size
                        && old[FlatMesh.next(FlatMesh.next(k))] >= size)
            .map(
                k -> {
                  int[] own = ends[old[k]];
                  return Thinning.place(ends[old[FlatMesh.next(k)]], own[0]) < 0 ? own[1] : own[0];
                })
            .toArray());
  }

  private static FlatMesh finer(FlatMesh coarse) {
    int[] old = coarse.corners();
    FlatMesh fine =
        new FlatMesh(
            Arrays.copyOf(coarse.xyz(), 3 * (4 * coarse.size() - 6)), new int[4 * old.length]);
    Map<Long, Integer> middles = new HashMap<>();
    IntBinaryOperator middle =
        (a, b) ->
            middles.computeIfAbsent(
                (long) Math.min(a, b) * coarse.size() + Math.max(a, b),
                edge -> {
                  fine.place(
                      coarse.size() + middles.size(), coarse.at(a).plus(coarse.at(b)).unit());
                  return coarse.size() + middles.size();
                });
    for (int k = 0; k < old.length; k += 3) {
      int ac = middle.applyAsInt(old[k], old[k + 2]);
      int bc = middle.applyAsInt(old[k + 1], old[k + 2]);
      int ab = middle.applyAsInt(old[k], old[k + 1]);
      System.arraycopy(new int[] {old[k], ab, ac}, 0, fine.corners(), k, 3);
      System.arraycopy(
          new int[] {ac, bc, old[k + 2], ab, bc, ac, ab, old[k + 1], bc},
          0,
          fine.corners(),
          old.length + 3 * k,
          9);
    }
    return fine;
  }
}
