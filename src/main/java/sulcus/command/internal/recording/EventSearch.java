package sulcus.command.internal.recording;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sulcus.command.Job;
import sulcus.command.internal.options.ChannelSelection;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.table.EventTable;
import sulcus.render.DetectionFigure;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.movement.Detection;
import sulcus.signal.movement.EmgBursts;
import sulcus.signal.movement.MovementOnsets;

/** Finds EMG bursts or movements, and writes and draws them as events. */
public record EventSearch(String channel, Kind kind, double leastSize, double leastGap) {
  /** What marks an event. */
  public enum Kind {
    EMG_PEAK,
    EMG_ONSET,
    MOVEMENT_ONSET;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  public void write(Recording recording, Job job, Path folder) {

    Map<String, Detection> detections = detect(recording, job);
    List<Event> events = new ArrayList<>();
    Map<String, Integer> counts = new LinkedHashMap<>();
    detections.forEach(
        (source, detection) -> {
          String name = detections.size() > 1 ? source : Text.id(kind);
          detection
              .times()
              .forEach(time -> events.add(new Event(Math.rint(time * 1e4) / 1e4, 0, name)));
          counts.put(name, detection.times().size());
          job.note(
              "Found "
                  + Text.count(detection.times().size(), "event")
                  + " in "
                  + source
                  + ", named "
                  + name
                  + ".");
          if (detection.incomplete() > 0) {
            job.warn(
                "Left out "
                    + Text.count(detection.incomplete(), "event")
                    + " in "
                    + source
                    + " that did not start from rest, or that met a break, a bad span or missing"
                    + " samples.");
          }
        });
    if (events.isEmpty()) {
      throw new InputException(
          "No "
              + kind
              + " was found in "
              + Text.list(detections.keySet())
              + ": nothing rises clearly from rest. Check --channel and --kind.");
    }
    events.sort(Comparator.comparingDouble(Event::onset));
    EventTable.write(folder.resolve("events.tsv"), events);
    DetectionFigure.of(
            detections,
            kind == Kind.MOVEMENT_ONSET ? "Speed (units per s)" : "EMG envelope",
            kind == Kind.MOVEMENT_ONSET ? "" : "V")
        .save(folder.resolve("events.png"));
    job.result("events", counts);
  }

  private Map<String, Detection> detect(Recording recording, Job job) {
    Sensors sensors = recording.sensors();
    int[] rows =
        !channel.isBlank()
            ? ChannelSelection.rows("--channel", channel, sensors)
            : kind == Kind.MOVEMENT_ONSET
                ? sensors.indices(c -> c.name().matches("(?i)[xyz]"))
                : sensors.good(ChannelType.EMG);
    if (rows.length == 0) {
      throw new InputException(
          "--channel must name the "
              + (kind == Kind.MOVEMENT_ONSET
                  ? "position's axes"
                  : "EMG, since no channel is known to be one")
              + ". The channels are "
              + Text.list(sensors.names())
              + ".");
    }
    job.resolved("channel", String.join(",", sensors.names(rows)));
    if (kind == Kind.MOVEMENT_ONSET) {
      return Map.of(
          Text.list(sensors.names(rows)),
          new MovementOnsets(recording, rows, job).find(leastSize, leastGap, job));
    }
    Map<String, Detection> detections = new LinkedHashMap<>();
    for (int row : rows) {
      EmgBursts bursts = new EmgBursts(recording, row, leastSize, leastGap, job);
      detections.put(
          sensors.get(row).name(), kind == Kind.EMG_PEAK ? bursts.peaks() : bursts.onsets());
    }
    return detections;
  }
}
