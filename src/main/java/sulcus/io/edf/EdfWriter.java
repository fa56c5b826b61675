package sulcus.io.edf;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.Units;

/**
 * Writes EDF+. Each channel gets the 16 bits for its own range; the header names no person or date.
 */
public final class EdfWriter {
  private static final int DIGITAL_MIN = -32768;
  private static final int DIGITAL_MAX = 32767;
  private static final int LABEL_WIDTH = 16;
  private static final int NUMBER_WIDTH = 8;

  /** A channel's physical range, as the header's eight characters can give it. */
  private record Range(String low, String high) {}

  private final Path file;
  private final Recording recording;
  private final Monitor monitor;
  private final double[] factors;
  private final int perRecord;
  private final int records;

  private EdfWriter(Path file, Recording recording, Monitor monitor) {
    this.file = file;
    this.recording = recording;
    this.monitor = monitor;
    factors =
        recording.sensors().channels().stream()
            .mapToDouble(c -> 1 / Units.customary(c.type()).factor())
            .toArray();
    perRecord = samplesPerRecord();
    records = (recording.samples().length() - 1) / perRecord + 1;
  }

  public static void write(Path file, Recording recording, Monitor monitor) {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
      new EdfWriter(file, recording, monitor).write(out);
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  /** About a second that gives the rate exactly, and that divides the recording if possible. */
  private int samplesPerRecord() {
    double rate = recording.rateHz();
    IntToDoubleFunction error =
        count ->
            Math.abs(
                count / Double.parseDouble(fitted(count / rate, RoundingMode.HALF_EVEN)) / rate
                    - 1);
    return IntStream.rangeClosed(1, (int) Math.max(1, 2 * rate))
        .filter(count -> count / rate > 1e-5)
        .boxed()
        .min(
            Comparator.<Integer>comparingDouble(
                    count -> Math.max(1e-12, error.applyAsDouble(count)))
                .thenComparing(count -> recording.samples().length() % count != 0)
                .thenComparingDouble(count -> Math.abs(Math.log(count / rate))))
        .orElse(1);
  }

  private String fitted(double value, RoundingMode rounding) {
    for (int decimals = NUMBER_WIDTH - 2; decimals >= 0; decimals--) {
      String text =
          BigDecimal.valueOf(value)
              .setScale(decimals, rounding)
              .stripTrailingZeros()
              .toPlainString();
      if (text.length() <= NUMBER_WIDTH) {
        return text;
      }
    }
    throw new InputException(
        "A value of "
            + Text.number(value)
            + " is too large for an EDF header. Check the input's unit, or end ‘output’ in .fif.");
  }

  private void write(OutputStream out) throws IOException {
    List<Range> ranges = ranges();
    List<byte[]> annotations = annotations();
    int annotationBytes =
        (annotations.stream().mapToInt(bytes -> bytes.length).max().orElseThrow() + 2) / 2 * 2;
    out.write(header(ranges, annotationBytes / 2).getBytes(StandardCharsets.US_ASCII));
    Samples samples = recording.samples();
    int perBlock = Math.max(1, samples.blockLength() / perRecord);
    for (int first = 0; first < records; first += perBlock) {
      monitor.step("Writing " + file.getFileName(), first, records);
      Matrix block =
          samples
              .read(
                  first * perRecord,
                  Math.min(perBlock * perRecord, samples.length() - first * perRecord))
              .scaleRows(factors);
      for (int record = first; record < Math.min(records, first + perBlock); record++) {
        ByteBuffer bytes =
            ByteBuffer.allocate(2 * perRecord * factors.length + annotationBytes)
                .order(ByteOrder.LITTLE_ENDIAN);
        for (int c = 0; c < factors.length; c++) {
          double low = Double.parseDouble(ranges.get(c).low());
          double gain =
              (DIGITAL_MAX - DIGITAL_MIN) / (Double.parseDouble(ranges.get(c).high()) - low);
          for (int k = 0; k < perRecord; k++) {
            double value =
                block.get(c, Math.min(block.columns() - 1, (record - first) * perRecord + k));
            bytes.putShort(
                (short)
                    Math.round(
                        DIGITAL_MIN
                            + gain * ((Double.isFinite(value) ? value : Math.max(low, 0)) - low)));
          }
        }
        out.write(bytes.put(annotations.get(record)).array());
      }
    }
  }

  private List<Range> ranges() {
    List<DoubleSummaryStatistics> seen =
        Stream.generate(DoubleSummaryStatistics::new).limit(factors.length).toList();
    recording
        .samples()
        .forEachBlock(
            "Finding the channels' ranges",
            monitor,
            (block, start) ->
                Parallel.loop(
                    factors.length,
                    c ->
                        Arrays.stream(block.row(c))
                            .filter(Double::isFinite)
                            .forEach(value -> seen.get(c).accept(value * factors[c]))));
    Sensors sensors = recording.sensors();
    int[] holed =
        IntStream.range(0, factors.length)
            .filter(c -> seen.get(c).getCount() < recording.samples().length())
            .toArray();
    if (holed.length > 0) {
      monitor.warn(
          "EDF cannot mark missing samples, so those of "
              + Text.list(sensors.names(holed))
              + " became numbers. FIF and TSV keep them missing.");
    }
    return IntStream.range(0, factors.length)
        .mapToObj(
            c -> {
              double low = seen.get(c).getCount() == 0 ? 0 : seen.get(c).getMin();
              double high = seen.get(c).getCount() == 0 ? 0 : seen.get(c).getMax();
              if (sensors.get(c).type() == ChannelType.STIM) {
                if (high > DIGITAL_MAX || low < DIGITAL_MIN) {
                  monitor.warn(
                      "EDF holds only the low 16 bits of "
                          + sensors.get(c).name()
                          + ". Its events are kept whole, as annotations.");
                }
                return new Range(Integer.toString(DIGITAL_MIN), Integer.toString(DIGITAL_MAX));
              }
              double margin = high > low ? 0 : Math.max(1, Math.abs(low) * 1e-3);
              return new Range(
                  fitted(low, RoundingMode.FLOOR), fitted(high + margin, RoundingMode.CEILING));
            })
        .toList();
  }

  /** Each record's time stamp, and an equal share of the events; any record may hold any event. */
  private List<byte[]> annotations() {
    double rate = recording.rateHz();
    List<Event> events = new ArrayList<>(recording.events());
    long padding = (long) records * perRecord - recording.samples().length();
    if (padding > 0) {
      monitor.note(
          "EDF needs whole records, so "
              + Text.count(padding, "sample")
              + " were added at the end and marked "
              + Event.GAP
              + ".");
      events.add(new Event(recording.duration(), padding / rate, Event.GAP));
    }
    BigDecimal duration = new BigDecimal(fitted(perRecord / rate, RoundingMode.HALF_EVEN));
    DoubleFunction<String> seconds =
        value ->
            BigDecimal.valueOf(value)
                .setScale(7, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    int share = (events.size() + records - 1) / records;
    return IntStream.range(0, records)
        .mapToObj(
            record -> {
              StringBuilder text =
                  new StringBuilder(
                      "+"
                          + duration.multiply(BigDecimal.valueOf(record)).toPlainString()
                          + "\u0014\u0014\0");
              for (Event event :
                  events.subList(
                      Math.min(events.size(), record * share),
                      Math.min(events.size(), (record + 1) * share))) {
                String onset = seconds.apply(event.onset());
                text.append(onset.startsWith("-") ? "" : "+")
                    .append(onset)
                    .append(event.duration() > 0 ? "\u0015" + seconds.apply(event.duration()) : "")
                    .append('\u0014')
                    .append(event.name().replaceAll("\\p{Cntrl}", " "))
                    .append("\u0014\0");
              }
              return text.toString().getBytes(StandardCharsets.UTF_8);
            })
        .toList();
  }

  private String header(List<Range> ranges, int annotationSamples) {
    Sensors sensors = recording.sensors();
    List<String> labels = labels();
    Band band = recording.band();
    String filters =
        (band.lowHz() > 0 ? "HP:" + Text.number(band.lowHz()) + "Hz " : "")
            + (Double.isFinite(band.highHz()) ? "LP:" + Text.number(band.highHz()) + "Hz" : "");
    List<List<Object>> signals = new ArrayList<>();
    for (int c = 0; c < sensors.size(); c++) {
      ChannelType type = sensors.get(c).type();
      signals.add(
          List.of(
              labels.get(c),
              Text.id(type),
              Units.customary(type).name(),
              ranges.get(c).low(),
              ranges.get(c).high(),
              DIGITAL_MIN,
              DIGITAL_MAX,
              type.isSignal() ? filters : "",
              perRecord,
              ""));
    }
    signals.add(
        List.of(
            "EDF Annotations", "", "", -1, 1, DIGITAL_MIN, DIGITAL_MAX, "", annotationSamples, ""));
    StringBuilder header =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "%-8s%-80s%-80s01.01.8500.00.00%-8d%-44s%-8d%-8s%-4d",
                "0",
                "X X X X",
                "Startdate X X X X",
                256 * (signals.size() + 1),
                "EDF+C",
                records,
                fitted(perRecord / recording.rateHz(), RoundingMode.HALF_EVEN),
                signals.size()));
    int[] widths = {LABEL_WIDTH, 80, 8, 8, 8, 8, 8, 80, 8, 32};
    for (int field = 0; field < widths.length; field++) {
      for (List<Object> signal : signals) {
        header.append(String.format(Locale.ROOT, "%-" + widths[field] + "s", signal.get(field)));
      }
    }
    return header.toString();
  }

  private List<String> labels() {
    List<String> names = recording.sensors().names();
    List<String> cut =
        names.stream()
            .map(name -> name.replaceAll("[^ -~]", "_"))
            .map(
                name ->
                    name.length() <= LABEL_WIDTH
                        ? name
                        : name.substring(0, LABEL_WIDTH - 4).strip())
            .toList();
    List<String> labels = ChannelNames.unique(cut);
    List<String> changed =
        IntStream.range(0, names.size())
            .filter(c -> !labels.get(c).equals(names.get(c)))
            .mapToObj(c -> names.get(c) + " to " + labels.get(c))
            .toList();
    if (!changed.isEmpty()) {
      monitor.warn(
          "EDF labels are 16 ASCII characters at most, so these changed: "
              + Text.list(changed)
              + ".");
    }
    return labels;
  }
}
