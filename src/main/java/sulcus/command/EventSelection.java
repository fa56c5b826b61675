package sulcus.command;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.signal.Epoching;
import sulcus.signal.Event;

/** Reads {@code --events}: which events make which condition. */
final class EventSelection {
  private EventSelection() {}

  /**
   * Whether the text is the path of an event table or a find-events result, and no list of names.
   */
  static boolean isTable(String text, Job job) {
    if (Text.lower(text).matches(".*\\.(tsv|csv|txt)")) {
      return true;
    }
    try {
      Path path = job.host().resolve(text);
      return !text.isBlank()
          && Manifest.existsIn(path)
          && Files.isRegularFile(path.resolve(Results.EVENTS));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  /** Each condition, as it was typed, with its events' names as the recordings spell them. */
  static Map<String, Set<String>> parse(String text, List<Epoching.Run> runs) {
    Set<String> known =
        runs.stream()
            .flatMap(run -> run.recording().events().stream())
            .filter(e -> !e.isBad() && !e.isBreak())
            .map(Event::name)
            .collect(Collectors.toCollection(TreeSet::new));
    String files = Text.list(runs.stream().map(Epoching.Run::name).toList());
    if (known.isEmpty()) {
      throw new InputException(
          "There is no event in "
              + files
              + " for --events to pick. Give --event-table, such as the one that find-events"
              + " writes.");
    }
    if (!text.isBlank() && !known.contains(text) && Text.split(text, ",").isEmpty()) {
      throw new UsageException("--events names no event. Choose from " + Text.list(known) + ".");
    }
    Map<String, Set<String>> conditions = new LinkedHashMap<>();
    for (String item :
        text.isBlank() ? known : known.contains(text) ? List.of(text) : Text.split(text, ",")) {
      int equals = matches(item, known).isEmpty() ? item.indexOf('=') : -1;
      String event = item.substring(equals + 1).strip();
      Set<String> found = matches(event, known);
      if (found.isEmpty()) {
        throw new InputException(
            "--events names \""
                + event
                + "\", which does not occur in "
                + files
                + ". The events are "
                + Text.list(known)
                + ".");
      }
      conditions
          .computeIfAbsent(
              equals > 0 ? item.substring(0, equals).strip() : event, name -> new LinkedHashSet<>())
          .addAll(found);
    }
    return conditions;
  }

  /**
   * The name itself; failing that, those that differ in case or spaces, or have a type before a
   * slash.
   */
  private static Set<String> matches(String name, Set<String> known) {
    UnaryOperator<String> loose = text -> Text.lower(text).replaceAll("\\s", "");
    return known.contains(name)
        ? Set.of(name)
        : known.stream()
            .filter(
                other ->
                    loose.apply(other).equals(loose.apply(name))
                        || loose.apply(other).endsWith("/" + loose.apply(name)))
            .collect(Collectors.toCollection(TreeSet::new));
  }
}
