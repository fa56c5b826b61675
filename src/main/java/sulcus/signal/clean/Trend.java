package sulcus.signal.clean;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;
import sulcus.signal.Recording;
import sulcus.signal.Samples;

/** The straight line through each channel. */
public final class Trend {
  private Trend() {}

  /** A view in which each unbroken stretch of each signal has lost its least-squares line. */
  public static Recording removed(Recording recording, Monitor monitor) {
    int[] rows = recording.sensors().indices(c -> c.type().isSignal());
    return recording.mapStretches(stretch -> removed(stretch, rows, monitor));
  }

  private static Samples removed(Samples samples, int[] rows, Monitor monitor) {
    List<SimpleRegression> lines =
        Stream.generate(SimpleRegression::new).limit(rows.length).toList();
    samples.forEachBlock(
        "Fitting trends",
        monitor,
        (block, start) ->
            Parallel.loop(
                rows.length,
                i -> {
                  for (int t = 0; t < block.columns(); t++) {
                    if (Double.isFinite(block.get(rows[i], t))) {
                      lines.get(i).addData(start + t, block.get(rows[i], t));
                    }
                  }
                }));
    return Samples.of(
        samples.channels(),
        samples.length(),
        samples.blockLength(),
        (start, count) -> {
          Matrix block = samples.read(start, count);
          for (int i = 0; i < rows.length; i++) {
            double slope = lines.get(i).getSlope();
            double intercept = lines.get(i).getIntercept();
            for (int t = 0; t < count; t++) {
              double value = block.get(rows[i], t);
              // A single sample has no slope, and is its own line.
              block.set(
                  rows[i],
                  t,
                  value - (Double.isNaN(slope) ? value : intercept + slope * (start + t)));
            }
          }
          return block;
        });
  }
}
