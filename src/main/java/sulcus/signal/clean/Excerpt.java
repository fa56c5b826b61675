package sulcus.signal.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Event;
import sulcus.signal.FirFilter;
import sulcus.signal.Recording;
import sulcus.signal.Samples;

/**
 * Pieces from all over a recording, outside its bad spans, that are few enough to keep in memory.
 * Samples are skipped without smoothing, which keeps the covariance of every frequency.
 */
final class Excerpt {
  private static final double PIECE_SECONDS = 10;
  private static final double LEAST_RATE_HZ = 125;
  private static final long MOST_VALUES = 8_000_000;
  private static final double DRIFT_HZ = 1;

  private record Piece(int start, int count) {}

  private final Recording recording;
  private final Monitor monitor;
  private final int stride;
  private final List<Piece> pieces;

  Excerpt(Recording recording, double mostSeconds, Monitor monitor) {
    this.recording = recording;
    this.monitor = monitor;
    stride = (int) Math.max(1, recording.rateHz() / LEAST_RATE_HZ);
    int length = recording.samples().length();
    BitSet bad = new BitSet();
    for (Event event : recording.events()) {
      if (event.isBad()) {
        bad.set(
            (int) Math.max(0, Math.min(length, recording.sampleAt(event.onset()))),
            (int) Math.max(0, Math.min(length, recording.sampleAt(event.end()))));
      }
    }
    bad.set(length);
    List<Piece> all = new ArrayList<>();
    for (int start = bad.nextClearBit(0); start < length; ) {
      int count =
          (int)
              Math.min(
                  bad.nextSetBit(start) - start, Math.ceil(PIECE_SECONDS * recording.rateHz()));
      all.add(new Piece(start, count));
      start = bad.nextClearBit(start + count);
    }
    double room =
        Math.min(
            mostSeconds * recording.rateHz(),
            (double) MOST_VALUES * stride / recording.sensors().size());
    int kept =
        (int)
            Math.ceil(all.size() * Math.min(1, room / Math.max(1, length + 1 - bad.cardinality())));
    pieces =
        IntStream.range(0, kept)
            .mapToObj(i -> all.get((int) ((long) i * all.size() / kept)))
            .toList();
  }

  double rateHz() {
    return recording.rateHz() / stride;
  }

  int length() {
    return pieces.stream().mapToInt(this::columns).sum();
  }

  private int columns(Piece piece) {
    return (piece.count() + stride - 1) / stride;
  }

  /** Refuses an excerpt too short for what an option asks. */
  Excerpt required(String flag) {
    if (length() < Math.max(2 * rateHz(), 4.0 * recording.sensors().size())) {
      throw new InputException(
          flag
              + " has only "
              + Text.number(length() / rateHz())
              + " s outside the bad spans to learn from. Give a longer recording, or fewer"
              + " ‘bad spans’.");
    }
    return this;
  }

  /** Every channel, above 1 Hz. */
  Matrix channels() {
    return channels(new Band(DRIFT_HZ, Double.POSITIVE_INFINITY));
  }

  Matrix channels(Band band) {
    return read(recording.samples(), band);
  }

  /** Weighted sums of the channels, one per row of weights, in a band. */
  Matrix sums(Matrix weights, Band band) {
    int[] used =
        IntStream.range(0, weights.columns())
            .filter(c -> Arrays.stream(weights.column(c)).anyMatch(w -> w != 0))
            .toArray();
    Matrix compact = weights.selectColumns(used);
    return read(
        recording.samples().map(weights.rows(), block -> compact.times(block.selectRows(used))),
        band);
  }

  /** Missing samples come out as 0, which adds nothing to a covariance. */
  private Matrix read(Samples samples, Band band) {
    double rateHz = recording.rateHz();
    FirFilter filter =
        FirFilter.bandPass(
            new Band(
                Math.min(band.lowHz(), rateHz / 8),
                band.highHz() < 0.4 * rateHz ? band.highHz() : Double.POSITIVE_INFINITY),
            rateHz);
    int[] rows = IntStream.range(0, samples.channels()).toArray();
    Samples filtered =
        new Recording(
                recording.sensors().select(new int[rows.length]),
                rateHz,
                samples,
                recording.events(),
                Band.ALL)
            .mapStretches(stretch -> filter.apply(stretch, rows))
            .samples();
    Matrix result = Matrix.zeros(rows.length, length());
    int done = 0;
    for (Piece piece : pieces) {
      monitor.step("Sampling the recording", done, result.columns());
      Matrix block = filtered.read(piece.start(), piece.count());
      result.set(
          0,
          done,
          Matrix.of(
              rows.length,
              columns(piece),
              (c, t) -> Double.isFinite(block.get(c, t * stride)) ? block.get(c, t * stride) : 0));
      done += columns(piece);
    }
    return result;
  }
}
