package sulcus.signal.internal;

import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import sulcus.core.Text;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;

/** Bands and times as titles give them. */
public final class Labels {
  private Labels() {}

  /** Such as "8–30 Hz". */
  public static String of(Band band) {
    return !Double.isFinite(band.highHz())
        ? band.toString()
        : Text.number(band.lowHz(), 4)
            + (band.lowHz() == band.highHz() ? "" : "–" + Text.number(band.highHz(), 4))
            + " Hz";
  }

  /** Such as "90 ms" or "0.5 to 4 s". */
  public static String of(TimeSpan span) {
    boolean brief = Math.max(Math.abs(span.from()), Math.abs(span.to())) < 1;
    DoubleFunction<String> number =
        seconds ->
            Text.number(brief ? Math.rint(seconds * 1e4) / 10 : Math.rint(seconds * 1e3) / 1e3, 7);
    return number.apply(span.from())
        + (span.from() == span.to() ? "" : " to " + number.apply(span.to()))
        + (brief ? " ms" : " s");
  }

  /** The band that ends a title, a little wider for its rounding. */
  public static Optional<Band> bandEnding(String title) {
    return Pattern.compile("([\\d.]+)(?:–([\\d.]+))? Hz$")
        .matcher(title)
        .results()
        .findFirst()
        .map(
            found ->
                new Band(
                    Double.parseDouble(found.group(1)) * (1 - 5e-4),
                    Double.parseDouble(Objects.requireNonNullElse(found.group(2), found.group(1)))
                        * (1 + 5e-4)));
  }
}
