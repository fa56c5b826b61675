package sulcus.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;

/**
 * What a file holds: recordings, epochs, averages, covariances, positions and so on.
 *
 * @param companions other files that were read with it
 */
public record Contents(List<Object> items, List<Path> companions) {
  public Contents {
    items = List.copyOf(items);
    companions = List.copyOf(companions);
  }

  public static Contents of(Object... items) {
    return new Contents(List.of(items), List.of());
  }

  public <T> List<T> all(Class<T> type) {
    return items.stream().filter(type::isInstance).map(type::cast).toList();
  }

  public <T> Optional<T> first(Class<T> type) {
    return all(type).stream().findFirst();
  }

  /** The sensors of the first recording, set of epochs or average. */
  public Optional<Sensors> sensors() {
    return first(Recording.class)
        .map(Recording::sensors)
        .or(() -> first(Epochs.class).map(Epochs::sensors))
        .or(() -> first(Evoked.class).map(Evoked::sensors))
        .or(() -> first(Sensors.class));
  }
}
