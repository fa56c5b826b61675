package sulcus.io.ant;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.Formats;
import sulcus.io.internal.CompanionFiles;
import sulcus.io.table.TextFile;
import sulcus.signal.Event;

/** A recording's events: those of its {@code .evt} file, or its {@code .trg} file, or its own. */
final class Marks {
  private static final int CODE_BYTES = 8;

  /** The triggers for a discontinuity and for a reset of the amplifier. */
  private static final Set<String> JUMPS = Set.of("__", "Rs");

  /** Where the recording was started or resumed, by the time of day and in samples. */
  private record Start(double days, double fraction, long sample) {
    double secondsTo(EventLibrary.Entry entry) {
      return (entry.days() - days) * 86400 + entry.fraction() - fraction;
    }
  }

  private final Riff riff;
  private final Path file;
  private final double rate;
  private final int length;
  private final List<Path> used = new ArrayList<>();

  Marks(Riff riff, double rate, int length) {
    this.riff = riff;
    this.rate = rate;
    this.length = length;
    file = riff.file().path();
  }

  List<Path> companions() {
    return used;
  }

  private Optional<Path> use(String ending) {
    Optional<Path> found = CompanionFiles.beside(file, ending);
    found.ifPresent(used::add);
    return found;
  }

  List<Event> events(Monitor monitor) throws IOException {
    List<Start> resumed = resumed();
    List<Event> events = new ArrayList<>();
    Optional<Path> library = use(".evt");
    if (library.isPresent()) {
      events.addAll(
          timed(
              Formats.guarded(library.get(), "ANT event", () -> EventLibrary.read(library.get())),
              resumed,
              monitor));
    }
    if (events.isEmpty()) {
      Optional<Path> triggers = use(".trg");
      events.addAll(triggers.isPresent() ? listed(triggers.get()) : embedded());
    }
    events.removeIf(event -> !(event.onset() >= 0 && event.onset() <= length / rate));
    Stream.concat(
            resumed.stream().map(start -> start.sample / rate),
            events.stream()
                .filter(e -> JUMPS.contains(e.name()) && e.onset() > 0)
                .map(Event::onset))
        .distinct()
        .toList()
        .forEach(onset -> events.add(new Event(onset, 0, "boundary")));
    return events;
  }

  /** A {@code .seg} file has the time and the length of each segment after the first. */
  private List<Start> resumed() throws IOException {
    Optional<Path> list = use(".seg");
    List<Start> starts = new ArrayList<>();
    if (list.isPresent()) {
      List<String> lines = TextFile.of(list.get()).lines();
      long sample = length;
      for (int i = lines.size() - 1; i >= 0; i--) {
        List<String> cells = Text.split(lines.get(i), "\\s+");
        if (cells.size() >= 3 && !lines.get(i).contains("=")) {
          long count = (long) number(list.get(), cells.get(2));
          if (count < 0 || count > sample) {
            throw InputException.in(
                list.get(), "its segments do not fit in the recording. Copy it again.");
          }
          sample -= count;
          starts.add(
              new Start(
                  number(list.get(), cells.get(0)), number(list.get(), cells.get(1)), sample));
        }
      }
    }
    return starts;
  }

  /** {@code resumed} has the latest first. */
  private List<Event> timed(
      List<EventLibrary.Entry> entries, List<Start> resumed, Monitor monitor) {
    if (entries.isEmpty()) {
      return List.of();
    }
    Map<String, List<String>> info = riff.sections("info");
    List<Start> starts = new ArrayList<>(resumed);
    starts.add(new Start(riff.number(info, "StartDate"), riff.number(info, "StartFraction"), 0));
    List<Event> events = new ArrayList<>();
    for (EventLibrary.Entry entry : entries) {
      long end = length;
      for (Start start : starts) {
        double since = Math.rint(start.secondsTo(entry) * rate);
        // What happened during a pause has no sample.
        if (since >= 0 && start.sample + since <= end) {
          double duration = entry.duration() > 0 ? Math.min(entry.duration(), length / rate) : 0;
          events.add(new Event((start.sample + since) / rate, duration, entry.name()));
          break;
        }
        end = start.sample;
      }
    }
    if (events.size() < entries.size()) {
      monitor.warn(
          file
              + ": left out "
              + Text.count(entries.size() - events.size(), "event")
              + " outside the recording. If it was paused, its .seg file must lie beside it.");
    }
    return withDisconnections(events);
  }

  private List<Event> withDisconnections(List<Event> events) {
    List<Event> result = new ArrayList<>();
    double lost = Double.NaN;
    for (Event event : events.stream().sorted(Comparator.comparingDouble(Event::onset)).toList()) {
      if (event.name().equalsIgnoreCase("Amplifier disconnected")) {
        lost = Double.isNaN(lost) ? event.onset() : lost;
      } else if (event.name().equalsIgnoreCase("Amplifier reconnected") && !Double.isNaN(lost)) {
        result.add(new Event(lost, event.onset() - lost, "BAD_disconnection"));
        lost = Double.NaN;
      } else {
        result.add(event);
      }
    }
    if (!Double.isNaN(lost)) {
      result.add(new Event(lost, 0, "Amplifier disconnected"));
    }
    return result;
  }

  /** After a line of header, each has a time, mostly a byte offset, a code and perhaps a class. */
  private List<Event> listed(Path triggers) throws IOException {
    return TextFile.of(triggers).lines().stream()
        .skip(1)
        .map(line -> Text.split(line.replaceFirst("\\scls\\s.*", ""), "\\s+"))
        .filter(cells -> cells.size() >= 2)
        .map(
            cells ->
                new Event(
                    Math.rint(number(triggers, cells.get(0)) * rate) / rate,
                    0,
                    cells.get(Math.min(2, cells.size() - 1))))
        .toList();
  }

  private List<Event> embedded() {
    List<Event> events = new ArrayList<>();
    if (riff.chunks().containsKey("evt")) {
      ByteBuffer bytes = riff.bytes("evt");
      byte[] code = new byte[CODE_BYTES];
      while (bytes.remaining() >= riff.word() + CODE_BYTES) {
        long sample = riff.count(bytes);
        bytes.get(code);
        events.add(new Event(sample / rate, 0, Text.decode(code).replaceFirst("(?s)\0.*", "")));
      }
    }
    return events;
  }

  private static double number(Path file, String text) {
    return Text.parse(text)
        .orElseThrow(
            () ->
                InputException.in(
                    file, "it has \"" + text + "\" where a number belongs. Copy it again."));
  }
}
