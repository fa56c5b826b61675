package sulcus.inverse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.inverse.internal.FilterPieces;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;

/**
 * Any method's linear map from channels to sources, which can be applied to other data. Time,
 * counted from the event, is cut into pieces with one kernel each; the first and the last piece
 * have no end. Reference and projectors are part of the kernels. Any thread may use a filter.
 * {@link KernelFilter} is the one to make from matrices.
 */
public interface KeptFilter {
  /**
   * The kernels' columns. Names and types count; a lead field's also say where its sensors were.
   */
  List<Channel> channels();

  SourceSpace sources();

  /** Rows per source: 1, or 3 for x, y and z. */
  int components();

  /** What comes out, such as "Current". */
  String quantity();

  /** Its SI unit; empty for a statistic. */
  String unit();

  /**
   * The rising times, in seconds, at which the next piece starts; none if one kernel serves all
   * times.
   */
  double[] changes();

  /**
   * A piece's rows for some sources, without forming the others: (sources × components) × channels.
   */
  Matrix kernel(int piece, int[] sources);

  /** A piece's whole kernel, which must not be changed. */
  default Matrix kernel(int piece) {
    return kernel(piece, IntStream.range(0, sources().size()).toArray());
  }

  /** The kind, name and unit of a source's value. */
  default Quantity output() {
    return Quantity.ofFilter(quantity(), unit(), components());
  }

  default int pieces() {
    return changes().length + 1;
  }

  /** The piece whose kernel applies at a time. */
  default int pieceAt(double time) {
    return pieceAt(changes(), time);
  }

  /** The same among any changes. */
  static int pieceAt(double[] changes, double time) {
    // The margin keeps rounding from moving a sample that lies on a change.
    int found = Arrays.binarySearch(changes, time + 1e-9);
    return found < 0 ? -found - 1 : found + 1;
  }

  /** The runs of samples that share a piece, in order. */
  default List<TimeAxis.Range> runs(TimeAxis times) {
    List<TimeAxis.Range> runs = new ArrayList<>();
    int from = 0;
    for (int t = 1; t <= times.count(); t++) {
      if (t == times.count() || pieceAt(times.time(t)) != pieceAt(times.time(from))) {
        runs.add(new TimeAxis.Range(from, t));
        from = t;
      }
    }
    return runs;
  }

  /** The filter of some sources, with its kernels formed: the quick one for many trials. */
  default KernelFilter select(int... sources) {
    return new KernelFilter(
        channels(),
        sources().select(sources),
        components(),
        quantity(),
        unit(),
        changes(),
        IntStream.range(0, pieces()).mapToObj(piece -> kernel(piece, sources)).toList());
  }

  /** Turns {@link #channels} × times into (sources × components) × times. */
  default Matrix apply(Matrix samples, TimeAxis times) {
    Matrix values = Matrix.zeros(sources().size() * components(), times.count());
    for (TimeAxis.Range run : runs(times)) {
      values.set(0, run.from(), kernel(pieceAt(times.time(run.from()))).times(run.of(samples)));
    }
    return values;
  }

  /** The row of each of the filter's channels in other data, which must have them all, unmarked. */
  default int[] rowsIn(Sensors sensors) {
    List<Channel> own = channels();
    int[] rows =
        new ChannelNames(sensors.names()).indicesOf(own.stream().map(Channel::name).toList());
    List<String> missing =
        IntStream.range(0, rows.length)
            .filter(
                i ->
                    rows[i] < 0
                        || sensors.get(rows[i]).bad()
                        || sensors.get(rows[i]).type() != own.get(i).type())
            .mapToObj(i -> own.get(i).name())
            .toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "The inverse filter needs the channels "
              + Text.list(missing)
              + ", which ‘data’ lacks or marks bad. Make the filter again with them in ‘bad"
              + " channels’, or repair them with preprocess.");
    }
    return rows;
  }

  /** The image of a contrast whose rows are {@link #rowsIn} its sensors. */
  default SourceEstimate estimate(Contrast data, Monitor monitor) {
    return data.estimate(
        sources(),
        data.measure() == Measure.AMPLITUDE
            ? Contrast.magnitudes(
                apply(data.amplitude(data.range()), data.axis().slice(data.range())), components())
            : data.image(new FilterPieces(this, data), components(), monitor),
        output());
  }
}
