package sulcus.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** Numbers and lists as text, the same in every locale. */
public final class Text {
  private static final int LISTED = 20;

  private Text() {}

  /** A finite decimal number; empty for anything else, Java's {@code 1f} and {@code NaN} too. */
  public static OptionalDouble parse(String text) {
    String plain = text.strip().replace('\u2212', '-');
    if (!isDecimal(plain)) {
      return OptionalDouble.empty();
    }
    double value = Decimals.parse(plain);
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /**
   * Whether it is a sign, digits with at most one point, and an exponent. A pattern would take most
   * of a table's time.
   */
  private static boolean isDecimal(String text) {
    int start = pastSign(text, 0);
    int at = pastDigits(text, start);
    boolean point = text.startsWith(".", at);
    at = point ? pastDigits(text, at + 1) : at;
    if (at - start == (point ? 1 : 0)) {
      return false;
    }
    if (text.startsWith("e", at) || text.startsWith("E", at)) {
      int exponent = pastSign(text, at + 1);
      return exponent < text.length() && pastDigits(text, exponent) == text.length();
    }
    return at == text.length();
  }

  private static int pastSign(String text, int at) {
    return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
  }

  private static int pastDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  /** A number for a reader: four significant digits at most. */
  public static String number(double value) {
    return number(value, 4);
  }

  /** A number with at most so many significant digits. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent >= -4 && exponent < 9) {
      return rounded.toPlainString();
    }
    return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** Items joined by commas; a long list is cut, with a count of the rest. */
  public static String list(Collection<String> items) {
    String shown = items.stream().limit(LISTED).collect(Collectors.joining(", "));
    return items.size() <= LISTED ? shown : shown + " and " + (items.size() - LISTED) + " more";
  }

  /** "1 trial" or "3 trials". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Text broken at spaces into lines of about so many characters. */
  public static String wrap(String text, int width) {
    return text.replaceAll("(.{1," + width + "})(\\s+|$)", "$1\n").strip();
  }

  /** Lower case that does not depend on the locale. */
  public static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  /** A constant as users spell it: {@code MODIFIED_MATRIX} is {@code modified-matrix}. */
  public static String id(Enum<?> constant) {
    return lower(constant.name()).replace('_', '-');
  }

  /** The constant whose {@link #id} this is, in any case. */
  public static <E extends Enum<E>> Optional<E> constant(Class<E> type, String id) {
    return Arrays.stream(type.getEnumConstants()).filter(e -> id(e).equals(lower(id))).findFirst();
  }

  /** The parts between separators, stripped, without the empty ones. */
  public static List<String> split(String text, String separatorPattern) {
    return Arrays.stream(text.split(separatorPattern))
        .map(String::strip)
        .filter(s -> !s.isEmpty())
        .toList();
  }

  /** Bytes as UTF-8 where they are valid as such, and otherwise as Windows' Western code page. */
  public static String decode(byte[] bytes) {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
