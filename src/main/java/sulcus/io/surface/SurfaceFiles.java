package sulcus.io.surface;

import java.nio.file.Path;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.io.Surface;

/** Writes a surface in the format that a file's ending names. */
public final class SurfaceFiles {
  private SurfaceFiles() {}

  public static boolean writes(Path file) {
    return Stream.concat(Stream.of(".gii"), FreeSurferReader.SURFACES.stream())
        .anyMatch(Text.lower(file.toString())::endsWith);
  }

  public static void write(Path file, Surface surface) {
    if (Text.lower(file.toString()).endsWith(".gii")) {
      Gifti.write(file, surface.mesh());
    } else {
      FreeSurferReader.write(file, surface);
    }
  }
}
