package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Recordings;
import sulcus.analysis.TrialCutting;
import sulcus.command.internal.options.RejectionLimits;
import sulcus.command.internal.recording.EventSelection;
import sulcus.command.internal.recording.TrialReport;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.signal.ChannelType;
import sulcus.signal.TimeSpan;

/** Cuts trials and averages them. */
@Plugin(
    type = SulcusCommand.class,
    name = "epoch",
    label = "Epoch and Average...",
    priority = 800,
    headless = true,
    visible = false,
    description =
        "Cuts trials around events, averages each condition, and estimates the noise covariance"
            + " from the baseline.")
public final class EpochCommand extends WritingCommand {
  private static final String USUAL_WINDOW = "-0.2,0.5";

  @Parameter(label = "Recordings", description = "The runs of one person.", persist = false)
  private Input[] data = {};

  @Parameter(
      label = "Events",
      description =
          "The events to cut around, one condition each, such as T1,T2. Write left=T1 to name a"
              + " condition, and repeat a name to pool events. Empty for all events; a table's path"
              + " for all of its events.",
      required = false,
      persist = false)
  private String events = "";

  @Parameter(
      label = "Window (s)",
      description = "The start and end of a trial, in seconds from its event.",
      required = false,
      persist = false)
  private TimeRange window = new TimeRange(USUAL_WINDOW);

  @Parameter(
      label = "Every (s)",
      description =
          "For rest: cuts trials of this length end to end, in place of --window. With --events,"
              + " only within the durations of those. 0 to cut around events.",
      min = "0",
      required = false,
      persist = false)
  private double every;

  @Parameter(
      label = "Names of the runs",
      description =
          "With --every, each run's condition, such as open,closed. Empty to call all of them"
              + " rest.",
      required = false,
      persist = false)
  private String names = "";

  @Parameter(
      label = "Baseline (s)",
      description =
          "The span whose mean is subtracted and that gives the noise covariance. Empty for the"
              + " window's part before 0; none to subtract nothing.",
      required = false,
      persist = false)
  private TimeRange baseline = TimeRange.NONE;

  @Parameter(
      label = "Band (Hz)",
      description =
          "A zero-phase band-pass, such as 8,30; 0 leaves an end open. Empty for no filter.",
      required = false,
      persist = false)
  private FrequencyRange band = FrequencyRange.NONE;

  @Parameter(
      label = "Reject above",
      description =
          "Drops trials whose peak-to-peak amplitude exceeds this, such as 150uV, or"
              + " eeg=150uV,eog=250uV,mag=4pT,grad=400pT/m. Empty to keep all.",
      required = false,
      persist = false)
  private String reject = "";

  @Parameter(
      label = "Drop bad sensors",
      description =
          "Mark a sensor bad if it exceeds its limit in over a tenth of the trials, and keep those"
              + " trials.",
      required = false,
      persist = false)
  private boolean dropSensors;

  @Parameter(
      label = "EOG channels",
      description = "Channels to treat as EOG, where the file does not say so.",
      required = false,
      persist = false)
  private String eog = "";

  @Parameter(
      label = "Trigger delay (s)",
      description = "How long after its trigger an event really happened.",
      min = "-10",
      max = "10",
      required = false,
      persist = false)
  private double delay;

  @Parameter(
      label = "Event tables",
      description =
          "Events in place of the recordings' own: a BIDS events.tsv, an -eve.fif or a find-events"
              + " result for each run.",
      required = false,
      persist = false)
  private Input[] eventTable = {};

  @Parameter(
      label = "Event column",
      description =
          "The column of the event tables that names the events, such as stim_type. Empty for"
              + " trial_type; codes in value are found too.",
      required = false,
      persist = false)
  private String eventColumn = "";

  @Parameter(
      label = "Noise recording",
      description =
          "A recording to take the noise covariance from, such as an empty room. Empty for the"
              + " baseline.",
      required = false,
      persist = false)
  private Input noise = Input.NONE;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    TimeSpan span =
        window
            .span()
            .orElseThrow(
                () -> new UsageException("--window is blank. Give a span such as -0.2,0.5."));
    Optional<TimeSpan> quiet = baseline.is("none") ? Optional.empty() : baseline.span();
    UnaryOperator<Recordings> filter =
        band.band()
            .<UnaryOperator<Recordings>>map(
                pass -> runs -> runs.bandPass(pass.lowHz(), pass.highHz()))
            .orElse(runs -> runs);
    Map<ChannelType, Double> limits = RejectionLimits.parse(reject, job);
    Path folder = folder(job, "epochs");

    boolean eventsAreATable = EventSelection.isTable(events, job);
    Recordings runs =
        filter.apply(
            runs(job, eventsAreATable ? Text.split(events, ";") : Input.texts(eventTable)));
    TrialCutting cutting =
        cutting(runs, EventSelection.items(eventsAreATable ? "" : events, runs.eventNames()), span);
    cutting =
        baseline.is("none")
            ? cutting.keepOffsets()
            : quiet.isEmpty() ? cutting : cutting.baseline(quiet.get().from(), quiet.get().to());
    for (Map.Entry<ChannelType, Double> limit : limits.entrySet()) {
      cutting = cutting.reject(limit.getKey(), limit.getValue());
    }
    cutting = dropSensors ? cutting.dropSensors() : cutting;
    cutting =
        noise.isEmpty()
            ? cutting
            : cutting.noiseFrom(
                filter.apply(Recordings.read("--noise", List.of(noise.text()), job)));
    if (every > 0) {
      job.result("every_s", every);
    }
    TrialReport.write(cutting.cut(), every > 0, job, folder);
  }

  private TrialCutting cutting(Recordings runs, String[] items, TimeSpan span) {
    if (!names.isBlank() && (every == 0 || items.length > 0)) {
      throw new UsageException("--names names whole runs, so it needs --every and no --events.");
    }
    if (every > 0 && !window.text().equals(USUAL_WINDOW)) {
      throw new UsageException("--every and --window both say how long a trial is. Give one.");
    }
    return every == 0
        ? runs.epochs(items).window(span.from(), span.to())
        : names.isBlank() ? runs.every(every, items) : runs.every(every, Text.split(names, ","));
  }

  private Recordings runs(Job job, List<String> tables) {
    Recordings own = Recordings.read("--data", Input.texts(data), job);
    Recordings marked = tables.isEmpty() ? own : own.withEvents(tables, job);
    return (eventColumn.isBlank() ? marked : marked.eventColumn(eventColumn))
        .delayed(delay)
        .withEog(Text.split(eog, ",").toArray(String[]::new));
  }
}
