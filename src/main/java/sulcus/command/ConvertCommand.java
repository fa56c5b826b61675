package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.files.Conversion;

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
            + " .nii.gz or .mgz; surfaces to .gii or .surf.")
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
              + " position file or is named electrodes.tsv or events.tsv.",
      required = false,
      persist = false)
  private Conversion.Content content = Conversion.Content.AUTO;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Conversion.requireWritable(outputName());
    new Conversion(input.text(), content).write(job, file(job));
  }
}
