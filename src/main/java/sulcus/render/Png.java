package sulcus.render;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * Writes an opaque picture as PNG. ImageIO's writer tries five filters on every row, which takes
 * longer than most of the analyses whose check pictures it would save.
 */
final class Png {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final byte TRUE_COLOUR = 2;
  private static final byte LESS_THE_ROW_ABOVE = 2;
  private static final int EFFORT = 3;

  private Png() {}

  /** The image's pixels must be packed as 0xRRGGBB. A {@code dpi} of 0 records none. */
  static void write(BufferedImage image, double dpi, OutputStream out) throws IOException {
    int width = image.getWidth();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(EFFORT);
    try (OutputStream rows = new DeflaterOutputStream(packed, deflater, 1 << 16)) {
      int[] above = new int[width];
      int[] pixels = new int[width];
      byte[] row = new byte[1 + 3 * width];
      row[0] = LESS_THE_ROW_ABOVE;
      for (int y = 0; y < image.getHeight(); y++) {
        image.getRaster().getDataElements(0, y, width, 1, pixels);
        subtract(pixels, above, row);
        rows.write(row);
        System.arraycopy(pixels, 0, above, 0, width);
      }
    } finally {
      deflater.end();
    }
    out.write(SIGNATURE);
    chunk(
        out,
        "IHDR",
        ByteBuffer.allocate(13)
            .putInt(width)
            .putInt(image.getHeight())
            .put((byte) 8)
            .put(TRUE_COLOUR)
            .array());
    if (dpi > 0) {
      int perMetre = (int) Math.round(dpi / 0.0254);
      chunk(
          out,
          "pHYs",
          ByteBuffer.allocate(9).putInt(perMetre).putInt(perMetre).put((byte) 1).array());
    }
    chunk(out, "IDAT", packed.toByteArray());
    chunk(out, "IEND", new byte[0]);
  }

  private static void subtract(int[] pixels, int[] above, byte[] row) {
    for (int x = 0; x < pixels.length; x++) {
      row[3 * x + 1] = (byte) ((pixels[x] >> 16) - (above[x] >> 16));
      row[3 * x + 2] = (byte) ((pixels[x] >> 8) - (above[x] >> 8));
      row[3 * x + 3] = (byte) (pixels[x] - above[x]);
    }
  }

  private static void chunk(OutputStream out, String type, byte[] data) throws IOException {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length);
    chunk.putInt(data.length).put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 sum = new CRC32();
    sum.update(chunk.array(), 4, 4 + data.length);
    out.write(chunk.putInt((int) sum.getValue()).array());
  }
}
