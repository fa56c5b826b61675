package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Head;
import sulcus.command.internal.files.Conversion;
import sulcus.command.internal.files.SpaceConversion;
import sulcus.core.UsageException;

/** Saves a file in another format. */
@Plugin(
    type = SulcusCommand.class,
    name = "convert",
    label = "Convert Brain Data...",
    priority = 970,
    headless = true,
    visible = false,
    description =
        "Saves samples, positions, events, volumes or surfaces in the format that the output's"
            + " ending names. Samples go to .fif, .vhdr, .edf, .tsv or .csv; volumes to .nii,"
            + " .nii.gz or .mgz; surfaces to .gii or .surf; a lead field to -fwd.fif; its sources"
            + " or a head's to -src.fif; regions and patches to .label.")
public final class ConvertCommand extends WritingCommand {

  @Parameter(
      label = "Input",
      description =
          "A file, a result folder, or 10-05 or a cap such as biosemi-128 for those positions.",
      persist = false)
  private Input input = Input.NONE;

  @Parameter(
      label = "Content",
      description =
          "What to save. With auto it is the samples, unless the input has none or the output is a"
              + " position file or is named electrodes.tsv or events.tsv. labels keeps a warp from"
              + " mixing an image's values.",
      required = false,
      persist = false)
  private Conversion.Content content = Conversion.Content.AUTO;

  @Parameter(
      label = "To MNI from head",
      description =
          "A head model. Its warp carries an image, or a table's x, y and z in mm, to MNI space.",
      required = false,
      persist = false)
  private Input toMni = Input.NONE;

  @Parameter(
      label = "From MNI to head",
      description = "A head model, into which the same are carried from MNI space.",
      required = false,
      persist = false)
  private Input fromMni = Input.NONE;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Conversion.requireWritable(outputName());
    if (toMni.isEmpty() && fromMni.isEmpty()) {
      new Conversion(input.text(), content).write(job, file(job));
    } else if (toMni.isEmpty() || fromMni.isEmpty()) {
      new SpaceConversion(
              Head.read(toMni.text() + fromMni.text(), job),
              fromMni.isEmpty(),
              content == Conversion.Content.LABELS)
          .write(job, input.text(), file(job));
    } else {
      throw new UsageException("--to-mni and --from-mni are both given. Give one.");
    }
  }
}
