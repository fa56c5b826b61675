package sulcus.io.eeglab;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Formats;
import sulcus.io.NumberType;
import sulcus.io.Reading;
import sulcus.io.internal.StoredUnits;
import sulcus.io.mat.MatFile;
import sulcus.io.mat.Value;
import sulcus.signal.Band;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/** Reads a continuous or epoched EEGLAB data set, whose samples are in µV. */
@Plugin(type = FormatReader.class)
public final class EeglabReader implements FormatReader {
  private static final String BOUNDARY = "boundary";

  @Override
  public String formatName() {
    return "EEGLAB";
  }

  @Override
  public List<String> extensions() {
    return List.of(".set");
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    return MatFile.read(
        file,
        reading.monitor(),
        variables -> {
          // Since 2021 the fields are the file's variables; before, they were inside EEG.
          Value set = variables;
          for (int depth = 0; depth < 2 && set.fields().contains("EEG"); depth++) {
            set = set.get("EEG");
          }
          return read(set, file, reading.monitor());
        });
  }

  private static Contents read(Value set, Path file, Monitor monitor) {
    if (!set.fields().contains("nbchan")) {
      throw InputException.in(
          file,
          "it does not hold one EEGLAB data set. Save each set to a file of its own with"
              + " pop_saveset.");
    }
    int channels = Limit.CHANNELS.checked(count(set, "nbchan", file));
    int points = count(set, "pnts", file);
    int trials = count(set, "trials", file);
    double rate = set.get("srate").number();
    if (!(rate > 0)) {
      throw InputException.in(file, "it has no sampling rate. Set srate in EEGLAB.");
    }
    int length = Limit.SAMPLES.checked((long) points * trials);
    Value data = set.get("data");
    List<Path> companions =
        data instanceof Value.Chars ? List.of(dataFile(file, data.text(), monitor)) : List.of();
    Sensors sensors = ChannelLocations.read(set, channels, file, monitor);
    Samples samples =
        companions.isEmpty()
            ? embedded(data, scales(sensors), length, file)
            : separate(companions.get(0), scales(sensors), length, file);

    List<Event> events = events(set, rate, length, file, monitor);
    double start = set.get("xmin").number();
    if (trials == 1 && (!(start < 0) || set.get("epoch").isEmpty())) {
      return new Contents(
          List.of(
              new Recording(sensors, rate, samples, events, Band.ALL),
              StoredUnits.microvolts(channels)),
          companions);
    }
    if (!Double.isFinite(start)) {
      throw InputException.in(file, "its epochs have no starting time. Set xmin in EEGLAB.");
    }
    TimeAxis times = new TimeAxis(start, rate, points);
    return new Contents(
        List.of(
            new Epochs(sensors, times, trials(samples, times, events), Band.ALL),
            StoredUnits.microvolts(channels)),
        companions);
  }

  private static int count(Value set, String field, Path file) {
    double value = set.get(field).number();
    if (!(value >= 1 && value <= Integer.MAX_VALUE)) {
      throw InputException.in(
          file,
          "its field "
              + field
              + " is not a count above 0, so it holds no data. Save it again in EEGLAB.");
    }
    return (int) Math.round(value);
  }

  /** A trigger channel holds codes. */
  private static double[] scales(Sensors sensors) {
    return sensors.channels().stream()
        .mapToDouble(c -> c.type() == ChannelType.STIM ? 1 : 1e-6)
        .toArray();
  }

  private static Samples embedded(Value data, double[] scales, int length, Path file) {
    int channels = scales.length;
    if (data instanceof Value.Numbers array
        && array.size() == (long) channels * length
        && (channels == 1 || array.shape()[0] == channels)) {
      return array.samples(scales);
    }
    throw InputException.in(
        file,
        "its data do not have the size that nbchan, pnts and trials give. Run eeg_checkset, and"
            + " save it again.");
  }

  private static Samples separate(Path path, double[] scales, int length, Path set) {
    int channels = scales.length;
    BinaryFile file = Formats.guarded(path, "EEGLAB", () -> BinaryFile.of(path));
    long bytes = 4L * channels * length;
    if (file.size() != bytes) {
      throw InputException.in(
          path,
          "it has "
              + file.size()
              + " bytes, but "
              + set.getFileName()
              + " announces "
              + bytes
              + ". It was cut short or belongs to another set; copy both again.");
    }
    return NumberType.FLOAT32.multiplexed(file, 0, ByteOrder.LITTLE_ENDIAN, scales, length);
  }

  /**
   * The set's namesake comes first: after a pair is copied and renamed, the stated name is the
   * original's.
   */
  private static Path dataFile(Path set, String stated, Monitor monitor) {
    String named = stated.strip().replaceFirst("(?s).*[/\\\\:]", "");
    if (Text.lower(named).endsWith(".dat")) {
      throw InputException.in(
          set,
          "its samples are in "
              + named
              + ", a layout that EEGLAB gave up. Open it there and save it again.");
    }
    String stem = String.valueOf(set.getFileName()).replaceFirst("\\.[^.]*$", "");
    List<String> names = Stream.of(stem + ".fdt", stem + ".FDT", named).toList();
    Path found =
        names.stream()
            .map(set::resolveSibling)
            .filter(Files::isRegularFile)
            .findFirst()
            .orElseThrow(
                () ->
                    InputException.in(
                        set,
                        "its samples are in "
                            + named
                            + ", which is missing. Put that file beside it, under that name or as "
                            + stem
                            + ".fdt."));
    if (!named.equalsIgnoreCase(String.valueOf(found.getFileName()))) {
      monitor.warn(
          set
              + " names "
              + named
              + " for its samples, but seems to have been renamed. They were read from "
              + found.getFileName()
              + ".");
    }
    return found;
  }

  /** Latencies count samples from 1, with all epochs laid end to end. */
  private static List<Event> events(
      Value set, double rate, int length, Path file, Monitor monitor) {
    List<Event> events = new ArrayList<>();
    List<Value> entries = set.get("event").items();
    for (Value entry : entries) {
      double sample = entry.get("latency").number() - 1;
      double duration = entry.get("duration").number();
      String name = entry.get("type").text();
      if (!(sample >= -1 && sample <= length)) {
        continue;
      }
      if (name.equals(BOUNDARY) || name.equals("-99")) {
        // Its duration is that of what was cut out. It lies halfway between two samples, and must
        // round to the later one.
        events.add(
            new Event(Math.max(0, sample + (sample % 1 == 0 ? 0 : 1e-7)) / rate, 0, BOUNDARY));
      } else {
        events.add(
            new Event(
                Math.max(0, sample) / rate,
                duration > 0 ? duration / rate : 0,
                name.isBlank() ? "event" : name));
      }
    }
    if (events.size() < entries.size()) {
      monitor.warn(
          file
              + ": left out "
              + Text.count(entries.size() - events.size(), "event")
              + " with no time inside the data.");
    }
    return events;
  }

  /** Each trial is named after the events that lie at its time 0. */
  private static List<Trial> trials(Samples samples, TimeAxis times, List<Event> events) {
    double zero = -times.start() * times.rateHz();
    Map<Long, Set<String>> locking = new HashMap<>();
    for (Event event : events) {
      double fromZero = event.onset() * times.rateHz() - zero;
      long trial = Math.round(fromZero / times.count());
      // EEGLAB cuts at whole samples and keeps the latency's fraction.
      if (Math.abs(fromZero - (double) trial * times.count()) < 0.999) {
        locking.computeIfAbsent(trial, key -> new LinkedHashSet<>()).add(event.name());
      }
    }
    return IntStream.range(0, samples.length() / times.count())
        .mapToObj(
            i ->
                new Trial(
                    String.join("/", locking.getOrDefault((long) i, Set.of("trial"))),
                    Math.round((double) i * times.count() + zero),
                    () -> samples.read(i * times.count(), times.count())))
        .toList();
  }
}
