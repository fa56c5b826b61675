package sulcus.command;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.segment.Segmentation;
import sulcus.anatomy.segment.Segmenter;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Volume;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.Results;
import sulcus.render.SliceFigure;

/** Labels the tissues of a head. */
@Plugin(
    type = SulcusCommand.class,
    name = "segment",
    label = "Segment Head MRI...",
    priority = 750,
    headless = true,
    description =
        "Corrects the shading of a T1 scan and labels scalp (1), skull (2), CSF (3), grey matter"
            + " (4) and white matter (5). The labels can be corrected by painting, and given to"
            + " head-model.")
public final class SegmentCommand extends WritingCommand {
  static final String PICTURE = "segmentation.png";

  @Parameter(
      label = "T1 scan",
      description =
          "A T1-weighted scan of the whole head, or of the brain alone, in any orientation.",
      style = Style.INPUT,
      persist = false)
  private String t1 = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, "labels");
    segment(job.require("--t1", t1, Volume.class, "an image"), folder, job);
  }

  /** Segments a scan, and does as {@link #write}. */
  static Segmentation segment(Volume scan, Path folder, Job job) {
    Segmentation segmentation = Segmenter.segment(scan, job);
    write(segmentation, folder, job);
    return segmentation;
  }

  /**
   * Writes the labels, the corrected scan and the check picture, and records the tissues' volumes.
   */
  static void write(Segmentation segmentation, Path folder, Job job) {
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
    for (Tissue tissue : EnumSet.complementOf(EnumSet.of(Tissue.AIR))) {
      job.result(
          Text.lower(tissue.name()) + "_ml",
          Math.round(10 * segmentation.millilitres(tissue)) / 10.0);
    }
  }
}
