package sulcus.command.internal.batch;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.bids.Derivatives;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.Sensors;

/**
 * The figures of one participant's recording, as far as its steps got.
 *
 * @param bad the channels that are marked bad, or were interpolated in any run
 */
record RecordingQuality(
    String participant, String recording, Map<QualityFigure, Double> figures, Set<String> bad) {
  private static final QualityFigure BAD =
      new QualityFigure(QualityFigure.Kind.BAD_CHANNELS, "bad_channels", "Bad channels");
  private static final QualityFigure RANK =
      new QualityFigure(QualityFigure.Kind.RANK, "rank", "Rank");
  private static final QualityFigure FIT =
      new QualityFigure(QualityFigure.Kind.FIT, "sensor_fit_mm", "Sensor fit (mm)");
  private static final QualityFigure SIGNAL =
      new QualityFigure(QualityFigure.Kind.SIGNAL, "snr_db", "Signal-to-noise (dB)");

  /** One for each recording of which a step is done. */
  static List<RecordingQuality> of(Derivatives output, String name, Derivatives.Status status) {
    Map<String, RecordingQuality> all = new LinkedHashMap<>();
    for (Derivatives.Entry entry : status.results()) {
      RecordingQuality own =
          all.computeIfAbsent(
              entry.visit(),
              key -> new RecordingQuality(name, key, new LinkedHashMap<>(), new TreeSet<>()));
      try {
        own.add(output.root().resolve(entry.folder()));
      } catch (InputException beingReplaced) {
        // Another run is writing it, and writes the page after that.
      }
    }
    return all.values().stream().filter(own -> !own.figures.isEmpty()).toList();
  }

  /** Who has trials, but none of a condition, has kept none of it. */
  double value(QualityFigure figure) {
    boolean none =
        figure.kind() == QualityFigure.Kind.TRIALS
            && figures.keySet().stream().anyMatch(own -> own.kind() == figure.kind());
    return figures.getOrDefault(figure, none ? 0 : Double.NaN);
  }

  private void add(Path folder) {
    Manifest result = Manifest.read(folder);
    if (result.has("marked_bad") || result.has("trials_kept")) {
      Stream.of("interpolated", "marked_bad", "bad_channels")
          .map(result::figureTexts)
          .forEach(bad::addAll);
      figures.put(BAD, (double) bad.size());
    }
    if (result.has("rank_reason") && result.figureValue("rank").orElse("") instanceof Number rank) {
      figures.merge(RANK, rank.doubleValue(), Math::min);
    }
    if (result.has("median_distance_mm")) {
      figures.put(FIT, tenths(result.number("median_distance_mm")));
    }
    result
        .figureGroup("trials_kept")
        .forEach(
            (condition, count) ->
                figures.put(
                    new QualityFigure(
                        QualityFigure.Kind.TRIALS,
                        "trials_kept_" + condition,
                        "Trials of " + condition),
                    ((Number) count).doubleValue()));
    if (result.has("trials_kept") && result.files().contains(Results.NOISE)) {
      Reading quietly = Reading.anything(Monitor.SILENT);
      levels(
          Formats.read(folder.resolve(Results.AVERAGES), quietly).all(Evoked.class),
          Formats.read(folder.resolve(Results.NOISE), quietly)
              .first(Covariance.class)
              .orElseThrow());
    }
  }

  private void levels(List<Evoked> averages, Covariance noise) {
    Sensors sensors = averages.get(0).sensors();
    double[] stored = noise.matrix().diagonal();
    double[] variances =
        Arrays.stream(new ChannelNames(noise.names()).indicesOf(sensors.names()))
            .mapToDouble(row -> row < 0 ? 0 : stored[row])
            .toArray();
    List<Integer> used = new ArrayList<>();
    for (ChannelType type : List.of(ChannelType.EEG, ChannelType.MAG, ChannelType.GRAD)) {
      int[] rows = Arrays.stream(sensors.good(type)).filter(row -> variances[row] > 0).toArray();
      if (rows.length > 0) {
        Arrays.stream(rows).forEach(used::add);
        double level =
            Math.sqrt(
                Statistics.median(
                    Arrays.stream(rows).mapToDouble(row -> variances[row]).toArray()));
        addNoise(type, level);
      }
    }
    averages.stream()
        .mapToDouble(average -> signalDb(average, used, variances))
        .filter(Double::isFinite)
        .average()
        .ifPresent(db -> figures.put(SIGNAL, tenths(db)));
  }

  private void addNoise(ChannelType type, double level) {
    String unit = type == ChannelType.EEG ? "uV" : type == ChannelType.MAG ? "fT" : "fT/cm";
    figures.put(
        new QualityFigure(
            QualityFigure.Kind.NOISE,
            "noise_" + Text.id(type) + "_" + unit.replace("/", "_per_"),
            type.name() + " noise (" + unit.replace('u', 'µ') + ")"),
        new BigDecimal(level / Reading.unit(unit).factor())
            .round(new MathContext(3))
            .doubleValue());
  }

  /** The average's power from the event on, over what its trials' noise would leave in it. */
  private static double signalDb(Evoked average, List<Integer> rows, double[] variances) {
    double[] times = average.times().times();
    double ratio =
        rows.stream()
            .flatMapToDouble(
                row ->
                    IntStream.range(0, times.length)
                        .filter(t -> times[t] >= 0)
                        .mapToDouble(t -> Math.pow(average.data().get(row, t), 2) / variances[row]))
            .average()
            .orElse(Double.NaN);
    return 10 * Math.log10(ratio * average.trials());
  }

  private static double tenths(double value) {
    return Math.round(10 * value) / 10.0;
  }
}
