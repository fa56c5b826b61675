package sulcus.io.export;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.signal.Units;

/** Images over time as a 32-bit TIFF with ImageJ's calibration, written one at a time. */
public final class TiffSeries {
  private static final int ENTRIES = 13;
  private static final int DIRECTORY = 2 + 12 * ENTRIES + 4;
  private static final int TEXT = 2;
  private static final int SHORT = 3;
  private static final int LONG = 4;
  private static final int RATIONAL = 5;

  private TiffSeries() {}

  /**
   * Writes columns × rows × times, whose values are in an SI unit, in the multiple that suits them.
   */
  public static void write(
      Path file,
      RandomAccessibleInterval<FloatType> image,
      double pixelMm,
      double stepSeconds,
      Units.Display unit,
      Monitor monitor) {
    int width = (int) image.dimension(0);
    int height = (int) image.dimension(1);
    int frames = (int) image.dimension(2);
    byte[] description =
        ("ImageJ=1.54p\nimages="
                + frames
                + "\nframes="
                + frames
                + "\nunit=mm\nfinterval="
                + stepSeconds
                + "\ncf=0\nc0=0\nc1=1\nvunit="
                + unit.name().replace('µ', 'u').replace('·', '.').replace("²", "^2")
                + "\n\0")
            .getBytes(StandardCharsets.US_ASCII);
    int size = 4 * width * height;
    int text = 16 + frames * DIRECTORY;
    int start = text + description.length + description.length % 2;
    if (start + (long) frames * size > Integer.MAX_VALUE) {
      throw InputException.in(
          file, frames + " times would make a TIFF of over 2 GB. Choose a shorter ‘time range’.");
    }
    ByteBuffer header =
        ByteBuffer.allocate(start)
            .put("MM".getBytes(StandardCharsets.US_ASCII))
            .putShort((short) 42)
            .putInt(16)
            .putInt((int) Math.round(1e6 / pixelMm))
            .putInt(1_000_000);
    for (int frame = 0; frame < frames; frame++) {
      header.putShort((short) ENTRIES);
      // Tag, type, count and value: size, bits, black at 0, description, one strip, resolution,
      // floats.
      for (int[] entry :
          new int[][] {
            {256, LONG, 1, width},
            {257, LONG, 1, height},
            {258, SHORT, 1, 32},
            {262, SHORT, 1, 1},
            {270, TEXT, description.length, text},
            {273, LONG, 1, start + frame * size},
            {277, SHORT, 1, 1},
            {278, LONG, 1, height},
            {279, LONG, 1, size},
            {282, RATIONAL, 1, 8},
            {283, RATIONAL, 1, 8},
            {296, SHORT, 1, 1},
            {339, SHORT, 1, 3}
          }) {
        header
            .putShort((short) entry[0])
            .putShort((short) entry[1])
            .putInt(entry[2])
            .putInt(entry[1] == SHORT ? entry[3] << 16 : entry[3]);
      }
      header.putInt(frame + 1 < frames ? header.position() + 4 : 0);
    }
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(header.put(description).array());
      for (int frame = 0; frame < frames; frame++) {
        monitor.step("Writing the TIFF", frame, frames);
        ByteBuffer pixels = ByteBuffer.allocate(size);
        Views.flatIterable(Views.hyperSlice(image, 2, frame))
            .forEach(value -> pixels.putFloat((float) (value.get() / unit.factor())));
        out.write(pixels.array());
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
