package sulcus.analysis;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.inverse.Condition;
import sulcus.inverse.Measure;
import sulcus.io.Contents;
import sulcus.io.result.Results;
import sulcus.signal.Covariance;
import sulcus.signal.Epoching;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Sensors;
import sulcus.signal.TimeSpan;

/**
 * One person's trials or averages, with their noise. It gives the {@link Selection} that a method
 * images.
 */
public final class Trials {
  final String name;
  final List<Evoked> averages;
  final @Nullable Epochs epochs;
  final @Nullable Covariance noise;
  private final List<Epoching.Verdict> verdicts;
  private final @Nullable TimeSpan baseline;

  Trials(
      String name,
      List<Evoked> averages,
      @Nullable Epochs epochs,
      @Nullable Covariance noise,
      List<Epoching.Verdict> verdicts,
      @Nullable TimeSpan baseline) {
    this.name = name;
    this.averages = averages;
    this.epochs = epochs;
    this.noise = noise;
    this.verdicts = verdicts;
    this.baseline = baseline;
  }

  /**
   * The epochs, averages and covariance among what was read; {@code name} stands for them in
   * errors.
   */
  public static Trials of(String name, Contents contents) {
    Trials trials =
        new Trials(
            name,
            contents.all(Evoked.class),
            contents.first(Epochs.class).orElse(null),
            contents.first(Covariance.class).orElse(null),
            List.of(),
            null);
    if (trials.conditions().isEmpty()) {
      throw trials.fault(
          "it holds no trials or averages, which ‘data’ needs. Run epoch on a recording first.");
    }
    return trials;
  }

  /** The covariance file that lies beside a file of trials or averages, if any does. */
  public static Optional<Path> noiseBeside(Path file) {
    String stem =
        String.valueOf(file.getFileName()).replaceFirst("([-_](ave|epo))?\\.[^.]+(\\.gz)?$", "");
    return Files.isDirectory(file)
        ? Optional.empty()
        : Stream.of(stem + "-cov.fif", stem + "_cov.fif", stem + "-cov.fif.gz", Results.NOISE)
            .map(file::resolveSibling)
            .filter(Files::isRegularFile)
            .findFirst();
  }

  /** With a covariance as their own, which a rhythm's power does not use. */
  public Trials withNoise(Covariance own) {
    return new Trials(name, averages, epochs, own, verdicts, baseline);
  }

  InputException fault(String problem) {
    return new InputException(name + ": " + problem);
  }

  public List<String> conditions() {
    return averages.isEmpty() && epochs != null
        ? epochs.conditions()
        : averages.stream().map(Evoked::condition).toList();
  }

  public Sensors sensors() {
    return averages.isEmpty() ? epochs().sensors() : averages.get(0).sensors();
  }

  /** The single trials of all conditions. */
  public Epochs epochs() {
    if (epochs == null) {
      throw fault(
          "it holds only averages, but single trials are needed. Give the folder that epoch wrote,"
              + " or an epochs file.");
    }
    return epochs;
  }

  /** The single trials of one condition. */
  public Epochs of(String condition) {
    return epochs().of(find("‘condition’", condition));
  }

  /** Each condition's average. */
  public List<Evoked> averages() {
    return averages.isEmpty()
        ? conditions().stream().map(each -> of(each).average(Monitor.SILENT)).toList()
        : averages;
  }

  public boolean hasNoise() {
    return noise != null;
  }

  /** A single trial's noise covariance. */
  public Covariance noise() {
    if (noise == null) {
      throw fault(
          "it has no noise covariance. Start ‘window’ before 0, or give ‘baseline’ or ‘noise’.");
    }
    return noise;
  }

  /** What became of each event; none if the trials were read from a file. */
  public List<Epoching.Verdict> verdicts() {
    return verdicts;
  }

  /** The samples that gave the noise, if the trials were cut here and have enough. */
  public Optional<TimeSpan> baseline() {
    return Optional.ofNullable(baseline);
  }

  /** The amplitude of a condition's average. */
  public Selection average(String condition) {
    return select(Measure.AMPLITUDE, condition);
  }

  /**
   * The mean of each trial's power in dB, against the baseline or {@link Selection#versus} another
   * condition.
   */
  public Selection logPower(String condition) {
    return select(Measure.LOG_POWER, condition);
  }

  /** Any measure; an empty name stands for the first condition. */
  public Selection select(Measure measure, String condition) {
    return new Selection(this, measure, condition.isBlank() ? "" : find("‘condition’", condition));
  }

  /** A condition's name as the data spell it. */
  String find(String setting, String typed) {
    List<String> names = conditions();
    List<String> alike =
        names.contains(typed)
            ? List.of(typed)
            : names.stream().filter(typed.strip()::equalsIgnoreCase).toList();
    if (alike.size() != 1) {
      throw new InputException(
          setting
              + " is \""
              + typed
              + "\", but "
              + name
              + " has the conditions "
              + Text.list(names)
              + ". Name one of them.");
    }
    return alike.get(0);
  }

  Condition condition(String own, Monitor monitor) {
    Epochs single = epochs != null && epochs.conditions().contains(own) ? epochs.of(own) : null;
    return averages.isEmpty()
        ? Condition.of(Objects.requireNonNull(single), monitor)
        : new Condition(averages.get(conditions().indexOf(own)), single);
  }
}
