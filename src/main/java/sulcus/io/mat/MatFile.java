package sulcus.io.mat;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.io.BinaryFile;

/** Opens a MAT file of any version since 5. */
public final class MatFile {
  static final int HEADER_BYTES = 128;

  private MatFile() {}

  /**
   * Passes the file's variables, as the fields of one structure, to a parser. Afterwards only the
   * {@link Value.Numbers} that it took can still be read.
   */
  public static <T> T read(Path path, Monitor monitor, Function<Value, T> parser)
      throws IOException {
    BinaryFile file = BinaryFile.of(path);
    int mark = file.size() < HEADER_BYTES ? 0 : file.read(HEADER_BYTES - 4, 4).getInt();
    return switch (mark) {
      // The version, then "MI" as a number, in the writer's byte order.
      case 0x0001494d -> parser.apply(Version5.read(file, ByteOrder.LITTLE_ENDIAN, monitor));
      case 0x01004d49 -> parser.apply(Version5.read(file, ByteOrder.BIG_ENDIAN, monitor));
      case 0x0002494d, 0x02004d49 -> Version73.read(file, parser);
      default ->
          throw InputException.in(
              path,
              "this is not a MATLAB file of version 5 or later. Check its name, or save it again"
                  + " with -v7.");
    };
  }

  /** Throws unless the file could hold so many bytes when they are compressed. */
  static void requirePacked(BinaryFile file, long bytes) {
    file.require(0, bytes / BinaryFile.GREATEST_COMPRESSION);
  }

  /** One element as itself, and any other number of them as cells. */
  static Value oneOrCells(int count, IntFunction<Value> element) {
    return count == 1
        ? element.apply(0)
        : new Value.Cells(IntStream.range(0, count).mapToObj(element).toList());
  }

  /** A character array, whose first index runs fastest. */
  static Value characters(int rows, int size, IntUnaryOperator code) {
    return oneOrCells(
        rows,
        row -> {
          StringBuilder text = new StringBuilder();
          for (int i = row; i < size; i += rows) {
            text.append((char) code.applyAsInt(i));
          }
          return new Value.Chars(text.toString().replace("\0", ""));
        });
  }
}
