package sulcus.command;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sulcus.core.Text;
import sulcus.core.UsageException;

/**
 * The options of a macro's {@code run()} call. ImageJ's own parser finds one key inside another, or
 * inside a path, and passes over keys that it does not know.
 */
public final class MacroOptions {
  private static final Pattern KEY = Pattern.compile("\\s*([^\\s=]+)(=?)");
  private static final Pattern BARE = Pattern.compile("\\S*");

  private static final Pattern VARIABLE = Pattern.compile("&\\w+");

  private static final Pattern LATIN_1 = Pattern.compile("[\\x80-\\xff]");
  private static final Pattern MISREAD =
      Pattern.compile(
          "(?:[\\xc2-\\xdf]|[\\xe0-\\xef][\\x80-\\xbf]|[\\xf0-\\xf4][\\x80-\\xbf]{2})[\\x80-\\xbf]");

  private MacroOptions() {}

  /** Each key with its value; a key on its own has the value "true". */
  public static Map<String, String> parse(String text) {
    return parse(text, name -> null);
  }

  /**
   * The same, where {@code key=&name} stands for a variable if there is one. In single quotes it
   * stays text.
   */
  public static Map<String, String> parse(
      String text, Function<String, @Nullable String> variables) {
    Map<String, String> options = new LinkedHashMap<>();
    Matcher key = KEY.matcher(text);
    for (int at = 0; key.region(at, text.length()).lookingAt(); ) {
      StringBuilder value = new StringBuilder(key.group(2).isEmpty() ? "true" : "");
      at = key.group(2).isEmpty() ? key.end() : value(text, key.end(), key.group(1), value);
      String variable =
          VARIABLE.matcher(value).matches() && !text.startsWith("'", key.end())
              ? variables.apply(value.substring(1))
              : null;
      if (options.put(
              Text.lower(key.group(1)), decoded(variable == null ? value.toString() : variable))
          != null) {
        throw new UsageException(
            key.group(1)
                + " is given more than once. Give it once; join several files with a semicolon.");
      }
    }
    return options;
  }

  /** ImageJ reads a macro's file as Latin-1, which turns each letter of UTF-8 into several. */
  private static String decoded(String value) {
    if (LATIN_1.matcher(MISREAD.matcher(value).replaceAll("")).find()) {
      return value;
    }
    return MISREAD
        .matcher(value)
        .replaceAll(
            letter ->
                new String(
                    letter.group().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8));
  }

  /** Reads a value that is bare, in brackets or in single quotes, and gives the place after it. */
  private static int value(String text, int start, String key, StringBuilder value) {
    if (text.startsWith("[", start)) {
      int depth = 0;
      int fallback = -1;
      for (int i = start; i < text.length(); i++) {
        depth += text.charAt(i) == '[' ? 1 : text.charAt(i) == ']' ? -1 : 0;
        boolean closes =
            text.charAt(i) == ']'
                && (i + 1 == text.length() || Character.isWhitespace(text.charAt(i + 1)));
        if (closes && depth <= 0) {
          value.append(text, start + 1, i);
          return i + 1;
        }
        fallback = closes && fallback < 0 ? i : fallback;
      }
      if (fallback >= 0) {
        value.append(text, start + 1, fallback);
        return fallback + 1;
      }
    } else if (text.startsWith("'", start)) {
      for (int i = start + 1; i < text.length(); i++) {
        if (text.charAt(i) == '\'' && !text.startsWith("'", ++i)) {
          return i;
        }
        value.append(text.charAt(i));
      }
    } else {
      Matcher bare = BARE.matcher(text).region(start, text.length());
      value.append(bare.lookingAt() ? bare.group() : "");
      return start + value.length();
    }
    throw new UsageException(
        "The value of "
            + key
            + " is not closed. End it with the bracket or quote that it starts with.");
  }

  /** The options as text that {@link #parse} reads back exactly. */
  public static String format(Map<String, String> options) {
    return options.entrySet().stream()
        .map(
            e -> e.getValue().equals("true") ? e.getKey() : e.getKey() + "=" + quoted(e.getValue()))
        .collect(Collectors.joining(" "));
  }

  private static String quoted(String value) {
    if (value.contains("[") || value.contains("]") || VARIABLE.matcher(value).matches()) {
      return "'" + value.replace("'", "''") + "'";
    }
    return value.isEmpty()
            || value.startsWith("'")
            || value.chars().anyMatch(Character::isWhitespace)
        ? "[" + value + "]"
        : value;
  }

  /** A whole {@code run()} call, in which the user's text stays text. */
  public static String call(String label, Map<String, String> options) {
    return "run("
        + literal(label)
        + (options.isEmpty() ? "" : ", " + literal(format(options)))
        + ");";
  }

  /** The same with further keys, whose values are the variables of these names. */
  public static String call(
      String label, Map<String, String> options, Map<String, String> variables) {
    String bound =
        variables.entrySet().stream()
            .map(e -> e.getKey() + "=&" + e.getValue())
            .collect(Collectors.joining(" "));
    return "run("
        + literal(label)
        + ", "
        + literal((format(options) + " " + bound).stripLeading())
        + ");";
  }

  /** Any text as a macro's string. */
  public static String literal(String text) {
    return "\""
        + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n").replace("\r", "\\r")
        + "\"";
  }
}
