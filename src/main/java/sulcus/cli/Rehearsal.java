package sulcus.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.io.result.Staging;
import sulcus.io.surface.Gifti;

/**
 * Runs a tiny study. The launcher has Java keep the classes that this loads in an archive, from
 * which later commands start sooner.
 */
final class Rehearsal {
  private static final List<String> STUDY =
      List.of(
          "simulate --study finger-movements --output @recording",
          "convert --input @recording --output @recording.edf",
          "epoch --data @recording.edf --window -0.2,0.2 --band 8,30 --output @trials",
          "dipole-layer --data @trials --time 0.1 --output @layer",
          "head-model --cortex @0.gii --inner-skull @1.gii --outer-skull @2.gii --scalp @3.gii"
              + " --mni --output @head",
          "lead-field --head @head --sensors @trials --output @field",
          "linear-inverse --data @trials --lead-field @field --method dspm --time 0.1 --output"
              + " @map",
          "view --estimate @map --views top --output @map.png");

  private Rehearsal() {}

  public static void main(String[] arguments) throws IOException {
    System.setProperty("java.awt.headless", "true");

    Path folder = Files.createTempDirectory("sulcus-");
    try {
      for (int k = 0; k < 4; k++) {
        Gifti.write(
            folder.resolve(k + ".gii"),
            new Sphere(Frame.MRI, new Vec3(0, -18, 10), 66 + 9 * k).mesh(2));
      }
      for (String line : STUDY) {
        String[] words =
            Text.split(line, " ").stream()
                .map(
                    word ->
                        word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
                .toArray(String[]::new);
        if (Main.run(System.out, System.err, words) != 0) {
          throw new IllegalStateException("The rehearsal failed at " + line);
        }
      }
    } finally {
      Staging.delete(folder);
    }
  }
}
