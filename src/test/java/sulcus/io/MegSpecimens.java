package sulcus.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Valid files of the MEG makers' own formats. */
final class MegSpecimens {
  private MegSpecimens() {}

  static List<Specimen> in(Path folder) throws IOException {
    return Specimen.copies(
        folder,
        List.of(
            "fif/test_ctf_comp_raw.fif",
            "kit/test.sqd",
            "kit/test_mrk.sqd",
            "kit/test.elp",
            "kit/test.hsp"));
  }
}
