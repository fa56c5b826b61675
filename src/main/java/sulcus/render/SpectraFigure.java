package sulcus.render;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.inverse.Quantity;
import sulcus.linalg.Matrix;
import sulcus.signal.Units;
import sulcus.spectral.Aperiodic;
import sulcus.spectral.SignalSet;
import sulcus.spectral.Spectra;

/** Spectra, and power over time and frequency, with where they peak. */
public final class SpectraFigure {
  private static final int MOST_CURVES = 128;
  private static final int PANEL = 450;
  private static final int DISC = 130;
  private static final double VEIL = 0.7;

  private SpectraFigure() {}

  /**
   * A spectrum's signals and their mean, with the power law of that mean if one is given for the
   * first type.
   */
  public static Canvas curves(Spectra all, Optional<Aperiodic> law) {
    List<LinePlot> panels = new ArrayList<>();
    for (Spectra spectra : all.byType()) {
      Units.Display unit = Units.display(spectra.quantity().unit(), spectra.values().maxAbs());
      double[] hertz = spectra.frequencies();
      UnaryOperator<double[]> shown =
          values ->
              spectra.isRawPower()
                  ? Arrays.stream(values).map(p -> 10 * Math.log10(p / unit.factor())).toArray()
                  : values;
      int size = spectra.signals().size();
      List<LinePlot.Curve> curves = new ArrayList<>();
      for (int s = 0; s < size; s += 1 + size / MOST_CURVES) {
        curves.add(new LinePlot.Curve("", hertz, shown.apply(spectra.values().row(s))));
      }
      curves.add(new LinePlot.Curve("Mean", hertz, shown.apply(spectra.mean().data())));
      law.filter(own -> panels.isEmpty())
          .ifPresent(
              own ->
                  curves.add(
                      new LinePlot.Curve(
                          "Aperiodic part, exponent " + Text.number(own.exponent(), 3),
                          hertz,
                          shown.apply(Arrays.stream(hertz).map(own::powerAt).toArray()))));
      panels.add(
          new LinePlot(
              spectra.title() + ", " + count(spectra),
              "Frequency (Hz)",
              spectra.isRawPower()
                  ? "Power (dB" + (unit.name().isEmpty() ? "" : " re 1 " + unit.name()) + ")"
                  : label(spectra.quantity()),
              curves));
    }
    return LinePlot.figure(panels, panels.size(), 2 * PANEL / panels.size());
  }

  private static String label(Quantity quantity) {
    return quantity.name() + (quantity.unit().isEmpty() ? "" : " (" + quantity.unit() + ")");
  }

  private static String count(Spectra spectra) {
    SignalSet signals = spectra.signals();
    return Text.count(
        signals.size(),
        signals.types().isEmpty()
            ? Text.id(signals.kind()).replaceFirst("s$", "")
            : signals.types().get(0) + " sensor");
  }

  /**
   * For each type of signal, the one that peaks and the mean of all. Times that the trials' ends
   * spoil are veiled.
   */
  public static Canvas planes(Spectra all) {
    List<Canvas> rows = new ArrayList<>();
    for (Spectra spectra : all.byType()) {
      Canvas canvas = new Canvas(2 * PANEL, 390);
      canvas.title(spectra.title());
      int peak = spectra.peak() / spectra.values().columns();
      plane(canvas, 0, spectra, spectra.of(peak), spectra.signals().describe(peak));
      plane(canvas, PANEL, spectra, spectra.mean(), "Mean of " + count(spectra));
      rows.add(canvas);
    }
    return Canvas.stacked(rows);
  }

  private static void plane(Canvas canvas, int left, Spectra spectra, Matrix values, String title) {
    Rectangle area = new Rectangle(left + 60, 66, PANEL - 80, 210);
    int times = values.columns();
    double greatest =
        IntStream.range(0, values.data().length)
            .filter(k -> spectra.isClean(k / times, k % times))
            .mapToDouble(k -> Math.abs(values.data()[k]))
            .max()
            .orElse(values.maxAbs());
    ColourScale scale = ColourScale.upTo(greatest, spectra.quantity().kind().hasOwnSign());
    canvas.cells(
        area,
        values.rows(),
        times,
        (row, t) -> {
          int f = values.rows() - 1 - row;
          int rgb = scale.rgb(values.get(f, t));
          return spectra.isClean(f, t) ? rgb : ColourScale.mix(rgb, 0xc8c8c8, VEIL);
        });
    double[] seconds = spectra.times();
    double half = times > 1 ? (seconds[1] - seconds[0]) / 2 : 0.5;
    new Axes(
            area,
            seconds[0] - half,
            seconds[times - 1] + half,
            spectra.range().lowHz() - spectra.stepHz() / 2,
            spectra.range().highHz() + spectra.stepHz() / 2)
        .draw(
            canvas,
            title,
            "Time (s); grey where the trial's ends spoil it",
            "Frequency (Hz)",
            false);
    canvas.text(spectra.quantity().name(), area.getCenterX(), 335, Canvas.Align.CENTRE, 12, false);
    canvas.colourBar(scale, spectra.quantity().unit(), (int) area.getCenterX() - 110, 346, 220);
  }

  /**
   * Scalp maps side by side, for sensors of one type; empty if too few have a place.
   *
   * @param maps a value for each sensor, by the caption
   */
  public static Optional<Canvas> onScalp(
      String title, SignalSet sensors, Map<String, double[]> maps, Quantity quantity, Look look) {
    // Planar gradiometers share their places in pairs.
    Map<Vec3, List<Integer>> placed =
        IntStream.range(0, sensors.size())
            .filter(s -> sensors.places().get(s).isFinite())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    sensors.places()::get, LinkedHashMap::new, Collectors.toList()));
    Points places = new Points(sensors.places().frame(), List.copyOf(placed.keySet()));
    if (places.size() < 4 || maps.isEmpty()) {
      return Optional.empty();
    }
    return Sphere.fit(places)
        .map(
            sphere -> {
              int disc = maps.size() > 2 ? DISC : 2 * DISC;
              Canvas canvas =
                  new Canvas(Math.max(2 * PANEL, maps.size() * (disc + 30)), disc + 150);
              canvas.title(title);
              ScalpMap scalp =
                  new ScalpMap(TopView.around(sphere, places, disc * Canvas.SCALE), places);
              int x = (canvas.width() / maps.size() - disc) / 2;
              for (Map.Entry<String, double[]> map : maps.entrySet()) {
                double[] values =
                    placed.values().stream()
                        .mapToDouble(
                            rows ->
                                rows.stream()
                                    .mapToDouble(s -> map.getValue()[s])
                                    .average()
                                    .orElseThrow())
                        .toArray();
                ColourScale scale = look.scale(values, quantity.kind().hasOwnSign());
                canvas.text(map.getKey(), x + disc / 2.0, 52, Canvas.Align.CENTRE, 13, false);
                scalp.draw(canvas, x, 80, look.colouring().values(values), scale);
                canvas.colourBar(scale, quantity.unit(), x, disc + 100, disc - 20);
                x += canvas.width() / maps.size();
              }
              return canvas;
            });
  }
}
