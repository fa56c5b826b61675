package sulcus.spectral;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.ChannelType;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.Labels;

/**
 * A measure of rhythms at each signal and frequency, and perhaps at each time.
 *
 * @param times in seconds; none for a spectrum
 * @param values signals × (frequencies × times), in which time runs fastest
 * @param quantity with no unit if it is the power of several types of sensor; {@link #byType} gives
 *     theirs
 * @param clean for each frequency, the times that the trials' ends do not spoil; none for a
 *     spectrum
 */
public record Spectra(
    SignalSet signals,
    double[] frequencies,
    double[] times,
    Matrix values,
    Quantity quantity,
    String title,
    List<TimeSpan> clean) {
  public Spectra {
    clean = List.copyOf(clean);
    if (values.rows() != signals.size()
        || values.columns() != frequencies.length * Math.max(1, times.length)
        || clean.size() != (times.length == 0 ? 0 : frequencies.length)) {
      throw new IllegalArgumentException(
          "The values do not fit the signals, frequencies and times");
    }
  }

  /** The SI unit of the power of something in {@code unit}, or of its density. */
  public static String powerUnit(String unit, boolean density) {
    return unit.isEmpty()
        ? ""
        : (unit.length() == 1 ? unit : "(" + unit + ")") + (density ? "²/Hz" : "²");
  }

  public boolean hasTimes() {
    return times.length > 0;
  }

  private int width() {
    return Math.max(1, times.length);
  }

  /** From the first frequency to the last. */
  public Band range() {
    return new Band(frequencies[0], frequencies[frequencies.length - 1]);
  }

  /** The distance between frequencies; 1 if there is only one. */
  public double stepHz() {
    return frequencies.length > 1 ? frequencies[1] - frequencies[0] : 1;
  }

  /** Whether it is power as it was measured, and not set against anything. */
  public boolean isRawPower() {
    return quantity.kind() == Quantity.Kind.POWER;
  }

  /** Frequencies × times, of one signal. */
  public Matrix of(String name) {
    return of(signals.rowOf(name));
  }

  /** The same by its row. */
  public Matrix of(int signal) {
    return Matrix.wrap(frequencies.length, width(), values.row(signal));
  }

  /** The same for the mean of all signals. */
  public Matrix mean() {
    return Matrix.wrap(
        frequencies.length,
        width(),
        Matrix.of(1, values.rows(), (i, s) -> 1.0 / values.rows()).times(values).data());
  }

  /** The places of the frequencies in a band, with both its ends; there is one at least. */
  public int[] within(Band band) {
    double slack = 1e-6 * stepHz();
    int[] inside =
        IntStream.range(0, frequencies.length)
            .filter(
                f ->
                    frequencies[f] >= band.lowHz() - slack
                        && frequencies[f] <= band.highHz() + slack)
            .toArray();
    if (inside.length == 0
        || (band.lowHz() > 0 && band.lowHz() < range().lowHz() - stepHz())
        || (Double.isFinite(band.highHz()) && band.highHz() > range().highHz() + stepHz())) {
      throw new InputException(
          "The band "
              + band
              + " is not covered by the frequencies, which run from "
              + range()
              + " in steps of "
              + Text.number(stepHz())
              + ". Give a band within those, or other ‘frequencies’.");
    }
    return inside;
  }

  /**
   * Signals × times: the mean over a band. For a spectrum of power it is the integral, by the
   * trapezoid rule, so that adjoining bands add up.
   */
  public Matrix inBand(Band band) {
    int[] inside = within(band);
    boolean integral = isRawPower() && !hasTimes();
    int width = width();
    return Matrix.of(
        values.rows(),
        width,
        (s, t) -> {
          double sum = 0;
          for (int k = 0; k < inside.length; k++) {
            boolean end = integral && inside.length > 1 && (k == 0 || k == inside.length - 1);
            sum += (end ? 0.5 : 1) * values.get(s, inside[k] * width + t);
          }
          return integral ? sum * stepHz() : sum / inside.length;
        });
  }

  /** What {@link #inBand} gives. */
  public Quantity bandQuantity() {
    return isRawPower() && !hasTimes()
        ? new Quantity(quantity.kind(), "Band power", quantity.unit().replace("/Hz", ""))
        : quantity;
  }

  /** Each signal's power in a band, over that at all the frequencies. */
  public double[] relative(Band band) {
    double[] own = inBand(band).data();
    double[] all = inBand(range()).data();
    return IntStream.range(0, own.length)
        .mapToDouble(s -> all[s] > 0 ? own[s] / all[s] : 0)
        .toArray();
  }

  /**
   * The places of the times that are unspoilt throughout a band; of all times if none is. A
   * spectrum has one.
   */
  public int[] cleanTimes(Band band) {
    int[] inside = within(band);
    int[] kept =
        IntStream.range(0, width())
            .filter(t -> Arrays.stream(inside).allMatch(f -> isClean(f, t)))
            .toArray();
    return kept.length > 0 ? kept : IntStream.range(0, width()).toArray();
  }

  /** A band on the sources, over the {@link #cleanTimes}. */
  public SourceEstimate map(Band band) {
    int[] inside = within(band);
    int[] kept = cleanTimes(band);
    return signals.onSources(
        inBand(band).selectColumns(kept),
        Arrays.stream(kept).mapToDouble(t -> hasTimes() ? times[t] : 0).toArray(),
        bandQuantity(),
        title
            + ", "
            + Labels.of(new Band(frequencies[inside[0]], frequencies[inside[inside.length - 1]])));
  }

  /** A spectrum's power law and peaks at one signal, within a band. */
  public Optional<Aperiodic> aperiodic(int signal, Band band) {
    return aperiodic(values.row(signal), band);
  }

  /** The same for the mean of all signals. */
  public Optional<Aperiodic> aperiodic(Band band) {
    return aperiodic(mean().data(), band);
  }

  private Optional<Aperiodic> aperiodic(double[] power, Band band) {
    int[] used =
        IntStream.range(0, frequencies.length)
            .filter(
                f ->
                    frequencies[f] > 0
                        && frequencies[f] >= band.lowHz() - 1e-9
                        && frequencies[f] <= band.highHz() + 1e-9)
            .toArray();
    return hasTimes() || !isRawPower()
        ? Optional.empty()
        : Aperiodic.fit(
            Arrays.stream(used).mapToDouble(f -> frequencies[f]).toArray(),
            Arrays.stream(used).mapToDouble(f -> power[f]).toArray());
  }

  /** One for each type of sensor, with its unit; for other signals, this one alone. */
  public List<Spectra> byType() {
    List<ChannelType> types = signals.types();
    if (types.stream().distinct().count() < 2) {
      return List.of(this);
    }
    return types.stream()
        .distinct()
        .map(
            type -> {
              int[] rows =
                  IntStream.range(0, types.size()).filter(s -> types.get(s) == type).toArray();
              return new Spectra(
                  signals.select(rows),
                  frequencies,
                  times,
                  values.selectRows(rows),
                  isRawPower()
                      ? new Quantity(
                          quantity.kind(), quantity.name(), powerUnit(type.unit(), !hasTimes()))
                      : quantity,
                  title,
                  clean);
            })
        .toList();
  }

  /** Whether the trials' ends leave an entry unspoilt. */
  public boolean isClean(int frequency, int time) {
    return !hasTimes()
        || (times[time] >= clean.get(frequency).from() - 1e-9
            && times[time] <= clean.get(frequency).to() + 1e-9);
  }

  /** The place in {@link #values} of the unspoilt entry of greatest magnitude. */
  public int peak() {
    int[] columns =
        IntStream.range(0, values.columns())
            .filter(c -> isClean(c / width(), c % width()))
            .toArray();
    double[] data = values.data();
    int best = columns.length > 0 ? columns[0] : 0;
    for (int first = 0; first < data.length; first += values.columns()) {
      for (int column : columns) {
        best = Math.abs(data[first + column]) > Math.abs(data[best]) ? first + column : best;
      }
    }
    return best;
  }

  /** The same axes with other values. */
  public Spectra with(Matrix newValues, Quantity newQuantity, String newTitle) {
    return new Spectra(signals, frequencies, times, newValues, newQuantity, newTitle, clean);
  }
}
