package sulcus.command.internal.recording;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.signal.ChannelNames;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;

/** Runs of one person over which components are fitted together. */
record RunPool(List<Path> files, List<Recording> runs) {
  RunPool {
    for (int i = 1; i < runs.size(); i++) {
      if (!alike(runs.get(i).sensors(), runs.get(0).sensors())) {
        throw InputException.in(
            files.get(i),
            "its channels are not those of "
                + files.get(0).getFileName()
                + " in the same order. Give --fit-on only runs that were recorded alike.");
      }
      if (runs.get(i).rateHz() != runs.get(0).rateHz()) {
        throw InputException.in(
            files.get(i),
            "it is sampled at "
                + Text.number(runs.get(i).rateHz())
                + " Hz, and "
                + files.get(0).getFileName()
                + " at "
                + Text.number(runs.get(0).rateHz())
                + " Hz. Give --resample, or leave it out of --fit-on.");
      }
    }
  }

  private static boolean alike(Sensors one, Sensors other) {
    return one.size() == other.size()
        && IntStream.range(0, one.size())
            .allMatch(
                c ->
                    one.get(c).type() == other.get(c).type()
                        && ChannelNames.key(one.get(c).name())
                            .equals(ChannelNames.key(other.get(c).name())));
  }

  private boolean isBad(int row) {
    return runs.stream().anyMatch(run -> run.sensors().get(row).bad());
  }

  /** One after another with breaks between them. A channel that is bad in any is bad. */
  Recording joined() {
    Recording first = runs.get(0);
    List<Event> events = new ArrayList<>();
    long samples = 0;
    for (Recording run : runs) {
      double start = samples / first.rateHz();
      if (samples > 0) {
        events.add(new Event(start, 0, Event.EDGE));
      }
      for (Event event : run.events()) {
        // A bad span must not reach into the next run.
        double from = Math.max(0, Math.min(run.duration(), event.onset()));
        double to = Math.max(from, Math.min(run.duration(), event.end()));
        events.add(new Event(start + from, to - from, event.name()));
      }
      samples += run.samples().length();
    }
    return BadData.marked(
        new Recording(
            first.sensors(),
            first.rateHz(),
            Samples.joined(runs.stream().map(Recording::samples).toList()),
            events,
            first.band()),
        IntStream.range(0, first.sensors().size()).filter(this::isBad).toArray());
  }

  /**
   * A run made ready for the pool's components. A channel outside them would keep its artifacts.
   */
  Recording fitting(Recording run, Monitor monitor) {
    Sensors own = run.sensors();
    if (!alike(own, runs.get(0).sensors())) {
      throw InputException.in(
          files.get(0),
          "its channels are not those of --data in the same order. Give --fit-on only runs that"
              + " were recorded alike.");
    }
    int[] differing =
        IntStream.range(0, own.size())
            .filter(c -> own.get(c).type().isBrain() && own.get(c).bad() != isBad(c))
            .toArray();
    int[] onlyHere = Arrays.stream(differing).filter(c -> own.get(c).bad()).toArray();
    if (onlyHere.length > 0) {
      throw new InputException(
          "Bad in --data, but in no run of --fit-on: "
              + Text.list(own.names(onlyHere))
              + ". Name them in --bad, or add this recording to --fit-on.");
    }
    if (differing.length > 0) {
      monitor.warn(
          "Bad in another run of --fit-on, and so taken as bad in this one: "
              + Text.list(own.names(differing))
              + ".");
    }
    return BadData.marked(run, differing);
  }
}
