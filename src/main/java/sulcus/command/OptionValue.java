package sulcus.command;

import java.util.Arrays;
import java.util.Collection;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.core.Text;

/**
 * An option's value that has a form in text. It is made from that text or from numbers, and is
 * checked when its command reads it, so that an error can name the option.
 */
public abstract class OptionValue implements Cloneable {
  String text;
  String flag = "The option";

  OptionValue(Object value) {
    text =
        value instanceof double[] numbers
            ? join(Arrays.stream(numbers).boxed())
            : value instanceof int[] whole
                ? join(Arrays.stream(whole).boxed())
                : value instanceof Collection<?> items
                    ? join(items.stream())
                    : join(Stream.of(value));
  }

  private static String join(Stream<?> items) {
    return items
        .map(item -> item instanceof Double number ? Text.number(number, 17) : item.toString())
        .collect(Collectors.joining(","));
  }

  /** The same value as that of one option, whose place among several is counted from 1, or is 0. */
  OptionValue of(Option option, int place) {
    try {
      OptionValue copy = (OptionValue) super.clone();
      copy.flag = option.flag();
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** As it would be typed. */
  public final String text() {
    return text;
  }

  public final boolean isEmpty() {
    return text.isBlank();
  }

  /** Whether it is this word, in any case. */
  public final boolean is(String word) {
    return text.strip().equalsIgnoreCase(word);
  }

  @Override
  public final String toString() {
    return text;
  }
}
