package sulcus.command;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.Measure;
import sulcus.inverse.internal.Preparation;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;

/**
 * What an imaging method has read, and its way from there to a checked contrast with its noise.
 *
 * @param baseline the samples that the condition is set against, if any
 * @param noise the covariance that was given or lies beside the data
 */
record InverseInputs(
    List<Condition> conditions,
    Measure measure,
    TimeAxis.Range range,
    TimeAxis.@Nullable Range baseline,
    Optional<Covariance> noise) {
  static final int LEAST_BASELINE = 5;

  /** The data as a method takes them, and their noise if it is known. */
  record Prepared(Contrast data, Optional<Covariance> noise) {
    /** That noise, or else with a warning a white one of usual size. */
    Covariance noiseOrWhite(Job job) {
      return noise.orElseGet(
          () -> {
            job.warn(
                "There is no noise covariance and no baseline, so the noise is taken to be white,"
                    + " and any scale that rests on it is arbitrary. Give --noise.");
            return Covariance.of(
                data.sensors(),
                Matrix.diagonalOf(
                    data.sensors().channels().stream()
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
  }

  Sensors sensors() {
    return conditions.get(0).average().sensors();
  }

  TimeAxis times() {
    return conditions.get(0).average().times();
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

  /** The EEG and MEG channels that neither the data nor the noise marks bad. */
  int[] usable(Predicate<ChannelType> types) {
    ChannelNames bads = new ChannelNames(noise.map(Covariance::bads).orElse(List.of()));
    return sensors().indices(c -> types.test(c.type()) && !c.bad() && bads.indexOf(c.name()) < 0);
  }

  /** The data as they are, over some channels. */
  Contrast contrast(int[] rows) {
    return new Contrast(conditions, measure, rows, range, baseline);
  }

  /**
   * Checks the channels and finds their rank. Without a covariance, the noise is the baseline's, or
   * a rhythm's.
   */
  Prepared prepare(Job job, int[] rows, String rank, RhythmNoise forRhythm) {
    Contrast raw = contrast(rows);
    Optional<Covariance> measured = measure.isPerTrial() ? noise : measuredNoise(job);
    Preparation prepared =
        Preparation.of(raw, measured, RankOption.parse(rank, raw.sensors()), job);
    RankOption.report(job, prepared.ranks());
    job.result("channels", prepared.data().rows().length);
    if (measure.isPerTrial() && measured.isEmpty()) {
      job.result("noise", Text.id(forRhythm));
      return new Prepared(prepared.data(), Optional.of(forRhythm.of(prepared.data(), job)));
    }
    return new Prepared(prepared.data(), measured);
  }

  /** With the noise of some samples, unless there is a covariance already or a rhythm is imaged. */
  InverseInputs withNoiseFrom(Job job, TimeAxis.Range quiet) {
    return measure.isPerTrial()
        ? this
        : new InverseInputs(
            conditions,
            measure,
            range,
            baseline,
            noise.or(() -> baselineNoise(job, quiet, "in the baseline")));
  }

  /** The noise that was given, or else that of the data's part before 0, if that is long enough. */
  Optional<Covariance> measuredNoise(Monitor monitor) {
    return noise.or(() -> baselineNoise(monitor, times().beforeZero(), "before 0"));
  }

  /** Whether the noise rests on a measurement. */
  boolean knowNoise() {
    return noise.isPresent() || times().beforeZero().count() >= LEAST_BASELINE;
  }

  /** A single trial's noise, from some of the data's own samples; empty if they are too few. */
  private Optional<Covariance> baselineNoise(Monitor monitor, TimeAxis.Range quiet, String where) {
    if (quiet.count() < LEAST_BASELINE) {
      return Optional.empty();
    }
    monitor.note(
        "The noise covariance is estimated from the data's "
            + quiet.count()
            + " samples "
            + where
            + ".");
    if (conditions.stream().allMatch(c -> c.trials() != null)) {
      return Optional.of(
          new NoiseEstimator(
                  conditions.stream().map(c -> c.requireTrials("Noise")).toList(), monitor)
              .fromBaseline(quiet));
    }
    Evoked first = conditions.get(0).average();
    Covariance ofAverage =
        new NoiseEstimator(List.of(first.asEpochs()), monitor).fromBaseline(quiet);
    return Optional.of(
        new Covariance(
            ofAverage.names(),
            ofAverage.matrix().times(first.trials()),
            ofAverage.degreesOfFreedom(),
            ofAverage.bads(),
            ofAverage.projectors()));
  }
}
