package sulcus.command;

import java.nio.file.Path;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.anatomy.HeadParts;
import sulcus.command.internal.anatomy.HeadReport;
import sulcus.command.internal.options.Help;
import sulcus.command.internal.scijava.ResultImage;

/** Labels the tissues of a head. */
@Plugin(
    type = SulcusCommand.class,
    name = "segment",
    label = "Segment Head MRI...",
    priority = 750,
    headless = true,
    visible = false,
    description =
        "Corrects the shading of a T1 scan and labels scalp (1), skull (2), CSF (3), grey matter"
            + " (4) and white matter (5). The labels can be corrected by painting, and given to"
            + " head-model.")
public final class SegmentCommand extends WritingCommand {

  @Parameter(
      label = "T1 scan",
      description =
          "A T1-weighted scan of the whole head, or of the brain alone, in any orientation.",
      persist = false)
  private Input t1 = Input.NONE;

  @Parameter(label = "T2 scan", description = Help.T2, required = false, persist = false)
  private Input t2 = Input.NONE;

  @Parameter(type = ItemIO.OUTPUT, label = "Image", description = "The labels, on the scan's grid.")
  @Nullable RandomAccessibleInterval<? extends RealType<?>> outputImage;

  @Override
  void publish(Path written) {
    super.publish(written);
    outputImage = ResultImage.ofVolume(written);
  }

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, "labels");
    HeadReport.write(HeadParts.segment(job, "--t1", t1.text(), t2.text()), folder, job);
  }
}
