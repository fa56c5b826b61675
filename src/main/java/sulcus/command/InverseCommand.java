package sulcus.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.Measure;
import sulcus.inverse.Regularisation;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.io.Contents;
import sulcus.io.result.Results;
import sulcus.io.result.Staging;
import sulcus.signal.Band;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;

/** The options that every imaging method shares, and the reading of its data and noise. */
public abstract class InverseCommand extends WritingCommand {
  private static final String BASELINE = "baseline";

  @Parameter(
      label = "Data",
      description = "An epoch result, or a file of trials or averages.",
      style = Style.INPUT,
      persist = false)
  String data = "";

  @Parameter(
      label = "Condition",
      description = "The condition to image. Empty for the first.",
      required = false,
      persist = false)
  String condition = "";

  @Parameter(
      label = "Versus",
      description =
          "A condition to set against it, or baseline for its own time before 0. Amplitude gives"
              + " the difference, and power and log-power the ratio in dB. Empty for none, or with"
              + " log-power for the baseline.",
      required = false,
      persist = false)
  String versus = "";

  @Parameter(
      label = "Time (s)",
      description =
          "An instant, or a range such as 0.5,4. Empty for every sample, or with log-power for"
              + " those from the event on.",
      required = false,
      persist = false)
  String time = "";

  @Parameter(
      label = "Measure",
      description =
          "The amplitude of the average; or for a rhythm log-power, the mean of each trial's power"
              + " in dB, with a test over trials. power is the plain mean, which a few trials can"
              + " rule; power-difference is the contrast in which an fMRI prior acts.",
      choices = {"amplitude", "power", "log-power", "power-difference"},
      required = false,
      persist = false)
  String measure = "amplitude";

  @Parameter(
      label = "Noise covariance",
      description =
          "A covariance file, or a result that has one. Empty for the one beside the data, or else"
              + " the data's part before 0. log-power needs none.",
      style = Style.INPUT,
      required = false,
      persist = false)
  String noise = "";

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  /**
   * Refuses an image that cannot fit.
   *
   * @param gains how many matrices of the lead field's size the method makes
   */
  static void requireMemory(Contrast data, int sources, int components, int gains) {
    int times = data.times().length;
    double columns = (double) sources * components;
    Memory.require(
        Double.BYTES
            * (gains * columns * data.rows().length
                + times * (columns + (components > 1 ? sources : 0))),
        "Imaging " + Text.count(sources, "source") + " at " + Text.count(times, "time"),
        times > data.rows().length
            ? "Choose a shorter --time"
            : "Use a lead field of fewer sources");
  }

  final InverseInputs readInputs(Job job) {
    Measure measured = Values.choice(Measure.class, measure);
    Optional<TimeSpan> span =
        Optional.of(time)
            .filter(text -> !text.isBlank())
            .map(text -> Values.instantOrSpan("--time", text));
    Contents contents = job.read(data, Evoked.class);
    Optional<Epochs> epochs = contents.first(Epochs.class);
    List<Evoked> averages = contents.all(Evoked.class);
    List<String> names =
        averages.isEmpty()
            ? epochs.map(Epochs::conditions).orElse(List.of())
            : averages.stream().map(Evoked::condition).toList();
    if (names.isEmpty()) {
      throw InputException.in(
          job.path(data),
          "it holds no trials or averages, which --data needs. Run epoch on a recording first.");
    }
    boolean againstBaseline =
        versus.isBlank()
            ? measured.isPerTrial()
            : versus.strip().equalsIgnoreCase(BASELINE)
                && names.stream().noneMatch(BASELINE::equalsIgnoreCase);
    List<Condition> conditions =
        pick(job, names, againstBaseline ? "" : versus).stream()
            .map(
                name -> {
                  Optional<Epochs> trials =
                      epochs
                          .filter(all -> all.conditions().contains(name))
                          .map(all -> all.of(name));
                  return averages.isEmpty()
                      ? Condition.of(trials.orElseThrow(), job)
                      : new Condition(averages.get(names.indexOf(name)), trials.orElse(null));
                })
            .toList();
    TimeAxis times = conditions.get(0).average().times();
    boolean fromEvent =
        (measured.isPerTrial() || (measured.isPower() && againstBaseline))
            && times.beforeZero().to() < times.count();
    TimeAxis.Range range =
        span.map(s -> times.range(s, "--time"))
            .orElse(
                fromEvent
                    ? new TimeAxis.Range(times.beforeZero().to(), times.count())
                    : times.all());
    if (measured.isPower()) {
      conditions.forEach(c -> c.requireTrials("--measure " + measure));
    }
    TimeSpan used = times.slice(range).span();
    job.result("time_range_s", List.of(used.from(), used.to()));
    job.result("measure", measure);
    Band band = conditions.get(0).average().band();
    job.result(LikeEstimates.BAND, band.toString());
    if (measured.isPerTrial() && band.equals(Band.ALL)) {
      job.note(
          "The trials record no filter, so this is the power of all frequencies. For a rhythm, give"
              + " epoch a --band, such as 8,30.");
    }
    Optional<Covariance> covariance =
        noise.isBlank()
            ? measured.isPerTrial()
                ? Optional.empty()
                : contents
                    .first(Covariance.class)
                    .or(
                        () ->
                            noiseBeside(
                                job,
                                data,
                                found ->
                                    job.resolved("noise", Staging.finalPath(found).toString())))
            : Optional.of(job.require("--noise", noise, Covariance.class, "a noise covariance"));
    return new InverseInputs(
        conditions,
        measured,
        range,
        againstBaseline ? baseline(job, times, measured, range) : null,
        covariance);
  }

  /** The samples before the event, and for power before those that are imaged too. */
  private TimeAxis.Range baseline(Job job, TimeAxis times, Measure measured, TimeAxis.Range range) {
    TimeAxis.Range before =
        new TimeAxis.Range(
            0,
            Math.min(times.beforeZero().to(), measured.isPower() ? range.from() : times.count()));
    if (before.count() < (measured.isPower() ? InverseInputs.LEAST_BASELINE : 1)) {
      throw InputException.in(
          job.path(data),
          "it has "
              + Text.count(before.count(), "sample")
              + " before 0 and before --time, too few for a baseline to set the condition against."
              + " Name a condition in --versus, or epoch with a --window that starts earlier.");
    }
    TimeSpan used = times.slice(before).span();
    job.resolved("versus", BASELINE);
    job.result("versus_range_s", List.of(used.from(), used.to()));
    job.note("The condition is set against its own baseline, from " + used + ".");
    return before;
  }

  /** The kind of noise that suits this method for a rhythm. */
  RhythmNoise rhythmNoise() {
    return RhythmNoise.WHITE;
  }

  /**
   * A rule weighs a signal against its noise, and single trials have no signal that stands apart.
   * So for a rhythm the method's usual rule gives way to what suits its noise.
   */
  final Regularisation forMeasure(
      Job job, String option, Regularisation asked, Regularisation.Rule usual) {
    if (!Values.choice(Measure.class, measure).isPerTrial() || asked.rule() != usual) {
      return asked;
    }
    Regularisation suiting = (noise.isBlank() ? rhythmNoise() : RhythmNoise.WHITE).regularisation();
    job.resolved(
        option,
        suiting.rule() == Regularisation.Rule.FIXED
            ? Text.number(suiting.value(), 15)
            : Text.id(suiting.rule()));
    return suiting;
  }

  private List<String> pick(Job job, List<String> names, String against) {
    Optional<String> other =
        Optional.of(against)
            .filter(name -> !name.isBlank())
            .map(name -> find(job, "--versus", name, names));
    String first =
        condition.isBlank()
            ? names.stream()
                .filter(name -> !other.equals(Optional.of(name)))
                .findFirst()
                .orElse(names.get(0))
            : find(job, "--condition", condition, names);
    if (other.equals(Optional.of(first))) {
      throw new UsageException(
          "--condition and --versus are both " + first + ". Name two different conditions.");
    }
    List<String> picked = Stream.concat(Stream.of(first), other.stream()).toList();
    if (condition.isBlank() && names.size() > picked.size()) {
      job.warn(
          "No --condition is given, so "
              + first
              + " is imaged. The data have "
              + Text.list(names)
              + ".");
    }
    job.resolved("condition", first);
    other.ifPresent(name -> job.resolved("versus", name));
    return picked;
  }

  private String find(Job job, String flag, String name, List<String> names) {
    List<String> alike =
        names.contains(name)
            ? List.of(name)
            : names.stream().filter(name.strip()::equalsIgnoreCase).toList();
    if (alike.size() != 1) {
      throw new InputException(
          flag
              + " is \""
              + name
              + "\", but "
              + job.path(data)
              + " has the conditions "
              + Text.list(names)
              + ". Name one of them.");
    }
    return alike.get(0);
  }

  /** The covariance that lies beside a file of trials or averages. */
  static Optional<Covariance> noiseBeside(Job job, String data, Consumer<Path> chosen) {
    Path file = job.path(data);
    if (Files.isDirectory(file)) {
      return Optional.empty();
    }
    String stem =
        String.valueOf(file.getFileName()).replaceFirst("([-_](ave|epo))?\\.[^.]+(\\.gz)?$", "");
    return Stream.of(stem + "-cov.fif", stem + "_cov.fif", stem + "-cov.fif.gz", Results.NOISE)
        .map(file::resolveSibling)
        .filter(Files::isRegularFile)
        .findFirst()
        .map(
            found -> {
              job.note("The noise covariance is " + found + ".");
              chosen.accept(found);
              return job.require(
                  "--noise", found.toString(), Covariance.class, "a noise covariance");
            });
  }
}
