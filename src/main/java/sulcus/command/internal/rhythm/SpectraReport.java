package sulcus.command.internal.rhythm;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.internal.FlatRatio;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.SpectralFiles;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.render.Canvas;
import sulcus.render.Drape;
import sulcus.render.EstimateFigure;
import sulcus.render.Look;
import sulcus.render.SpectraFigure;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;
import sulcus.signal.Units;
import sulcus.signal.internal.Labels;
import sulcus.spectral.Aperiodic;
import sulcus.spectral.SignalSet;
import sulcus.spectral.Spectra;

/** Writes spectra with their bands, pictures and peaks. */
public record SpectraReport(
    Job job, Path folder, Spectra spectra, Map<String, Band> bands, Drape drape) {
  /** The figure that is false for a map that stands for no time. */
  public static final String TIMED = "timed";

  /** Below it a spectrum has drifts, and above it the mains. */
  public static final Band USUAL_FIT = new Band(2, 40);

  private boolean hasSources() {
    return spectra.signals().sources().isPresent();
  }

  /** Writes a map that stands for no time as an estimate of its own. */
  static void timeless(Job job, String name, SourceEstimate map) {
    job.nested(
        name,
        EstimateFiles.KIND,
        folder -> {
          Map<String, Object> figures = job.withHead(EstimateFiles.write(folder, map));
          figures.put(TIMED, false);
          return figures;
        });
  }

  private void files() {
    job.results(SpectralFiles.write(folder, spectra));
    job.result(TIMED, spectra.hasTimes());
    job.result("frequencies_hz", List.of(spectra.range().lowHz(), spectra.range().highHz()));
    if (hasSources()) {
      bands.forEach(
          (name, band) -> {
            if (spectra.hasTimes()) {
              job.nested(name, spectra.map(band));
            } else {
              timeless(job, name, spectra.map(band));
            }
          });
    }
  }

  /** With the power law and peaks of each signal within {@code fitted}, unless it is in dB. */
  public void spectrum(Band fitted) {
    files();
    SignalSet signals = spectra.signals();
    Map<String, double[]> columns = new LinkedHashMap<>();
    bands.forEach((name, band) -> columns.put(name, spectra.inBand(band).data()));
    Optional<Aperiodic> law = Optional.empty();
    if (spectra.isRawPower()) {
      bands.forEach((name, band) -> columns.put(name + "_relative", spectra.relative(band)));
      law = fitMean(fitted);
      List<Optional<Aperiodic>> fits =
          Parallel.map(
              "Fitting the slopes", signals.size(), job, s -> spectra.aperiodic(s, fitted));
      Function<ToDoubleFunction<Aperiodic>, double[]> each =
          figure ->
              fits.stream()
                  .mapToDouble(fit -> fit.map(figure::applyAsDouble).orElse(Double.NaN))
                  .toArray();
      columns.put("alpha_peak", each.apply(fit -> fit.alphaPeak().orElse(Double.NaN)));
      columns.put("exponent", each.apply(Aperiodic::exponent));
      columns.put("offset", each.apply(Aperiodic::offset));
      columns.put("fit_r2", each.apply(Aperiodic::explained));
      if (hasSources()) {
        bands.forEach(
            (name, band) ->
                weights(
                    name + "-relative",
                    spectra.relative(band),
                    "Relative power",
                    ", " + Labels.of(band)));
        law.ifPresent(
            any -> weights("exponent", each.apply(Aperiodic::exponent), "Aperiodic exponent", ""));
      }
    } else {
      tellPeak();
      int peak = spectra.peak();
      if (signals.kind() == SignalSet.Kind.SOURCES
          && spectra.quantity().kind() == Quantity.Kind.POWER_RATIO) {
        FlatRatio.check(
            spectra.values().column(peak % spectra.values().columns()),
            "each condition's own power",
            job);
      }
    }
    TableWriter.write(
        folder.resolve("bands.tsv"),
        Stream.concat(
                Stream.of(signals.kind() == SignalSet.Kind.SOURCES ? "index" : "name"),
                columns.keySet().stream())
            .toList(),
        signals.size(),
        s ->
            Stream.concat(
                    Stream.of(signals.names().get(s)),
                    columns.values().stream().map(column -> column[s]))
                .toList());
    Canvas.stacked(
            Stream.concat(Stream.of(SpectraFigure.curves(spectra, law)), bandPictures()).toList())
        .save(folder.resolve("spectrum.png"));
  }

  private void weights(String name, double[] values, String quantity, String suffix) {
    timeless(
        job,
        name,
        spectra
            .signals()
            .onSources(
                Matrix.wrap(values.length, 1, values).map(v -> Double.isNaN(v) ? 0 : v),
                new double[] {0},
                Quantity.weight(quantity),
                spectra.title() + suffix));
  }

  private Optional<Aperiodic> fitMean(Band fitted) {
    Spectra first = spectra.byType().get(0);
    Optional<Aperiodic> law = first.aperiodic(fitted);
    law.ifPresentOrElse(
        own -> {
          job.results(
              Map.of(
                  "exponent", own.exponent(), "offset", own.offset(), "fit_r2", own.explained()));
          own.alphaPeak().ifPresent(hertz -> job.result("alpha_peak_hz", hertz));
          job.note(
              "The mean spectrum falls with an exponent of "
                  + Text.number(own.exponent(), 3)
                  + ", and has "
                  + (own.alphaPeak().isPresent()
                      ? "its alpha peak at "
                          + Text.number(own.alphaPeak().getAsDouble(), 3)
                          + " Hz."
                      : "no alpha peak."));
        },
        () ->
            job.note(
                "No slope is fitted: --fit must hold "
                    + Aperiodic.LEAST_FREQUENCIES
                    + " frequencies that have power."));
    return law;
  }

  private Stream<Canvas> bandPictures() {
    if (hasSources()) {
      return bands.entrySet().stream()
          .filter(
              band ->
                  bands.size() < 3
                      || band.getKey().matches("alpha|beta")
                      || !bands.containsKey("alpha"))
          .map(band -> onCortex(spectra.map(band.getValue()), 0, ""));
    }
    return spectra.byType().stream()
        .flatMap(
            own -> {
              Map<String, double[]> maps = new LinkedHashMap<>();
              bands.forEach(
                  (name, band) -> maps.put(name + ", " + Labels.of(band), own.inBand(band).data()));
              return SpectraFigure.onScalp(
                  own.bandQuantity().name(), own.signals(), maps, own.bandQuantity(), Look.USUAL)
                  .stream();
            });
  }

  private Canvas onCortex(SourceEstimate map, int sample, String when) {
    return EstimateFigure.draw(
        map,
        Optional.empty(),
        sample,
        when,
        new Look(Look.ALL_ROUND.subList(0, 3), 0, Look.USUAL.threshold(), false),
        drape);
  }

  private void tellPeak() {
    Spectra first = spectra.byType().get(0);
    int peak = first.peak();
    int signal = peak / first.values().columns();
    int times = Math.max(1, first.times().length);
    double hertz = first.frequencies()[peak % first.values().columns() / times];
    job.results(
        Map.of(
            "peak_value",
            first.values().data()[peak],
            "peak_signal",
            first.signals().names().get(signal),
            "peak_frequency_hz",
            hertz));
    if (hasSources()) {
      job.result("peak_position_mm", first.signals().places().get(signal).toArray());
    }
    if (first.hasTimes()) {
      job.result("peak_time_s", first.times()[peak % times]);
    }
    job.note(
        "The peak is "
            + Units.format(first.values().data()[peak], first.quantity().unit())
            + " at "
            + Text.number(hertz)
            + " Hz"
            + (first.hasTimes()
                ? " and " + Labels.of(TimeSpan.at(first.times()[peak % times]))
                : "")
            + ", in "
            + first.signals().describe(signal)
            + ".");
  }

  /** With the map of the frequency and time that peak. */
  public void overTime() {
    files();
    tellPeak();
    Spectra first = spectra.byType().get(0);
    int column = first.peak() % first.values().columns();
    double hertz = first.frequencies()[column / first.times().length];
    double time = first.times()[column % first.times().length];
    String when = Text.number(hertz) + " Hz, " + Labels.of(TimeSpan.at(time));
    Matrix values = first.values().selectColumns(column);
    Optional<Canvas> where =
        hasSources()
            ? Optional.of(
                onCortex(
                    first
                        .signals()
                        .onSources(values, new double[] {time}, first.quantity(), first.title()),
                    0,
                    when))
            : SpectraFigure.onScalp(
                first.title(),
                first.signals(),
                Map.of(when, values.data()),
                first.quantity(),
                Look.USUAL);
    Canvas.stacked(Stream.concat(Stream.of(SpectraFigure.planes(spectra)), where.stream()).toList())
        .save(folder.resolve("time-frequency.png"));
  }
}
