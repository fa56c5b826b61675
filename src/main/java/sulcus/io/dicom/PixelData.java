package sulcus.io.dicom;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Set;
import javax.imageio.IIOException;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import sulcus.core.InputException;
import sulcus.io.NumberType;
import sulcus.io.Voxels;

/** The stored numbers of a file's frames. */
final class PixelData {
  private static final int BITS = 0x00280100;
  private static final String RUN_LENGTH = "1.2.840.10008.1.2.5";
  private static final Set<String> LOSSLESS_JPEG =
      Set.of("1.2.840.10008.1.2.4.57", "1.2.840.10008.1.2.4.70");

  /**
   * No coding packs a real image tighter than this; run lengths and Huffman codes cannot pass 128.
   */
  private static final int GREATEST_COMPRESSION = 10_000;

  private PixelData() {}

  /** Throws unless the file can hold the pixels that it announces. */
  static void requirePresent(DataSet set) {
    int ratio =
        set.syntax().equals(RUN_LENGTH) || LOSSLESS_JPEG.contains(set.syntax())
            ? 128
            : GREATEST_COMPRESSION;
    double held =
        set.bytes(DataSet.PIXELS).remaining()
            + ratio * set.fragments().stream().mapToDouble(ByteBuffer::remaining).sum();
    if (held < set.number(Slice.FRAMES, 1) * size(set) * set.unsignedShort(BITS, 16) / 8) {
      throw new InputException(
          "It holds fewer pixels than it announces. It was cut short or is damaged; copy it"
              + " again.");
    }
  }

  private static int size(DataSet set) {
    return Voxels.count(set.unsignedShort(Slice.ROWS, 0), set.unsignedShort(Slice.COLUMNS, 0));
  }

  /** Whether the pixels are stored in a way that is read here, or by this Java's ImageIO. */
  static boolean isKnown(DataSet set) {
    if (set.fragments().isEmpty()
        || set.syntax().equals(RUN_LENGTH)
        || LOSSLESS_JPEG.contains(set.syntax())) {
      return true;
    }
    try {
      return throughImageIo(set, stream(set, 0)).length > 0;
    } catch (IOException | InputException e) {
      return false;
    }
  }

  static int[] frame(DataSet set, int frame) throws IOException {
    int size = size(set);
    int bits = set.unsignedShort(BITS, 16);
    if (bits != 8 && bits != 16 && bits != 32) {
      throw new InputException(
          "Its pixels have "
              + bits
              + " bits, and only 8, 16 and 32 can be read. Convert it to NIfTI, with dcm2niix for"
              + " example.");
    }
    int[] pixels;
    if (set.fragments().isEmpty()) {
      NumberType type =
          bits == 8 ? NumberType.UINT8 : bits == 16 ? NumberType.UINT16 : NumberType.INT32;
      ByteBuffer bytes = set.bytes(DataSet.PIXELS);
      pixels = new int[size];
      Arrays.setAll(pixels, i -> (int) type.get(bytes, (frame * size + i) * type.bytes()));
    } else if (set.syntax().equals(RUN_LENGTH)) {
      pixels = runLength(set.fragments().get(frame), size);
    } else if (LOSSLESS_JPEG.contains(set.syntax())) {
      pixels = LosslessJpeg.decode(stream(set, frame), size);
    } else {
      pixels = throughImageIo(set, stream(set, frame));
    }
    // The bits above those stored may hold anything.
    int unused = 32 - set.unsignedShort(0x00280101, bits);
    boolean signed = set.unsignedShort(0x00280103, 0) == 1;
    Arrays.setAll(
        pixels, i -> signed ? pixels[i] << unused >> unused : pixels[i] << unused >>> unused);
    return pixels;
  }

  /** A frame's fragments, from one that starts as JPEG or JPEG 2000 does to the next such. */
  private static byte[] stream(DataSet set, int frame) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    boolean oneEach = set.fragments().size() == set.number(Slice.FRAMES, 1);
    int current = -1;
    for (ByteBuffer fragment : set.fragments()) {
      int start = fragment.remaining() < 2 ? 0 : fragment.getShort(0) & 0xffff;
      current += oneEach || current < 0 || start == 0xd8ff || start == 0x4fff ? 1 : 0;
      if (current == frame) {
        joined.writeBytes(Slice.array(fragment));
      }
    }
    return joined.toByteArray();
  }

  /** PS3.5, annex G: a PackBits segment for each byte of the pixels, the highest first. */
  private static int[] runLength(ByteBuffer in, int size) {
    int[] pixels = new int[size];
    for (int segment = 0; segment < Math.min(4, in.getInt(0)); segment++) {
      int at = in.getInt(4 + 4 * segment);
      for (int i = 0; i < size; ) {
        int code = in.get(at++);
        int run = code == -128 ? 0 : Math.abs(code) + 1;
        for (int k = 0; k < run && i < size; k++, i++) {
          pixels[i] = pixels[i] << 8 | (in.get(code < 0 ? at : at + k) & 0xff);
        }
        at += code < 0 ? Math.min(1, run) : run;
      }
    }
    return pixels;
  }

  private static int[] throughImageIo(DataSet set, byte[] stream) throws IOException {
    String refusal =
        "Its compression (transfer syntax "
            + set.syntax()
            + ") cannot be unpacked here. Export it uncompressed, or convert it to NIfTI, with"
            + " dcm2niix for example.";
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(stream))) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new InputException(refusal);
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(in);
        int columns = set.unsignedShort(Slice.COLUMNS, 0);
        int rows = set.unsignedShort(Slice.ROWS, 0);
        if (reader.getWidth(0) != columns || reader.getHeight(0) != rows) {
          throw new InputException(refusal);
        }
        return reader
            .read(0)
            .getRaster()
            .getSamples(0, 0, columns, rows, 0, new int[columns * rows]);
      } finally {
        reader.dispose();
      }
    } catch (IIOException e) {
      throw new InputException(refusal, e);
    }
  }
}
