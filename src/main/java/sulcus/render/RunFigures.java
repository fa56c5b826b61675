package sulcus.render;

import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.fmri.Design;
import sulcus.fmri.Motion;
import sulcus.linalg.Matrix;

/** What went into an activation map: the design, and the head's motion. */
public final class RunFigures {
  private static final int HEIGHT = 480;
  private static final int LEFT = 60;
  private static final int TOP = 190;
  private static final int LONGEST_NAME = 20;

  private RunFigures() {}

  /**
   * The design matrix, each column from its least value in black to its greatest in white, under
   * the contrast's weights.
   */
  public static Canvas design(Design design, double[] weights, String title) {
    Matrix matrix = design.matrix();
    int count = matrix.columns();
    double step = Math.min(60, Math.max(640, Math.min(1500, 14.0 * count)) / count);
    int width = (int) Math.max(420, LEFT + step * count + 30);
    Canvas canvas = new Canvas(width, TOP + HEIGHT + 20);
    canvas.text(title, width / 2.0, 18, Canvas.Align.CENTRE, 14, true);
    canvas
        .graphics()
        .setRenderingHint(
            RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_NEAREST_NEIGHBOR);
    BufferedImage picture = new BufferedImage(count, matrix.rows(), BufferedImage.TYPE_INT_RGB);
    for (int c = 0; c < count; c++) {
      DoubleSummaryStatistics range = Arrays.stream(matrix.column(c)).summaryStatistics();
      for (int t = 0; t < matrix.rows(); t++) {
        double share =
            range.getMax() > range.getMin()
                ? (matrix.get(t, c) - range.getMin()) / (range.getMax() - range.getMin())
                : 0.85;
        picture.setRGB(c, t, 0x010101 * (int) (255 * share));
      }
      double x = LEFT + step * (c + 0.5);
      boolean weighed = c < weights.length && weights[c] != 0;
      if (weighed) {
        canvas.text(
            Text.number(weights[c], 2), x, TOP - 12, Canvas.Align.CENTRE, step < 30 ? 8 : 11, true);
      }
      String name = design.names().get(c);
      AffineTransform upright = canvas.graphics().getTransform();
      canvas.graphics().rotate(-Math.PI / 2, x, TOP - 26);
      canvas.text(
          name.length() > LONGEST_NAME ? name.substring(0, LONGEST_NAME - 1) + "…" : name,
          x,
          TOP - 26,
          Canvas.Align.LEFT,
          (int) Math.min(12, step),
          weighed);
      canvas.graphics().setTransform(upright);
    }
    Rectangle area = new Rectangle(LEFT, TOP, (int) (step * count), HEIGHT);
    canvas.graphics().drawImage(picture, area.x, area.y, area.width, area.height, null);
    canvas.stroke(area, Canvas.INK, 0.8);
    canvas.text("Weight", LEFT - 6, TOP - 12, Canvas.Align.RIGHT, 11, false);
    canvas.text("Volume", LEFT - 6, TOP + 6, Canvas.Align.RIGHT, 11, false);
    Arrays.stream(Canvas.ticks(0, matrix.rows()))
        .skip(1)
        .forEach(
            tick ->
                canvas.text(
                    Text.number(tick),
                    LEFT - 6,
                    TOP + HEIGHT * tick / matrix.rows(),
                    Canvas.Align.RIGHT,
                    11,
                    false));
    return canvas;
  }

  /** A row of shifts, turns and framewise displacement for each run. */
  public static Canvas motion(List<Motion> motions) {
    List<String> axes = List.of("x (right); pitch", "y (front); roll", "z (up); yaw");
    List<LinePlot> panels = new ArrayList<>();
    for (int r = 0; r < motions.size(); r++) {
      String run = motions.size() > 1 ? ", run " + (r + 1) : "";
      Matrix parameters = motions.get(r).parameters();
      double[] volumes = IntStream.range(0, parameters.rows()).asDoubleStream().toArray();
      IntFunction<List<LinePlot.Curve>> curves =
          first ->
              IntStream.range(0, 3)
                  .mapToObj(
                      k -> new LinePlot.Curve(axes.get(k), volumes, parameters.column(first + k)))
                  .toList();
      panels.add(new LinePlot("Shift" + run, "Volume", "mm", curves.apply(0)));
      panels.add(new LinePlot("Turn" + run, "Volume", "Degrees", curves.apply(3)));
      panels.add(
          new LinePlot(
              "From volume to volume" + run,
              "Volume",
              "mm",
              List.of(
                  new LinePlot.Curve(
                      "Framewise displacement", volumes, motions.get(r).displacements()))));
    }
    return LinePlot.figure(panels, 3);
  }
}
