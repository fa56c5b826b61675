package sulcus.command.internal.scijava;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.scijava.Priority;
import org.scijava.convert.AbstractConverter;
import org.scijava.convert.Converter;
import org.scijava.plugin.Plugin;

/**
 * Gives a script's texts, numbers, files and images the types of Sulcus's options. SciJava's own
 * converter would pass over what it cannot read, and leave the default. Fiji loads it as it starts,
 * so it is built for Java 8 and names no class of Sulcus.
 */
@Plugin(type = Converter.class, priority = Priority.VERY_HIGH)
@SuppressWarnings("PatternMatchingInstanceof")
public final class OptionConverter extends AbstractConverter<Object, Object> {
  @Override
  public boolean canConvert(Class<?> source, Class<?> target) {
    if (source == null || target == null || target.isAssignableFrom(source)) {
      return false;
    }
    Class<?> single = target.isArray() ? target.getComponentType() : target;
    Class<?> parent = single.getSuperclass();
    return (single.isEnum() && single.getName().startsWith("sulcus."))
        || (parent != null && parent.getName().equals("sulcus.command.OptionValue"));
  }

  @Override
  @SuppressWarnings("NullAway") // For an empty choice, null leaves the default.
  public <T> T convert(Object value, Class<T> target) {
    if (target.isInstance(value)) {
      return target.cast(value);
    }
    if (target.isArray()) {
      List<?> items =
          value instanceof Object[]
              ? Arrays.asList((Object[]) value)
              : value instanceof Collection
                  ? new ArrayList<>((Collection<?>) value)
                  : Collections.singletonList(value);
      Object array = Array.newInstance(target.getComponentType(), items.size());
      for (int i = 0; i < items.size(); i++) {
        Array.set(array, i, convert(items.get(i), target.getComponentType()));
      }
      return target.cast(array);
    }
    if (target.isEnum()) {
      return value.toString().isEmpty() ? null : constant(value.toString(), target);
    }
    try {
      return target.getConstructor(Object.class).newInstance(value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot make a " + target.getName(), e);
    }
  }

  private static <T> T constant(String text, Class<T> type) {
    for (T constant : type.getEnumConstants()) {
      if (((Enum<?>) constant).name().equalsIgnoreCase(text.trim().replace('-', '_'))) {
        return constant;
      }
    }
    throw new IllegalArgumentException(
        "An option is \""
            + text
            + "\", but must be one of "
            + Arrays.toString(type.getEnumConstants())
            + ".");
  }

  @Override
  public void populateInputCandidates(Collection<Object> objects) {}

  @Override
  public Class<Object> getInputType() {
    return Object.class;
  }

  @Override
  public Class<Object> getOutputType() {
    return Object.class;
  }
}
