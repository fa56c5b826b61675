package sulcus.imagej.internal.viewer;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import sulcus.core.Text;
import sulcus.imagej.internal.dialog.Workspace;
import sulcus.signal.Marks;
import sulcus.signal.Sensors;

/**
 * Where data in a window came from.
 *
 * @param read the option {@code read} with which they were opened
 */
public record Origin(Path path, String read) {
  String title() {
    return String.valueOf(path.getFileName());
  }

  /** The options with which {@code preprocess} writes a copy that has these marks. */
  public Map<String, String> saving(
      Marks marks, Sensors sensors, boolean interpolate, String output) {
    Map<String, String> options = new LinkedHashMap<>();
    options.put("data", Workspace.SHARED.nameOf(path));
    options.put("read", read);
    options.put(
        "bad",
        sensors.names().stream()
            .filter(marks.channels()::contains)
            .collect(Collectors.joining(",")));
    options.put("mark_only", interpolate || marks.channels().isEmpty() ? "" : "true");
    options.put(
        "bad_spans",
        marks.spans().stream()
            .map(span -> Text.number(span.from(), 10) + ":" + Text.number(span.to(), 10))
            .collect(Collectors.joining(",")));
    options.put("output", output);
    options.values().removeIf(String::isBlank);
    return options;
  }
}
