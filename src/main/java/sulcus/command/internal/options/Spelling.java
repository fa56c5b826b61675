package sulcus.command.internal.options;

import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.InputException;
import sulcus.core.UsageException;

/**
 * The core names a setting in typographic quotes, as in ‘layer radius’. This spells such names as
 * flags, from which each host goes on.
 */
public final class Spelling {
  private static final Pattern NAME = Pattern.compile("‘([A-Za-z0-9 ]+)’");

  /** The names that are not their option's id in words. */
  private static final Map<String, String> IDS =
      Map.ofEntries(
          Map.entry("reading option", "read"),
          Map.entry("T1 scan", "t1"),
          Map.entry("T2 scan", "t2"),
          Map.entry("bad channels", "bad"),
          Map.entry("repetition time", "tr"),
          Map.entry("BOLD runs", "bold"),
          Map.entry("rejection limit", "reject"),
          Map.entry("ECG channel", "ecg"),
          Map.entry("EOG channel", "eog"),
          Map.entry("BIDS study", "bids"),
          Map.entry("fMRI metric", "fmri"),
          Map.entry("time range", "time"));

  private Spelling() {}

  /** Quotes around anything that is no option are the user's own, and stay. */
  public static String asFlags(String message) {
    return NAME.matcher(message)
        .replaceAll(
            name -> {
              String id = IDS.getOrDefault(name.group(1), name.group(1).replace(' ', '-'));
              return Known.IDS.contains(id) ? "--" + id : name.group();
            });
  }

  public static InputException asFlags(InputException error) {
    String message = asFlags(String.valueOf(error.getMessage()));
    if (message.equals(error.getMessage())) {
      return error;
    }
    InputException spelled =
        error instanceof UsageException ? new UsageException(message) : new InputException(message);
    spelled.initCause(error);
    return spelled;
  }

  /** Loaded by the first message that names a setting. */
  private static final class Known {
    static final Set<String> IDS =
        Definition.all().stream()
            .flatMap(command -> command.options().stream())
            .map(Option::id)
            .collect(Collectors.toSet());
  }
}
