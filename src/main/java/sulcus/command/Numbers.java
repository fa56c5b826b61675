package sulcus.command;

import sulcus.command.internal.options.Values;

/** An option that is a list of numbers, such as {@code 80,85,92}. */
public final class Numbers extends OptionValue {
  public static final Numbers NONE = new Numbers("");

  /** From a text, a number, or an array or list of them. */
  public Numbers(Object value) {
    super(value);
  }

  /** None if it is empty. */
  public double[] values() {
    return isEmpty() ? new double[0] : Values.numbers(flag, text);
  }

  /** Exactly so many; {@code example} shows the form. */
  public double[] values(int count, String example) {
    return Values.numbers(flag, text, count, example);
  }
}
