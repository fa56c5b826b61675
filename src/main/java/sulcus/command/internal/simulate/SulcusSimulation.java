package sulcus.command.internal.simulate;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.inverse.SourceEstimate;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.PatchFiles;
import sulcus.io.result.Results;
import sulcus.simulate.PaperSulcus;
import sulcus.simulate.PatchScene;
import sulcus.simulate.Scores;
import sulcus.simulate.SulcusResponses;

/** Writes the paper's sulcus with its lead field, and the averages of a large and a small patch. */
public record SulcusSimulation(double noiseLevel, int seed) implements Study {
  @Override
  public String kind() {
    return "epochs";
  }

  @Override
  public void run(Job job, Path folder) {
    PatchScene scene = PatchScene.paper(job);
    SulcusResponses responses = SulcusResponses.of(scene, noiseLevel, seed);
    FifWriter.write(folder.resolve(Results.AVERAGES), responses.averages());
    FifWriter.write(folder.resolve(Results.NOISE), responses.noise());
    Map<String, Object> head = HeadFiles.describe(PaperSulcus.head());
    // The viewer would otherwise show the template's scan beside it.
    job.resolved("head", "sphere");
    job.result("head", head);
    job.nested("head", HeadFiles.KIND, inner -> HeadFiles.write(inner, PaperSulcus.head()));
    job.nested(
        "lead-field",
        LeadFieldFiles.KIND,
        inner -> {
          Map<String, Object> results =
              new TreeMap<>(LeadFieldFiles.write(inner, scene.leadField()));
          results.put("head", head);
          return results;
        });
    for (int i = 0; i < 2; i++) {
      SourceEstimate truth = responses.truths().get(i);
      int[] rows = Scores.active(truth);
      double area = scene.sheet().areaMm2(rows);
      job.nested(
          i == 0 ? "truth" : "truth-small",
          EstimateFiles.KIND,
          inner -> {
            PatchFiles.writeTriangles(inner, truth.sources(), List.of(rows));
            Map<String, Object> results = new TreeMap<>(EstimateFiles.write(inner, truth));
            results.put("area_mm2", area);
            return results;
          });
      job.note(
          "The patch of "
              + truth.title()
              + " has "
              + rows.length
              + " triangles and "
              + Text.number(area, 3)
              + " mm².");
    }
  }
}
