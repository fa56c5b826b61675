package sulcus.analysis;

import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.inverse.Contrast;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.PriorChoice;
import sulcus.inverse.PriorMisfit;

/** Words what the data say about a minimum norm's fMRI prior. */
final class PriorVerdict {
  private PriorVerdict() {}

  static void tell(
      PriorChoice choice,
      Contrast data,
      LinearInverse.Method method,
      boolean automatic,
      Monitor monitor) {
    double[] evidence = choice.evidence();
    double best = LinearInverse.bestStrength(evidence);
    LinearInverse.Verdict verdict = LinearInverse.verdict(evidence);
    String greatest =
        "greatest at K = "
            + Text.number(best)
            + ", by a logarithm of "
            + Text.number(evidence[LinearInverse.STRENGTHS.indexOf(best)], 2)
            + " over no prior.";
    if (data.measure().isPower()) {
      monitor.note(
          "The evidence of "
              + (data.isComparison() ? "the power that changes" : "all the band's power")
              + " is "
              + greatest
              + " A band holds rhythms that no fMRI shows, so that is no test of the prior.");
    } else if (verdict == LinearInverse.Verdict.AGAINST) {
      monitor.warn(
          "The EEG or MEG speaks against the fMRI prior: the data are over ten times as likely"
              + " without it than with K = 10. Check that both come from one task and time, and"
              + " compare with ‘fMRI metric’ none.");
    } else if (choice.misfit().isPresent()) {
      monitor.warn(lacking(choice.misfit().get(), choice.blurMm(), automatic));
    } else {
      monitor.note(
          (verdict == LinearInverse.Verdict.UNDECIDED
                  ? "The data hardly tell whether the fMRI prior helps"
                  : "The data support the fMRI prior")
              + ": their evidence is "
              + greatest);
    }
    if (!data.isRatio()
        && (method == LinearInverse.Method.DSPM || method == LinearInverse.Method.SLORETA)) {
      monitor.note(
          "‘method’ "
              + Text.id(method)
              + " divides each source by its noise, which undoes much of the prior's weight on it."
              + " weighted and mne keep it.");
    }
  }

  private static String lacking(PriorMisfit misfit, double blurMm, boolean automatic) {
    return "The fMRI prior does not account for the EEG or MEG: a source at "
        + misfit.position()
        + " mm, "
        + Math.round(misfit.distanceMm())
        + " mm from its activity, explains "
        + Math.round(100 * misfit.share())
        + " % more of the power above the noise. "
        + (!misfit.isNear()
            ? "The fMRI may have missed it, and the map shows it too weakly. Compare with ‘fMRI"
                + " metric’ none."
            : blurMm > 0
                ? "The prior may be displaced, and has been blurred by "
                    + Text.number(blurMm)
                    + " mm. Check the registration of the fMRI and of the sensors."
                : "The prior may be displaced, and pulls the map with it. Check the registration of"
                    + " the fMRI and of the sensors"
                    + (automatic ? "." : ", and try ‘k’ auto, which blurs it."));
  }
}
