package sulcus.io.fif;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import sulcus.core.Text;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/** Writes tags and blocks to a file, gzipped if its name ends in {@code .gz}. */
final class FifOutput implements Closeable {
  private static final int VERSION = 0x10004;

  private final DataOutputStream out;

  FifOutput(Path file) throws IOException {
    OutputStream stream = Files.newOutputStream(file);
    out =
        new DataOutputStream(
            new BufferedOutputStream(
                Text.lower(file.toString()).endsWith(".gz") ? new GZIPOutputStream(stream) : stream,
                1 << 16));
    id(Fiff.FILE_ID);
    integers(Fiff.DIRECTORY_POINTER, -1);
    integers(Fiff.FREE_LIST, -1);
  }

  /** The name of a split file's part: {@code x.fif}, {@code x-1.fif}, and so on. */
  static Path part(Path first, int number) {
    return number == 0
        ? first
        : first.resolveSibling(
            first
                .getFileName()
                .toString()
                .replaceFirst("(?i)(\\.fif(\\.gz)?)?$", "-" + number + "$1"));
  }

  /** An identifier without the machine or the time, so that equal data give equal files. */
  void id(int kind) throws IOException {
    tag(
        kind,
        Fiff.ID_TYPE,
        ByteBuffer.allocate(20).putInt(VERSION).putInt(12, 0).putInt(16, Integer.MAX_VALUE));
  }

  void start(int block) throws IOException {
    integers(Fiff.BLOCK_START, block);
  }

  void end(int block) throws IOException {
    integers(Fiff.BLOCK_END, block);
  }

  void header(int kind, int type, int size) throws IOException {
    raw(kind, type, size, 0);
  }

  /** A tag whose data are the buffer's whole array. */
  void tag(int kind, int type, ByteBuffer data) throws IOException {
    header(kind, type, data.capacity());
    out.write(data.array());
  }

  void integers(int kind, int... values) throws IOException {
    header(kind, Fiff.INT_TYPE, 4 * values.length);
    raw(values);
  }

  void floats(int kind, double... values) throws IOException {
    header(kind, Fiff.FLOAT_TYPE, 4 * values.length);
    rawFloats(values);
  }

  void doubles(int kind, double... values) throws IOException {
    ByteBuffer data = ByteBuffer.allocate(8 * values.length);
    data.asDoubleBuffer().put(values);
    tag(kind, Fiff.DOUBLE_TYPE, data);
  }

  void matrix(int kind, Matrix matrix) throws IOException {
    header(kind, Fiff.MATRIX_FLAG | Fiff.FLOAT_TYPE, 4 * matrix.data().length + 12);
    rawFloats(matrix.data());
    raw(matrix.columns(), matrix.rows(), 2);
  }

  /** The standard's Latin-1 where that can hold the text, and UTF-8 otherwise. */
  static byte[] encode(String text) {
    return text.getBytes(
        StandardCharsets.ISO_8859_1.newEncoder().canEncode(text)
            ? StandardCharsets.ISO_8859_1
            : StandardCharsets.UTF_8);
  }

  void text(int kind, String text) throws IOException {
    tag(kind, Fiff.STRING_TYPE, ByteBuffer.wrap(encode(text)));
  }

  void names(int kind, List<String> names) throws IOException {
    text(
        kind,
        names.stream().map(name -> name.replace(":", "{COLON}")).collect(Collectors.joining(":")));
  }

  void transform(Transform transform) throws IOException {
    ByteBuffer data =
        ByteBuffer.allocate(104)
            .putInt(Fiff.FRAMES.getOrDefault(transform.from(), 0))
            .putInt(Fiff.FRAMES.getOrDefault(transform.to(), 0));
    for (Transform direction : List.of(transform, transform.inverse())) {
      Arrays.stream(direction.linear().data()).forEach(value -> data.putFloat((float) value));
      put(data, direction.shift().times(1e-3));
    }
    tag(Fiff.TRANSFORM, Fiff.TRANSFORM_TYPE, data);
  }

  static ByteBuffer put(ByteBuffer data, Vec3 vector) {
    return data.putFloat((float) vector.x())
        .putFloat((float) vector.y())
        .putFloat((float) vector.z());
  }

  void raw(int... values) throws IOException {
    for (int value : values) {
      out.writeInt(value);
    }
  }

  void rawFloats(double[] values) throws IOException {
    ByteBuffer data = ByteBuffer.allocate(4 * values.length);
    for (double value : values) {
      data.putFloat((float) value);
    }
    out.write(data.array());
  }

  @Override
  public void close() throws IOException {
    try (out) {
      raw(Fiff.NOTHING, 0, 0, -1);
    }
  }
}
