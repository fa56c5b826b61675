package sulcus.io.internal;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.io.Reading;
import sulcus.signal.Units;

/**
 * What a file says of its channels' units. A reader adds it to the contents, and {@link
 * UnitSettling} takes it out again.
 *
 * @param stated each channel's unit as it is spelled. The reader has applied those that {@link
 *     Units#parse} knows, and no other
 * @param strict whether to refuse a size that fits several units
 */
public record StoredUnits(List<String> stated, boolean strict) {
  public static final String KEY = "unit";
  private static final String LENGTH = "(?i)m|cm|mm";

  /** The units of samples that the user has given; this does not count as taking the option up. */
  public static List<Units.Unit> given(Reading reading) {
    return words(reading).filter(word -> !word.matches(LENGTH)).map(Reading::unit).toList();
  }

  /** The unit of positions that the user has given. */
  public static Optional<String> length(Reading reading) {
    Optional<String> unit =
        words(reading).filter(word -> word.matches(LENGTH)).map(Text::lower).findFirst();
    unit.ifPresent(word -> reading.option(KEY));
    return unit;
  }

  private static Stream<String> words(Reading reading) {
    return Text.split(reading.options().getOrDefault(KEY, ""), ",").stream();
  }

  /**
   * Whether a unit that is not known may be a potential's or a field's: a blank, a garbled one or a
   * mere count.
   */
  public static boolean isOpen(String spelled) {
    return Units.parse(spelled).isEmpty()
        && spelled.matches(
            "(?i)|[^/]{1,3}v|n/?a|\\W{1,3}(?<!%)|unknown|none|a\\.?u\\.?|adc|adu|lsb|bits?|counts?|units?");
  }

  /** For a format that has no other unit. */
  public static StoredUnits microvolts(int channels) {
    return new StoredUnits(Collections.nCopies(channels, "µV"), false);
  }
}
