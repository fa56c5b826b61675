package sulcus.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.segment.Segmentation;
import sulcus.command.Definition;
import sulcus.core.UsageException;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.result.Results;
import sulcus.io.result.TemplateHead;

/**
 * {@code sulcus template T1 FOLDER}: makes the template's files from a scan in MNI space. With
 * {@code --standard WORK RESOURCES} it does the last step of src/data/remake.
 */
final class TemplateBuild {
  private TemplateBuild() {}

  static void run(String[] arguments, Terminal terminal) {
    if (arguments.length == 3 && arguments[0].equals("--standard")) {
      StandardBuild.run(Path.of(arguments[1]), Path.of(arguments[2]), terminal);
      return;
    }
    if (arguments.length != 3 || !Files.isDirectory(Path.of(arguments[2]))) {
      throw new UsageException(
          "template needs a T1 scan in MNI space, a folder for its head model, and the existing"
              + " folder of the template's files.");
    }
    Path model =
        Definition.of("head-model")
            .create(
                Map.of(
                    "t1",
                    List.of(arguments[0]),
                    "mni",
                    List.of("true"),
                    "output",
                    List.of(arguments[1]),
                    "overwrite",
                    List.of("true")))
            .run(terminal)
            .orElseThrow();
    Contents contents = Results.read(model, Reading.anything(terminal));
    List<Volume> volumes = contents.all(Volume.class);
    TemplateHead.write(
        Path.of(arguments[2]),
        contents.first(SurfaceHead.class).orElseThrow(),
        new Segmentation(volumes.get(0), volumes.get(1), false));
  }
}
