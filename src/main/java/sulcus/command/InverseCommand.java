package sulcus.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.io.Contents;
import sulcus.io.result.Results;
import sulcus.io.result.Staging;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;

/** The options that every imaging method shares, and the reading of its data and noise. */
public abstract class InverseCommand extends WritingCommand {
  private static final int LEAST_BASELINE = 5;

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
          "A condition to set against it: amplitude gives the difference, and power gives 10"
              + " log10(condition / versus).",
      required = false,
      persist = false)
  String versus = "";

  @Parameter(
      label = "Time (s)",
      description = "An instant, or a range such as 0.5,4. Empty for every sample.",
      required = false,
      persist = false)
  String time = "";

  @Parameter(
      label = "Measure",
      description =
          "The amplitude of the average, or the power of the single trials over the time range.",
      choices = {"amplitude", "power"},
      required = false,
      persist = false)
  String measure = "amplitude";

  @Parameter(
      label = "Noise covariance",
      description =
          "A covariance file, or a result that has one. Empty for the one beside the data, or else"
              + " the data's part before 0.",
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

  /** The conditions to image, and the noise covariance that was given or lies beside them. */
  record Inputs(List<Condition> conditions, TimeAxis.Range range, Optional<Covariance> noise) {
    Sensors sensors() {
      return conditions.get(0).average().sensors();
    }

    /**
     * The usable channels that the options {@code channels} and {@code bad} leave; there are some.
     */
    int[] usable(String channels, String bad) {
      List<String> named = Text.split(bad, ",");
      int[] left = new ChannelNames(sensors().names()).indicesOf(named);
      for (int i = 0; i < left.length; i++) {
        if (left[i] < 0) {
          throw new InputException(
              "--bad names \""
                  + named.get(i)
                  + "\", but the data have "
                  + Text.list(sensors().names())
                  + ".");
        }
      }
      int[] rows =
          Arrays.stream(usable(Values.channelTypes(channels)))
              .filter(row -> Arrays.stream(left).noneMatch(other -> other == row))
              .toArray();
      if (rows.length < 3) {
        throw new InputException(
            "--data has "
                + Text.count(rows.length, "good channel")
                + " for --channels "
                + channels
                + ", too few to image. Check the channels' types with describe.");
      }

      return rows;
    }

    /**
     * The noise that was given, or else the baseline's, or else with a warning a white one of usual
     * size.
     */
    Covariance noiseOrWhite(Job job) {
      return noise
          .or(() -> baselineNoise(job, conditions))
          .orElseGet(
              () -> {
                job.warn(
                    "There is no noise covariance and no baseline, so the noise is taken to be"
                        + " white, and any scale that rests on it is arbitrary. Give --noise.");
                return Covariance.of(
                    sensors(),
                    Matrix.diagonalOf(
                        sensors().channels().stream()
                            .mapToDouble(
                                c ->
                                    c.type() == ChannelType.MAG
                                        ? 2e-13
                                        : c.type() == ChannelType.GRAD ? 5e-12 : 2e-6)
                            .map(sd -> sd * sd)
                            .toArray()),
                    0);
              });
    }

    /** With the noise of some samples, unless there is a covariance already. */
    Inputs withNoiseFrom(Job job, TimeAxis.Range baseline) {
      return new Inputs(
          conditions,
          range,
          noise.or(() -> baselineNoise(job, conditions, baseline, "in the baseline")));
    }

    /** Whether {@link #noiseOrWhite} rests on a measurement. */
    boolean knowNoise() {
      return noise.isPresent()
          || conditions.get(0).average().times().beforeZero().count() >= LEAST_BASELINE;
    }

    /** The EEG and MEG channels that neither the data nor the noise marks bad. */
    int[] usable(Predicate<ChannelType> types) {
      ChannelNames bads = new ChannelNames(noise.map(Covariance::bads).orElse(List.of()));
      return sensors().indices(c -> types.test(c.type()) && !c.bad() && bads.indexOf(c.name()) < 0);
    }
  }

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

  final Inputs readInputs(Job job) {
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
    List<Condition> conditions =
        pick(job, names).stream()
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
    TimeAxis.Range range = span.map(s -> times.range(s, "--time")).orElse(times.all());
    TimeSpan used = times.slice(range).span();
    job.result("time_range_s", List.of(used.from(), used.to()));
    job.result("measure", measure);
    Optional<Covariance> covariance =
        noise.isBlank()
            ? contents.first(Covariance.class).or(() -> noiseBeside(job))
            : Optional.of(job.require("--noise", noise, Covariance.class, "a noise covariance"));
    return new Inputs(conditions, range, covariance);
  }

  private List<String> pick(Job job, List<String> names) {
    Optional<String> other =
        Optional.of(versus)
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

  private Optional<Covariance> noiseBeside(Job job) {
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
              job.resolved("noise", Staging.finalPath(found).toString());
              return job.require(
                  "--noise", found.toString(), Covariance.class, "a noise covariance");
            });
  }

  /** A single trial's noise, from the data's own part before 0; empty if that is too short. */
  static Optional<Covariance> baselineNoise(Job job, List<Condition> conditions) {
    return baselineNoise(
        job, conditions, conditions.get(0).average().times().beforeZero(), "before 0");
  }

  private static Optional<Covariance> baselineNoise(
      Job job, List<Condition> conditions, TimeAxis.Range baseline, String where) {
    Condition first = conditions.get(0);
    if (baseline.count() < LEAST_BASELINE) {
      return Optional.empty();
    }
    job.note(
        "The noise covariance is estimated from the data's "
            + baseline.count()
            + " samples "
            + where
            + ".");
    if (conditions.stream().allMatch(c -> c.trials() != null)) {
      return Optional.of(
          new NoiseEstimator(conditions.stream().map(c -> c.requireTrials("Noise")).toList(), job)
              .fromBaseline(baseline));
    }
    Covariance ofAverage =
        new NoiseEstimator(List.of(first.average().asEpochs()), job).fromBaseline(baseline);
    return Optional.of(
        new Covariance(
            ofAverage.names(),
            ofAverage.matrix().times(first.average().trials()),
            ofAverage.degreesOfFreedom(),
            ofAverage.bads(),
            ofAverage.projectors()));
  }
}
