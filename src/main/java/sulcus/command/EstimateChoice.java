package sulcus.command;

import com.google.gson.JsonObject;
import sulcus.core.InputException;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;

/** The estimate that the option {@code estimate} names, with all else that its folder holds. */
record EstimateChoice(SourceEstimate estimate, Contents contents) {
  static EstimateChoice read(Job job, String option) {
    Contents contents = job.read(option, SourceEstimate.class);
    return new EstimateChoice(
        contents
            .first(SourceEstimate.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(option),
                        "it is not an estimate, which --estimate needs. Run an inverse method such"
                            + " as dipole-layer first.")),
        contents);
  }

  /** What the result records of its head. */
  JsonObject head() {
    return HeadFiles.in(contents.first(Manifest.class).orElseThrow());
  }
}
