package sulcus.inverse.patch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;

/** The triangles that a patch may take, numbered from 0, and which of them share an edge. */
public final class Sheet {
  private static final String REMEDY =
      " Repair the surface or make one with head-model ‘cortex’ T1, then run lead-field ‘placement’"
          + " triangles.";

  private final SourceSpace sources;
  private final Mesh mesh;
  private final int[] rows;
  private final int[] neighbours;
  private final double[] areas;

  private Sheet(SourceSpace sources, Mesh mesh, int[] rows) {
    this.sources = sources;
    this.mesh = mesh;
    this.rows = rows.clone();
    areas =
        Arrays.stream(rows)
            .mapToDouble(row -> mesh.areaVector(sources.indices()[row]).norm())
            .toArray();
    neighbours = new int[3 * rows.length];
    Map<Long, Integer> owners = new HashMap<>();
    for (int side = 0; side < neighbours.length; side++) {
      if (owners.put(edge(side, 0), side / 3) != null) {
        throw new InputException(
            "The cortex of ‘lead field’ is broken at triangle "
                + index(side / 3)
                + ": an edge has more than two triangles, or two that face opposite ways."
                + REMEDY);
      }
    }
    Arrays.setAll(neighbours, side -> owners.getOrDefault(edge(side, 1), -1));
  }

  /** All of a lead field's triangles. */
  public static Sheet of(SourceSpace sources) {
    return of(sources, IntStream.range(0, sources.size()).toArray());
  }

  /** The triangles in some rows of the sources. */
  public static Sheet of(SourceSpace sources, int[] rows) {
    Mesh mesh = surfaceOf(sources);
    Sheet sheet = new Sheet(sources, mesh, rows);
    if (Arrays.stream(sheet.neighbours).allMatch(t -> t < 0)) {
      throw new InputException(
          rows.length < sources.size()
              ? "‘region’ holds no two triangles that share an edge, so no patch can form. Give a"
                  + " larger one."
              : "The cortex of ‘lead field’ is broken: no two triangles share an edge." + REMEDY);
    }
    return sheet;
  }

  /** The mesh whose triangles the sources are; any other sources are refused. */
  public static Mesh surfaceOf(SourceSpace sources) {
    Mesh mesh = sources.surface();
    if (mesh == null || sources.placement() != SourceSpace.Placement.TRIANGLES) {
      throw new InputException(
          "‘lead field’ has its sources "
              + (mesh == null ? "in a table" : "on vertices")
              + ", but a patch is made of a cortex's triangles. Run lead-field with ‘placement’"
              + " triangles.");
    }
    return mesh;
  }

  private long edge(int side, int reversed) {
    int first = 3 * index(side / 3);
    return (long) mesh.triangles()[first + (side + reversed) % 3] * mesh.vertices().size()
        + mesh.triangles()[first + (side + 1 - reversed) % 3];
  }

  private int index(int triangle) {
    return sources.indices()[rows[triangle]];
  }

  public int size() {
    return rows.length;
  }

  /** The triangle across an edge from 0 to 2, or -1 at the rim. */
  public int neighbour(int triangle, int edge) {
    return neighbours[3 * triangle + edge];
  }

  public double areaMm2(int triangle) {
    return areas[triangle];
  }

  public double areaMm2(int[] triangles) {
    return Arrays.stream(triangles).mapToDouble(t -> areas[t]).sum();
  }

  public Vec3 centroid(int triangle) {
    return sources.positions().get(rows[triangle]);
  }

  Vec3 corner(int triangle, int corner) {
    return mesh.corner(index(triangle), corner % 3);
  }

  int vertex(int triangle, int corner) {
    return mesh.triangles()[3 * index(triangle) + corner];
  }

  SourceSpace sources() {
    return sources;
  }

  /** A triangle's row among the sources. */
  int row(int triangle) {
    return rows[triangle];
  }

  /** The triangles outside a patch that share an edge with it. */
  int[] border(BitSet patch) {
    return patch.stream()
        .flatMap(t -> Arrays.stream(neighbours, 3 * t, 3 * t + 3))
        .filter(t -> t >= 0 && !patch.get(t))
        .distinct()
        .toArray();
  }

  /**
   * The triangles that a patch encloses: islands that are smaller than it and do not reach the rim.
   */
  BitSet holes(BitSet patch) {
    BitSet holes = new BitSet();
    BitSet outside = new BitSet();
    int limit = patch.cardinality();
    for (int start : border(patch)) {
      if (!holes.get(start) && !outside.get(start)) {
        BitSet island = piece(start, t -> !patch.get(t), limit + 1);
        boolean open =
            island.cardinality() > limit
                || island.stream()
                    .anyMatch(
                        t -> neighbour(t, 0) < 0 || neighbour(t, 1) < 0 || neighbour(t, 2) < 0);
        (open ? outside : holes).or(island);
      }
    }
    return holes;
  }

  /**
   * The triangles that can be reached from one through allowed ones, nearest first, up to about a
   * count.
   */
  BitSet piece(int start, IntPredicate allowed, int limit) {
    BitSet piece = new BitSet();
    int[] queue = new int[limit + 3];
    queue[0] = start;
    piece.set(start);
    for (int next = 0, count = 1; next < count && count < limit; next++) {
      for (int edge = 0; edge < 3; edge++) {
        int other = neighbour(queue[next], edge);
        if (other >= 0 && !piece.get(other) && allowed.test(other)) {
          piece.set(other);
          queue[count++] = other;
        }
      }
    }
    return piece;
  }
}
