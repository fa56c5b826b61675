package sulcus.command;

import java.util.List;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.batch.StepOptions;
import sulcus.command.internal.batch.StudyRun;
import sulcus.command.internal.options.Help;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.bids.BidsStudy;
import sulcus.io.bids.Derivatives;

/** Takes a whole study through the other commands. */
@Plugin(
    type = SulcusCommand.class,
    name = "batch",
    label = "Process BIDS Study...",
    priority = 350,
    headless = true,
    visible = false,
    description =
        "Images every participant of a BIDS study, and then the group, here or on Slurm. A second"
            + " run redoes only what has changed, unless it is told to overwrite.")
public final class BatchCommand extends WritingCommand {

  @Parameter(
      label = "BIDS study",
      description = "The folder that holds the sub-* folders.",
      persist = false)
  private Input bids = Input.NONE;

  @Parameter(
      label = "Level",
      description = "group works on the participants who are done; all does both.",
      required = false,
      persist = false)
  private StudyRun.Level level = StudyRun.Level.PARTICIPANT;

  @Parameter(
      label = "Task",
      description = "The task's label. Empty for every task.",
      required = false,
      persist = false)
  private String task = "";

  @Parameter(
      label = "Window (s)",
      description =
          "The start and end of a trial, in seconds from its event. Empty for epoch's default.",
      required = false,
      persist = false)
  private TimeRange window = TimeRange.NONE;

  @Parameter(
      label = "Method",
      description = "The id of an inverse command, such as linear-inverse or dipole-layer.",
      required = false,
      persist = false)
  private String method = "linear-inverse";

  @Parameter(
      label = "Then",
      description =
          "Steps to take through each estimate's filter, from spectrum, time-frequency and"
              + " connectivity. A setting for one adds it too. As the --method, one works on the"
              + " sensors.",
      required = false,
      persist = false)
  private String then = "";

  @Parameter(
      label = "Settings",
      description =
          "An option of one step, such as epoch.band=8,30 or linear-inverse.method=sloreta.",
      required = false,
      persist = false)
  private String[] set = {};

  @Parameter(
      label = "Participants",
      description = "Their labels, such as 01,02. Empty for all.",
      required = false,
      persist = false)
  private String[] participantLabel = {};

  @Parameter(
      label = "Compare",
      description =
          "For the group level: two conditions, such as right,left, for a paired test; or a column"
              + " of participants.tsv that holds two groups. Empty to take each condition by"
              + " itself.",
      required = false,
      persist = false)
  private String compare = "";

  @Parameter(
      label = "Model",
      description =
          Help.MODEL
              + " Those of participants.tsv may be joined by condition and session, which are"
              + " repeated measures.",
      required = false,
      persist = false)
  private String model = "";

  @Parameter(label = "Effect", description = Help.EFFECT, required = false, persist = false)
  private String effect = "";

  @Parameter(
      label = "Dry run",
      description = "Only list what would be done.",
      required = false,
      persist = false)
  private boolean dryRun;

  @Parameter(
      label = "On Slurm",
      description = "Submit the participants as a job array, and the group level after it.",
      required = false,
      persist = false)
  private boolean slurm;

  @Parameter(
      label = "Slurm options",
      description = "An option for sbatch, such as partition=short or mem=8G.",
      required = false,
      persist = false)
  private String[] sbatch = {};

  @Override
  protected void execute(Job job) {
    StepOptions options =
        new StepOptions(
            method,
            window.text(),
            Stream.concat(
                    Stream.of(set),
                    Stream.of("group.model=" + model.strip(), "group.effect=" + effect.strip())
                        .filter(setting -> !setting.endsWith("=")))
                .toArray(String[]::new),
            Text.split(then, ",").toArray(String[]::new));
    if (Text.split(compare, ",").size() > 2) {
      throw new UsageException(
          "--compare is \"" + compare + "\", but must be two conditions or one column.");
    }
    options.checkModel(compare);
    StudyRun run =
        StudyRun.of(
            job,
            new BidsStudy(job.path(bids.text())),
            task,
            List.of(participantLabel),
            () -> new Derivatives(job.outputPath(output)));
    StudyRun.Request request = new StudyRun.Request(options, level, compare, dryRun, overwrite);
    if (slurm) {
      run.submit(request, List.of(sbatch), threads);
    } else {
      run.here(request);
    }
  }
}
