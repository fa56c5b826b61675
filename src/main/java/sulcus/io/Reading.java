package sulcus.io;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.internal.OptionUse;
import sulcus.io.internal.TriggerOptions;
import sulcus.signal.Units;

/**
 * What a reader needs besides its file.
 *
 * @param wanted what the caller is after, for a format such as a table that may hold many things;
 *     {@code Object} for anything
 * @param options what the user gave as reading options, to settle what a file does not say
 */
public record Reading(Class<?> wanted, Map<String, String> options, Monitor monitor) {
  public Reading {
    options = Map.copyOf(options);
  }

  public static Reading anything(Monitor monitor) {
    return new Reading(Object.class, Map.of(), monitor);
  }

  /**
   * Reads {@code key=value,key=value}; each key must be one for triggers, or one that some reader
   * declares.
   */
  public static Map<String, String> parseOptions(String text) {
    Set<String> known =
        Formats.readers().stream()
            .flatMap(reader -> reader.options().stream())
            .collect(Collectors.toCollection(TreeSet::new));
    known.addAll(TriggerOptions.KEYS);
    Map<String, String> options = new HashMap<>();
    // A value may be a path with a comma in it.
    for (String pair : Text.split(text, ",(?=\\s*[\\w-]+=)")) {
      String[] parts = pair.split("=", 2);
      String key = Text.lower(parts[0].strip());
      if (parts.length < 2 || !known.contains(key) || options.put(key, parts[1].strip()) != null) {
        throw new UsageException(
            "‘reading option’ cannot use \""
                + pair
                + "\". Give key=value pairs, each once, with these keys: "
                + Text.list(known)
                + ".");
      }
    }
    return options;
  }

  public Optional<String> option(String key) {
    if (monitor instanceof OptionUse use) {
      use.add(key);
    }
    return Optional.ofNullable(options.get(key));
  }

  /** An option that must be a number. */
  public Optional<Double> number(String key) {
    return option(key)
        .map(
            text ->
                Text.parse(text)
                    .orElseThrow(
                        () ->
                            new UsageException(
                                "‘reading option’ "
                                    + key
                                    + " needs a number, but was given \""
                                    + text
                                    + "\".")));
  }

  /** An option that must be one of a few words; it is given in lower case. */
  public Optional<String> choice(String key, String... allowed) {
    return option(key)
        .map(
            text ->
                Arrays.stream(allowed)
                    .filter(text::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new UsageException(
                                "‘reading option’ "
                                    + key
                                    + " is \""
                                    + text
                                    + "\", but must be one of "
                                    + String.join(", ", allowed)
                                    + ".")));
  }

  /** A unit as it was given with the key {@code unit}. */
  public static Units.Unit unit(String text) {
    return Units.parse(text)
        .orElseThrow(
            () ->
                new UsageException(
                    "‘reading option’ unit is \""
                        + text
                        + "\", but must be one such as uV, mV, V, fT or fT/cm, or for positions mm,"
                        + " cm or m."));
  }
}
