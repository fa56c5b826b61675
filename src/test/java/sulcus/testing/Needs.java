package sulcus.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;
import sulcus.core.Text;

/** What a test needs from outside. Without it the test is skipped, or under CI=true it fails. */
public final class Needs {
  private Needs() {}

  public static void that(boolean present, String reason) {
    if (!present && "true".equals(System.getenv("CI"))) {
      Assertions.fail(reason);
    }
    Assumptions.assumeTrue(present, reason);
  }

  /** A file or folder of the public test data. */
  public static Path data(String name) {
    Path path =
        Path.of(System.getProperty("sulcus.testData", "../shared/data"))
            .resolve(name)
            .toAbsolutePath()
            .normalize();
    that(Files.exists(path), "The test data are missing: " + path);
    return path;
  }

  /** A program on the PATH. */
  public static void program(String name) {
    that(
        Text.split(System.getenv("PATH"), File.pathSeparator).stream()
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name))),
        name + " is not installed");
  }
}
