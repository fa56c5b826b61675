package sulcus.signal;

import sulcus.linalg.Eigen;

/** How many independent signals a set of channels of one type holds. */
public final class Rank {
  /** Below this share of the largest variance lies only the rounding of single precision. */
  private static final double ROUNDING = 1e-12;

  /**
   * A drop by this factor to next to nothing is the trace of a projection, ICA or interpolation.
   */
  private static final double CLIFF = 1e-3;

  private static final double NEXT_TO_NOTHING = 1e-6;

  private Rank() {}

  /** The rank of a covariance, from its eigenvalues. */
  public static int of(Eigen covariance) {
    double[] values = covariance.values();
    if (values.length == 0 || !(values[0] > 0)) {
      return 0;
    }
    int rank = covariance.countAbove(ROUNDING * values[0]);
    // An artefact can dwarf all else, so the cliff is measured against the middle of what precedes
    // it.
    for (int i = 1; i < rank; i++) {
      boolean tiny = values[i] < NEXT_TO_NOTHING * values[0] && values[i] < 1e-4 * values[i / 2];
      if (tiny && values[i] < CLIFF * values[i - 1] && 4 * i > rank / 2) {
        return i;
      }
    }
    return rank;
  }
}
