package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.browse.Staleness;
import sulcus.command.internal.browse.StudyIndex;
import sulcus.command.internal.browse.StudyTree;
import sulcus.core.InputException;
import sulcus.core.UsageException;

/** Shows a folder of results as a tree. */
@Plugin(
    type = SulcusCommand.class,
    name = "browse",
    label = "Study Browser...",
    priority = 1010,
    headless = true,
    visible = false,
    description =
        "Shows a folder of results as a tree of people, recordings, trials, heads, lead fields and"
            + " maps, with their warnings, and marks the stale ones. In the shell it prints the"
            + " tree.")
public final class BrowseCommand extends SulcusCommand {
  @Parameter(
      label = "Folder",
      description =
          "A folder of results, which may lie in subfolders. In ImageJ it may be left empty, for"
              + " the most recent one.",
      required = false,
      persist = false)
  private Input input = Input.NONE;

  @Parameter(
      type = ItemIO.OUTPUT,
      label = "Tree",
      description = "The tree as text, where no window shows it.")
  private String tree = "";

  @Override
  protected void execute(Job job) {
    Optional<Path> folder =
        Optional.of(input.text()).filter(text -> !text.isBlank()).map(job::path);
    if (job.host().browse(folder)) {
      return;
    }
    StudyIndex index =
        StudyIndex.read(
            folder.orElseThrow(
                () -> new UsageException("--input is required here. Name a folder of results.")),
            List.of(),
            job);
    if (index.results().isEmpty() && index.problems().isEmpty()) {
      throw InputException.in(
          index.root(), "it holds no results. Give the folder that the steps wrote into.");
    }
    Staleness staleness = new Staleness();
    index.results().forEach(result -> staleness.check(index, result, job));
    tree = new StudyTree(index).text(result -> staleness.reason(index, result));
    job.host().print(tree);
  }
}
