package sulcus.anatomy.cortex;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.anatomy.segment.Field;

/**
 * The surface on which a field is zero, by marching tetrahedra: always closed, manifold and free of
 * crossings.
 */
final class Isosurface {
  /**
   * The six tetrahedra around a cube's diagonal, all of one handedness; a corner's bits are its x,
   * y and z.
   */
  private static final int[][] TETRAHEDRA = {
    {0, 1, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}, {0, 3, 2, 7}, {0, 6, 4, 7}
  };

  /** The even permutations of a tetrahedron's corners, which keep its handedness. */
  private static final int[][] TURNS = {
    {0, 1, 2, 3},
    {0, 2, 3, 1},
    {0, 3, 1, 2},
    {1, 0, 3, 2},
    {1, 2, 0, 3},
    {1, 3, 2, 0},
    {2, 0, 1, 3},
    {2, 1, 3, 0},
    {2, 3, 0, 1},
    {3, 0, 2, 1},
    {3, 1, 0, 2},
    {3, 2, 1, 0}
  };

  /** The share of an edge that a vertex keeps from its ends, so that no triangle vanishes. */
  private static final double CLEARANCE = 0.05;

  private final Field field;
  private final int[] steps = new int[8];

  /** For each of the seven edges that lead up from a voxel, its vertex's number plus one. */
  private final int[] numbers;

  private final DoubleStream.Builder xyz = DoubleStream.builder();
  private final IntStream.Builder corners = IntStream.builder();
  private int count;

  private Isosurface(Field field) {
    this.field = field;
    numbers = new int[7 * field.grid().size()];
    Arrays.setAll(steps, k -> field.grid().index(k & 1, k >> 1 & 1, k >> 2));
  }

  /** In voxel indices, around the negative values, which must keep off the grid's faces. */
  static EditableMesh of(Field field) {
    Isosurface surface = new Isosurface(field);
    for (int cube = 0; cube < field.grid().size() - surface.steps[7]; cube++) {
      int inside = 0;
      for (int k = 0; k < 8; k++) {
        inside |= field.at(cube + surface.steps[k]) < 0 ? 1 << k : 0;
      }
      if (inside != 0 && inside != 255) {
        for (int[] tetrahedron : TETRAHEDRA) {
          surface.cut(cube, tetrahedron, inside);
        }
      }
    }
    return new EditableMesh(surface.xyz.build().toArray(), surface.corners.build().toArray());
  }

  private void cut(int cube, int[] tetrahedron, int inside) {
    for (int[] turn : TURNS) {
      int a = tetrahedron[turn[0]];
      int b = tetrahedron[turn[1]];
      int c = tetrahedron[turn[2]];
      int d = tetrahedron[turn[3]];
      int found = inside & (1 << a | 1 << b | 1 << c | 1 << d);
      if (found == 1 << a) {
        corners.add(vertex(cube, a, b)).add(vertex(cube, a, c)).add(vertex(cube, a, d));
      } else if (found == (1 << b | 1 << c | 1 << d)) {
        corners.add(vertex(cube, a, b)).add(vertex(cube, a, d)).add(vertex(cube, a, c));
      } else if (found == (1 << a | 1 << b)) {
        corners.add(vertex(cube, a, c)).add(vertex(cube, a, d)).add(vertex(cube, b, d));
        corners.add(vertex(cube, a, c)).add(vertex(cube, b, d)).add(vertex(cube, b, c));
      } else {
        continue;
      }
      return;
    }
  }

  private int vertex(int cube, int one, int other) {
    int from = cube + steps[one & other];
    int way = one ^ other;
    int edge = 7 * from + way - 1;
    if (numbers[edge] == 0) {
      numbers[edge] = ++count;
      double start = field.at(from);
      double share =
          CLEARANCE + (1 - 2 * CLEARANCE) * start / (start - field.at(from + steps[way]));
      int row = from / steps[2] % field.grid().ny();
      int slice = from / steps[4];
      xyz.add(from % steps[2] + share * (way & 1))
          .add(row + share * (way >> 1 & 1))
          .add(slice + share * (way >> 2));
    }
    return numbers[edge] - 1;
  }
}
