package sulcus.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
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

/** Times movements from the EMG or from positions. */
@Plugin(
    type = SulcusCommand.class,
    name = "find-events",
    label = "Find Movement Events...",
    priority = 900,
    headless = true,
    description =
        "Finds the peak or the onset of each EMG burst, or the onset of each movement, and draws"
            + " them for checking.")
public final class FindEventsCommand extends WritingCommand {
  private static final String MOVEMENT = "movement-onset";

  @Parameter(
      label = "Recording",
      description = "A continuous recording.",
      style = Style.INPUT,
      persist = false)
  private String data = "";

  @Parameter(
      label = "Channels",
      description =
          "EMG channels, each searched by itself, or the axes of one position, such as x,y,z. Empty"
              + " for every EMG channel, or for the channels x, y and z.",
      required = false,
      persist = false)
  private String channel = "";

  @Parameter(
      label = "Kind",
      description =
          "What marks an event. A movement's onset is where its speed reaches a twentieth of its"
              + " peak.",
      choices = {"emg-peak", "emg-onset", MOVEMENT},
      required = false,
      persist = false)
  private String kind = "emg-peak";

  @Parameter(
      label = "Least size",
      description = "Bursts or movements below this share of the large ones are ignored.",
      min = "0.001",
      max = "1",
      required = false,
      persist = false)
  private double leastSize = 0.1;

  @Parameter(
      label = "Least gap (s)",
      description = "Bursts or movements with a shorter rest between them count as one.",
      min = "0",
      max = "60",
      required = false,
      persist = false)
  private double leastGap = 0.2;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, "events");
    Recording recording = job.require("--data", data, Recording.class, "a continuous recording");
    Map<String, Detection> detections = detect(recording, job);
    List<Event> events = new ArrayList<>();
    Map<String, Integer> counts = new LinkedHashMap<>();
    detections.forEach(
        (source, detection) -> {
          String name = detections.size() > 1 ? source : kind;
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
            kind.equals(MOVEMENT) ? "Speed (units per s)" : "EMG envelope",
            kind.equals(MOVEMENT) ? "" : "V")
        .save(folder.resolve("events.png"));
    job.result("events", counts);
  }

  private Map<String, Detection> detect(Recording recording, Job job) {
    Sensors sensors = recording.sensors();
    int[] rows =
        !channel.isBlank()
            ? ChannelSelection.rows("--channel", channel, sensors)
            : kind.equals(MOVEMENT)
                ? sensors.indices(c -> c.name().matches("(?i)[xyz]"))
                : sensors.good(ChannelType.EMG);
    if (rows.length == 0) {
      throw new InputException(
          "--channel must name the "
              + (kind.equals(MOVEMENT)
                  ? "position's axes"
                  : "EMG, since no channel is known to be one")
              + ". The channels are "
              + Text.list(sensors.names())
              + ".");
    }
    job.resolved("channel", String.join(",", sensors.names(rows)));
    if (kind.equals(MOVEMENT)) {
      return Map.of(
          Text.list(sensors.names(rows)),
          new MovementOnsets(recording, rows, job).find(leastSize, leastGap, job));
    }
    Map<String, Detection> detections = new LinkedHashMap<>();
    for (int row : rows) {
      EmgBursts bursts = new EmgBursts(recording, row, leastSize, leastGap, job);
      detections.put(
          sensors.get(row).name(), kind.equals("emg-peak") ? bursts.peaks() : bursts.onsets());
    }
    return detections;
  }
}
