package sulcus.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.internal.RankOption;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.Measure;
import sulcus.inverse.Regularisation;
import sulcus.inverse.internal.Preparation;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.internal.Electrodes;
import sulcus.signal.internal.Modality;
import sulcus.signal.internal.References;
import sulcus.spectral.internal.CrossSpectralTrials;

/**
 * A selection's conditions and samples, and their way from there to a checked contrast with its
 * noise.
 *
 * @param baseline the samples that the condition is set against, if any
 * @param noise the covariance that was given or lies beside the data
 */
record InverseInputs(
    Selection selection,
    List<Condition> conditions,
    TimeAxis.Range range,
    TimeAxis.@Nullable Range baseline,
    Optional<Covariance> noise) {
  static final int LEAST_BASELINE = 5;

  /** The data as a method takes them, and their noise if it is known. */
  record Prepared(Contrast data, Optional<Covariance> noise, Checks checks) {
    /** That noise, or else with a warning a white one of usual size. */
    Covariance noiseOrWhite(Monitor monitor) {
      return noise.orElseGet(
          () -> {
            // Rest has no time without activity, and its power needs no scale of the noise.
            Consumer<String> tell = data.measure() == Measure.POWER ? monitor::note : monitor::warn;
            tell.accept(
                "There is no noise covariance and no baseline, so the noise is taken to be white,"
                    + " and any scale that rests on it is arbitrary. Give ‘noise’.");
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

  Measure measure() {
    return selection.measure;
  }

  Sensors sensors() {
    return conditions.get(0).average().sensors();
  }

  TimeAxis times() {
    return conditions.get(0).average().times();
  }

  /**
   * EEG with several references as potentials, from the derivations that are neither bad nor flat.
   */
  InverseInputs atElectrodes(Monitor monitor) {
    Sensors own = sensors();
    List<String> labels = own.names(Modality.EEG.rows(own));
    List<String> noisy = noise.map(Covariance::bads).orElse(List.of());
    int[] good =
        own.indices(
            c ->
                c.type() == ChannelType.EEG
                    && !c.bad()
                    && !noisy.contains(c.name())
                    && selection.bad.stream().noneMatch(name -> Electrodes.names(name, c.name())));
    if (good.length < 2) {
      throw new InputException(
          "‘data’ has "
              + Text.count(good.length, "good EEG channel")
              + ", too few to image. Check ‘bad channels’.");
    }
    Matrix data = conditions.get(0).average().data().selectRows(good);
    Matrix swings = data.columns() > 1 ? data.minusPerRow(data.rowMeans()) : data;
    double[] variances = swings.rowDots(swings);
    double least = 1e-12 * Statistics.median(variances);
    int[] flat =
        IntStream.range(0, good.length)
            .filter(i -> variances[i] < least)
            .map(i -> good[i])
            .toArray();
    if (flat.length > 0) {
      monitor.warn(
          "Left out for being flat: "
              + Text.list(own.names(flat))
              + ". Name such a channel in ‘bad channels’.");
    }
    monitor.note(
        "The EEG "
            + (References.areBipolar(own)
                ? "is a bipolar montage"
                : "has the references " + References.named(own))
            + ", so it is imaged through the differences of its electrodes' gains.");
    Electrodes electrodes =
        Electrodes.of(
            own, row -> Arrays.binarySearch(good, row) >= 0 && Arrays.binarySearch(flat, row) < 0);
    return new InverseInputs(
        selection.without(
            selection.bad.stream()
                .filter(name -> labels.stream().noneMatch(label -> Electrodes.names(name, label)))
                .toArray(String[]::new)),
        conditions.stream()
            .map(
                c ->
                    new Condition(
                        electrodes.of(c.average()),
                        Optional.ofNullable(c.trials()).map(electrodes::of).orElse(null)))
            .toList(),
        range,
        baseline,
        noise.map(electrodes::of));
  }

  /** The spans that are imaged or set against. */
  List<TimeAxis.Range> spans() {
    return Stream.concat(Stream.ofNullable(baseline), Stream.of(range)).toList();
  }

  /**
   * With trials whose products over those spans are a band's cross-spectra, and with the noise of
   * the trials as they were.
   */
  InverseInputs inBand(Band band, Monitor monitor) {
    // Against its own baseline, a trial is compared in pieces of one length.
    int length =
        baseline != null && measure().isPerTrial()
            ? Math.min(baseline.count(), range.count())
            : Integer.MAX_VALUE;
    return new InverseInputs(
        selection,
        conditions.stream()
            .map(
                c ->
                    Condition.of(
                        CrossSpectralTrials.of(
                            c.requireTrials("‘band’"), band, spans(), length, monitor),
                        monitor))
            .toList(),
        range,
        baseline,
        measure().isPerTrial() ? noise : measuredNoise(monitor));
  }

  /** The channels that the selection leaves, and that neither the data nor the noise marks bad. */
  int[] usable(SensorKinds kinds) {
    List<String> named = selection.bad;
    int[] left = new ChannelNames(sensors().names()).indicesOf(named);
    for (int i = 0; i < left.length; i++) {
      if (left[i] < 0) {
        throw new InputException(
            "‘bad channels’ names \""
                + named.get(i)
                + "\", but the data have "
                + Text.list(sensors().names())
                + ".");
      }
    }
    ChannelNames bads = new ChannelNames(noise.map(Covariance::bads).orElse(List.of()));
    return Arrays.stream(
            sensors().indices(c -> kinds.take(c.type()) && !c.bad() && bads.indexOf(c.name()) < 0))
        .filter(row -> Arrays.stream(left).noneMatch(other -> other == row))
        .toArray();
  }

  /** Those of the selection's own kinds; there are some. */
  int[] usable() {
    int[] rows = usable(selection.channels);
    if (rows.length < 3) {
      List<String> others = sensors().names(sensors().indices(c -> c.type() == ChannelType.MISC));
      throw new InputException(
          "‘data’ has "
              + Text.count(rows.length, "good channel")
              + " for ‘channels’ "
              + Text.id(selection.channels)
              + ", too few to image. "
              + (others.isEmpty()
                  ? "Check the channels' types with describe."
                  : "Neither potentials nor fields, by their labels or units, are "
                      + Text.list(others)
                      + "; describe lists the types."));
    }
    return rows;
  }

  /** The data as they are, over some channels. */
  Contrast contrast(int[] rows) {
    return new Contrast(conditions, measure(), rows, range, baseline);
  }

  /**
   * Checks the channels and finds their rank. Without a covariance, the noise is the baseline's, or
   * a rhythm's.
   */
  Prepared prepare(int[] rows, RhythmNoise forRhythm, Checks sofar, Monitor monitor) {
    Contrast raw = contrast(rows);
    Optional<Covariance> measured = measure().isPerTrial() ? noise : measuredNoise(monitor);
    Preparation prepared =
        Preparation.of(raw, measured, RankOption.parse(selection.rank, raw.sensors()), monitor);
    Checks checks = sofar.withRank(prepared.ranks(), monitor);
    return measure().isPerTrial() && measured.isEmpty()
        ? new Prepared(
            prepared.data(),
            Optional.of(forRhythm.of(prepared.data(), monitor)),
            checks.with(copy -> copy.rhythmNoise = Text.id(forRhythm)))
        : new Prepared(prepared.data(), measured, checks);
  }

  /**
   * A rule weighs a signal against its noise, and single trials have no signal that stands apart.
   * So for a rhythm the method's usual rule gives way to what suits its noise.
   */
  Regularisation suiting(Regularisation asked, Regularisation.Rule usual, RhythmNoise forRhythm) {
    return measure().isPerTrial() && asked.rule() == usual
        ? (noise.isEmpty() ? forRhythm : RhythmNoise.WHITE).regularisation()
        : asked;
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
            ? "Choose a shorter ‘time range’"
            : "Use a lead field of fewer sources");
  }

  /** With the noise of some samples, unless there is a covariance already or a rhythm is imaged. */
  InverseInputs withNoiseFrom(Monitor monitor, TimeAxis.Range quiet) {
    return measure().isPerTrial()
        ? this
        : new InverseInputs(
            selection,
            conditions,
            range,
            baseline,
            noise.or(() -> baselineNoise(monitor, quiet, "in the baseline")));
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
