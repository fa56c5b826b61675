package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.group.internal.TrialTest;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseFilter;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.Measure;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.internal.FilterPieces;
import sulcus.inverse.internal.TrialPowers;

/** Says how far a map of power can be trusted. */
record PowerReport(Job job, Path folder, Contrast data, KeptFilter filter) {
  private static final double ALPHA = 0.05;

  /** Trials of over this many times the median power rule a mean if they hold this share of it. */
  private static final double OUTLYING = 10;

  private static final double RULING = 0.4;

  /** Over fewer samples, even steady noise has a power that varies so much. */
  private static final int LEAST_SAMPLES = 5;

  /** For the estimate that the filter made of the data. */
  void write(SourceEstimate estimate) {
    if (data.measure().isPerTrial()) {
      TrialTest.of(
              TrialPowers.of(data, new FilterPieces(filter, data), filter.components(), job), job)
          .ifPresentOrElse(
              test -> tell(new Findings(estimate, test, ALPHA)),
              () ->
                  job.warn(
                      "A side of the contrast has only one trial, so the map cannot be tested. Give"
                          + " more trials."));
    } else if (data.measure() == Measure.POWER && data.range().count() >= LEAST_SAMPLES) {
      List<InverseFilter> atPeak = new FilterPieces(filter.select(estimate.peak().source()), data);
      data.conditions()
          .forEach(
              c ->
                  warnOfRulingTrials(
                      c.name(),
                      TrialPowers.powers(data, c, atPeak, filter.components(), job).data()));
    }
  }

  private void tell(Findings findings) {
    findings.write(job, folder);
    findings.figure().save(folder.resolve("significant.png"));
    int peak = findings.map().peak().source();
    double p = findings.test().p()[peak];
    job.results(Map.of("peak_t", findings.test().t()[peak], "peak_p", p));
    if (findings.count() == 0) {
      job.warn(
          "No source is significant over the trials, so the map may show only noise. Give more"
              + " trials, or check the band and --time.");
    } else if (p > ALPHA) {
      job.warn(
          "The peak itself is not significant (corrected p = "
              + Text.number(p, 2)
              + "). The subfolder significant has the places that are.");
    } else {
      job.note(
          "At the peak, t is "
              + Text.number(findings.test().t()[peak], 3)
              + " and the corrected p is "
              + Text.number(p, 2)
              + ".");
    }
  }

  private void warnOfRulingTrials(String condition, double[] powers) {
    double median = Statistics.median(powers);
    double[] ruling =
        Arrays.stream(powers).filter(power -> power > OUTLYING * median).sorted().toArray();
    double share = Arrays.stream(ruling).sum() / Arrays.stream(powers).sum();
    if (median > 0 && share > RULING) {
      job.warn(
          "A few trials rule the map: at its peak, "
              + ruling.length
              + " of the "
              + powers.length
              + " trials of "
              + condition
              + " hold "
              + Math.round(100 * share)
              + " % of the power, with up to "
              + Math.round(ruling[ruling.length - 1] / median)
              + " times the median. Use --measure log-power, or drop them with epoch's --reject.");
    }
  }
}
