package sulcus.command;

import java.util.OptionalDouble;
import sulcus.command.internal.options.Values;
import sulcus.inverse.Regularisation;

/** An option that is a number, or that leaves the number to a rule, such as {@code auto}. */
public final class NumberOrRule extends OptionValue {
  public static final NumberOrRule NONE = new NumberOrRule("");

  /** From a text or a number. */
  public NumberOrRule(Object value) {
    super(value);
  }

  /** The number; empty if none is given. */
  public OptionalDouble number() {
    return isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(Values.number(flag, text));
  }

  /** The number, which must be within bounds; empty for {@code auto}. */
  public OptionalDouble numberOrAuto(double least, double most) {
    return is("auto")
        ? OptionalDouble.empty()
        : OptionalDouble.of(Values.number(flag, text, least, most));
  }

  /** A number above 0, or one of some rules, of which {@code auto} stands for the first. */
  public Regularisation regularisation(Regularisation.Rule... rules) {
    return Values.regularisation(flag, text, rules);
  }
}
