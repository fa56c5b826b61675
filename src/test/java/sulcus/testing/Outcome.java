package sulcus.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import sulcus.cli.Main;
import sulcus.core.Text;

/** How a command line or a process ended. */
public record Outcome(int status, String out, String err) {
  /** Runs a Sulcus command line in this JVM. */
  public static Outcome of(Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            words(arguments).toArray(String[]::new));
    return new Outcome(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  /** The same, for a command that must succeed. */
  public static Outcome succeed(Object... arguments) {
    return of(arguments).succeeded();
  }

  /** Runs another program, for five minutes at most. */
  public static Outcome ofProcess(Object... command) {
    try {
      Path out = Files.createTempFile("out", ".txt");
      Path err = Files.createTempFile("err", ".txt");
      Process process =
          new ProcessBuilder(words(command))
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
      boolean ended = process.waitFor(5, TimeUnit.MINUTES);
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      Outcome outcome =
          new Outcome(
              ended ? process.exitValue() : -1,
              Text.decode(Files.readAllBytes(out)),
              Text.decode(Files.readAllBytes(err)));
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
      return outcome;
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Each argument as text; lists are spliced in. */
  static List<String> words(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(
            a ->
                a instanceof List<?> list
                    ? words(list.toArray()).stream()
                    : Stream.of(a.toString()))
        .toList();
  }

  public Outcome succeeded() {
    assertThat(status).as("status, after%n%s%n%s", out, err).isZero();
    return this;
  }

  /** Asserts one clear message with these parts, and no stack trace. */
  public void refused(int expectedStatus, String... parts) {
    assertThat(status).as("status, after%n%s%n%s", out, err).isEqualTo(expectedStatus);
    assertThat(err)
        .containsOnlyOnce("Error: ")
        .contains(parts)
        .doesNotContain("Exception", "\tat ");
  }
}
