package sulcus.command.internal.batch;

import java.util.List;
import java.util.stream.Collectors;

/** Words for a POSIX shell, in which any text stays text. */
final class Shell {
  private Shell() {}

  static String word(String text) {
    return text.matches("[\\w@%+:,./-][\\w@%+=:,./-]*")
        ? text
        : "'" + text.replace("'", "'\\''") + "'";
  }

  static String line(List<String> words) {
    return words.stream().map(Shell::word).collect(Collectors.joining(" "));
  }
}
