package sulcus.command;

import java.nio.file.Files;
import java.nio.file.Path;
import sulcus.core.Text;
import sulcus.inverse.SourceEstimate;
import sulcus.simulate.Scores;

/** Scores one estimate against a simulation's truth. */
record EstimateEvaluation(String estimate, String truth) implements Study {
  @Override
  public void run(Job job, Path folder) {
    Path inside = job.path(truth).resolve("truth");
    double error =
        Scores.relativeError(
            job.require("--estimate", estimate, SourceEstimate.class, "an estimate"),
            job.require(
                "--truth",
                Files.isDirectory(inside) ? inside.toString() : truth,
                SourceEstimate.class,
                "a true estimate"));
    job.result("relative_error", error);
    job.note("The relative error is " + Text.number(error, 3) + ".");
  }
}
