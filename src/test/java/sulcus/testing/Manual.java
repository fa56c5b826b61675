package sulcus.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sulcus.io.result.Staging;

/** The README and the pages of the manual, as text. */
public final class Manual {
  private Manual() {}

  public static List<Path> pages() {
    return Stream.concat(
            Stream.of(Path.of("README.md")),
            Staging.contents(Path.of("docs")).stream()
                .filter(name -> name.endsWith(".md"))
                .map(Path.of("docs")::resolve))
        .toList();
  }

  public static String text(Path page) {
    try {
      return Files.readString(page);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A page's blocks of code in a language. */
  public static List<String> code(Path page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(text(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
