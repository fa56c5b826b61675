package sulcus.forward;

import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.linalg.Matrix;

/** What sensors see of dipoles through their unbounded potential on the inner skull. */
final class SurfaceGain implements Gain {
  /** From 1 / mm² to the potential of 1 A·m in a medium of 1 S/m. */
  private static final double UNIT = 1e6 / (4 * Math.PI);

  private static final int COLUMNS_AT_ONCE = 510;
  private static final int BATCH = 16;

  private final Boundary skull;

  /** Channels × vertices; and the same by vertex, whose loops vectorise, for a few sources. */
  private final Matrix transfer;

  private final double[][] byVertex;

  SurfaceGain(Boundary skull, Matrix channelsByVertices) {
    this.skull = skull;
    transfer = channelsByVertices.times(UNIT);
    byVertex =
        IntStream.range(0, skull.size).mapToObj(transfer.transpose()::row).toArray(double[][]::new);
  }

  @Override
  public int channels() {
    return transfer.rows();
  }

  @Override
  public Matrix of(SourceSpace sources, Orientation orientation, Monitor monitor) {
    requireInside(sources);
    int components = orientation.components();
    Matrix gain = Matrix.zeros(channels(), sources.size() * components);
    Deque<Matrix> spare = new ConcurrentLinkedDeque<>();
    Parallel.ranges(
        "Computing the lead field",
        sources.size(),
        COLUMNS_AT_ONCE / components,
        monitor,
        (from, to) -> {
          Matrix loads =
              Objects.requireNonNullElseGet(
                  to - from == COLUMNS_AT_ONCE / components ? spare.poll() : null,
                  () -> Matrix.zeros((to - from) * components, skull.size));
          fill(loads, sources, orientation, from);
          gain.set(
              0,
              from * components,
              loads.rows() < BATCH
                  ? timesTransfer(loads).transpose()
                  : transfer.timesTransposed(loads));
          if (loads.rows() == COLUMNS_AT_ONCE) {
            spare.add(loads);
          }
        });
    return gain;
  }

  private void fill(Matrix loads, SourceSpace sources, Orientation orientation, int first) {
    int components = orientation.components();
    Parallel.ranges(
        loads.rows() / components,
        2 * BATCH,
        (from, to) -> {
          Boundary.View view = skull.new View();
          for (int s = from; s < to; s++) {
            view.dipoles(
                sources.positions().get(first + s),
                orientation.moments(sources.normals().get(first + s)),
                loads.data(),
                s * components * skull.size);
          }
        });
  }

  private Matrix timesTransfer(Matrix loads) {
    double[][] sums = new double[loads.rows()][channels()];
    int v = 0;
    for (; v + 4 <= byVertex.length; v += 4) {
      for (int r = 0; r < sums.length; r++) {
        addFour(sums[r], loads, r, v);
      }
    }
    for (; v < byVertex.length; v++) {
      for (int r = 0; r < sums.length; r++) {
        for (int c = 0; c < channels(); c++) {
          sums[r][c] += loads.get(r, v) * byVertex[v][c];
        }
      }
    }
    return Matrix.of(sums.length, channels(), (r, c) -> sums[r][c]);
  }

  private void addFour(double[] sums, Matrix loads, int row, int vertex) {
    double[] a = byVertex[vertex];
    double[] b = byVertex[vertex + 1];
    double[] c = byVertex[vertex + 2];
    double[] d = byVertex[vertex + 3];
    double ofA = loads.get(row, vertex);
    double ofB = loads.get(row, vertex + 1);
    double ofC = loads.get(row, vertex + 2);
    double ofD = loads.get(row, vertex + 3);
    for (int k = 0; k < sums.length; k++) {
      sums[k] += ofA * a[k] + ofB * b[k] + ofC * c[k] + ofD * d[k];
    }
  }

  private void requireInside(SourceSpace sources) {
    skull.mesh.vertices().frame().require(sources.positions().frame());
    double[] inside =
        Parallel.values(
            sources.size(), s -> skull.index().contains(sources.positions().get(s)) ? 1 : 0);
    int[] outside = IntStream.range(0, inside.length).filter(s -> inside[s] == 0).toArray();
    if (outside.length > 0) {
      throw new InputException(
          "The inner skull does not hold "
              + Text.count(outside.length, "source")
              + "; the first is number "
              + sources.indices()[outside[0]]
              + " at "
              + sources.positions().get(outside[0])
              + ". Give ‘sources’ in mm, in the head's frame.");
    }
  }
}
