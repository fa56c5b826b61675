package sulcus.io.curry;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Locale;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.ScratchFile;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.NumberType;
import sulcus.io.table.TextFile;
import sulcus.linalg.Matrix;
import sulcus.signal.Samples;

/** The samples of a {@code .dat} or {@code .cdt} file: single-precision numbers, or text. */
record DataFile(Path path, Parameters header, double[] scales, int trials, Monitor monitor) {
  /** The identifier that Curry gives to all compressed files. */
  private static final String COMPRESSED = "{2912E8D8-F5C8-4E25-A8E7-A1385967DA09}";

  /** A run of the file's numbers. */
  @FunctionalInterface
  private interface Numbers {
    double[] read(long first, int count);
  }

  private String value(String key) {
    return header.text(Parameters.DATA, key).toUpperCase(Locale.ROOT);
  }

  Samples samples() throws IOException {
    boolean text = value("DataFormat").equals("ASCII") || value("DataByteOrder").equals("ASCII");
    boolean byChannel = value("DataSampOrder").equals("CHAN");
    if (value("DataGuid").equals(COMPRESSED)
        || !(text || value("DataFormat").matches("FLOAT|\\d*"))
        || (byChannel && trials > 1)) {
      throw InputException.in(
          path,
          "its samples are compressed, or in a layout that Sulcus does not read. Save it in Curry"
              + " as Raw Float.");
    }
    int channels = scales.length;
    BinaryFile file = BinaryFile.of(path);
    double stated = header.number(Parameters.DATA, "NumSamples");
    // A recording that was not closed has no count.
    int length =
        Limit.SAMPLES.checked(
            (long)
                (Math.floor(stated > 0 || text ? stated : file.size() / (4.0 * channels * trials))
                    * trials));
    if (length < 1) {
      throw InputException.in(
          path, "it holds no samples, or its header does not count them. Save it again in Curry.");
    }
    long total = (long) length * channels;
    ByteOrder order =
        value("DataByteOrder").matches("INTEL|") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    if (!text) {
      file.require(0, 4 * total);
      if (file.size() >= 4 * (total + channels)) {
        monitor.warn(
            path
                + " has data after the "
                + Text.count(length, "sample")
                + " that its header announces; they were not read.");
      }
      if (!byChannel) {
        return NumberType.FLOAT32.multiplexed(file, 0, order, scales, length);
      }
    }
    Numbers numbers =
        text
            ? parsed(total)
            : (first, count) ->
                NumberType.FLOAT32.getAll(
                    file.read(4 * first, Math.multiplyExact(4, count)).order(order), count);
    return Samples.of(
        channels,
        length,
        (start, count) -> {
          if (!byChannel) {
            return Matrix.wrap(
                    count, channels, numbers.read((long) start * channels, count * channels))
                .transpose()
                .scaleRows(scales);
          }
          Matrix block = Matrix.zeros(channels, count);
          for (int c = 0; c < channels; c++) {
            block.set(c, 0, Matrix.wrap(1, count, numbers.read((long) c * length + start, count)));
          }
          return block.scaleRows(scales);
        });
  }

  /** Text is parsed once, into a temporary file of doubles. */
  private Numbers parsed(long total) throws IOException {
    ScratchFile scratch = new ScratchFile();
    long lines = (long) header.number(Parameters.DATA, "NumLinesSkip");
    long columns = (long) header.number(Parameters.DATA, "NumColumnsSkip");
    boolean comma = header.number(Parameters.DATA, "DecimalSymbol") != 0;
    try (BufferedReader reader = TextFile.of(path).open()) {
      for (long number = 1; scratch.size() < total * Double.BYTES; number++) {
        monitor.step("Reading " + path.getFileName(), scratch.size() / Double.BYTES, total);
        String line = reader.readLine();
        if (line == null) {
          throw InputException.in(
              path,
              "it has fewer samples than its header announces. It was cut short; copy it again.");
        }
        if (number > lines && !line.isBlank()) {
          double[] values = values(comma ? line.replace(',', '.') : line, columns, number);
          ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
          bytes.asDoubleBuffer().put(values);
          scratch.append(bytes);
        }
      }
    }
    return (first, count) ->
        NumberType.FLOAT64.getAll(
            scratch.read(first * Double.BYTES, Math.multiplyExact(count, Double.BYTES)), count);
  }

  private double[] values(String line, long skipped, long number) {
    return Text.split(line, "[\\s;]+").stream()
        .skip(skipped)
        .mapToDouble(
            cell ->
                Text.parse(cell)
                    .orElseThrow(
                        () ->
                            InputException.in(
                                path,
                                "line "
                                    + number
                                    + " holds more than numbers. Save it in Curry as Raw Float.")))
        .toArray();
  }
}
