package sulcus.spectral;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.internal.Labels;

/**
 * Connectivity within a band.
 *
 * @param seed the name of the region that all links start at; empty if they join every two signals
 * @param values from × to; one row from a seed. The diagonal is 0
 * @param p of the same shape, corrected for the number of links; not numbers without surrogates
 * @param difference whether the values are one condition's less another's
 */
public record Links(
    SignalSet signals,
    String seed,
    Method method,
    Band band,
    Matrix values,
    Matrix p,
    boolean difference,
    String title) {
  /** The measures. */
  public enum Method {
    IMAGINARY_COHERENCE("Imaginary coherence"),
    WPLI("Weighted phase lag index"),
    ENVELOPE("Envelope correlation"),
    DTF("Directed transfer function"),
    PDC("Partial directed coherence");

    private final String words;

    Method(String words) {
      this.words = words;
    }

    /** Whether a link and its opposite are measured apart. */
    public boolean isDirected() {
      return this == DTF || this == PDC;
    }

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** One link, by the rows of its signals; that of a seed is −1. */
  public record Link(int from, int to, double value, double p) {}

  public Links {
    if (values.rows() != (seed.isEmpty() ? signals.size() : 1)
        || values.columns() != signals.size()
        || p.rows() != values.rows()
        || p.columns() != values.columns()) {
      throw new IllegalArgumentException("The links do not fit the signals");
    }
  }

  public Quantity quantity() {
    return new Quantity(
        difference || method == Method.ENVELOPE
            ? Quantity.Kind.DIFFERENCE
            : method == Method.IMAGINARY_COHERENCE ? Quantity.Kind.CURRENT : Quantity.Kind.WEIGHT,
        method.words + (difference ? ", difference" : ""),
        "");
  }

  /** Every link once, the greatest in magnitude first. */
  public List<Link> strongest() {
    int size = signals.size();
    return IntStream.range(0, values.data().length)
        .filter(
            k ->
                !seed.isEmpty()
                    || (method.isDirected() ? k / size != k % size : k / size < k % size))
        .mapToObj(
            k -> new Link(seed.isEmpty() ? k / size : -1, k % size, values.data()[k], p.data()[k]))
        .sorted(Comparator.comparingDouble(link -> -Math.abs(link.value)))
        .toList();
  }

  /** Those whose corrected p is at most {@code alpha}. */
  public List<Link> significant(double alpha) {
    return strongest().stream().filter(link -> link.p <= alpha).toList();
  }

  /** The name at either end of a link. */
  public String nameOf(int row) {
    return row < 0 ? seed : signals.names().get(row);
  }

  /**
   * The links from a seed as a map, with 0 where the corrected p is above {@code alpha}. Imaginary
   * coherence loses its sign, which follows the folds.
   */
  public SourceEstimate map(double alpha) {
    if (seed.isEmpty()) {
      throw new InputException(
          "These links join every two signals, and make no map. Give ‘from’ a region.");
    }
    boolean sized = method == Method.IMAGINARY_COHERENCE;
    return signals.onSources(
        Matrix.of(
            signals.size(),
            1,
            (s, t) ->
                p.get(0, s) > alpha ? 0 : sized ? Math.abs(values.get(0, s)) : values.get(0, s)),
        new double[] {0},
        sized ? Quantity.weight("Size of the " + Text.lower(quantity().name())) : quantity(),
        title + ", " + Labels.of(band) + ", from " + seed);
  }
}
