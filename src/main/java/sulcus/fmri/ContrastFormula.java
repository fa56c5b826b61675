package sulcus.fmri;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.linalg.Matrix;

/**
 * Reads a contrast such as {@code left - right}, {@code 2*face - (house + chair)} or {@code go* -
 * stop*}. A name with {@code *} or {@code ?} stands for the mean of the conditions that it matches.
 * The longest name that fits is taken, so names may hold spaces and signs; quotes settle any doubt.
 */
public final class ContrastFormula {
  private static final String NUMBER = "(\\d+\\.?\\d*|\\.\\d+)";
  private static final Pattern TIMES = Pattern.compile(NUMBER + "\\s*\\*\\s*(?=[^\\s+\\-)/])");
  private static final Pattern BEFORE =
      Pattern.compile(NUMBER + "(?:\\s+(?=[^\\s+\\-)/])|(?=[\\p{L}(\"']))");
  private static final Pattern OVER = Pattern.compile("/\\s*" + NUMBER);
  private static final Pattern QUOTED = Pattern.compile("([\"'])(.*?)\\1");
  private static final String ENDS = "+-)/";

  private final String text;
  private final List<String> conditions;
  private int at;

  private ContrastFormula(String text, List<String> conditions) {
    this.text = text;
    this.conditions = conditions;
  }

  /** A weight per condition. An empty formula is the mean of all conditions against rest. */
  public static double[] weights(String formula, List<String> conditions) {
    ContrastFormula parser =
        new ContrastFormula(
            formula.isBlank() ? "*" : formula.strip().replace('\u2212', '-'), conditions);
    double[] weights = parser.sum().data();
    if (parser.at < parser.text.length()) {
      throw parser.malformed();
    }
    if (Arrays.stream(weights).allMatch(w -> Math.abs(w) < 1e-12)) {
      throw new InputException(
          "‘contrast’ \""
              + formula
              + "\" gives every condition the weight 0. Compare different conditions.");
    }
    return weights;
  }

  /**
   * The conditions that a name stands for: itself, or else those that match it, in any case if need
   * be.
   */
  public static List<String> matching(String name, List<String> conditions) {
    if (conditions.contains(name)) {
      return List.of(name);
    }
    String pattern = Pattern.quote(name).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q");
    List<String> exact = conditions.stream().filter(c -> c.matches(pattern)).toList();
    return exact.isEmpty()
        ? conditions.stream().filter(c -> c.matches("(?iu)" + pattern)).toList()
        : exact;
  }

  private Matrix sum() {
    Matrix total = Matrix.zeros(1, conditions.size());
    boolean first = true;
    while (first || next() == '+' || next() == '-') {
      boolean signed = !(first && endOfName() > 0) && (next() == '+' || next() == '-');
      double sign = signed && text.charAt(at++) == '-' ? -1 : 1;
      total.add(sign, term());
      first = false;
    }
    return total;
  }

  private Matrix term() {
    double factor = number(TIMES).orElseGet(() -> endOfName() > 0 ? 1 : number(BEFORE).orElse(1));
    Matrix weights = group();
    double divisor = number(OVER).orElse(1);
    if (divisor == 0) {
      throw malformed();
    }
    return weights.times(factor / divisor);
  }

  private Matrix group() {
    int end = endOfName();
    Matcher quoted = QUOTED.matcher(text).region(at, text.length());
    String name;
    if (end > 0) {
      name = text.substring(at, end).strip();
    } else if (next() == '(') {
      at++;
      Matrix inner = sum();
      if (next() != ')') {
        throw malformed();
      }
      at++;
      return inner;
    } else if (quoted.lookingAt()) {
      name = quoted.group(2);
      end = quoted.end();
    } else {
      end = IntStream.rangeClosed(at, text.length()).filter(this::canEnd).findFirst().orElseThrow();
      name = text.substring(at, end).strip();
    }
    if (name.isEmpty()) {
      throw malformed();
    }
    List<String> found = matching(name, conditions);
    if (found.isEmpty()) {
      throw new InputException(
          "‘contrast’ names \""
              + name
              + "\", which is not among the events. The conditions are "
              + Text.list(conditions)
              + ".");
    }
    at = end;
    return Matrix.of(
        1,
        conditions.size(),
        (row, c) -> found.contains(conditions.get(c)) ? 1.0 / found.size() : 0);
  }

  /** Where the longest name that starts here ends; 0 if none does. */
  private int endOfName() {
    next();
    return IntStream.rangeClosed(at + 1, text.length())
        .filter(this::canEnd)
        .filter(end -> !matching(text.substring(at, end).strip(), conditions).isEmpty())
        .max()
        .orElse(0);
  }

  private boolean canEnd(int place) {
    return place == text.length() || ENDS.indexOf(text.charAt(place)) >= 0;
  }

  private OptionalDouble number(Pattern pattern) {
    next();
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      return OptionalDouble.empty();
    }
    at = matcher.end();
    return Text.parse(matcher.group(1));
  }

  /** Passes over spaces, and shows the character after them. */
  private char next() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at < text.length() ? text.charAt(at) : '\0';
  }

  private UsageException malformed() {
    return new UsageException(
        "‘contrast’ \""
            + text
            + "\" cannot be read beyond \""
            + text.substring(0, at)
            + "\". Write it as in left - right, or 2*a - (b + c).");
  }
}
