package sulcus.io;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Seeded damage to a file's bytes, mostly where its header is. */
final class Mutation {
  private static final long[] EDGES = {
    0,
    1,
    -1,
    127,
    255,
    32767,
    65535,
    1 << 24,
    1 << 30,
    Integer.MAX_VALUE,
    Integer.MIN_VALUE,
    Float.floatToIntBits(Float.NaN),
    Float.floatToIntBits(1e-30f),
    Float.floatToIntBits(1e30f),
    Double.doubleToLongBits(Double.POSITIVE_INFINITY)
  };
  private static final List<String> WORDS =
      List.of(
          "0",
          "-1",
          "1e-300",
          "1e300",
          "1e999",
          "NaN",
          "99999999",
          "2147483647",
          "9999999999999999999",
          "",
          "x",
          "null",
          "[]",
          "\"");
  private static final Pattern NUMBER = Pattern.compile("-?\\d+\\.?\\d*");
  private static final Pattern WORD = Pattern.compile("[A-Za-z_]{2,}");
  private static final Pattern LINE = Pattern.compile("[^\\n]*\\n");

  private final SplittableRandom random;

  Mutation(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Gzip's checksum would catch nearly all, so mostly what it holds is damaged. */
  byte[] of(byte[] file) throws IOException {
    if (file.length > 2 && file[0] == 0x1f && file[1] == (byte) 0x8b && random.nextInt(5) > 0) {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(file));
          OutputStream out = new GZIPOutputStream(packed)) {
        out.write(of(in.readAllBytes()));
      }
      return packed.toByteArray();
    }
    byte[] bytes = file.clone();
    for (int left = 1 + random.nextInt(3); left > 0 && bytes.length > 0; left--) {
      bytes = once(bytes);
    }
    return bytes;
  }

  private byte[] once(byte[] bytes) {
    // As likely in the first hundred bytes as in the next thousands; tables of contents lie at the
    // end.
    int near = (int) Math.pow(bytes.length, random.nextDouble(0.3, 1));
    int at =
        switch (random.nextInt(5)) {
          case 0 -> random.nextInt(bytes.length);
          case 1 -> bytes.length - Math.max(1, near);
          default -> near - 1;
        };
    switch (random.nextInt(12)) {
      case 0 -> {
        return Arrays.copyOf(bytes, at);
      }
      case 1, 2 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 3, 4, 5, 6 -> {
        int width = 1 << random.nextInt(4);
        long value = EDGES[random.nextInt(EDGES.length)];
        boolean little = random.nextBoolean();
        for (int k = 0, first = at - at % Math.min(4, width);
            k < width && first + k < bytes.length;
            k++) {
          bytes[first + k] = (byte) (value >> 8 * (little ? k : width - 1 - k));
        }
      }
      case 7, 8, 9 -> {
        return replaced(
            bytes,
            at,
            NUMBER,
            old -> WORDS.get(random.nextInt(WORDS.size())),
            random.nextBoolean());
      }
      case 10 -> {
        return replaced(
            bytes, at, WORD, old -> WORDS.get(random.nextInt(WORDS.size())), random.nextBoolean());
      }
      default -> {
        return replaced(bytes, at, LINE, old -> old.repeat(2 * random.nextInt(2)), false);
      }
    }
    return bytes;
  }

  /**
   * The next match gives way to another text, which overwrites what follows where fields have fixed
   * places.
   */
  private static byte[] replaced(
      byte[] bytes, int at, Pattern pattern, UnaryOperator<String> change, boolean inPlace) {
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    Matcher match = pattern.matcher(text).region(at, Math.min(text.length(), at + 2000));
    if (!match.find()) {
      return bytes;
    }
    String other = change.apply(match.group());
    other += inPlace ? " ".repeat(Math.max(0, match.group().length() - other.length())) : "";
    int rest = inPlace ? Math.min(text.length(), match.start() + other.length()) : match.end();
    return (text.substring(0, match.start()) + other + text.substring(rest))
        .getBytes(StandardCharsets.ISO_8859_1);
  }
}
