package sulcus.command.internal.evaluate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.command.Job;
import sulcus.command.internal.simulate.Study;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.Manifest;
import sulcus.io.table.TableWriter;
import sulcus.signal.TimeSpan;
import sulcus.simulate.Localisation;
import sulcus.simulate.Scores;

/**
 * Scores one estimate against a simulation's truth: currents by where they lie, and potentials by
 * their values.
 */
public record EstimateEvaluation(String estimate, String truth) implements Study {
  @Override
  public void run(Job job, Path folder) {
    Path inside = job.path(truth).resolve("truth");
    Contents contents = job.read(estimate, SourceEstimate.class);
    SourceEstimate found =
        contents
            .first(SourceEstimate.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(estimate),
                        "it does not hold an estimate, which --estimate needs."));
    SourceEstimate known =
        job.require(
            "--truth",
            Files.isDirectory(inside) ? inside.toString() : truth,
            SourceEstimate.class,
            "a true estimate");
    if (known.kind() == Quantity.Kind.POTENTIAL) {
      double error = Scores.relativeError(found, known);
      job.result("relative_error", error);
      job.note("The relative error is " + Text.number(error, 3) + ".");
      return;
    }
    Manifest manifest = contents.first(Manifest.class).orElseThrow();
    double[] ends = manifest.has("time_range_s") ? manifest.numbers("time_range_s") : found.times();
    Localisation localisation =
        new Localisation(found.sources(), known, new TimeSpan(ends[0], ends[ends.length - 1]));
    Localisation.Score score = localisation.score(found);
    List<String> names =
        List.of("localisation_error_mm", "spread_mm", "auc", "auc_near", "auc_far");
    List<Double> figures =
        List.of(score.errorMm(), score.spreadMm(), score.auc(), score.aucNear(), score.aucFar());
    IntStream.range(0, names.size()).forEach(k -> job.result(names.get(k), figures.get(k)));
    TableWriter.write(folder.resolve("scores.tsv"), names, 1, row -> figures);
    TableWriter.write(
        folder.resolve("patches.tsv"),
        List.of("x", "y", "z", "localisation_error_mm"),
        score.errorsMm().length,
        p -> {
          Vec3 centre = localisation.patches().get(p).centroid();
          return List.of(centre.x(), centre.y(), centre.z(), score.errorsMm()[p]);
        });
    job.note(
        "The localisation error is "
            + Text.number(score.errorMm(), 3)
            + " mm, the spread "
            + Text.number(score.spreadMm(), 3)
            + " mm, and the area under the ROC curve "
            + Text.number(score.auc(), 3)
            + ".");
  }
}
