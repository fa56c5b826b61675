package sulcus.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import sulcus.io.result.Staging;

/** What released versions wrote and ran. Nothing in these folders may change. */
public final class Released {
  public static final Path FIRST = Path.of("src/test/released/1").toAbsolutePath();

  private Released() {}

  public static Path result(String name) {
    return FIRST.resolve("results").resolve(name);
  }

  public static Path input(String name) {
    return FIRST.resolve("inputs").resolve(name);
  }

  /** A copy of a folder with all that is in it. */
  public static Path copy(Path from, Path to) throws IOException {
    for (String name : Staging.contents(from)) {
      Files.copy(from.resolve(name), Bids.place(to, name));
    }
    return to;
  }

  /** The macros of all releases. */
  public static List<Path> macros() {
    Path all = FIRST.getParent();
    return Staging.contents(all).stream()
        .filter(name -> name.endsWith(".ijm"))
        .map(all::resolve)
        .toList();
  }
}
