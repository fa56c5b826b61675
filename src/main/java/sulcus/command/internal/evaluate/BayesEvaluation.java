package sulcus.command.internal.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import sulcus.analysis.Head;
import sulcus.anatomy.HeadModel;
import sulcus.command.Job;
import sulcus.command.internal.simulate.Study;
import sulcus.core.Statistics;
import sulcus.io.table.TableWriter;
import sulcus.simulate.BayesStudy;
import sulcus.simulate.Helmet;

/** Writes the tables of the hierarchical Bayesian inverse's study, at an amplitude SNR of 3. */
public record BayesEvaluation(String head, int draws, int seed) implements Study {
  private static final double NOISE_LEVEL = 1.0 / 3;

  @Override
  public void run(Job job, Path folder) {
    HeadModel model = Head.read(head, job).model();
    BayesStudy planar = new BayesStudy(model, Helmet.PLANAR, NOISE_LEVEL, seed, job);
    BayesStudy axial = new BayesStudy(model, Helmet.AXIAL, NOISE_LEVEL, seed, job);
    List<BayesStudy.Row> rows = new ArrayList<>();
    List<BayesStudy.ArtifactRow> artifacts = new ArrayList<>();
    for (int draw = 0; draw < draws; draw++) {
      job.step("Imaging pairs of patches", draw, draws);
      rows.addAll(planar.withoutFmri(draw, job.quiet()));
      rows.addAll(planar.withWrongFmri(draw, job.quiet()));
      artifacts.add(axial.withArtifacts(draw, job.quiet()));
    }
    TableWriter.write(
        folder.resolve("patches.tsv"),
        List.of(
            "draw",
            "method",
            "share_first",
            "share_second",
            "share_false_spot",
            "error_first_mm",
            "error_second_mm"),
        rows,
        row ->
            List.of(
                row.draw(),
                row.method(),
                row.shares()[0],
                row.shares()[1],
                row.shares()[2],
                row.errorsMm()[0],
                row.errorsMm()[1]));
    TableWriter.write(
        folder.resolve("artifacts.tsv"),
        List.of("draw", "artifact_power_left", "share_without", "share_with"),
        artifacts,
        row -> List.of(row.draw(), row.left(), row.nearWithout(), row.nearWith()));
    rows.stream()
        .collect(
            Collectors.groupingBy(BayesStudy.Row::method, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (method, own) ->
                job.note(
                    method
                        + ": "
                        + percent(own, BayesStudy.Row::near)
                        + " of the power lies within 12 mm of the patches, "
                        + percent(own, row -> row.shares()[1])
                        + " at the second and "
                        + percent(own, row -> row.shares()[2])
                        + " at the inactive spot."));
    job.note(
        "Artefact dipoles leave "
            + percent(artifacts, BayesStudy.ArtifactRow::left)
            + " of the artefacts' power in the cortex. All figures are medians.");
  }

  private static <T> String percent(List<T> rows, ToDoubleFunction<T> share) {
    return String.format(
        Locale.ROOT,
        "%.1f %%",
        100 * Statistics.median(rows.stream().mapToDouble(share).toArray()));
  }
}
