package sulcus.command.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import sulcus.command.internal.options.MapForm;
import sulcus.core.InputException;
import sulcus.linalg.Matrix;
import sulcus.render.Canvas;
import sulcus.render.SpectraFigure;
import sulcus.signal.Band;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.Labels;
import sulcus.spectral.Spectra;

/** Draws a band of a result at the sensors as scalp maps. */
final class SensorPicture {
  private SensorPicture() {}

  /** At the wanted time, over a span, or else where the band peaks. */
  static Canvas draw(Path folder, Spectra all, OptionalDouble wanted, MapPicture.Request request) {
    MapForm form = request.form();
    Band band = form.band().orElse(all.range());
    List<Canvas> maps = new ArrayList<>();
    for (Spectra own : all.byType()) {
      Matrix values = own.inBand(band);
      int[] samples =
          own.hasTimes() ? samples(own, band, values, wanted, form.average()) : new int[1];
      String when =
          own.hasTimes()
              ? ", "
                  + Labels.of(
                      new TimeSpan(
                          own.times()[samples[0]], own.times()[samples[samples.length - 1]]))
              : "";
      maps.add(
          SpectraFigure.onScalp(
                  request.title().isBlank()
                      ? own.title() + ", " + Labels.of(band) + when
                      : request.title().equalsIgnoreCase(MapPicture.NO_TITLE)
                          ? ""
                          : request.title(),
                  own.signals(),
                  Map.of(own.bandQuantity().name(), values.selectColumns(samples).rowMeans()),
                  own.bandQuantity(),
                  request.look())
              .orElseThrow(
                  () ->
                      InputException.in(
                          folder,
                          "its sensors have no places, so they make no map. Give the recording"
                              + " positions with preprocess.")));
    }
    return Canvas.stacked(maps);
  }

  private static int[] samples(
      Spectra spectra,
      Band band,
      Matrix values,
      OptionalDouble wanted,
      Optional<TimeSpan> average) {
    double[] times = spectra.times();
    if (wanted.isEmpty() && average.isEmpty()) {
      return new int[] {
        Arrays.stream(spectra.cleanTimes(band))
            .boxed()
            .max(Comparator.comparingDouble(t -> values.selectColumns(t).maxAbs()))
            .orElseThrow()
      };
    }
    TimeAxis.Range range =
        new TimeAxis(times[0], times.length > 1 ? 1 / (times[1] - times[0]) : 1, times.length)
            .range(
                average.orElseGet(() -> TimeSpan.at(wanted.getAsDouble())),
                average.isPresent() ? "--average" : "--time");
    return IntStream.range(range.from(), range.to()).toArray();
  }
}
