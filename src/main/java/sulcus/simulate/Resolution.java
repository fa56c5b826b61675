package sulcus.simulate;

import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.forward.LeadField;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * The resolution matrix of a filter, kernel × gain, which is only ever formed a few columns at a
 * time.
 */
public final class Resolution {
  private static final int BLOCK = 96;

  /**
   * A figure per source, in mm.
   *
   * @param errorsMm from the source to its map's peak
   * @param spreadsMm the RMS distance from the source, with the squared map as weights
   */
  public record Widths(double[] errorsMm, double[] spreadsMm) {}

  private final Points places;

  /** Both have one or three rows per source, and a column per channel. */
  private final Matrix seen;

  private final Matrix given;

  private Resolution(Points places, Matrix seen, Matrix given) {
    this.places = places;
    this.seen = seen;
    this.given = given;
  }

  /** Its columns: where the filter puts each source. The lead field has the kernel's channels. */
  public static Resolution pointSpread(Matrix kernel, LeadField field) {
    return new Resolution(field.sources().positions(), kernel, field.gain().transpose());
  }

  /** Its rows: which sources leak into the estimate at each. */
  public static Resolution crossTalk(Matrix kernel, LeadField field) {
    return new Resolution(field.sources().positions(), field.gain().transpose(), kernel);
  }

  /** One source's map as magnitudes, over all directions where they are free. */
  public double[] map(int source) {
    return squares(source, source + 1).map(Math::sqrt).data();
  }

  private Matrix squares(int from, int to) {
    int each = given.rows() / places.size();
    int across = seen.rows() / places.size();
    Matrix block =
        given.selectRows(IntStream.range(from * each, to * each).toArray()).timesTransposed(seen);
    Matrix squares = Matrix.zeros(to - from, places.size());
    double[] sums = squares.data();
    for (int row = 0; row < block.rows(); row++) {
      int start = row / each * places.size();
      for (int column = 0; column < block.columns(); column++) {
        double value = block.get(row, column);
        sums[start + column / across] += value * value;
      }
    }
    return squares;
  }

  /** Both figures are 0 for a source whose map is zero. */
  public Widths widths(Monitor monitor) {
    int count = places.size();
    Widths widths = new Widths(new double[count], new double[count]);
    Parallel.loop(
        "Mapping the resolution",
        (count + BLOCK - 1) / BLOCK,
        monitor,
        block -> {
          Matrix squares = squares(block * BLOCK, Math.min(count, (block + 1) * BLOCK));
          for (int row = 0; row < squares.rows(); row++) {
            int source = block * BLOCK + row;
            double[] map = squares.row(row);
            int peak = source;
            double total = 0;
            double moment = 0;
            for (int s = 0; s < count; s++) {
              Vec3 way = places.get(s).minus(places.get(source));
              total += map[s];
              moment += map[s] * way.dot(way);
              peak = map[s] > map[peak] ? s : peak;
            }
            widths.errorsMm[source] = places.get(peak).distance(places.get(source));
            widths.spreadsMm[source] = total > 0 ? Math.sqrt(moment / total) : 0;
          }
        });
    return widths;
  }
}
