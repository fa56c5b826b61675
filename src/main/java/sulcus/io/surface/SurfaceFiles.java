package sulcus.io.surface;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.Surface;
import sulcus.io.table.TableWriter;

/** Writes a surface in the format that a file's ending names. */
public final class SurfaceFiles {
  private SurfaceFiles() {}

  public static List<String> extensions() {
    return Stream.concat(Stream.of(".gii"), FreeSurferReader.SURFACES.stream()).toList();
  }

  public static boolean writes(Path file) {
    return extensions().stream().anyMatch(Text.lower(file.toString())::endsWith);
  }

  public static void write(Path file, Surface surface) {
    if (Text.lower(file.toString()).endsWith(".gii")) {
      Gifti.write(file, surface.mesh());
    } else {
      FreeSurferReader.write(file, surface);
    }
  }

  /** Writes GIFTI labels, or a table with each vertex's index and region. */
  public static void write(Path file, Parcellation regions) {
    String name = Text.lower(file.toString());
    int[] labels = regions.labels();
    if (name.endsWith(".gii")) {
      Gifti.write(file, regions);
    } else if (name.endsWith(".tsv") || name.endsWith(".csv")) {
      TableWriter.write(
          file,
          List.of("index", "region"),
          labels.length,
          v -> List.of(v, labels[v] < 0 ? "" : regions.names().get(labels[v])));
    } else {
      throw new UsageException(
          "A parcellation can be saved as GIFTI or as a table. End ‘output’ in .label.gii, .tsv or"
              + " .csv.");
    }
  }
}
