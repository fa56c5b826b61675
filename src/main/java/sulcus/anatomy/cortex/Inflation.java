package sulcus.anatomy.cortex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/** Smooths the folds out of a cortex, so that the sulci can be seen. */
public final class Inflation {
  /** A step smooths over about an edge, so the steps go by the count of a piece's vertices. */
  private static final double STEPS_PER_VERTEX = 0.018;

  private static final double RATE = 0.7;
  private static final int STEPS_PER_NORMAL = 4;

  /** The gap between two pieces, as a share of the distance between their centres. */
  private static final double GAP = 0.04;

  private Inflation() {}

  /**
   * The same vertices and triangles, each piece at about its size and place; two pieces are moved
   * apart.
   */
  public static Mesh of(Mesh mesh) {
    return of(mesh, Monitor.SILENT);
  }

  static Mesh of(Mesh mesh, Monitor monitor) {
    EditableMesh sheet = EditableMesh.of(mesh);
    List<int[]> pieces = new ArrayList<>(sheet.pieces());
    Parallel.loop(pieces.size(), k -> inflate(sheet, pieces.get(k), monitor));
    pieces.sort(Comparator.comparingInt(piece -> -piece.length));
    if (pieces.size() > 1 && pieces.get(1).length > pieces.get(0).length / 4) {
      separate(sheet, pieces.get(0), pieces.get(1));
    }
    return new Mesh(
        new Points(
            mesh.vertices().frame(), IntStream.range(0, sheet.size()).mapToObj(sheet::at).toList()),
        mesh.triangles());
  }

  private static void inflate(EditableMesh sheet, int[] piece, Monitor monitor) {
    Vec3[] before = box(sheet, piece);
    int[][] rings = new int[piece.length][];
    // A rim is smoothed only along itself, or the sheet would draw it in.
    Arrays.setAll(
        rings,
        k ->
            Arrays.stream(sheet.ring(piece[k]))
                .filter(
                    v ->
                        !sheet.onRim(piece[k])
                            || sheet.along(v, piece[k]) < 0
                            || sheet.along(piece[k], v) < 0)
                .map(v -> 3 * Arrays.binarySearch(piece, v))
                .toArray());
    double[] xyz =
        Arrays.stream(piece)
            .mapToObj(sheet::at)
            .flatMapToDouble(p -> Arrays.stream(p.toArray()))
            .toArray();
    double[] normals = new double[xyz.length];
    double[] pulls = new double[xyz.length];
    int rounds = (int) Math.ceil(STEPS_PER_VERTEX * piece.length / STEPS_PER_NORMAL);
    for (int round = 0; round < rounds; round++) {
      monitor.step("Inflating the cortex", round, rounds);
      for (int k = 0; k < piece.length; k++) {
        // The last round is without pressure, which raises pimples where the mesh is crowded.
        Vec3 normal =
            round == rounds - 1 || sheet.onRim(piece[k])
                ? Vec3.ZERO
                : sheet.vertexArea(piece[k]).unit();
        normals[3 * k] = normal.x();
        normals[3 * k + 1] = normal.y();
        normals[3 * k + 2] = normal.z();
      }
      for (int step = 0; step < STEPS_PER_NORMAL; step++) {
        smooth(xyz, rings, normals, pulls);
      }
      for (int k = 0; k < piece.length; k++) {
        sheet.place(piece[k], Vec3.of(xyz, 3 * k));
      }
    }
    Vec3[] after = box(sheet, piece);
    double scale = before[1].norm() / Math.max(after[1].norm(), Double.MIN_NORMAL);
    for (int v : piece) {
      sheet.place(v, sheet.at(v).minus(after[0]).times(scale).plus(before[0]));
    }
  }

  /**
   * Draws each vertex towards its neighbours, against an even pressure that keeps the poles from
   * withering.
   */
  private static void smooth(double[] xyz, int[][] rings, double[] normals, double[] pulls) {
    double pressure = 0;
    for (int k = 0; k < rings.length; k++) {
      double x = 0;
      double y = 0;
      double z = 0;
      int at = 3 * k;
      for (int other : rings[k]) {
        x += xyz[other] - xyz[at];
        y += xyz[other + 1] - xyz[at + 1];
        z += xyz[other + 2] - xyz[at + 2];
      }
      double weight = RATE / Math.max(1, rings[k].length);
      pulls[at] = weight * x;
      pulls[at + 1] = weight * y;
      pulls[at + 2] = weight * z;
      pressure -= weight * (x * normals[at] + y * normals[at + 1] + z * normals[at + 2]);
    }
    pressure /= rings.length;
    for (int k = 0; k < xyz.length; k++) {
      xyz[k] += pulls[k] + pressure * normals[k];
    }
  }

  /** The centre and the diagonal of the box around a piece. */
  private static Vec3[] box(EditableMesh sheet, int[] piece) {
    double[] centre = new double[3];
    double[] diagonal = new double[3];
    List<Vec3> axes = List.of(Vec3.X, Vec3.Y, Vec3.Z);
    for (int axis = 0; axis < 3; axis++) {
      DoubleSummaryStatistics extent = extent(sheet, piece, axes.get(axis));
      centre[axis] = (extent.getMin() + extent.getMax()) / 2;
      diagonal[axis] = extent.getMax() - extent.getMin();
    }
    return new Vec3[] {Vec3.of(centre, 0), Vec3.of(diagonal, 0)};
  }

  private static DoubleSummaryStatistics extent(EditableMesh sheet, int[] piece, Vec3 direction) {
    return Arrays.stream(piece).mapToDouble(v -> sheet.at(v).dot(direction)).summaryStatistics();
  }

  private static void separate(EditableMesh sheet, int[] first, int[] second) {
    Vec3 between = box(sheet, second)[0].minus(box(sheet, first)[0]);
    Vec3 way = between.unit();
    double overlap = extent(sheet, first, way).getMax() - extent(sheet, second, way).getMin();
    Vec3 shift = way.times(Math.max(0, overlap + GAP * between.norm()) / 2);
    for (int v : first) {
      sheet.place(v, sheet.at(v).minus(shift));
    }
    for (int v : second) {
      sheet.place(v, sheet.at(v).plus(shift));
    }
  }
}
