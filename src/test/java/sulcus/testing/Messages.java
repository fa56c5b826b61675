package sulcus.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import sulcus.core.Monitor;

/** A monitor that keeps what it is told. */
public record Messages(List<String> warnings, List<String> notes) implements Monitor {
  public Messages() {
    this(
        Collections.synchronizedList(new ArrayList<>()),
        Collections.synchronizedList(new ArrayList<>()));
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  @Override
  public void note(String message) {
    notes.add(message);
  }
}
