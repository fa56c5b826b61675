package sulcus.command.internal.anatomy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.segment.Segmentation;
import sulcus.command.Job;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Results;
import sulcus.render.CortexFigure;
import sulcus.render.HeadFigure;
import sulcus.render.SliceFigure;

/** Writes and draws labels and head models. */
public final class HeadReport {
  public static final String PICTURE = "segmentation.png";

  private HeadReport() {}

  /**
   * Writes the labels, the corrected scan and the check picture, and records the tissues' volumes.
   */
  public static void write(Segmentation segmentation, Path folder, Job job) {
    List<Runnable> writers =
        List.of(
            () -> Nifti.write(folder.resolve(Results.CORRECTED), segmentation.corrected()),
            () -> Nifti.write(folder.resolve(Results.LABELS), segmentation.labels()));
    job.step("Writing the labels", 0, 2);
    Parallel.loop(writers.size(), k -> writers.get(k).run());
    job.step("Writing the labels", 1, 2);
    SliceFigure.outlines(segmentation.corrected(), segmentation.labels())
        .save(folder.resolve(PICTURE));
    job.result("brain_only", segmentation.brainOnly());
    Optional.ofNullable(segmentation.skull())
        .ifPresent(
            skull ->
                job.results(
                    Map.of(
                        "skull_thickness_mm",
                        Math.round(10 * skull.medianMm()) / 10.0,
                        "skull_guessed_share",
                        Math.round(100 * skull.guessedShare()) / 100.0)));
    for (Tissue tissue : EnumSet.complementOf(EnumSet.of(Tissue.AIR))) {
      job.result(
          Text.lower(tissue.name()) + "_ml",
          Math.round(10 * segmentation.millilitres(tissue)) / 10.0);
    }
  }

  public static void write(HeadModel head, Optional<Segmentation> scan, Job job, Path folder) {
    job.resolved(
        "conductivities",
        Arrays.stream(head.conductivities())
            .mapToObj(s -> Text.number(s, 15))
            .collect(Collectors.joining(",")));
    scan.ifPresent(segmentation -> write(segmentation, folder, job));
    job.results(HeadFiles.write(folder, head));
    draw(job, folder, head, scan);
  }

  private static void draw(Job job, Path folder, HeadModel head, Optional<Segmentation> labelled) {

    List<Runnable> figures = new ArrayList<>();
    Optional.ofNullable(head.cortex())
        .ifPresent(
            sheet ->
                figures.add(() -> CortexFigure.draw(sheet).save(folder.resolve("cortex.png"))));
    if (head instanceof SurfaceHead real) {

      figures.add(() -> HeadFigure.layers(real).save(folder.resolve("head.png")));
    }
    labelled.ifPresent(
        scan ->
            figures.add(
                () ->
                    SliceFigure.surfaces(scan.corrected(), head)
                        .save(folder.resolve("surfaces.png"))));
    Parallel.loop("Drawing", figures.size(), job, i -> figures.get(i).run());
  }
}
