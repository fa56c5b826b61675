package sulcus.io.brainvision;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.ScratchFile;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.Formats;
import sulcus.io.NumberType;
import sulcus.io.table.TextFile;
import sulcus.linalg.Matrix;
import sulcus.signal.Samples;

/** The samples of a data file: binary or text, instant by instant or channel by channel. */
final class DataFile {
  private static final String BINARY = "Binary Infos";
  private static final String ASCII = "ASCII Infos";
  private static final Map<String, NumberType> TYPES =
      Map.of(
          "int_8",
          NumberType.INT8,
          "uint_8",
          NumberType.UINT8,
          "int_16",
          NumberType.INT16,
          "uint_16",
          NumberType.UINT16,
          "int_32",
          NumberType.INT32,
          "uint_32",
          NumberType.UINT32,
          "ieee_float_32",
          NumberType.FLOAT32,
          "ieee_float_64",
          NumberType.FLOAT64);
  private final Sections header;
  private final Path path;
  private final ChannelInfos channels;
  private final Monitor monitor;
  private final boolean vectorized;
  private final int announced;

  DataFile(Sections header, Path path, ChannelInfos channels, Monitor monitor) {
    this.header = header;
    this.path = path;
    this.channels = channels;
    this.monitor = monitor;
    vectorized =
        word(
                header,
                Sections.COMMON,
                "DataOrientation",
                "multiplexed",
                Set.of("multiplexed", "vectorized"))
            .equals("vectorized");
    announced = header.count(Sections.COMMON, "DataPoints");
  }

  Samples samples() throws IOException {
    Formats.requireContent(path);
    String usual = header.has(BINARY) ? "binary" : "ascii";
    return word(header, Sections.COMMON, "DataFormat", usual, Set.of("binary", "ascii"))
            .equals("binary")
        ? binary()
        : text();
  }

  private static String word(
      Sections header, String section, String key, String usual, Set<String> allowed) {
    String text = header.text(section, key);
    String word = text.isEmpty() ? usual : Text.lower(text);
    if (!allowed.contains(word)) {
      throw header.fault(
          key, text, "one of " + Text.list(new TreeSet<>(allowed)).toUpperCase(Locale.ROOT));
    }
    return word;
  }

  private Samples binary() throws IOException {
    NumberType type =
        Objects.requireNonNull(
            TYPES.get(word(header, BINARY, "BinaryFormat", "int_16", TYPES.keySet())));
    for (String key : List.of("SegmentHeaderSize", "ChannelOffset")) {
      if (header.count(BINARY, key) > 0) {
        throw header.fault(key, header.text(BINARY, key), "only 0");
      }
    }
    ByteOrder order =
        header.is(BINARY, "UseBigEndianOrder", "YES")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    BinaryFile file = BinaryFile.of(path);
    long offset = header.count(BINARY, "DataOffset");
    long bytes = file.size() - offset - header.count(BINARY, "TrailerSize");
    int listed = channels.scales().length;
    // V-Amp ends each instant with a number that belongs to no channel.
    double[] scales =
        Arrays.copyOf(
            channels.scales(), listed + (Companions.isVAmp(header) && !vectorized ? 1 : 0));
    long instant = (long) scales.length * type.bytes();
    int length = length(bytes / instant, bytes % instant != 0);
    if (!vectorized) {
      Samples stored = type.multiplexed(file, offset, order, scales, length);
      return scales.length == listed ? stored : stored.select(IntStream.range(0, listed).toArray());
    }
    return byChannel(
        length,
        (first, count) ->
            type.getAll(
                file.read(offset + first * type.bytes(), Math.multiplyExact(count, type.bytes()))
                    .order(order),
                count));
  }

  /** How many samples to read, of so many whole ones in the file. */
  private int length(long whole, boolean rest) {
    // In a file stored channel by channel, a wrong length would mix the channels.
    if (whole < 1 || (vectorized && (announced > 0 ? whole < announced : rest))) {
      throw InputException.in(
          path,
          "it is too short for the channels and samples that "
              + header.path().getFileName()
              + " announces. Copy it again.");
    }
    int length = vectorized && announced > 0 ? announced : Limit.SAMPLES.checked(whole);
    if (announced > 0 && announced != whole) {
      monitor.warn(
          path
              + " holds "
              + Text.count(whole, "sample")
              + ", but its header says DataPoints="
              + announced
              + "; "
              + length
              + " were read.");
    } else if (rest) {
      monitor.warn(path + " ends within a sample, so it may be cut short. What is whole was read.");
    }
    return length;
  }

  /** A run of the file's numbers. */
  @FunctionalInterface
  private interface Numbers {
    double[] read(long first, int count);
  }

  private Samples byChannel(int length, Numbers numbers) {
    double[] scales = channels.scales();
    return Samples.of(
        scales.length,
        length,
        (start, count) -> {
          Matrix block = Matrix.zeros(scales.length, count);
          Parallel.loop(
              scales.length,
              c ->
                  block.set(
                      c,
                      0,
                      Matrix.wrap(1, count, numbers.read((long) c * length + start, count))
                          .times(scales[c])));
          return block;
        });
  }

  /** Text is parsed once, into a temporary file of doubles. */
  private Samples text() throws IOException {
    double[] scales = channels.scales();
    ScratchFile scratch = new ScratchFile();
    int skipped = header.count(ASCII, "SkipLines");
    int width = vectorized ? announced : scales.length;
    long size = Files.size(path);
    int rows = 0;
    try (BufferedReader reader = TextFile.of(path).open()) {
      long number = 0;
      long done = 0;
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        done += line.length();
        monitor.step("Reading " + path.getFileName(), done, size);
        if (++number <= skipped || line.isBlank()) {
          continue;
        }
        double[] values = values(line.strip(), rows++, number);
        width = width == 0 ? values.length : width;
        if (values.length != width) {
          throw InputException.in(
              path,
              "line "
                  + number
                  + " has "
                  + Text.count(values.length, "number")
                  + " instead of "
                  + width
                  + ". Check SkipLines, SkipColumns and DecimalSymbol in its header.");
        }
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * width);
        bytes.asDoubleBuffer().put(values);
        scratch.append(bytes);
      }
    }
    Numbers numbers =
        (first, count) ->
            NumberType.FLOAT64.getAll(
                scratch.read(first * Double.BYTES, Math.multiplyExact(count, Double.BYTES)), count);
    if (!vectorized) {
      return Samples.of(
          scales.length,
          length(rows, false),
          (start, count) ->
              Matrix.wrap(
                      count,
                      scales.length,
                      numbers.read((long) start * scales.length, count * scales.length))
                  .transpose()
                  .scaleRows(scales));
    }
    if (rows != scales.length) {
      throw InputException.in(
          path,
          "it has "
              + Text.count(rows, "line")
              + " for "
              + Text.count(scales.length, "channel")
              + ". Check SkipLines in its header.");
    }
    return byChannel(length(width, false), numbers);
  }

  private double[] values(String line, int row, long number) {
    int skipped = header.count(ASCII, "SkipColumns");
    String name =
        vectorized && skipped > 0 && row < channels.list().size()
            ? channels.list().get(row).name()
            : "";
    // A channel's name is one column, although it may have spaces in it.
    String text =
        !name.isEmpty() && line.startsWith(name) ? "name" + line.substring(name.length()) : line;
    boolean decimalComma = header.is(ASCII, "DecimalSymbol", ",");
    return Text.split(decimalComma ? text.replace(',', '.') : text, "[\\s;,]+").stream()
        .skip(skipped)
        .mapToDouble(
            cell ->
                cell.equalsIgnoreCase("NaN")
                    ? Double.NaN
                    : Text.parse(cell)
                        .orElseThrow(
                            () ->
                                InputException.in(
                                    path,
                                    "line "
                                        + number
                                        + " holds \""
                                        + cell.substring(0, Math.min(20, cell.length()))
                                        + "\", which is not a number. Check DataFormat, SkipLines"
                                        + " and SkipColumns in its header.")))
        .toArray();
  }
}
