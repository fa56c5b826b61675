package sulcus.command.internal.options;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sulcus.command.Definition;
import sulcus.command.Option;

/** Spells the flags in a message as the labels that dialogs show. */
public final class DialogWords {
  private static final Pattern FLAG = Pattern.compile("(?<![^\\s(`])--[a-z][a-z0-9-]*(?![\\w-])");

  private DialogWords() {}

  /** A flag of another command is given with that command's name. */
  public static String of(Definition command, String message) {
    String flagged = Spelling.asFlags(message);
    return FLAG.matcher(flagged)
        .replaceAll(
            flag ->
                Matcher.quoteReplacement(
                    spelled(command, flag.group(), flagged.substring(0, flag.start()))));
  }

  private static String spelled(Definition command, String flag, String before) {
    List<Definition> owners =
        Known.COMMANDS.stream().filter(other -> label(other, flag).isPresent()).toList();
    // As in "run lead-field with --orientation free".
    Optional<Definition> named =
        owners.stream()
            .filter(other -> before.matches("(?s)(.*\\s)?" + other.id() + "( again)?( with)? "))
            .findFirst();
    if (named.isPresent()) {
      return label(named.get(), flag).orElseThrow();
    }
    return label(command, flag)
        .or(
            () ->
                owners.stream()
                    .findFirst()
                    .map(
                        other ->
                            label(other, flag).orElseThrow()
                                + (owners.size() == 1
                                    ? " (in " + other.label().replace("...", "") + ")"
                                    : "")))
        .orElse(flag);
  }

  private static Optional<String> label(Definition command, String flag) {
    return command.options().stream()
        .filter(option -> option.flag().equals(flag))
        .findFirst()
        .map(Option::label)
        .map(label -> "'" + label.replaceFirst(" \\(.*\\)$", "") + "'");
  }

  /** Loaded by the first message that has a flag. */
  private static final class Known {
    static final List<Definition> COMMANDS = Definition.all();
  }
}
