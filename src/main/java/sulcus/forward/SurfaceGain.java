package sulcus.forward;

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

  private static final int COLUMNS_AT_ONCE = 1536;
  private static final int BATCH = 16;

  private final Boundary skull;

  /** Vertices × channels; and the same by rows, whose loops vectorise, for a few sources. */
  private final Matrix transfer;

  private final double[][] byVertex;

  SurfaceGain(Boundary skull, Matrix channelsByVertices) {
    this.skull = skull;
    transfer =
        Matrix.of(
            skull.size, channelsByVertices.rows(), (v, c) -> UNIT * channelsByVertices.get(c, v));
    byVertex = IntStream.range(0, skull.size).mapToObj(transfer::row).toArray(double[][]::new);
  }

  @Override
  public int channels() {
    return transfer.columns();
  }

  @Override
  public Matrix of(SourceSpace sources, Orientation orientation, Monitor monitor) {
    requireInside(sources);
    int components = orientation.components();
    Matrix gain = Matrix.zeros(channels(), sources.size() * components);
    int step = COLUMNS_AT_ONCE / components;
    for (int from = 0; from < sources.size(); from += step) {
      monitor.step("Computing the lead field", from, sources.size());
      Matrix loads = loads(sources, orientation, from, Math.min(step, sources.size() - from));
      Matrix seen = loads.rows() < BATCH ? timesTransfer(loads) : loads.times(transfer);
      gain.set(0, from * components, seen.transpose());
    }
    return gain;
  }

  private Matrix loads(SourceSpace sources, Orientation orientation, int from, int count) {
    Matrix loads = Matrix.zeros(count * orientation.components(), skull.size);
    Parallel.loop(
        (count + BATCH - 1) / BATCH,
        batch -> {
          Boundary.View view = skull.new View();
          for (int s = batch * BATCH; s < Math.min(count, (batch + 1) * BATCH); s++) {
            view.addDipoles(
                sources.positions().get(from + s),
                orientation.moments(sources.normals().get(from + s)),
                loads.data(),
                s * orientation.components() * skull.size);
          }
        });
    return loads;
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
    int[] outside =
        IntStream.range(0, sources.size())
            .filter(s -> !skull.index().contains(sources.positions().get(s)))
            .toArray();
    if (outside.length > 0) {
      throw new InputException(
          "The inner skull does not hold "
              + Text.count(outside.length, "source")
              + "; the first is number "
              + sources.indices()[outside[0]]
              + " at "
              + sources.positions().get(outside[0])
              + ". Give --sources in mm, in the head's frame.");
    }
  }
}
