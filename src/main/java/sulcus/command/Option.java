package sulcus.command;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.scijava.module.ModuleItem;
import sulcus.command.internal.options.Values;
import sulcus.core.Text;
import sulcus.core.UsageException;

/** One parameter of a command, from which its flag, macro key, dialog field and help all come. */
public final class Option {
  private static final Pattern UNIT = Pattern.compile("\\((s|Hz|mm)\\)$");

  private final ModuleItem<?> item;
  private final @Nullable Object defaultValue;

  Option(ModuleItem<?> item, @Nullable Object defaultValue) {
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
    return defaultValue instanceof Number && choices().isEmpty();
  }

  /** Whether it takes several files. */
  public boolean isRepeatable() {
    return item.getType().isArray();
  }

  public boolean isInput() {
    return single() == Input.class || Style.INPUT.equals(item.getWidgetStyle());
  }

  public boolean isOutput() {
    return Style.OUTPUT.equals(item.getWidgetStyle());
  }

  private Class<?> single() {
    return isRepeatable() ? item.getType().getComponentType() : item.getType();
  }

  /** The values that are allowed; empty if any are. */
  public List<String> choices() {
    return allowed().stream().map(Option::spelled).toList();
  }

  private List<?> allowed() {
    return Objects.requireNonNullElse(item.getChoices(), List.of());
  }

  private static String spelled(Object value) {
    return value instanceof Enum<?> constant ? Text.id(constant) : value.toString();
  }

  /** The default as it would be typed; empty if there is none. */
  public String defaultText() {
    return isRepeatable() || defaultValue == null
        ? ""
        : defaultValue instanceof Double number ? Text.number(number, 15) : spelled(defaultValue);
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

  /**
   * Throws unless the option takes what was typed: one text, or several for a repeatable option.
   */
  public void check(List<String> texts) {
    checked(parse(texts));
  }

  @Nullable Object parse(List<String> texts) {
    if (isRepeatable()) {
      return single() == String.class
          ? texts.toArray(String[]::new)
          : texts.stream()
              .map(this::fromText)
              .toArray(size -> (Object[]) Array.newInstance(single(), size));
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
      return text.isEmpty() ? null : choices().isEmpty() ? fromText(text) : choice(text);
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

  /** Every type of option but numbers, switches and choices is made from one text or object. */
  private Object fromText(String text) {
    try {
      return single()
          .getConstructor(
              OptionValue.class.isAssignableFrom(single()) ? Object.class : String.class)
          .newInstance(text);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "The option " + id() + " cannot have the type " + single().getName(), e);
    }
  }

  private Object choice(String text) {
    return allowed().stream()
        .filter(value -> spelled(value).equalsIgnoreCase(text.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new UsageException(
                    flag()
                        + " is \""
                        + text
                        + "\", but must be one of "
                        + String.join(", ", choices())
                        + "."));
  }

  /**
   * A value that keeps the option's rules, in its standard spelling; null stands for the default.
   */
  @Nullable Object checked(@Nullable Object given) {
    Object value = given == null || given.toString().isEmpty() ? defaultValue : given;
    if (required()
        && (value instanceof Object[] list
            ? list.length == 0
            : value == null || value.toString().isBlank())) {
      throw new UsageException(flag() + " is required. " + description());
    }
    if (isNumber() && value instanceof Number number) {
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
    if (value instanceof Input[] inputs) {
      return IntStream.range(0, inputs.length)
          .mapToObj(i -> inputs[i].of(this, i + 1))
          .toArray(Input[]::new);
    }
    return value instanceof OptionValue typed
        ? typed.of(this, 0)
        : value == null || choices().isEmpty() ? value : choice(spelled(value));
  }

  /**
   * A checked value as {@code sulcus.json} holds it: a number, a switch, a text or several texts.
   */
  Object recorded(@Nullable Object value) {
    return value instanceof Object[] list
        ? Arrays.stream(list).map(Object::toString).toArray(String[]::new)
        : value == null ? "" : isNumber() || isSwitch() ? value : spelled(value);
  }
}
