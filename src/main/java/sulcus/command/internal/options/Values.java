package sulcus.command.internal.options;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.Regularisation;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;

/** Reads numbers from the text of an option. */
public final class Values {
  private Values() {}

  public static double number(String flag, String text) {
    return Text.parse(text)
        .orElseThrow(
            () ->
                new UsageException(
                    flag
                        + " needs a number, but was given \""
                        + text
                        + "\". Write decimals with a point."));
  }

  public static double[] numbers(String flag, String text) {
    return Arrays.stream(text.split(",", -1))
        .mapToDouble(part -> number(flag, part.strip()))
        .toArray();
  }

  /** Exactly so many numbers; {@code example} shows the form. */
  public static double[] numbers(String flag, String text, int count, String example) {
    double[] numbers = numbers(flag, text);
    if (numbers.length != count) {
      throw new UsageException(
          flag
              + " needs "
              + count
              + " numbers, such as "
              + example
              + ", but was given \""
              + text
              + "\".");
    }
    return numbers;
  }

  /** Two numbers, the second above the first. */
  private static double[] interval(String flag, String text, String example) {
    double[] ends = numbers(flag, text, 2, example);
    if (!(ends[0] < ends[1])) {
      throw new UsageException(
          flag + " " + text + " must end after it starts, as " + example + " does.");
    }
    return ends;
  }

  public static TimeSpan span(String flag, String text) {
    double[] ends = interval(flag, text, "-0.2,0.3");
    return new TimeSpan(ends[0], ends[1]);
  }

  public static TimeSpan instantOrSpan(String flag, String text) {
    double[] ends = numbers(flag, text);
    return ends.length == 1 || (ends.length == 2 && ends[0] == ends[1])
        ? TimeSpan.at(ends[0])
        : span(flag, text);
  }

  /** A pass band, in which 0 or {@code none} leaves an end open. */
  public static Band band(String flag, String text) {
    double[] ends =
        numbers(
            flag,
            text.replaceFirst(
                    "(?i)^([^,]*[\\d.])\\s*(?:hz)?\\s*[-–]\\s*([^,-]+?)\\s*(?:hz)?$", "$1,$2")
                .replaceAll("(?i)none|inf", "0")
                .replaceFirst("^\\s*,", "0,")
                .replaceFirst(",\\s*$", ",0"),
            2,
            "8,30");
    Band band = new Band(ends[0], ends[1] == 0 ? Double.POSITIVE_INFINITY : ends[1]);
    if (ends[0] < 0 || band.lowHz() >= band.highHz() || band.equals(Band.ALL)) {
      throw new UsageException(
          flag
              + " "
              + text
              + " must give a lower and a higher frequency in Hz, such as 8,30; 0 leaves one end"
              + " open.");
    }
    return band;
  }

  /** A number within bounds. */
  public static double number(String flag, String text, double least, double most) {
    double number = number(flag, text);
    if (number < least || number > most) {
      throw new UsageException(
          flag
              + " is "
              + text
              + ", but must be from "
              + Text.number(least)
              + " to "
              + Text.number(most)
              + ".");
    }
    return number;
  }

  /** A number above 0, or one of some rules, of which {@code auto} stands for the first. */
  public static Regularisation regularisation(
      String flag, String text, Regularisation.Rule... rules) {
    OptionalDouble number = Text.parse(text);
    if (number.isPresent() && number.getAsDouble() > 0) {
      return Regularisation.fixed(number.getAsDouble());
    }
    return Text.constant(
            Regularisation.Rule.class,
            text.replaceFirst("(?i)^lcurve$", "l-curve")
                .replaceFirst("(?i)^auto$", Text.id(rules[0])))
        .filter(List.of(rules)::contains)
        .map(Regularisation::by)
        .orElseThrow(
            () ->
                new UsageException(
                    flag
                        + " is \""
                        + text
                        + "\", but must be "
                        + Text.list(Arrays.stream(rules).map(Text::id).toList())
                        + " or a number above 0."));
  }
}
