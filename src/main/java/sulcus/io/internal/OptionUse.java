package sulcus.io.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.FormatReader;
import sulcus.io.Formats;

/** A monitor for readers that also learns which reading options they take up. */
public final class OptionUse implements Monitor {
  private final Monitor monitor;
  private final Set<String> used = ConcurrentHashMap.newKeySet();

  public OptionUse(Monitor monitor) {
    this.monitor = monitor;
  }

  public void add(String key) {
    used.add(key);
  }

  /** Throws if one of the options has had no reader. */
  public void requireAll(Map<String, String> options) {
    List<String> ignored =
        options.keySet().stream().filter(key -> !used.contains(key)).sorted().toList();
    if (!ignored.isEmpty()) {
      String key = ignored.get(0);
      List<String> formats =
          Formats.readers().stream()
              .filter(reader -> reader.options().contains(key))
              .map(FormatReader::formatName)
              .toList();
      throw new UsageException(
          "‘reading option’ "
              + key
              + "="
              + options.get(key)
              + " applies to none of the inputs. It is for "
              + (TriggerOptions.KEYS.contains(key)
                  ? "continuous recordings"
                  : key.equals(StoredUnits.KEY)
                      ? "samples and electrode positions"
                      : Text.list(formats) + " files")
              + ". Leave it out.");
    }
  }

  @Override
  public void progress(String task, double fraction) {
    monitor.progress(task, fraction);
  }

  @Override
  public boolean cancelled() {
    return monitor.cancelled();
  }

  @Override
  public void warn(String message) {
    monitor.warn(message);
  }

  @Override
  public void note(String message) {
    monitor.note(message);
  }
}
