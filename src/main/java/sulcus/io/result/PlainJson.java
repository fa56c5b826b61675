package sulcus.io.result;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sulcus.core.Text;

/** JSON as Java's own numbers, texts, booleans, lists and maps. */
final class PlainJson {
  private PlainJson() {}

  /**
   * A whole number is a {@code Long}, so that it is written back as it was. A null is an empty
   * text.
   */
  static Object of(JsonElement json) {
    if (json instanceof JsonPrimitive value) {
      if (!value.isNumber()) {
        return value.isBoolean() ? value.getAsBoolean() : value.getAsString();
      }
      return value.getAsString().matches("-?\\d{1,18}")
          ? (Object) value.getAsLong()
          : (Object) value.getAsDouble();
    }
    if (json.isJsonArray()) {
      return json.getAsJsonArray().asList().stream().map(PlainJson::of).toList();
    }
    return json instanceof JsonObject group ? of(group) : "";
  }

  static Map<String, Object> of(JsonObject group) {
    Map<String, Object> values = new LinkedHashMap<>();
    group.asMap().forEach((name, value) -> values.put(name, of(value)));
    return Collections.unmodifiableMap(values);
  }

  /** A value, or each of a list, as it would be typed. */
  static List<String> texts(@Nullable JsonElement value) {
    if (value == null) {
      return List.of();
    }
    if (value.isJsonArray()) {
      return value.getAsJsonArray().asList().stream()
          .flatMap(item -> texts(item).stream())
          .toList();
    }
    return List.of(
        !(value instanceof JsonPrimitive single)
            ? value.toString()
            : single.isNumber() ? Text.number(value.getAsDouble(), 15) : value.getAsString());
  }
}
