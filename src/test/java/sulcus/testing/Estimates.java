package sulcus.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sulcus.anatomy.SourceSpace;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.io.result.TemplateHead;

/** Made-up estimates as result folders. */
public final class Estimates {
  private Estimates() {}

  /** Writes one on the template's head, as if by a command with some options and figures. */
  public static Path write(
      Path folder,
      SourceEstimate estimate,
      String command,
      Map<String, String> options,
      Map<String, Object> figures)
      throws IOException {
    Map<String, Object> results =
        new TreeMap<>(EstimateFiles.write(Files.createDirectories(folder), estimate));
    results.put("head", HeadFiles.describe(HeadFiles.read(TemplateHead.folder())));
    results.putAll(figures);
    new Manifest(
            EstimateFiles.KIND,
            1,
            "0",
            command,
            Manifest.json(options).getAsJsonObject(),
            List.of(),
            List.of(),
            Manifest.json(results).getAsJsonObject(),
            Staging.contents(folder))
        .write(folder);
    return folder;
  }

  /** A source at each vertex of the template's cortex. */
  public static SourceSpace templateCortex() {
    return SourceSpace.on(
        HeadFiles.read(TemplateHead.folder()).cortex().mesh(), SourceSpace.Placement.VERTICES);
  }
}
