package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.Measure;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.internal.AverageCheck;
import sulcus.io.Contents;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/**
 * What the inverse methods that work from a lead field share: its reading, and the writing of their
 * estimate.
 */
public abstract class LeadFieldInverseCommand extends InverseCommand {
  /**
   * A lead field that lacks more than this share of a type's channels was made for another
   * recording.
   */
  static final double MOST_MISSING = 0.25;

  @Parameter(
      label = "Lead field",
      description = "A lead-field result. It may hold more channels than the data.",
      style = Style.INPUT,
      persist = false)
  String leadField = "";

  @Parameter(
      label = "Channels",
      description = "Which sensors to use.",
      choices = {"all", "eeg", "meg"},
      required = false,
      persist = false)
  String channels = "all";

  @Parameter(
      label = "Bad channels",
      description = "Names of channels to leave out, beyond those that the data mark bad.",
      required = false,
      persist = false)
  String bad = "";

  @Parameter(label = "Rank", description = RankOption.HELP, required = false, persist = false)
  String rank = "auto";

  /** Reads the data, the noise and the lead field, and matches their channels. */
  final InverseProblem problem(Job job) {
    Supplier<Contents> field = job.readAhead(leadField, LeadField.class);
    return problem(job, readInputs(job), field.get());
  }

  /** The same for data that have been read. */
  final InverseProblem problem(Job job, InverseInputs inputs) {
    return problem(job, inputs, job.read(leadField, LeadField.class));
  }

  private InverseProblem problem(Job job, InverseInputs inputs, Contents contents) {
    LeadField field =
        contents
            .first(LeadField.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(leadField),
                        "it does not hold a lead field, which --lead-field needs. Run lead-field"
                            + " first."));
    Manifest origin = contents.first(Manifest.class).orElseThrow();
    copyHead(job, origin);
    int[] rows = covered(job, inputs.sensors(), inputs.usable(channels, bad), field);
    rows =
        SensorPlaces.onScalp(
            job,
            inputs.sensors(),
            rows,
            Manifest.texts(origin.results().get(SensorPlaces.BELOW_SCALP)));
    Sensors used = inputs.sensors().select(rows);
    ModelPlace.check(
        job,
        used,
        Arrays.stream(field.rowsOf(used.names())).mapToObj(field.channels()::get).toList(),
        field.sources().positions().frame(),
        origin,
        "the lead field " + job.path(leadField),
        "Compute one with --data as its --sensors.");
    requireMemory(
        inputs.contrast(rows), field.sources().size(), field.orientation().components(), 1);
    InverseInputs.Prepared prepared = inputs.prepare(job, rows, rank, rhythmNoise());
    InverseProblem problem =
        InverseProblem.of(prepared.data(), field, prepared.noiseOrWhite(job), job);
    job.result("rank", problem.rank());
    if (inputs.measure() == Measure.AMPLITUDE && prepared.noise().isPresent()) {
      check(job, problem);
    }
    if (inputs.measure().isPerTrial()
        && field.orientation() == Orientation.NORMAL
        && Manifest.texts(origin.options().get("head")).stream()
            .anyMatch(TemplateHead.NAME::equalsIgnoreCase)) {
      job.note(
          "The template's folds are not this person's, so a lead field with --orientation free"
              + " finds a rhythm's place better.");
    }
    return problem;
  }

  /** Sets the average against its noise. */
  void check(Job job, InverseProblem problem) {
    new AverageCheck(problem.data(), problem.whitener()).run(problem.leadField().gain(), job);
  }

  /** Sets the peak of a map that no prior has steered against the best single source. */
  static void checkPeak(Job job, InverseProblem problem, SourceEstimate estimate) {
    if (problem.data().measure() == Measure.AMPLITUDE) {
      new AverageCheck(problem.data(), problem.whitener())
          .warnOfDisplacedPeak(problem.leadField(), estimate.peak(), job);
    }
  }

  /** Warns of a prior that cannot act on what is imaged. */
  static void warnOfCancelledPrior(Job job, Contrast data) {
    if (data.isRatio()) {
      job.warn(
          "The fMRI prior has next to no effect on this map: it weighs each source, and a weight"
              + " cancels in a ratio of powers. It acts with --measure power-difference.");
    }
  }

  private int[] covered(Job job, Sensors sensors, int[] usable, LeadField field) {
    int[] found = field.rowsOf(sensors.names());
    Set<ChannelType> types =
        field.channels().stream().map(Channel::type).collect(Collectors.toSet());
    int[] wanted =
        Arrays.stream(usable).filter(i -> types.contains(sensors.get(i).type())).toArray();
    List<String> missing =
        sensors.names(
            Arrays.stream(wanted.length == 0 ? usable : wanted)
                .filter(i -> found[i] < 0)
                .toArray());
    if (wanted.length == 0 || missing.size() > MOST_MISSING * wanted.length) {
      throw InputException.in(
          job.path(leadField),
          "this lead field lacks the data's channels "
              + Text.list(missing)
              + ". Compute it with --sensors from this recording, or name them in --bad.");
    }
    if (wanted.length < usable.length) {
      job.note(
          "The lead field is for "
              + (types.contains(ChannelType.EEG) ? "EEG" : "MEG")
              + ", so the data's other "
              + Text.count(usable.length - wanted.length, "channel")
              + " are left out.");
    }
    if (!missing.isEmpty()) {
      job.warn(
          "Left out, since the lead field lacks them: "
              + Text.list(missing)
              + ". Compute it with their positions to use them.");
    }
    return Arrays.stream(wanted).filter(i -> found[i] >= 0).toArray();
  }

  /** Writes an estimate with its scalp map, and tells its peak. */
  static void write(
      Job job, Path folder, InverseProblem problem, SourceEstimate estimate, KeptFilter filter) {
    job.results(EstimateFiles.write(folder, estimate));
    ScalpData.of(problem, job).ifPresent(scalp -> job.results(EstimateFiles.write(folder, scalp)));
    job.note("The peak is " + Summary.peak(estimate) + ".");
    new PowerReport(job, folder, problem.data(), filter).write(estimate);
  }

  /** Repeats what another result says of the head, and of the sensors' place on it. */
  static void copyHead(Job job, Manifest from) {
    Stream.of("head", LeadFieldFiles.TO_MODEL)
        .filter(from.results()::has)
        .forEach(key -> job.result(key, from.results().get(key)));
  }
}
