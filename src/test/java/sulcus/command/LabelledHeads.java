package sulcus.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.linalg.Matrix;
import sulcus.testing.Needs;

/** What the tests of the people whom FreeSurfer has labelled share. */
final class LabelledHeads {
  private LabelledHeads() {}

  static Path truth(String person) {
    return Needs.data("anatomy/freesurfer/" + person + "/mri/aparc+aseg.mgz");
  }

  /** An estimate with a value that depends on the place. */
  static Path estimate(
      Path folder, String name, HeadModel head, SourceSpace sources, ToDoubleFunction<Vec3> value)
      throws IOException {
    Path result = Files.createDirectory(folder.resolve(name));
    Map<String, Object> figures =
        EstimateFiles.write(
            result,
            new SourceEstimate(
                sources,
                new double[] {0},
                Matrix.of(
                    sources.size(), 1, (s, t) -> value.applyAsDouble(sources.positions().get(s))),
                "Potential",
                "V",
                name));
    figures.put("head", HeadFiles.describe(head));
    Manifest.of(
            EstimateFiles.KIND,
            "linear-inverse",
            Map.of(),
            List.of(),
            List.of(),
            figures,
            Staging.contents(result))
        .write(result);
    return result;
  }

  static Path estimate(Path folder, String name, Path head, ToDoubleFunction<Vec3> value)
      throws IOException {
    HeadModel model = HeadFiles.read(head);
    return estimate(
        folder, name, model, model.cortex().usualSources(SourceSpace.Placement.VERTICES), value);
  }
}
