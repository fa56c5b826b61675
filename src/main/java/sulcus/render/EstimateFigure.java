package sulcus.render;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sulcus.geometry.Mesh;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelNames;

/** The scalp map beside the cortical image, at one time. */
public final class EstimateFigure {
  private static final int DISC = 320;
  private static final int PANEL = 410;
  private static final int TOP = 92;

  /** Electrodes that are marked over the cortex, to find one's way by. */
  private static final List<String> LANDMARKS = List.of("Fz", "C3", "Cz", "C4", "Pz");

  private EstimateFigure() {}

  /**
   * Draws one column of an estimate.
   *
   * @param when the time or span, as the title gives it
   */
  public static Canvas draw(
      SourceEstimate estimate, Optional<ScalpData> scalp, int sample, String when, Look look) {
    return draw(estimate, scalp, sample, when, look, Drape.NONE);
  }

  /** The same on the head's fine cortex, or with the borders of regions. */
  public static Canvas draw(
      SourceEstimate estimate,
      Optional<ScalpData> scalp,
      int sample,
      String when,
      Look look,
      Drape drape) {
    return pages(
            estimate,
            scalp,
            any -> estimate.title() + (when.isEmpty() ? "" : ", " + when),
            look,
            drape)
        .draw(sample, 0);
  }

  /** An estimate's figures. */
  @FunctionalInterface
  public interface Pages {
    /** Of one column, with a cortex turned about its upright axis by an angle in radians. */
    Canvas draw(int sample, double turn);
  }

  /** The figure of any of its columns, with that one's title, which may be empty. */
  public static Pages pages(
      SourceEstimate estimate,
      Optional<ScalpData> scalp,
      IntFunction<String> title,
      Look look,
      Drape drape) {
    Optional<Sphere> sphere = CorticalImage.sphereOf(estimate);
    if (sphere.isPresent()) {
      return (sample, turn) ->
          onSphere(estimate, sphere.get(), scalp, sample, title.apply(sample), look);
    }
    MapPanels panels = new MapPanels(estimate, scalp, look, drape);
    return (sample, turn) -> panels.draw(sample, turn, title.apply(sample));
  }

  private static Canvas onSphere(
      SourceEstimate estimate,
      Sphere sphere,
      Optional<ScalpData> scalp,
      int sample,
      String title,
      Look look) {
    int width = scalp.isPresent() ? 2 * PANEL : PANEL;
    Canvas canvas = new Canvas(width, TOP + DISC + 62);
    canvas.title(title);

    int size = DISC * Canvas.SCALE;
    TopView view =
        scalp
            .map(s -> TopView.around(sphere, s.positions(), size))
            .orElse(new TopView(sphere, Math.toRadians(110), size));
    int margin = (PANEL - DISC) / 2;
    int x = width - PANEL + margin;

    double[] values = look.colouring().values(estimate.values().column(sample));
    double largest =
        IntStream.range(0, values.length)
            .filter(
                s ->
                    sphere.direction(estimate.sources().positions().get(s)).angle(Vec3.Z)
                        <= view.extent())
            .mapToDouble(s -> Math.abs(values[s]))
            .max()
            .orElse(0);
    ColourScale scale = look.scale(new double[] {largest}, estimate.isSigned());
    Mesh mesh = CorticalImage.surfaceOf(estimate);
    view.draw(
        canvas, x, TOP, mesh, SurfaceRaster.atVertices(estimate.sources(), mesh, values), scale);
    caption(canvas, x, TOP, DISC, estimate.quantity(), scale, estimate.unit());

    scalp.ifPresent(
        measured -> {
          scalp(canvas, margin, TOP, view, measured, sample);
          int[] at = new ChannelNames(measured.names()).indicesOf(LANDMARKS);
          // On some caps C3 and C4 are only numbers in a bank; those have no Fz, Cz and Pz as well.
          if (Arrays.stream(at).allMatch(i -> i >= 0)) {
            for (int i = 0; i < at.length; i++) {
              view.mark(canvas, x, TOP, measured.positions().get(at[i]), LANDMARKS.get(i));
            }
          }
        });
    return canvas;
  }

  /** The scalp map with its caption and colour bar; x and y are the disc's corner. */
  static void scalp(Canvas canvas, int x, int y, TopView view, ScalpData measured, int sample) {
    Matrix column = measured.values().selectColumns(sample);
    ColourScale scale = ColourScale.upTo(column.maxAbs(), !measured.unit().endsWith("²"));
    new ScalpMap(view, measured.positions()).draw(canvas, x, y, column.data(), scale);
    caption(
        canvas,
        x,
        y,
        view.size() / Canvas.SCALE,
        measured.unit().equals("V")
            ? "Scalp potential"
            : measured.unit().equals("T") ? "Magnetic field" : "Power at the sensors",
        scale,
        measured.unit());
  }

  private static void caption(
      Canvas canvas, int x, int y, int disc, String name, ColourScale scale, String unit) {
    canvas.text(name, x + disc / 2.0, y - 36, Canvas.Align.CENTRE, 14, false);
    canvas.colourBar(scale, unit, x + 40, y + disc + 18, disc - 80);
  }
}
