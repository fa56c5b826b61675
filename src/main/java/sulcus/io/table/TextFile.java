package sulcus.io.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Opens text in UTF-8, UTF-16, UTF-32 or Windows' Western code page, with or without a byte-order
 * mark.
 */
public record TextFile(Path path, Charset charset) {
  private static final int SAMPLE_BYTES = 1 << 22;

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
    boolean utf8 =
        !StandardCharsets.UTF_8
            .newDecoder()
            .decode(
                ByteBuffer.wrap(start),
                CharBuffer.allocate(start.length),
                start.length < SAMPLE_BYTES)
            .isError();
    return new TextFile(path, utf8 ? StandardCharsets.UTF_8 : Charset.forName("windows-1252"));
  }

  /** The text, after any byte-order mark. */
  public BufferedReader open() throws IOException {
    BufferedReader reader =
        new BufferedReader(new InputStreamReader(Files.newInputStream(path), charset), 1 << 16);
    reader.mark(1);
    if (reader.read() != 0xfeff) {
      reader.reset();
    }
    return reader;
  }

  public List<String> lines() throws IOException {
    try (BufferedReader reader = open()) {
      return reader.lines().toList();
    }
  }
}
