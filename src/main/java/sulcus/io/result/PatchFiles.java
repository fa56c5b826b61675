package sulcus.io.result;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.core.Text;
import sulcus.inverse.patch.Patch;
import sulcus.inverse.patch.PatchFit;
import sulcus.io.npy.Npy;
import sulcus.io.table.TableWriter;

/** What a patch fit adds to an estimate's folder. */
public final class PatchFiles {
  private PatchFiles() {}

  /** Writes the tables, and gives what {@code sulcus.json} must hold. */
  public static Map<String, Object> write(Path folder, PatchFit fit) {
    List<Patch> patches = fit.patches();
    double[] times = fit.estimate().times();
    SourceSpace sources = fit.estimate().sources();
    writeTriangles(folder, sources, patches.stream().map(Patch::rows).toList());
    Npy.write(folder.resolve("probability.npy"), fit.probability());
    TableWriter.write(
        folder.resolve("areas.tsv"),
        List.of("area_mm2", "residual_variance"),
        fit.areasMm2().length,
        i -> List.of(fit.areasMm2()[i], fit.residuals()[i]));
    TableWriter.write(
        folder.resolve("density.tsv"),
        List.of("patch", "time", "density"),
        patches.size() * times.length,
        i ->
            List.of(
                i / times.length + 1,
                Math.rint(times[i % times.length] * 1e9) / 1e9,
                patches.get(i / times.length).density()[i % times.length]));
    Map<String, Object> results =
        new TreeMap<>(
            Map.of(
                "area_mm2", fit.areaMm2(),
                "area_interval_mm2", fit.areaIntervalMm2().toArray(),
                "residual_variance", fit.residualVariance(),
                "verdict", Text.id(fit.verdict()),
                "patches",
                    patches.stream()
                        .map(
                            patch ->
                                new TreeMap<>(
                                    Map.of(
                                        "triangles",
                                        patch.rows().length,
                                        "centre_mm",
                                        patch.centre().toArray(),
                                        "region",
                                        BuiltInAtlas.nameOf(
                                                sources,
                                                patch
                                                    .rows()[
                                                    sources
                                                        .positions()
                                                        .select(patch.rows())
                                                        .nearest(patch.centre())])
                                            .orElse(""),
                                        "area_mm2",
                                        patch.areaMm2(),
                                        "area_interval_mm2",
                                        patch.areaIntervalMm2().toArray(),
                                        "peak_time_s",
                                        times[patch.peakSample()],
                                        "density",
                                        patch.density()[patch.peakSample()],
                                        "density_interval",
                                        patch.densityInterval().toArray())))
                        .toList()));
    fit.firstMinimum()
        .ifPresent(
            step ->
                results.putAll(
                    Map.of(
                        "first_minimum_area_mm2",
                        fit.areasMm2()[step],
                        "first_minimum_residual_variance",
                        fit.residuals()[step])));
    if (!fit.logEvidences().isEmpty()) {
      results.put("log_evidence", fit.logEvidences());
    }
    return results;
  }

  /** Writes {@code patch.tsv} from each patch's rows among the sources. */
  public static void writeTriangles(Path folder, SourceSpace sources, List<int[]> patches) {
    try (TableWriter table =
        new TableWriter(folder.resolve("patch.tsv"), List.of("patch", "index"))) {
      for (int k = 0; k < patches.size(); k++) {
        for (int row : patches.get(k)) {
          table.row(List.of(k + 1, sources.indices()[row]));
        }
      }
    }
  }
}
