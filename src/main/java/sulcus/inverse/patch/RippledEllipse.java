package sulcus.inverse.patch;

/**
 * A smooth shape in an anchor's chart: an ellipse whose radius is rippled by harmonics 3 to 5.
 *
 * @param terms the logarithm of the area in mm², then a pair each for the centre, the elongation
 *     and the harmonics, in units of their prior's standard deviation
 */
record RippledEllipse(int anchor, double[] terms) {
  static final int TERMS = 11;

  private static final double CENTRE_MM = 3;

  /** The axes are as 2 to 1 in the median. */
  private static final double ELONGATION = 0.3;

  private static final double[] RIPPLES = {0.09, 0.06, 0.04};

  /** Further from the edge than this, a triangle is wholly in or out. */
  private static final double MARGIN_MM = 1.5;

  /** Takes a triangle with the share of it that is covered. */
  @FunctionalInterface
  interface Cover {
    void add(int triangle, float share);
  }

  /** The logarithm of the prior density of all but the anchor and the area. */
  double logPrior() {
    double sum = 0;
    for (int i = 1; i < TERMS; i++) {
      sum -= terms[i] * terms[i] / 2;
    }
    return sum;
  }

  /** The same shape in a linked anchor's chart. */
  RippledEllipse through(ChartCover.Link link) {
    double[] moved = terms.clone();
    moved[1] -= link.x() / CENTRE_MM;
    moved[2] -= link.y() / CENTRE_MM;
    for (int order = 1; 2 * order < TERMS; order++) {
      double cos = Math.cos(order * link.turn());
      double sin = Math.sin(order * link.turn());
      double x = moved[2 * order - 1];
      double y = moved[2 * order];
      moved[2 * order - 1] = cos * x + sin * y;
      moved[2 * order] = cos * y - sin * x;
    }
    return new RippledEllipse(link.anchor(), moved);
  }

  /**
   * A triangle on the edge is covered in part, so that the field changes smoothly with the terms.
   */
  void cover(ChartCover atlas, Cover cover) {
    float radius = (float) Math.sqrt(Math.exp(terms[0]) / Math.PI);
    float centreX = (float) (CENTRE_MM * terms[1]);
    float centreY = (float) (CENTRE_MM * terms[2]);
    double strain = ELONGATION * length(3) + 1e-12;
    double stretch = Math.exp(strain);
    double even = (stretch + 1 / stretch) / 2;
    double odd = (stretch - 1 / stretch) / 2 * ELONGATION / strain;
    float xx = (float) (even - odd * terms[3]);
    float yy = (float) (even + odd * terms[3]);
    float xy = (float) (-odd * terms[4]);
    double swing =
        radius * (RIPPLES[0] * length(5) + RIPPLES[1] * length(7) + RIPPLES[2] * length(9));
    float[] sharpness = atlas.sharpness();
    float outer = (float) (radius + swing + MARGIN_MM);
    float reach = (float) (CENTRE_MM * length(1) + outer * stretch + atlas.marginMm());
    Chart chart = atlas.chart(anchor, reach + 0.01);
    float[] radii = chart.radii();
    float[] xs = chart.x();
    float[] ys = chart.y();
    float[] ripples = new float[2 * RIPPLES.length];
    for (int k = 0; k < ripples.length; k++) {
      ripples[k] = (float) (radius * RIPPLES[k / 2] * terms[5 + k]);
    }
    float inner = (float) Math.pow(Math.max(0, radius - swing - MARGIN_MM), 2);
    for (int i = 0; i < radii.length && radii[i] < reach; i++) {
      float x = xx * (xs[i] - centreX) + xy * (ys[i] - centreY);
      float y = xy * (xs[i] - centreX) + yy * (ys[i] - centreY);
      float square = x * x + y * y + 1e-12f;
      if (square < inner) {
        cover.add(chart.triangles()[i], 1);
      } else if (square < outer * outer) {
        int triangle = chart.triangles()[i];
        float distance = (float) Math.sqrt(square);
        float inverse = 1 / distance;
        float share =
            0.5f
                + (radius + ripple(ripples, x * inverse, y * inverse) - distance)
                    * sharpness[triangle];
        if (share > 0) {
          cover.add(triangle, share > 1 ? 1 : share);
        }
      }
    }
  }

  private double length(int pair) {
    return Math.sqrt(terms[pair] * terms[pair] + terms[pair + 1] * terms[pair + 1]);
  }

  private static float ripple(float[] ripples, float x, float y) {
    float cos2 = x * x - y * y;
    float sin2 = 2 * x * y;
    float cos3 = cos2 * x - sin2 * y;
    float sin3 = sin2 * x + cos2 * y;
    return ripples[0] * cos3
        + ripples[1] * sin3
        + (ripples[2] * (cos2 * cos2 - sin2 * sin2) + ripples[3] * 2 * cos2 * sin2)
        + (ripples[4] * (cos2 * cos3 - sin2 * sin3) + ripples[5] * (cos2 * sin3 + sin2 * cos3));
  }
}
