package sulcus.command.internal.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import sulcus.analysis.SensorPositions;
import sulcus.anatomy.SphericalHead;
import sulcus.command.Job;
import sulcus.command.internal.options.ChannelSelection;
import sulcus.command.internal.options.Values;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.clean.BadChannels;
import sulcus.signal.clean.Interpolation;

/** The options of {@code preprocess} that mark spans and channels as bad, and mend electrodes. */
final class BadData {
  private BadData() {}

  static Recording withSpans(String badSpans, Recording recording) {
    List<Event> events = new ArrayList<>(recording.events());
    for (String span : Text.split(badSpans, ",")) {
      double[] ends =
          Text.split(span, ":").stream()
              .mapToDouble(end -> Values.number("--bad-spans", end))
              .toArray();
      if (ends.length != 2 || ends[0] < 0 || ends[0] >= ends[1]) {
        throw new UsageException(
            "--bad-spans has \""
                + span
                + "\". Give each span's start and end in seconds, such as 12:14.5,80:83.");
      }
      if (ends[0] >= recording.duration()) {
        throw new InputException(
            "--bad-spans "
                + span
                + " lies beyond the recording, which lasts "
                + Text.number(recording.duration())
                + " s. Give seconds from its first sample.");
      }
      events.add(
          new Event(ends[0], Math.min(ends[1], recording.duration()) - ends[0], "BAD_manual"));
    }
    return recording.withEvents(events);
  }

  static Recording withChannels(
      String bad, Recording given, Monitor monitor, BiConsumer<String, Object> figures) {
    List<String> words = Text.split(bad, ",");
    Recording recording =
        marked(
            given,
            ChannelSelection.rows(
                "--bad",
                words.stream()
                    .filter(word -> !word.matches("(?i)auto|marked"))
                    .collect(Collectors.joining(",")),
                given.sensors()));
    if (words.stream().noneMatch("auto"::equalsIgnoreCase)) {
      return recording;
    }
    Map<String, String> found = BadChannels.find(recording, monitor);
    figures.accept("found_bad", found);
    monitor.note(
        found.isEmpty()
            ? "No channel looks bad."
            : "Found bad: "
                + Text.list(
                    found.entrySet().stream()
                        .map(e -> e.getKey() + " (" + e.getValue() + ")")
                        .toList())
                + ".");
    return marked(recording, recording.sensors().indices(c -> found.containsKey(c.name())));
  }

  static Recording marked(Recording recording, int[] rows) {
    List<Channel> channels = new ArrayList<>(recording.sensors().channels());
    Arrays.stream(rows).forEach(row -> channels.set(row, channels.get(row).withBad(true)));
    return recording.withSensors(recording.sensors().withChannels(channels));
  }

  static Recording interpolated(Recording recording, Job job) {
    Sensors before = recording.sensors();
    int[] rows = before.indices(c -> c.bad() && c.type() == ChannelType.EEG);
    if (rows.length == 0) {
      return recording;
    }
    Montage montage = SensorPositions.OWN.on(before, job).montage();
    Recording mended =
        montage.size() == 0
            ? recording
            : Interpolation.of(recording, montage, SphericalHead.fitScalp(montage.positions()));
    List<String> left =
        before.names(Arrays.stream(rows).filter(row -> mended.sensors().get(row).bad()).toArray());
    List<String> done = before.names(rows).stream().filter(name -> !left.contains(name)).toList();
    if (!left.isEmpty()) {
      job.warn(
          "Only marked, for lack of a position: "
              + Text.list(left)
              + ". Give --sensors to interpolate them.");
    }
    if (!done.isEmpty()) {
      job.note("Interpolated " + Text.list(done) + ".");
    }
    job.result("interpolated", done);
    return mended;
  }
}
