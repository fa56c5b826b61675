package sulcus.command.internal.imaging;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.Checks;
import sulcus.analysis.Imaged;
import sulcus.analysis.Selection;
import sulcus.command.Job;
import sulcus.command.internal.files.Summary;
import sulcus.command.internal.group.LikeEstimates;
import sulcus.command.internal.report.ResultHead;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.Regularisation;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.FilterFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.render.Drape;
import sulcus.signal.TimeSpan;

/** Words and writes what every inverse method has in common. */
public record MapReport(Job job, Path folder, @Nullable Path leadField) {
  /**
   * For a map that needs no lead field. With one, pictures find the head's fine cortex or its scan.
   */
  public MapReport(Job job, Path folder) {
    this(job, folder, null);
  }

  /** Records what was imaged, and what the checks found. */
  void data(Contrast data, Checks checks) {
    job.resolved("condition", data.conditions().get(0).name());
    data.conditions().stream().skip(1).forEach(other -> job.resolved("versus", other.name()));
    span("time_range_s", data.axis().slice(data.range()).span());
    job.result("measure", Text.id(data.measure()));
    job.result(LikeEstimates.BAND, data.conditions().get(0).average().band().toString());
    Optional.ofNullable(data.baseline())
        .ifPresent(
            before -> {
              job.resolved("versus", Selection.BASELINE);
              span("versus_range_s", data.axis().slice(before).span());
            });
    job.result("channels", data.rows().length);
    if (checks.rank() > 0) {
      job.result("rank", checks.rank());
      job.result("rank_reason", checks.rankReason());
    }
    checks.rhythmNoise().ifPresent(kind -> job.result("noise", kind));
    checks.headMovedMm().ifPresent(moved -> job.result("head_moved_mm", moved));
    if (!checks.belowScalp().isEmpty()) {
      job.result(LeadFieldFiles.BELOW_SCALP, checks.belowScalp());
    }
  }

  public void span(String name, TimeSpan span) {
    job.result(name, List.of(span.from(), span.to()));
  }

  /** Records a share that is not that of free sources. */
  public void loose(double share) {
    if (share < 1) {
      job.result("loose", share);
    }
  }

  /** Records a rule that has taken the place of the one that was asked for. */
  public void rule(String option, Regularisation asked, Regularisation used) {
    if (!used.equals(asked)) {
      job.resolved(
          option,
          used.rule() == Regularisation.Rule.FIXED
              ? Text.number(used.value(), 15)
              : Text.id(used.rule()));
    }
  }

  /** Writes a map with its filter and its test, and tells its peak. */
  public void map(Imaged map, Optional<ScalpData> scalp) {
    data(map.data(), map.checks());
    SourceEstimate estimate = map.estimate().inMemory();
    Parallel.all(
        () -> estimate(estimate, scalp),
        () -> map.filter().ifPresent(kept -> FilterFiles.writeWithoutSources(folder, kept)));
    job.note("The peak is " + Summary.peak(estimate) + ".");
    map.test()
        .ifPresent(
            test -> {
              Findings findings = new Findings(estimate, test, Imaged.ALPHA);
              findings.write(job, folder);
              findings
                  .figure(
                      leadField == null
                          ? Drape.NONE
                          : ResultHead.drape(leadField, estimate.sources(), List.of(), job))
                  .save(folder.resolve("significant.png"));
              int peak = estimate.peak().source();
              job.results(Map.of("peak_t", test.t()[peak], "peak_p", test.p()[peak]));
            });
  }

  /** The same for a map on a lead field, with every trial's values if they are asked for. */
  public void map(Imaged map, InverseProblem problem, boolean trials) {
    map(map, ScalpData.of(problem, job));
    if (trials) {
      trials(map);
    }
  }

  public void trials(Imaged map) {
    FilterFiles.writeTrials(folder, map.data(), map.filter().orElseThrow(), job);
  }

  void estimate(SourceEstimate estimate, Optional<ScalpData> scalp) {
    job.results(EstimateFiles.write(folder, estimate));
    scalp.ifPresent(own -> job.results(EstimateFiles.write(folder, own)));
  }
}
