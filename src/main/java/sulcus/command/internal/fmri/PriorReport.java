package sulcus.command.internal.fmri;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.analysis.FmriMap;
import sulcus.analysis.Head;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.fmri.Clusters;
import sulcus.fmri.Prior;
import sulcus.geometry.Mesh;
import sulcus.geometry.Volume;
import sulcus.io.result.ActivationFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.PriorFiles;
import sulcus.render.EstimateFigure;
import sulcus.render.Look;
import sulcus.render.MapFigure;
import sulcus.render.SliceFigure;

/** Writes a prior, with how its map was thresholded and placed. */
public final class PriorReport {
  private PriorReport() {}

  /** {@code prior} is the fit's, or that with a coupling. */
  public static void write(FmriMap.Fit fit, Prior prior, Head head, Job job, Path folder) {
    FmriMap.Thresholded passed = fit.passed();
    job.resolved("threshold", passed.rule().toString());
    job.resolved("sign", Text.id(passed.clusters().sign()));
    passed
        .degreesOfFreedom()
        .ifPresent(
            degrees ->
                job.resolved("statistic", degrees > 0 ? "t" + Text.number(degrees, 7) : "z"));
    job.resolved("space", Text.id(fit.space()));
    job.results(
        Map.of(
            "threshold_value",
            passed.level(),
            "clusters",
            passed.clusters().list().size(),
            "active_voxels",
            passed.clusters().voxelCount(),
            "space",
            Text.id(fit.space()),
            "map_to_head",
            HeadFiles.rows(fit.toHead())));
    fit.outsideSkull().ifPresent(share -> job.result("outside_skull", share));
    job.results(PriorFiles.write(folder, prior));
    ActivationFiles.writeClusters(folder, fit.placed(), head.model().warp().orElse(null));
    job.note(
        prior.active().length
            + " of "
            + prior.sources().size()
            + " sources are active, most at "
            + prior.sources().positions().get(prior.peak())
            + " mm"
            + BuiltInAtlas.nameOf(prior.sources(), prior.peak())
                .map(name -> ", in " + name)
                .orElse("")
            + ".");
    // Colour then ends about halfway between the weakest active source and its inactive neighbours.
    DoubleSummaryStatistics range =
        Arrays.stream(prior.values()).filter(v -> v > 0).summaryStatistics();
    Look look = new Look(Look.ALL_ROUND, 0, range.getMin() / range.getMax() / 2, false);
    EstimateFigure.draw(PriorFiles.asEstimate(prior), Optional.empty(), 0, "", look)
        .save(folder.resolve("prior.png"));
    drawFit(fit, head, folder);
  }

  private static void drawFit(FmriMap.Fit fit, Head choice, Path folder) {
    Clusters placed = fit.placed();
    Optional<Volume> anatomy = fit.anatomy();
    List<Volume> scans = choice.scans();
    List<Mesh> meshes = new ArrayList<>();
    Optional.ofNullable(choice.model().cortex()).ifPresent(cortex -> meshes.add(cortex.mesh()));
    if (choice.model() instanceof SurfaceHead real) {
      meshes.add(real.innerSkull());
    }
    Volume background =
        scans.isEmpty() ? anatomy.orElse(placed.map()) : scans.get(scans.size() - 1);
    MapFigure.draw(background, placed, meshes, "The map on the head, with the space " + fit.space())
        .save(folder.resolve("fit.png"));
    if (fit.space() == FmriMap.Space.REGISTER && anatomy.isPresent()) {
      SliceFigure.surfaces(anatomy.get(), choice.model()).save(folder.resolve("registration.png"));
    }
  }
}
