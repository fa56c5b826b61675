package sulcus.command;

import java.nio.file.Path;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.recording.EventSearch;
import sulcus.signal.Recording;

/** Times movements from the EMG or from positions. */
@Plugin(
    type = SulcusCommand.class,
    name = "find-events",
    label = "Find Movement Events...",
    priority = 900,
    headless = true,
    visible = false,
    description =
        "Finds the peak or the onset of each EMG burst, or the onset of each movement, and draws"
            + " them for checking.")
public final class FindEventsCommand extends WritingCommand {

  @Parameter(label = "Recording", description = "A continuous recording.", persist = false)
  private Input data = Input.NONE;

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
      required = false,
      persist = false)
  private EventSearch.Kind kind = EventSearch.Kind.EMG_PEAK;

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
    new EventSearch(channel, kind, leastSize, leastGap)
        .write(
            job.require("--data", data.text(), Recording.class, "a continuous recording"),
            job,
            folder);
  }
}
