package sulcus.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.demo.CorticalPatchDemo;
import sulcus.command.internal.demo.DecoderDemo;
import sulcus.command.internal.demo.DemoPart;
import sulcus.command.internal.demo.DipoleLayerDemo;
import sulcus.command.internal.demo.LinearInverseDemo;
import sulcus.command.internal.demo.RhythmsDemo;
import sulcus.command.internal.demo.Steps;
import sulcus.core.InputException;
import sulcus.core.Text;

/** A whole worked study. */
@Plugin(
    type = SulcusCommand.class,
    name = "demo",
    label = "Sulcus Demo",
    priority = 1000,
    headless = true,
    visible = false,
    description =
        "Simulates studies and images them with the commands that a user would run."
            + " In the shell, the output defaults to a new folder sulcus-demo.")
public final class DemoCommand extends WritingCommand {
  private static final List<DemoPart> PARTS =
      List.of(
          new DipoleLayerDemo(),
          new LinearInverseDemo(),
          new CorticalPatchDemo(),
          new DecoderDemo(),
          new RhythmsDemo());

  /** The choices of the option {@code part}. */
  enum Part {
    ALL,
    DIPOLE_LAYER,
    LINEAR_INVERSE,
    CORTICAL_PATCH,
    DECODER,
    RHYTHMS;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(
      label = "Part",
      description = "The one method to show, or all of them.",
      required = false,
      persist = false)
  private Part part = Part.ALL;

  @Override
  protected void execute(Job job) {
    Path target =
        outputName().isEmpty()
            ? job.host().unsavedResult("demo").orElseGet(this::freeFolder)
            : job.outputPath(output);
    Path folder = job.beginFolder(target, "demo", overwrite);
    for (DemoPart each : PARTS) {
      if (part == Part.ALL || Text.id(part).equals(each.id())) {
        Path own = each.folderIn(folder);
        try {
          Files.createDirectories(own);
        } catch (IOException e) {
          throw new InputException(own + " cannot be made. Choose another --output.", e);
        }
        each.run(new Steps(job), own);
      }
    }
  }

  private Path freeFolder() {
    return Stream.iterate(1, n -> n + 1)
        .map(n -> Path.of("sulcus-demo" + (n == 1 ? "" : "-" + n)))
        .filter(path -> overwrite || !Files.exists(path))
        .findFirst()
        .orElseThrow();
  }
}
