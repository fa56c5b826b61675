package sulcus.inverse;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.linalg.Matrix;

/**
 * Sources × times in memory: what the methods compute and the pictures draw. An {@link Estimate}
 * adds other axes, lazy storage and the head.
 *
 * @param values sources × times
 * @param quantity what the values are, such as "Cortical potential"
 * @param unit their SI unit, or dB
 * @param title the condition or conditions
 */
public record SourceEstimate(
    SourceSpace sources,
    double[] times,
    Matrix values,
    String quantity,
    String unit,
    String title,
    Quantity.Kind kind) {
  /** The entry of greatest magnitude. */
  public record Peak(int source, int sample, double value) {}

  public SourceEstimate {
    if (values.rows() != sources.size() || values.columns() != times.length) {
      throw new IllegalArgumentException(
          "An estimate needs a row per source and a column per time");
    }
  }

  public SourceEstimate(
      SourceSpace sources, double[] times, Matrix values, Quantity quantity, String title) {
    this(sources, times, values, quantity.name(), quantity.unit(), title, quantity.kind());
  }

  /** With the kind that {@link Quantity#implied} finds; the other constructors state it. */
  public SourceEstimate(
      SourceSpace sources,
      double[] times,
      Matrix values,
      String quantity,
      String unit,
      String title) {
    this(sources, times, values, Quantity.implied(quantity, unit), title);
  }

  /** The kind, name and unit of the values together. */
  public Quantity measures() {
    return new Quantity(kind, quantity, unit);
  }

  public Peak peak() {
    double[] data = values.data();
    int best = 0;
    double most = Math.abs(data[0]);
    for (int k = 1; k < data.length; k++) {
      if (Math.abs(data[k]) > most) {
        best = k;
        most = Math.abs(data[k]);
      }
    }
    return new Peak(best / times.length, best % times.length, data[best]);
  }

  /** The column whose time is nearest. */
  public int nearestSample(double time) {
    return IntStream.range(0, times.length)
        .boxed()
        .min(Comparator.comparingDouble(i -> Math.abs(times[i] - time)))
        .orElseThrow();
  }

  /** Whether any value is negative, so that it needs a colour scale with two sides. */
  public boolean isSigned() {
    return kind == Quantity.Kind.POWER_RATIO || Arrays.stream(values.data()).anyMatch(v -> v < 0);
  }

  /** The time from one column to the next; 0 if there is only one. */
  public double stepSeconds() {
    return (times[times.length - 1] - times[0]) / Math.max(1, times.length - 1);
  }

  /** The same values at other places. */
  public SourceEstimate on(SourceSpace moved) {
    return new SourceEstimate(moved, times, values, measures(), title);
  }

  public SourceEstimate named(String newTitle) {
    return new SourceEstimate(sources, times, values, measures(), newTitle);
  }
}
