package sulcus.io.fieldtrip;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.mat.MatFile;
import sulcus.io.mat.Value;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/**
 * Reads FieldTrip's raw and timelock structures, and its definitions of electrodes and MEG sensors.
 */
@Plugin(type = FormatReader.class)
public final class FieldTripReader implements FormatReader {
  /** How many samples are looked at to tell their unit. */
  private static final int EXCERPT = 4096;

  @Override
  public String formatName() {
    return "FieldTrip";
  }

  @Override
  public List<String> extensions() {
    return List.of(".mat");
  }

  @Override
  public List<String> options() {
    return List.of("unit", "variable");
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    return MatFile.read(
        file,
        reading.monitor(),
        variables -> {
          String name = variable(variables, file, reading);
          Value struct = name.isEmpty() ? variables : variables.get(name);
          if (!isData(struct)) {
            SensorDefinition definition = new SensorDefinition(struct, file, reading.monitor());
            return Contents.of(definition.isMeg() ? definition.coils() : definition.electrodes());
          }
          return struct.get("trial") instanceof Value.Cells trials && !trials.isEmpty()
              ? raw(struct, file, reading)
              : timelock(struct, name.isEmpty() ? "average" : name, file, reading);
        });
  }

  /** Spectra and components have labels and times too, but are not what sensors measured. */
  private static boolean isData(Value struct) {
    List<String> fields = struct.fields();
    return fields.contains("label")
        && fields.contains("time")
        && (fields.contains("trial") || fields.contains("avg"))
        && !fields.contains("freq")
        && !fields.contains("topo");
  }

  /**
   * The variable to read; "" if the variables are themselves the fields, as after {@code save
   * -struct}.
   */
  private static String variable(Value variables, Path file, Reading reading) {
    if (isData(variables) || SensorDefinition.isDefinition(variables)) {
      return "";
    }
    List<String> data =
        variables.fields().stream().filter(name -> isData(variables.get(name))).toList();
    List<String> sensors =
        variables.fields().stream()
            .filter(name -> SensorDefinition.isDefinition(variables.get(name)))
            .toList();
    List<String> all = Stream.concat(data.stream(), sensors.stream()).toList();
    if (all.isEmpty()) {
      List<String> held =
          variables.fields().stream().map(name -> outline(name, variables.get(name))).toList();
      throw InputException.in(
          file,
          "it holds "
              + (held.isEmpty() ? "nothing" : Text.list(held))
              + ", but no FieldTrip raw, timelock, elec or grad structure. Save one with the fields"
              + " label, time and trial, or export the samples as TSV."
              + (variables.get("EEG").fields().contains("nbchan")
                  ? " This looks like an EEGLAB set: end its name in .set."
                  : ""));
    }
    Optional<String> chosen = reading.option("variable");
    if (chosen.filter(all::contains).isPresent()) {
      return chosen.get();
    }
    List<String> fitting =
        data.isEmpty() || (reading.wanted() == Montage.class && !sensors.isEmpty())
            ? sensors
            : data;
    // The option reaches every file of a command, so it may be meant for another one.
    if (fitting.size() > 1 || (chosen.isPresent() && !data.isEmpty())) {
      throw InputException.in(
          file,
          "its FieldTrip structures are "
              + Text.list(all)
              + ". Choose one, as with ‘reading option’ variable="
              + fitting.get(0)
              + ".");
    }
    return fitting.get(0);
  }

  private static String outline(String name, Value value) {
    List<String> fields = value.isEmpty() ? List.of() : value.items().get(0).fields();
    return fields.isEmpty() ? name : name + " (" + Text.list(new TreeSet<>(fields)) + ")";
  }

  private static Contents raw(Value data, Path file, Reading reading) {
    List<Value> stored = data.get("trial").items();
    List<TimeAxis> times =
        data.get("time").items().stream().map(time -> axis(time, data, file)).toList();
    int channels = data.get("label").items().size();
    if (times.size() != stored.size()) {
      throw InputException.in(
          file,
          "it has "
              + Text.count(stored.size(), "trial")
              + " but times for "
              + times.size()
              + ". Give each trial its times.");
    }
    List<Value.Numbers> arrays =
        IntStream.range(0, stored.size())
            .mapToObj(
                i -> array(stored.get(i), "trial " + (i + 1), file, channels, times.get(i).count()))
            .toList();
    DataChannels described = describe(data, arrays.get(0), file, reading);
    List<Samples> parts = arrays.stream().map(array -> array.samples(described.scales())).toList();
    TimeAxis first = times.get(0);
    if (parts.size() == 1 && first.start() >= 0) {
      return Contents.of(
          new Recording(
              described.sensors(), first.rateHz(), parts.get(0), events(data, first), Band.ALL),
          described.units());
    }
    List<String> names = conditions(data, parts.size());
    if (times.stream().allMatch(first::matches)) {
      return Contents.of(
          epochs(data, described.sensors(), first, names, i -> parts.get(i).readAll()),
          described.units());
    }
    List<Event> events = new ArrayList<>();
    long position = 0;
    for (int i = 0; i < parts.size(); i++) {
      if (Math.abs(times.get(i).rateHz() / first.rateHz() - 1) > 1e-4) {
        throw InputException.in(
            file, "its trials have different sampling rates. Resample them to one.");
      }
      if (i > 0) {
        events.add(new Event(position / first.rateHz(), 0, "EDGE"));
      }
      events.add(
          new Event(
              position / first.rateHz(), parts.get(i).length() / first.rateHz(), names.get(i)));
      position += parts.get(i).length();
    }
    reading
        .monitor()
        .note(
            file
                + ": its trials differ in their times, and were laid end to end. Each has an event"
                + " at its first sample, which need not be its time 0.");
    return Contents.of(
        new Recording(described.sensors(), first.rateHz(), Samples.joined(parts), events, Band.ALL),
        described.units());
  }

  private static Contents timelock(Value data, String name, Path file, Reading reading) {
    TimeAxis times = axis(data.get("time"), data, file);
    int channels = data.get("label").items().size();
    if (data.get("trial") instanceof Value.Numbers stack) {
      int count = stack.shape()[0];
      double[] values = array(stack, "trial", file, count, channels, times.count()).numbers();
      IntFunction<Matrix> trial =
          i -> Matrix.of(channels, times.count(), (c, t) -> values[i + count * (c + channels * t)]);
      DataChannels described = DataChannels.read(data, trial.apply(0), file, reading);
      return Contents.of(
          epochs(
              data,
              described.sensors(),
              times,
              conditions(data, count),
              i -> trial.apply(i).scaleRows(described.scales())),
          described.units());
    }
    Value.Numbers average = array(data.get("avg"), "avg", file, channels, times.count());
    DataChannels described = describe(data, average, file, reading);
    int trials = (int) Arrays.stream(data.get("dof").numbers()).filter(n -> n >= 1).max().orElse(0);
    if (trials == 0) {
      reading
          .monitor()
          .warn(file + " has no dof to say how many trials it averages. It counts as one.");
    }
    return Contents.of(
        new Evoked(
            name,
            described.sensors(),
            times,
            average.samples(described.scales()).readAll(),
            Math.max(1, trials),
            Band.ALL),
        described.units());
  }

  private static DataChannels describe(
      Value data, Value.Numbers array, Path file, Reading reading) {
    Samples stored =
        array.samples(data.get("label").items().stream().mapToDouble(label -> 1).toArray());
    return DataChannels.read(
        data, stored.read(0, Math.min(EXCERPT, stored.length())), file, reading);
  }

  private static Value.Numbers array(Value value, String name, Path file, int... shape) {
    // MATLAB drops trailing dimensions of 1.
    if (value instanceof Value.Numbers array
        && array.shape().length <= shape.length
        && IntStream.range(0, shape.length)
            .allMatch(i -> shape[i] == (i < array.shape().length ? array.shape()[i] : 1))) {
      return array;
    }
    throw InputException.in(
        file,
        name
            + " is not an array of "
            + Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(" by "))
            + " numbers, as label and time ask. Check it with ft_checkdata.");
  }

  /**
   * The times decide the rate, since fsample may be stale; where it agrees, it is the more exact.
   */
  private static TimeAxis axis(Value time, Value data, Path file) {
    double[] values = time.numbers();
    int count = values.length;
    double stated = data.get("fsample").number();
    double found = count > 1 ? (count - 1) / (values[count - 1] - values[0]) : stated;
    double rate =
        Math.abs(stated / found - 1) < 1e-4
            ? stated
            : Math.abs(Math.rint(found) / found - 1) < 1e-7 ? Math.rint(found) : found;
    if (count == 0
        || !(rate > 0)
        || !IntStream.range(0, count)
            .allMatch(i -> Math.abs((values[i] - values[0]) * found - i) < 0.5)) {
      throw InputException.in(
          file,
          "its times are missing or not evenly spaced. Resample the data with ft_resampledata.");
    }
    return new TimeAxis(values[0], rate, count);
  }

  /** The first column of trialinfo. */
  private static List<String> conditions(Value data, int count) {
    double[] codes = data.get("trialinfo").numbers();
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                codes.length >= count && Double.isFinite(codes[i])
                    ? Text.number(codes[i], 15)
                    : "trial")
        .toList();
  }

  private static Epochs epochs(
      Value data, Sensors sensors, TimeAxis times, List<String> names, IntFunction<Matrix> trial) {
    double[] begins = data.get("sampleinfo").numbers();
    return new Epochs(
        sensors,
        times,
        IntStream.range(0, names.size())
            .mapToObj(
                i -> {
                  double first =
                      begins.length == 2 * names.size()
                          ? begins[i] - 1
                          : (double) i * times.count();
                  return new Trial(
                      names.get(i),
                      Math.round(first - times.start() * times.rateHz()),
                      () -> trial.apply(i));
                })
            .toList(),
        Band.ALL);
  }

  /**
   * What ft_definetrial left in cfg.event, whose samples count from 1 in the original recording.
   */
  private static List<Event> events(Value data, TimeAxis times) {
    double[] span = data.get("sampleinfo").numbers();
    List<Event> events = new ArrayList<>();
    // Resampling removes sampleinfo, and with it the meaning of those numbers.
    for (Value event : span.length == 2 ? data.get("cfg").get("event").items() : List.<Value>of()) {
      double sample = event.get("sample").number() - span[0];
      double duration = event.get("duration").number();
      String value = event.get("value").text();
      if (sample >= 0 && sample < times.count()) {
        events.add(
            new Event(
                sample / times.rateHz(),
                duration > 0 ? duration / times.rateHz() : 0,
                value.isEmpty() ? event.get("type").text() : value));
      }
    }
    return events;
  }
}
