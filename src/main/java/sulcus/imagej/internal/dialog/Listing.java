package sulcus.imagej.internal.dialog;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.Text;

/**
 * The names in the data that an option chooses from.
 *
 * @param several whether it takes a list of them
 * @param words what else it takes, such as {@code auto}
 */
record Listing(Listing.Of names, boolean several, List<String> words) {
  /** A sort of name. */
  enum Of {
    EVENTS,
    CONDITIONS,
    CHANNELS
  }

  /** Empty for an option that names nothing in the data. */
  static Optional<Listing> of(Definition command, Option option) {
    if (option.isInput()
        || option.isNumber()
        || !option.choices().isEmpty()
        || command.options().stream().noneMatch(other -> other.key().equals("data"))) {
      return Optional.empty();
    }
    boolean cleans = command.id().equals("preprocess");
    return Optional.ofNullable(
        switch (option.key()) {
          case "events" -> new Listing(Of.EVENTS, true, List.of());
          case "condition" -> new Listing(Of.CONDITIONS, false, List.of());
          case "versus" ->
              new Listing(
                  Of.CONDITIONS, false, command.isInverse() ? List.of("baseline") : List.of());
          case "bad" ->
              new Listing(Of.CHANNELS, true, cleans ? List.of("auto", "marked") : List.of());
          case "reference" -> new Listing(Of.CHANNELS, true, List.of("average"));
          case "eog", "ecg" -> new Listing(Of.CHANNELS, command.id().equals("epoch"), List.of());
          case "only", "channel", "target" -> new Listing(Of.CHANNELS, true, List.of());
          default -> null;
        });
  }

  /** Each choice with its caption. */
  Map<String, String> captions(DataNames data) {
    Map<String, String> captions = new LinkedHashMap<>();
    words.forEach(word -> captions.put(word, word));
    if (names == Of.CHANNELS) {
      data.channels().forEach(name -> captions.put(name, name));
    } else {
      (names == Of.EVENTS ? data.events() : data.conditions())
          .forEach((name, count) -> captions.put(name, name + " (" + count + ")"));
    }
    return captions;
  }

  boolean isChosen(String text, String name) {
    return text.strip().equals(name)
        || (several && Text.split(text, ",").stream().anyMatch(item -> means(item, name)));
  }

  /** The text after a click on a name. What else was typed in a list stays. */
  String toggled(String text, String name) {
    if (text.strip().equals(name)) {
      return "";
    }
    if (!several) {
      return name;
    }
    List<String> items = new ArrayList<>(Text.split(text, ","));
    if (!items.removeIf(item -> means(item, name))) {
      items.add(name);
    }
    return String.join(",", items);
  }

  /** {@code left=T1} gives the event T1 another name. */
  private static boolean means(String item, String name) {
    return item.equals(name) || item.substring(item.indexOf('=') + 1).strip().equals(name);
  }
}
