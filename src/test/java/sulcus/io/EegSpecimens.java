package sulcus.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Valid files of the EEG makers' own formats. */
final class EegSpecimens {
  private EegSpecimens() {}

  static List<Specimen> in(Path folder) throws IOException {
    return Specimen.copies(folder, List.of("neuroscan/scan41_short.cnt"));
  }
}
