package sulcus.io.surface;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import sulcus.core.InputException;
import sulcus.geometry.Vec3;

/** Writes FreeSurfer's labels. */
public final class LabelWriter {
  private LabelWriter() {}

  /** With a value for each of its vertices. */
  public static void write(Path file, VertexSet label, double[] values) {
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      out.write("#!ascii label , from subject " + label.subject() + " vox2ras=TkReg\n");
      out.write(label.vertices().length + "\n");
      for (int k = 0; k < values.length; k++) {
        Vec3 at = label.places().get(k);
        out.write(
            String.format(
                Locale.ROOT,
                "%d %.3f %.3f %.3f %.7g\n",
                label.vertices()[k],
                at.x(),
                at.y(),
                at.z(),
                values[k]));
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
