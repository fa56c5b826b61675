package sulcus.command;

import java.util.Optional;
import sulcus.command.internal.options.Values;
import sulcus.signal.Band;

/** An option that is a pass band, in Hz, such as {@code 8,30}; 0 leaves an end open. */
public final class FrequencyRange extends OptionValue {
  public static final FrequencyRange NONE = new FrequencyRange("");

  /** From a text, a {@link Band}, or two numbers. */
  public FrequencyRange(Object value) {
    super(
        !(value instanceof Band band)
            ? value
            : band.equals(Band.ALL)
                ? ""
                : new double[] {band.lowHz(), Double.isFinite(band.highHz()) ? band.highHz() : 0});
  }

  public Optional<Band> band() {
    return isEmpty() ? Optional.empty() : Optional.of(Values.band(flag, text));
  }
}
