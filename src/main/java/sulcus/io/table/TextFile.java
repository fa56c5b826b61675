package sulcus.io.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import sulcus.core.Limit;
import sulcus.core.UsageException;
import sulcus.io.Reading;

/**
 * Opens text in UTF-8, UTF-16, UTF-32 or Windows' Western code page, with or without a byte-order
 * mark.
 */
public record TextFile(Path path, Charset charset) {
  private static final int SAMPLE_BYTES = 1 << 22;
  private static final int SAMPLE_LINES = 2000;
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** Western words have an accent here and there; other scripts, misread, have them throughout. */
  private static final Pattern FOREIGN =
      Pattern.compile("\\P{ASCII}{3}|(\\P{ASCII}[^,;\\s]){3}|\\P{ASCII}{2}\\w\\P{ASCII}");

  public static TextFile of(Path path) throws IOException {
    byte[] start;
    try (InputStream in = Files.newInputStream(path)) {
      start = in.readNBytes(SAMPLE_BYTES);
    }
    // Tables are mostly ASCII, so wide encodings show as zero bytes in fixed places.
    int[] zeros = new int[4];
    int looked = Math.min(start.length, 400);
    for (int i = 0; i < looked; i++) {
      zeros[i % 4] += start[i] == 0 ? 1 : 0;
    }
    boolean[] wide = new boolean[4];
    for (int i = 0; i < 4; i++) {
      wide[i] = zeros[i] > looked / 8;
    }
    if (wide[1] && wide[2]) {
      return new TextFile(path, Charset.forName(wide[0] ? "UTF-32BE" : "UTF-32LE"));
    }
    if (wide[0] || wide[1]) {
      return new TextFile(path, wide[0] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    return new TextFile(path, isUtf8(start) ? StandardCharsets.UTF_8 : WESTERN);
  }

  /** The same, in the code page that the user names; one that looks foreign gets a warning. */
  static TextFile of(Path path, Reading reading) throws IOException {
    TextFile found = of(path);
    Optional<Charset> given = encoding(reading);
    if (!found.charset.equals(WESTERN)) {
      return found;
    }
    if (given.isPresent()) {
      return new TextFile(path, given.get());
    }
    try (BufferedReader text = found.open()) {
      if (text.lines().limit(SAMPLE_LINES).anyMatch(line -> FOREIGN.matcher(line).find())) {
        reading
            .monitor()
            .warn(
                path
                    + " is not in UTF-8 and does not look Western, so its names may be garbled."
                    + " Give its code page, as with ‘reading option’ encoding=cp932, or save it as"
                    + " UTF-8.");
      }
    }
    return found;
  }

  /** The code page that the user has named. */
  public static Optional<Charset> encoding(Reading reading) {
    return reading.option("encoding").map(TextFile::named);
  }

  private static Charset named(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "‘reading option’ encoding is \""
              + name
              + "\", but must be a code page such as cp1251, cp932 or gbk.");
    }
  }

  /**
   * A stray byte does not outweigh many letters that are well formed, and the sample may end inside
   * one.
   */
  private static boolean isUtf8(byte[] start) {
    String text = new String(start, StandardCharsets.UTF_8);
    if (text.indexOf(0xfffd) < 0) {
      return true;
    }
    long broken =
        text.chars()
            .limit(text.length() - (start.length < SAMPLE_BYTES ? 0L : 1L))
            .filter(c -> c == 0xfffd)
            .count();
    return 4 * broken <= text.chars().filter(c -> c > 127 && c != 0xfffd).count();
  }

  /** The text, after any byte-order mark. */
  public BufferedReader open() throws IOException {
    BufferedReader reader =
        new BufferedReader(
            new BoundedLines(new InputStreamReader(Files.newInputStream(path), charset)), 1 << 16);
    reader.mark(1);
    if (reader.read() != 0xfeff) {
      reader.reset();
    }
    return reader;
  }

  /** The same for a header or the like, which is held in memory. */
  public BufferedReader openShort() throws IOException {
    Limit.TEXT_BYTES.require(Files.size(path));
    return open();
  }

  public List<String> lines() throws IOException {
    try (BufferedReader reader = openShort()) {
      return reader.lines().toList();
    }
  }
}
