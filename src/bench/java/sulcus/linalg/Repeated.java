package sulcus.linalg;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import sulcus.cli.Main;
import sulcus.io.result.Staging;

/**
 * Runs the command lines on standard input again and again in one process, as ImageJ would; a
 * line's words are parted by tabs. The arguments are the folder that they write in, the seconds of
 * warming up, and the number of rounds after that. Prints each of those rounds' seconds and the
 * matrix library's operations.
 */
final class Repeated {
  private Repeated() {}

  public static void main(String[] arguments) throws IOException {
    List<String> lines =
        new String(System.in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    PrintStream unseen =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    long warm = System.nanoTime() + Long.parseLong(arguments[1]) * 1_000_000_000;
    for (int left = Integer.parseInt(arguments[2]); left > 0; ) {
      Staging.delete(Path.of(arguments[0]));
      long operations = Backends.operations();
      long start = System.nanoTime();
      for (String line : lines) {
        if (Main.run(unseen, System.err, line.split("\t")) != 0) {
          System.exit(1);
        }
      }
      if (start >= warm) {
        System.out.println(
            (System.nanoTime() - start) / 1e9 + " " + (Backends.operations() - operations));
        left--;
      }
    }
  }
}
