package sulcus.command;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.scijava.module.ModuleItem;
import sulcus.core.Text;
import sulcus.core.UsageException;

/** One parameter of a command, from which its flag, macro key, dialog field and help all come. */
public final class Option {
  private static final Pattern UNIT = Pattern.compile("\\((s|Hz|mm)\\)$");

  private final ModuleItem<?> item;
  private final Object defaultValue;

  Option(ModuleItem<?> item, Object defaultValue) {
    this.item = item;
    this.defaultValue = defaultValue;
  }

  /** The Java field's name, which scripts use: {@code layerRadius}. */
  public String field() {
    return item.getName();
  }

  /** The name in the shell and in {@code sulcus.json}: {@code layer-radius}. */
  public String id() {
    return Text.lower(field().replaceAll("([A-Z])", "-$1"));
  }

  public String flag() {
    return "--" + id();
  }

  /** The key in a macro: {@code layer_radius}. */
  public String key() {
    return id().replace('-', '_');
  }

  public String label() {
    return item.getLabel();
  }

  public String description() {
    return item.getDescription();
  }

  public boolean required() {
    return item.isRequired();
  }

  public boolean isSwitch() {
    return defaultValue instanceof Boolean;
  }

  public boolean isNumber() {
    return defaultValue instanceof Number;
  }

  /** Whether it takes several files. */
  public boolean isRepeatable() {
    return defaultValue instanceof String[];
  }

  public boolean isInput() {
    return Style.INPUT.equals(item.getWidgetStyle());
  }

  public boolean isOutput() {
    return Style.OUTPUT.equals(item.getWidgetStyle());
  }

  /** The values that are allowed; empty if any are. */
  public List<String> choices() {
    return Stream.ofNullable(item.getChoices()).flatMap(List::stream).map(String::valueOf).toList();
  }

  /** The default as it would be typed; empty if there is none. */
  public String defaultText() {
    return isRepeatable()
        ? ""
        : defaultValue instanceof Double number ? Text.number(number, 15) : defaultValue.toString();
  }

  /** The description, with the allowed values and the default. */
  public String help() {
    String values =
        !choices().isEmpty()
            ? " One of " + String.join(", ", choices()) + "."
            : bounds().isEmpty() ? "" : " Must be " + bounds() + ".";
    // The shell shows no label, so the label's unit is repeated.
    Matcher unit = UNIT.matcher(label());
    return description()
        + (unit.find() && !description().contains("in seconds") ? " In " + unit.group(1) + "." : "")
        + values
        + (required()
            ? " Required."
            : defaultText().isEmpty() || isSwitch() ? "" : " Default: " + defaultText() + ".");
  }

  private String bounds() {
    if (!(item.getMinimumValue() instanceof Number low)) {
      return "";
    }
    String from = Text.number(low.doubleValue());
    return item.getMaximumValue() instanceof Number high
        ? "from " + from + " to " + Text.number(high.doubleValue())
        : "at least " + from;
  }

  /** The value of what was typed: one text, or several for a repeatable option. */
  Object parse(List<String> texts) {
    if (isRepeatable()) {
      return texts.toArray(String[]::new);
    }
    if (texts.size() != 1) {
      throw new UsageException(
          flag() + " is given more than once. Give it once; a list is separated by commas.");
    }
    String text = texts.get(0);
    if (isSwitch()) {
      return switch (Text.lower(text)) {
        case "true", "yes", "1" -> true;
        case "false", "no", "0" -> false;
        default ->
            throw new UsageException(
                flag()
                    + " is a switch, but was given \""
                    + text
                    + "\". Name it alone, or give true or false.");
      };
    }
    if (!isNumber()) {
      return text;
    }
    double number = Values.number(flag(), text);
    if (defaultValue instanceof Double) {
      return number;
    }
    if (number != (int) number) {
      throw new UsageException(flag() + " must be a whole number, but is " + text + ".");
    }
    return (int) number;
  }

  /**
   * A value that keeps the option's rules, in its standard spelling; null stands for the default.
   */
  Object checked(@Nullable Object given) {
    Object value = given == null || "".equals(given) ? defaultValue : given;
    if (required()
        && (value instanceof String[] list ? list.length == 0 : value.toString().isBlank())) {
      throw new UsageException(flag() + " is required. " + description());
    }
    if (value instanceof Number number) {
      double low =
          item.getMinimumValue() instanceof Number bound ? bound.doubleValue() : -Double.MAX_VALUE;
      double high =
          item.getMaximumValue() instanceof Number bound ? bound.doubleValue() : Double.MAX_VALUE;
      if (!(number.doubleValue() >= low && number.doubleValue() <= high)) {
        throw new UsageException(
            flag()
                + " is "
                + Text.number(number.doubleValue(), 9)
                + ", but must be "
                + (bounds().isEmpty() ? "a finite number" : bounds())
                + ".");
      }
    }
    if (choices().isEmpty()) {
      return value;
    }
    return choices().stream()
        .filter(value.toString().strip()::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                new UsageException(
                    flag()
                        + " is \""
                        + value
                        + "\", but must be one of "
                        + String.join(", ", choices())
                        + "."));
  }
}
