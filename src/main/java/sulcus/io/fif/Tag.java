package sulcus.io.fif;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.BinaryFile;
import sulcus.io.NumberType;
import sulcus.linalg.Matrix;

/** One entry of a FIF file; its data are read when they are asked for. */
record Tag(BinaryFile file, int kind, int type, long offset, int size) {
  ByteBuffer bytes() {
    return file.read(offset, size);
  }

  NumberType numberType() {
    return switch (type & ~Fiff.MATRIX_FLAG) {
      case Fiff.SHORT_TYPE, Fiff.PACKED_TYPE -> NumberType.INT16;
      case Fiff.INT_TYPE -> NumberType.INT32;
      case Fiff.UNSIGNED_SHORT_TYPE -> NumberType.UINT16;
      case Fiff.UNSIGNED_INT_TYPE -> NumberType.UINT32;
      case Fiff.FLOAT_TYPE -> NumberType.FLOAT32;
      case Fiff.DOUBLE_TYPE -> NumberType.FLOAT64;
      default ->
          throw InputException.in(
              file.path(),
              "tag "
                  + kind
                  + " holds data of type "
                  + type
                  + ", but real numbers are needed. Save the file with real samples.");
    };
  }

  double[] numbers() {
    if (type == Fiff.OLD_PACKED_TYPE) {
      // An offset and a scale, then 16 bits for each value.
      ByteBuffer bytes = bytes();
      return IntStream.range(0, (size - 8) / 2)
          .mapToDouble(
              i -> bytes.getFloat(0) + (double) bytes.getFloat(4) * bytes.getShort(8 + 2 * i))
          .toArray();
    }
    return numberType().getAll(bytes(), size / numberType().bytes());
  }

  double number() {
    return numbers()[0];
  }

  int integer() {
    return (int) number();
  }

  String text() {
    return Text.decode(bytes().array());
  }

  /** A list that is separated by colons. */
  List<String> names() {
    return size == 0
        ? List.of()
        : Arrays.stream(text().split(":", -1)).map(name -> name.replace("{COLON}", ":")).toList();
  }

  /** A matrix's sizes, slowest first; they follow its values, in reverse. */
  int[] shape() {
    if ((type & Fiff.MATRIX_FLAG) == 0) {
      return new int[] {1, size / numberType().bytes()};
    }
    int count = file.read(offset + size - 4, 4).getInt();
    Objects.checkIndex(count - 2, 2);
    ByteBuffer sizes = file.read(offset + size - 4 - 4L * count, 4 * count);
    int[] shape = IntStream.range(0, count).map(i -> sizes.getInt(4 * (count - 1 - i))).toArray();
    Objects.checkFromIndexSize(
        0,
        Arrays.stream(shape).asLongStream().reduce(numberType().bytes(), Math::multiplyExact),
        size);
    return shape;
  }

  Matrix matrix() {
    int[] shape = shape();
    return slice(0, shape[0], shape[1]);
  }

  /** One of the equal matrices that lie one after another. */
  Matrix slice(int index, int rows, int columns) {
    int length = rows * columns * numberType().bytes();
    return Matrix.wrap(
        rows,
        columns,
        numberType().getAll(file.read(offset + (long) index * length, length), rows * columns));
  }

  Transform transform() {
    ByteBuffer bytes = bytes();
    return Transform.of(
        Fiff.meaning(Fiff.FRAMES, bytes.getInt(0), Frame.UNKNOWN),
        Fiff.meaning(Fiff.FRAMES, bytes.getInt(4), Frame.UNKNOWN),
        Matrix.of(3, 3, (i, j) -> bytes.getFloat(8 + 12 * i + 4 * j)),
        vector(bytes, 44).times(1000));
  }

  static Vec3 vector(ByteBuffer bytes, int offset) {
    return new Vec3(bytes.getFloat(offset), bytes.getFloat(offset + 4), bytes.getFloat(offset + 8));
  }
}
