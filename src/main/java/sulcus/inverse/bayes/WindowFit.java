package sulcus.inverse.bayes;

import sulcus.signal.TimeSpan;

/**
 * How the fit of one window went.
 *
 * @param samples T: the window's samples, times the trials
 * @param gamma0 the confidence in the prior, as used
 * @param beta the given noise's variance over the one that was found
 * @param energies the free energy at the start and after each pass, but for a constant
 */
public record WindowFit(
    TimeSpan span, long samples, double gamma0, double beta, double[] energies, boolean converged) {
  /** The prior's share in each variance: 2 γ₀ / (T + 2 γ₀). */
  public double priorWeight() {
    return 2 * gamma0 / (samples + 2 * gamma0);
  }

  public int passes() {
    return energies.length - 1;
  }
}
