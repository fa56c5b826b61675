package sulcus.render;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;

/**
 * Draws a curve that has about a point for each column of pixels, or more, and runs from left to
 * right. Java2D takes twenty times as long to work out such a stroke's outline.
 */
final class DenseLine {
  /** The strips that a column of pixels is cut into, which smooths the edges. */
  private static final int STRIPS = 4;

  private DenseLine() {}

  /** Whether the points, in pixels, are of that kind. */
  static boolean suits(double[] xs, double[] ys) {
    for (int i = 1; i < xs.length; i++) {
      if (!(xs[i] > xs[i - 1]) || !Double.isFinite(ys[i] + ys[i - 1])) {
        return false;
      }
    }
    return xs.length > 100 && xs[xs.length - 1] - xs[0] < 2 * xs.length;
  }

  /** All lengths are in pixels, which must be packed as 0xRRGGBB. */
  static void draw(BufferedImage image, double[] xs, double[] ys, Color colour, double width) {
    int first = (int) Math.max(0, xs[0]);
    int columns = (int) Math.min(image.getWidth(), Math.ceil(xs[xs.length - 1])) - first;
    double[] tops = new double[columns * STRIPS];
    double[] bottoms = new double[tops.length];
    extents(xs, ys, first, width / 2, tops, bottoms);
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    float[] steps = new float[image.getHeight() + 2];
    for (int column = 0; column < columns; column++) {
      int low = steps.length;
      int high = 0;
      for (int s = column * STRIPS; s < (column + 1) * STRIPS; s++) {
        double top = Math.max(0, tops[s]);
        double bottom = Math.min(image.getHeight(), bottoms[s]);
        if (top < bottom) {
          step(steps, top, 1);
          step(steps, bottom, -1);
          low = Math.min(low, (int) top);
          high = Math.max(high, (int) bottom + 1);
        }
      }
      float cover = 0;
      for (int y = low; y <= high; y++) {
        cover += steps[y];
        steps[y] = 0;
        if (y < image.getHeight()) {
          int at = y * image.getWidth() + first + column;
          pixels[at] =
              blend(pixels[at], colour.getRGB(), (int) (cover * colour.getAlpha() / STRIPS + 0.5f));
        }
      }
    }
  }

  /** In each strip, how far up and down a pen of the given radius reaches. */
  private static void extents(
      double[] xs, double[] ys, int first, double radius, double[] tops, double[] bottoms) {
    int from = 0;
    for (int s = 0; s < tops.length; s++) {
      double x = first + (s + 0.5) / STRIPS;
      while (from + 2 < xs.length && xs[from + 1] < x - radius) {
        from++;
      }
      double top = Double.POSITIVE_INFINITY;
      double bottom = Double.NEGATIVE_INFINITY;
      for (int i = from; i + 1 < xs.length && xs[i] <= x + radius; i++) {
        double slope = (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]);
        // The pen reaches furthest where its rim is parallel to the segment.
        double lead = radius * slope / Math.sqrt(1 + slope * slope);
        for (int side = -1; side <= 1; side += 2) {
          double at = x + side * lead;
          at = at < xs[i] ? xs[i] : at > xs[i + 1] ? xs[i + 1] : at;
          double rest = radius * radius - (at - x) * (at - x);
          if (rest >= 0) {
            double y = ys[i] + slope * (at - xs[i]) + side * Math.sqrt(rest);
            top = y < top ? y : top;
            bottom = y > bottom ? y : bottom;
          }
        }
      }
      tops[s] = top;
      bottoms[s] = bottom;
    }
  }

  /** Changes the cover from a height on down. */
  private static void step(float[] steps, double y, int by) {
    int row = (int) y;
    steps[row] += (float) (by * (row + 1 - y));
    steps[row + 1] += (float) (by * (y - row));
  }

  private static int blend(int below, int above, int alpha) {
    int weight = alpha + (alpha >> 7);
    int redAndBlue =
        ((below & 0xff00ff) * (256 - weight) + (above & 0xff00ff) * weight + 0x800080) >>> 8;
    int green = ((below & 0xff00) * (256 - weight) + (above & 0xff00) * weight + 0x8000) >>> 8;
    return (redAndBlue & 0xff00ff) | (green & 0xff00);
  }
}
