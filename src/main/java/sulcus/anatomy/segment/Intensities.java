package sulcus.anatomy.segment;

import java.util.Arrays;

/** The usual values of the tissues in a brain whose shading is corrected. */
record Intensities(double csf, double grey, double white) {
  private static final double MOST_WHITE = 0.65;

  /**
   * Clusters around medians, so that vessels have no say. Few voxels are pure CSF: they are the
   * darkest.
   */
  static Intensities of(Field image, Mask brain) {
    double[] values = brain.and(i -> image.at(i) > 0).sample(image::at);
    if (values.length < 100) {
      throw Scan.notAHead("no brain is found in it");
    }
    Arrays.sort(values);
    Intensities means = new Intensities(values[values.length / 100], 0.65, 1);
    for (int pass = 0; pass < 20; pass++) {
      int low = rank(values, means.brainEdge());
      int high = rank(values, means.whiteEdge());
      means =
          new Intensities(
              means.csf,
              values[Math.min(values.length - 1, (low + high) / 2)],
              values[(high + values.length - 1) / 2]);
    }
    int tissue = values.length - rank(values, means.brainEdge());
    // With little contrast, the clusters part the cortex's dim edge from all the rest. Grey matter
    // is then the darker half.
    return values.length - rank(values, means.whiteEdge()) > MOST_WHITE * tissue
        ? new Intensities(means.csf, values[values.length - 3 * tissue / 4], means.white)
        : means;
  }

  private static int rank(double[] sorted, double value) {
    int found = Arrays.binarySearch(sorted, value);
    return found < 0 ? -found - 1 : found;
  }

  double brainEdge() {
    return (csf + grey) / 2;
  }

  double whiteEdge() {
    return (grey + white) / 2;
  }
}
