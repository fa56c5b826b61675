package sulcus.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
    return endingIn(".ijm");
  }

  /** Every command, option, class and member that any release has promised. */
  public static List<String> promises() throws IOException {
    List<String> lines = new ArrayList<>();
    for (Path list : endingIn("interface.txt")) {
      lines.addAll(Files.readAllLines(list));
    }
    return lines;
  }

  private static List<Path> endingIn(String ending) {
    Path all = FIRST.getParent();
    return Staging.contents(all).stream()
        .filter(name -> name.endsWith(ending))
        .map(all::resolve)
        .toList();
  }
}
