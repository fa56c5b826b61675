package sulcus.io.mat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.io.BinaryFile;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

/**
 * MAT 5 to 7. All is unpacked at once: into memory at first, and into temporary files beyond a
 * budget.
 */
final class Version5 implements BufferAllocator {
  private static final int SMALL_BYTES = 1 << 16;

  private final BinaryFile file;
  private final Monitor monitor;
  private long budgetBytes = Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 8);

  private Version5(BinaryFile file, Monitor monitor) {
    this.file = file;
    this.monitor = monitor;
  }

  static Value read(BinaryFile file, ByteOrder order, Monitor monitor) throws IOException {
    // Each variable starts with its type and its length.
    for (long at = MatFile.HEADER_BYTES; at + 8 <= file.size(); ) {
      long length = file.read(at, 8).order(order).getInt(4);
      if (length <= 0) {
        throw InputException.in(
            file.path(), "its MATLAB variables are damaged. Copy or save it again.");
      }
      file.require(at + 8, length);
      at += 8 + length;
    }
    Map<String, Array> variables = new LinkedHashMap<>();
    try (Source source = Sources.openStreamingFile(file.path().toFile())) {
      Mat5.newReader(source)
          .setBufferAllocator(new Version5(file, monitor))
          .disableSubsystemProcessing()
          .readMat()
          .getEntries()
          .forEach(entry -> variables.put(entry.getName(), entry.getValue()));
    } catch (IOException e) {
      throw new InputException(
          file.path() + ": its MATLAB variables are damaged. Copy or save it again.", e);
    } catch (OutOfMemoryError e) {
      throw new InputException(
          file.path()
              + ": it is damaged, or too large for Java's memory. Save it again with -v7.3.",
          e);
    }
    return new Value.Struct(
        List.copyOf(variables.keySet()),
        name -> value(Objects.requireNonNull(variables.get(name))));
  }

  private static Value value(Array array) {
    int size = array.getNumElements();
    if (size == 0) {
      return Value.empty();
    }
    if (array instanceof us.hebi.matlab.mat.types.Matrix matrix) {
      return new Value.Numbers(
          array.getDimensions(),
          (from, count) -> {
            double[] values = new double[count];
            Arrays.setAll(values, i -> matrix.getDouble((int) from + i));
            return values;
          });
    }
    if (array instanceof Char text) {
      return MatFile.characters(array.getNumRows(), size, text::getChar);
    }
    if (array instanceof Cell cell) {
      return new Value.Cells(IntStream.range(0, size).mapToObj(i -> value(cell.get(i))).toList());
    }
    if (array instanceof Struct struct) {
      return MatFile.oneOrCells(
          size, i -> new Value.Struct(struct.getFieldNames(), name -> value(struct.get(name, i))));
    }
    return Value.empty();
  }

  @Override
  public ByteBuffer allocate(int bytes) {
    MatFile.requirePacked(file, bytes);
    if (bytes <= SMALL_BYTES) {
      return ByteBuffer.allocate(bytes);
    }
    if (monitor.cancelled()) {
      throw new CancelledException();
    }
    if (bytes <= budgetBytes) {
      budgetBytes -= bytes;
      return ByteBuffer.allocate(bytes);
    }
    try (FileChannel scratch =
        FileChannel.open(
            Files.createTempFile("sulcus", ".tmp"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      return scratch.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
    } catch (IOException e) {
      throw InputException.io("unpack", file.path(), e);
    }
  }

  @Override
  public void release(ByteBuffer buffer) {
    // The garbage collector frees both kinds.
  }
}
