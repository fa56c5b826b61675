package sulcus.analysis;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.internal.EventColumns;
import sulcus.signal.internal.CaseTwins;

/**
 * Finds the events that the user names.
 *
 * @param known the names that the runs' events have
 * @param tables where those came from, if from tables
 */
record EventChoice(Set<String> known, List<String> runs, List<EventColumns> tables) {
  private String event(String item) {
    return item.substring(equalsSign(item) + 1).strip();
  }

  private int equalsSign(String item) {
    return matches(item).isEmpty() ? item.indexOf('=') : -1;
  }

  Set<String> unknown(List<String> items) {
    return items.stream()
        .map(this::event)
        .filter(event -> matches(event).isEmpty())
        .collect(Collectors.toSet());
  }

  /** Each condition, as it was typed, with its events' names as the recordings spell them. */
  Map<String, Set<String>> conditions(List<String> items, Monitor monitor) {
    String files =
        Text.list(
            tables.size() < runs.size()
                ? runs
                : tables.stream().map(own -> own.table().path().toString()).distinct().toList());
    if (known.isEmpty()) {
      throw new InputException(
          "There is no event in "
              + files
              + " for ‘events’ to pick. Give ‘event table’, such as the one that find-events"
              + " writes.");
    }
    Map<String, Set<String>> conditions = new LinkedHashMap<>();
    for (String item : items.isEmpty() ? known : items) {
      String event = event(item);
      Set<String> found = matches(event);
      if (found.isEmpty()) {
        throw new InputException(
            "‘events’ names \""
                + event
                + "\", which does not occur "
                + tables.stream()
                    .flatMap(table -> table.holding(event).stream())
                    .findFirst()
                    .map(
                        column ->
                            "among the events' names in "
                                + files
                                + ", but in its column "
                                + column
                                + ". Give ‘event column’ "
                                + column
                                + ".")
                    .orElse("in " + files + ". The events are " + Text.list(known) + "."));
      }
      conditions
          .computeIfAbsent(
              equalsSign(item) > 0 ? item.substring(0, equalsSign(item)).strip() : event,
              name -> new LinkedHashSet<>())
          .addAll(found);
    }
    for (List<String> twins : CaseTwins.among(known)) {
      if (conditions.values().stream()
          .anyMatch(names -> !names.containsAll(twins) && !Collections.disjoint(names, twins))) {
        monitor.warn(
            "The events "
                + String.join(" and ", twins)
                + " differ only in case, and are kept apart. If they are one, pool them, as in"
                + " ‘events’ "
                + twins.stream()
                    .map(name -> twins.get(0) + "=" + name)
                    .collect(Collectors.joining(","))
                + ".");
      }
    }
    return conditions;
  }

  /**
   * The name itself; failing that, those that differ in case or spaces, or have a type before a
   * slash.
   */
  private Set<String> matches(String name) {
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
