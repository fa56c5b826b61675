package sulcus.core;

import java.util.stream.DoubleStream;

/** Reads the numbers of tables, whose 17 digits would send Java's own parser the long way round. */
final class Decimals {
  /** The powers of ten that a double holds exactly. */
  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

  private static final long MOST = Long.MAX_VALUE / 100;

  private Decimals() {}

  /** Equals {@link Double#parseDouble} for a text that is a decimal number. */
  static double parse(String text) {
    long digits = 0;
    int point = text.length() - 1;
    boolean negative = text.charAt(0) == '-';
    for (int at = negative ? 1 : 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '.') {
        point = at;
      } else if (c >= '0' && c <= '9' && digits < MOST) {
        digits = 10 * digits + (c - '0');
      } else {
        return Double.parseDouble(text);
      }
    }
    int places = text.length() - 1 - point;
    if (places >= POWERS.length) {
      return Double.parseDouble(text);
    }
    double high = (double) digits;
    double value = high / POWERS[places];
    if (digits >= 1L << 53) {
      // The division's exact remainder corrects it, unless the result lies all but halfway between
      // two doubles.
      double correction =
          (Math.fma(-value, POWERS[places], high) + (double) (digits - (long) high))
              / POWERS[places];
      if (value + correction * (1 + 1e-9) != value + correction * (1 - 1e-9)) {
        return Double.parseDouble(text);
      }
      value += correction;
    }
    return negative ? -value : value;
  }
}
