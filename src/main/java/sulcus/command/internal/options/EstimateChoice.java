package sulcus.command.internal.options;

import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.Sources;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.inverse.Estimate;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;

/** The estimate that the option {@code estimate} names, with all else that its folder holds. */
public record EstimateChoice(SourceEstimate estimate, Contents contents) {
  public static EstimateChoice read(Job job, String option) {
    Contents contents = job.read(option, SourceEstimate.class);
    return new EstimateChoice(
        contents.first(SourceEstimate.class).orElseThrow(() -> notAnEstimate(job, option)),
        contents);
  }

  /** Its sources in their head. */
  public Sources sources() {
    return new Sources(estimate.sources(), head());
  }

  public HeadFrame head() {
    return HeadFiles.frameOf(contents.first(Manifest.class).orElseThrow());
  }

  /** An estimate whose values stay in their folder. */
  public static Estimate open(Job job, String option) {
    return job.read(option, Estimate.class)
        .first(Estimate.class)
        .orElseThrow(() -> notAnEstimate(job, option));
  }

  private static InputException notAnEstimate(Job job, String option) {
    return InputException.in(
        job.path(option),
        "it is not an estimate, which --estimate needs. Run an inverse method such as dipole-layer"
            + " first.");
  }
}
