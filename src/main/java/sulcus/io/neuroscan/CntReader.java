package sulcus.io.neuroscan;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.NumberType;
import sulcus.io.Reading;
import sulcus.io.internal.StoredUnits;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;

/**
 * Reads a continuous Neuroscan recording, whose header does not say whether it has 16 or 32 bits.
 */
@Plugin(type = FormatReader.class)
public final class CntReader implements FormatReader {
  /** µV = (stored − baseline) · sensitivity · calibration / this. */
  private static final double STEPS = 204.8;

  /** The marks in the upper half of an event's keypad byte. */
  private static final int DC_RESET = 0xb;

  private static final int REJECT = 0xc;
  private static final int ACCEPT = 0xd;
  private static final int PAUSE = 0xe;

  /** An event as stored; {@code place} counts bytes, or instants in a table of type 3. */
  private record Entry(int stimulus, int key, int button, int mark, long place) {
    String name() {
      return stimulus == 0 && button > 0
          ? "response " + button
          : stimulus == 0 && key > 0 ? "key " + key : Integer.toString(stimulus);
    }
  }

  @Override
  public String formatName() {
    return "Neuroscan";
  }

  @Override
  public List<String> extensions() {
    return List.of(".cnt");
  }

  @Override
  public List<String> options() {
    return List.of("bits");
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    Monitor monitor = reading.monitor();
    Optional<NumberType> given =
        reading
            .choice("bits", "16", "32")
            .map(bits -> bits.equals("16") ? NumberType.INT16 : NumberType.INT32);
    Setup setup = Setup.read(path);
    Optional<Setup.EventTable> table = setup.eventTable();
    if (table.isEmpty() && given.isEmpty()) {
      throw InputException.in(
          path,
          "its event table is missing, so it was cut short or is not a continuous recording. Copy"
              + " it again, or read what samples it has with ‘reading option’ bits=16 or bits=32.");
    }
    if (table.isEmpty()) {
      monitor.warn(
          path + " has no event table. All after its header was read as samples, without events.");
    }
    long bytes =
        table.map(Setup.EventTable::offset).orElse(setup.file().size()) - setup.dataOffset();
    if (bytes < 4L * setup.channels()) {
      throw InputException.in(path, "it holds no samples. Export it again.");
    }
    List<Entry> entries = table.map(found -> entries(setup.file(), found)).orElse(List.of());
    boolean instants = table.filter(found -> found.type() == 3).isPresent();
    NumberType type =
        given.orElseGet(() -> width(setup, bytes, instants ? List.of() : entries, monitor));
    Samples samples = samples(setup, type, bytes);
    List<Event> events = events(setup, entries, instants, type, samples.length());
    return Contents.of(
        new Recording(setup.sensors(monitor), setup.rateHz(), samples, events, Band.ALL),
        StoredUnits.microvolts(setup.channels()));
  }

  private static List<Entry> entries(BinaryFile file, Setup.EventTable table) {
    int size = Setup.EventTable.entryBytes(table.type());
    ByteBuffer bytes =
        file.readLittleEndian(table.offset() + Setup.EventTable.HEADER_BYTES, size * table.count());
    return IntStream.range(0, table.count())
        .map(i -> i * size)
        .mapToObj(
            at ->
                new Entry(
                    bytes.getChar(at),
                    bytes.get(at + 2) & 0xff,
                    bytes.get(at + 3) & 0xf,
                    (bytes.get(at + 3) >> 4) & 0xf,
                    Integer.toUnsignedLong(bytes.getInt(at + 4))))
        .toList();
  }

  /**
   * By the stated length, or else by where the samples end and the events lie, or else by the
   * samples.
   */
  private static NumberType width(Setup setup, long bytes, List<Entry> entries, Monitor monitor) {
    long narrow = 2L * setup.channels();
    if (bytes == narrow * setup.statedLength()) {
      return NumberType.INT16;
    }
    if (bytes == 2 * narrow * setup.statedLength()) {
      return NumberType.INT32;
    }
    long[] places =
        Stream.concat(
                Stream.of(bytes), entries.stream().map(entry -> entry.place() - setup.dataOffset()))
            .mapToLong(Long::longValue)
            .toArray();
    if (Arrays.stream(places).allMatch(at -> at % narrow == 0)
        && Arrays.stream(places).anyMatch(at -> at % (2 * narrow) != 0)) {
      return NumberType.INT16;
    }
    // The upper half of a 32-bit sample barely moves, while neighbours of 16 bits move alike.
    int lag = setup.runBytes() > 4 ? 2 : 2 * setup.channels();
    int count = (int) Math.min(bytes / 2, 1 << 17);
    double[] words =
        NumberType.INT16.getAll(
            setup
                .file()
                .readLittleEndian(setup.dataOffset() + (bytes - 2L * count) / 8 * 4, 2 * count),
            count);
    double lower = usualStep(words, 0, lag);
    double upper = usualStep(words, 1, lag);
    boolean wide = lower > 16 * Math.max(upper, 0.25);
    if (!wide && !(lower < 4 * upper)) {
      throw InputException.in(
          setup.file().path(),
          "nothing in it tells whether its samples have 16 or 32 bits. Give ‘reading option’"
              + " bits=16 or bits=32.");
    }
    monitor.note(
        setup.file().path()
            + ": read with "
            + (wide ? 32 : 16)
            + " bits, by the look of its samples; ‘reading option’ bits= overrules that.");
    return wide ? NumberType.INT32 : NumberType.INT16;
  }

  /** The median change over a lag, of every second word from the first given. */
  private static double usualStep(double[] words, int first, int lag) {
    double[] steps =
        IntStream.iterate(first, i -> i + lag < words.length, i -> i + 2)
            .mapToDouble(i -> Math.abs(words[i + lag] - words[i]))
            .toArray();
    return steps.length == 0 ? 0 : Statistics.median(steps);
  }

  private static Samples samples(Setup setup, NumberType type, long bytes) {
    int channels = setup.channels();
    double[] scales =
        setup.electrodes().stream()
            .mapToDouble(e -> 1e-6 * e.sensitivity() * e.calibration() / STEPS)
            .toArray();
    double[] baselines =
        IntStream.range(0, channels)
            .mapToDouble(c -> scales[c] * setup.electrodes().get(c).baseline())
            .toArray();
    int run = Math.max(1, setup.runBytes() / type.bytes());
    long blockBytes = (long) run * channels * type.bytes();
    setup.file().require(setup.dataOffset(), blockBytes);
    int length = Limit.SAMPLES.checked(bytes / blockBytes * run);
    Samples stored =
        run == 1
            ? type.multiplexed(
                setup.file(), setup.dataOffset(), ByteOrder.LITTLE_ENDIAN, scales, length)
            : Samples.of(
                channels,
                length,
                (start, count) -> {
                  int first = start / run;
                  int blocks = (start + count - 1) / run - first + 1;
                  ByteBuffer buffer =
                      setup
                          .file()
                          .readLittleEndian(
                              setup.dataOffset() + first * blockBytes,
                              Math.toIntExact(blocks * blockBytes));
                  return Matrix.of(
                      channels,
                      count,
                      (c, t) -> {
                        int at = start % run + t;
                        return scales[c]
                            * type.get(
                                buffer,
                                ((at / run * channels + c) * run + at % run) * type.bytes());
                      });
                });
    return Arrays.stream(baselines).allMatch(value -> value == 0)
        ? stored
        : stored.map(channels, block -> block.minusPerRow(baselines));
  }

  private static List<Event> events(
      Setup setup, List<Entry> entries, boolean instants, NumberType type, int length) {
    long frame = (long) type.bytes() * setup.channels();
    double rate = setup.rateHz();
    List<Event> events = new ArrayList<>();
    double rejectedFrom = Double.NaN;
    for (Entry entry : entries) {
      // The place is how much had been written, so the event belongs to the sample before it.
      long written =
          Math.floorDiv(entry.place() * (instants ? frame : 1) - setup.dataOffset(), frame);
      double onset = Math.max(0, Math.min(length, written) - 1) / rate;
      if (entry.mark() == REJECT && Double.isNaN(rejectedFrom)) {
        rejectedFrom = onset;
      } else if (entry.mark() == ACCEPT && !Double.isNaN(rejectedFrom)) {
        events.add(new Event(rejectedFrom, Math.max(0, onset - rejectedFrom), "BAD_rejected"));
        rejectedFrom = Double.NaN;
      } else if ((entry.mark() == PAUSE || entry.mark() == DC_RESET)
          && written > 0
          && written < length) {
        events.add(new Event(written / rate, 0, "boundary"));
      }
      boolean onlyRejection =
          (entry.mark() == REJECT || entry.mark() == ACCEPT) && entry.name().equals("0");
      if (written >= 0 && written <= length && !onlyRejection) {
        events.add(new Event(onset, 0, entry.name()));
      }
    }
    if (!Double.isNaN(rejectedFrom)) {
      events.add(new Event(rejectedFrom, length / rate - rejectedFrom, "BAD_rejected"));
    }
    return events;
  }
}
