package sulcus.io.edf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.ChannelLabels;
import sulcus.io.Contents;
import sulcus.io.EventList;
import sulcus.io.FormatReader;
import sulcus.io.NumberType;
import sulcus.io.Reading;
import sulcus.io.internal.ChannelKinds;
import sulcus.io.internal.StoredUnits;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Resampler;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.Units;

/** Reads EDF, EDF+, BDF and BDF+. Slower channels are brought to the fastest one's rate. */
@Plugin(type = FormatReader.class)
public final class EdfReader implements FormatReader {
  private static final Pattern FILTER =
      Pattern.compile("(?i)\\b(HP|LP)\\s*:\\s*(\\d*\\.?\\d+)\\s*(s|k)?");

  /** Above these bits, BioSemi's status word holds the amplifier's own state. */
  private static final int TRIGGER_BITS = 0x1ffff;

  private static final int MOST_CODES = 4096;

  /** physical = gain · digital + offset, in SI units. */
  private record Calibrated(
      EdfHeader.Signal signal, ChannelType type, double gain, double offset, boolean whole) {
    Calibrated(EdfHeader.Signal signal, ChannelType type, double gain, double offset) {
      this(signal, type, gain, offset, false);
    }

    double physical(double digital) {
      return whole ? Math.rint(gain * digital + offset) + 0.0 : gain * digital + offset;
    }
  }

  @Override
  public String formatName() {
    return "EDF";
  }

  @Override
  public List<String> extensions() {
    return List.of(".edf", ".bdf", ".edf.gz", ".bdf.gz");
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    Monitor monitor = reading.monitor();
    BinaryFile file = BinaryFile.unpacking(path, monitor);
    EdfHeader header = EdfHeader.read(file, monitor);
    return contents(file, header, EdfAnnotations.read(file, header, monitor), monitor);
  }

  /** What the records hold. */
  static Contents contents(
      BinaryFile file, EdfHeader header, EdfAnnotations annotations, Monitor monitor) {
    Path path = file.path();
    List<Calibrated> signals = calibrate(file, header, monitor);
    if (signals.isEmpty()) {
      return Contents.of(new EventList(annotations.events()));
    }
    if (!(header.recordSeconds() > 0)) {
      throw InputException.in(
          path,
          "its records last "
              + Text.number(header.recordSeconds())
              + " s, so it has no sampling rate. Export it again.");
    }
    int fastest = signals.stream().mapToInt(s -> s.signal().samples()).max().orElseThrow();
    double rate = fastest / header.recordSeconds();
    List<String> units = signals.stream().map(s -> s.signal().unit()).toList();
    Sensors sensors = ChannelKinds.byUnits(sensors(signals, path, monitor), units, path, monitor);
    int[] slower =
        IntStream.range(0, signals.size())
            .filter(i -> signals.get(i).signal().samples() < fastest)
            .toArray();
    if (slower.length > 0) {
      monitor.note(
          path
              + ": resampled to "
              + Text.number(rate)
              + " Hz: "
              + Text.list(sensors.names(slower))
              + ".");
    }

    List<Event> events = new ArrayList<>(annotations.events());
    List<Samples> parts = new ArrayList<>();
    long position = 0;
    for (int first = 0, next = 1; next <= header.records(); next++) {
      position += fastest;
      double start =
          next < header.records() && header.discontinuous()
              ? annotations.recordStarts()[next]
              : Double.NaN;
      long gap = Double.isNaN(start) ? 0 : Math.round(start * rate) - position;
      if (gap < -1) {
        throw InputException.in(
            path,
            "record "
                + (next + 1)
                + " starts before the previous one ends. Export the file again.");
      }
      if (gap > 0 || next == header.records()) {
        parts.add(stretch(file, header, signals, first, next - first, fastest));
        first = next;
      }
      if (gap > 0) {
        // Zeros fill the gap, so that later samples and events keep their true times.
        parts.add(
            Samples.of(
                signals.size(),
                Limit.SAMPLES.checked(gap),
                (from, count) -> Matrix.zeros(signals.size(), count)));
        events.add(new Event(position / rate, gap / rate, Event.GAP));
        position += gap;
      }
    }
    if (parts.size() > 1) {
      monitor.note(
          path
              + " has "
              + Text.count(parts.size() / 2, "gap")
              + ", filled with zeros and marked "
              + Event.GAP
              + ".");
    }
    return Contents.of(
        new Recording(sensors, rate, Samples.joined(parts), events, band(signals)),
        new StoredUnits(units, false));
  }

  private static Sensors sensors(List<Calibrated> signals, Path path, Monitor monitor) {
    List<String> names =
        ChannelLabels.distinct(
            signals.stream().map(s -> s.signal().label()).toList(), path, monitor);
    return Sensors.of(
        IntStream.range(0, names.size())
            .mapToObj(i -> Channel.of(names.get(i), signals.get(i).type()))
            .toList());
  }

  private static List<Calibrated> calibrate(BinaryFile file, EdfHeader header, Monitor monitor) {
    List<Calibrated> result = new ArrayList<>();
    for (EdfHeader.Signal signal : header.signals()) {
      if (signal.isAnnotations() || signal.samples() == 0) {
        continue;
      }
      ChannelType type =
          Arrays.stream(ChannelType.values())
              .filter(t -> Text.id(t).equals(signal.transducer()))
              .findFirst()
              .orElse(ChannelNames.typeOf(signal.label()));
      double physical = signal.physicalMax() - signal.physicalMin();
      double digital = signal.digitalMax() - signal.digitalMin();
      double gain = physical / digital;
      double offset = signal.physicalMin() - gain * signal.digitalMin();
      if (physical == 0 || digital == 0) {
        if (type.isSignal()) {
          monitor.warn(
              file.path()
                  + ": "
                  + signal.label()
                  + " has an empty range in the header, so its scale is unknown. It is not used as"
                  + " a signal.");
        }
        result.add(new Calibrated(signal, type.isSignal() ? ChannelType.MISC : type, 1, 0));
      } else if (type == ChannelType.STIM) {
        result.add(codes(file, header, new Calibrated(signal, type, gain, offset), monitor));
      } else {
        double factor = Units.parse(signal.unit()).map(Units.Unit::factor).orElse(1.0);
        result.add(new Calibrated(signal, type, gain * factor, offset * factor));
      }
    }
    return result;
  }

  /**
   * Some writers put a trigger's codes in the physical values. Others put them in the stored ones,
   * under any range.
   */
  private static Calibrated codes(
      BinaryFile file, EdfHeader header, Calibrated scaled, Monitor monitor) {
    EdfHeader.Signal signal = scaled.signal();
    Calibrated stored = new Calibrated(signal, ChannelType.STIM, 1, 0);
    boolean wide = signal.type() == NumberType.INT24;
    if (scaled.equals(stored)
        || (wide && Math.abs(signal.physicalMax() - signal.physicalMin()) > 1 << 16)) {
      return stored;
    }
    Set<Double> levels = new HashSet<>();
    decode(
            file,
            header,
            List.of(new Calibrated(signal, ChannelType.MISC, 1, 0)),
            0,
            header.records())
        .forEachBlock(
            "Reading triggers",
            monitor,
            (block, start) ->
                Arrays.stream(block.data())
                    .takeWhile(value -> levels.size() <= MOST_CODES)
                    .forEach(levels::add));
    double[] physical =
        levels.stream().mapToDouble(level -> scaled.gain() * level + scaled.offset()).toArray();
    boolean whole =
        Arrays.stream(physical)
                .allMatch(value -> Math.abs(value - Math.rint(value)) <= Math.abs(scaled.gain()))
            && Arrays.stream(physical).mapToLong(Math::round).distinct().count() == physical.length;
    return whole
        ? new Calibrated(signal, ChannelType.STIM, scaled.gain(), scaled.offset(), true)
        : levels.size() <= MOST_CODES && (wide || levels.contains(0.0)) ? stored : scaled;
  }

  /** Records without a gap, with every signal at the fastest rate. */
  private static Samples stretch(
      BinaryFile file,
      EdfHeader header,
      List<Calibrated> signals,
      int firstRecord,
      int records,
      int fastest) {
    Map<Integer, List<Integer>> byRate =
        IntStream.range(0, signals.size())
            .boxed()
            .collect(Collectors.groupingBy(i -> signals.get(i).signal().samples()));
    if (byRate.size() == 1) {
      return decode(file, header, signals, firstRecord, records);
    }
    Map<List<Integer>, Samples> groups = new HashMap<>();
    byRate.forEach(
        (samples, rows) -> {
          List<Calibrated> group = rows.stream().map(signals::get).toList();
          groups.put(
              rows,
              Resampler.between(samples, fastest)
                  .apply(
                      decode(file, header, group, firstRecord, records),
                      row -> group.get(row).type() == ChannelType.STIM));
        });
    return Samples.of(
        signals.size(),
        Limit.SAMPLES.checked((long) records * fastest),
        (start, count) -> {
          Matrix block = Matrix.zeros(signals.size(), count);
          groups.forEach(
              (rows, samples) -> {
                Matrix part = samples.readPadded(start, count);
                for (int i = 0; i < rows.size(); i++) {
                  block.set(rows.get(i), 0, part.selectRows(i));
                }
              });
          return block;
        });
  }

  /** Signals of one rate. */
  private static Samples decode(
      BinaryFile file, EdfHeader header, List<Calibrated> signals, int firstRecord, int records) {
    int perRecord = signals.get(0).signal().samples();

    int perPiece = Math.max(1, (1 << 20) / header.recordBytes());
    return Samples.of(
        signals.size(),
        Limit.SAMPLES.checked((long) records * perRecord),
        (start, count) -> {
          Matrix block = Matrix.zeros(signals.size(), count);
          int from = start / perRecord;
          int needed = (start + count - 1) / perRecord - from + 1;
          Parallel.loop(
              (needed + perPiece - 1) / perPiece,
              piece -> {
                int first = from + piece * perPiece;
                int size = Math.min(perPiece, from + needed - first);
                ByteBuffer bytes =
                    file.readLittleEndian(
                        header.dataOffset() + (long) (firstRecord + first) * header.recordBytes(),
                        size * header.recordBytes());
                for (int r = 0; r < size; r++) {
                  int shift = (first + r) * perRecord - start;
                  for (int c = 0; c < signals.size(); c++) {
                    Calibrated signal = signals.get(c);
                    NumberType type = signal.signal().type();
                    boolean status =
                        type == NumberType.INT24
                            && signal.type() == ChannelType.STIM
                            && signal.gain() == 1
                            && signal.offset() == 0;
                    int offset = r * header.recordBytes() + signal.signal().offset();
                    for (int k = Math.max(0, -shift); k < Math.min(perRecord, count - shift); k++) {
                      double digital = type.get(bytes, offset + k * type.bytes());
                      block.set(
                          c,
                          shift + k,
                          status ? (int) digital & TRIGGER_BITS : signal.physical(digital));
                    }
                  }
                }
              });
          return block;
        });
  }

  /** The band that the first electrode's "HP:0.1Hz LP:75Hz" leaves. */
  private static Band band(List<Calibrated> signals) {
    Band band = Band.ALL;
    Matcher filter =
        FILTER.matcher(
            signals.stream()
                .filter(s -> s.type() == ChannelType.EEG)
                .map(s -> s.signal().prefilter())
                .findFirst()
                .orElse(""));
    while (filter.find()) {
      double value = Double.parseDouble(filter.group(2));
      if (value > 0) {
        double hertz =
            filter.group(3) == null
                ? value
                : filter.group(3).equalsIgnoreCase("k") ? 1000 * value : 1 / (2 * Math.PI * value);
        band =
            band.and(
                filter.group(1).equalsIgnoreCase("HP")
                    ? new Band(hertz, Double.POSITIVE_INFINITY)
                    : new Band(0, hertz));
      }
    }
    return band.lowHz() < band.highHz() ? band : Band.ALL;
  }
}
