package sulcus.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Valid files of the MEG makers' own formats. */
final class MegSpecimens {
  private MegSpecimens() {}

  static List<Specimen> in(Path folder) throws IOException {
    String ctf = "ctf/somMDYO-18av.ds/";
    return Specimen.copies(
        folder,
        List.of(
            ctf
                + String.join(
                    " " + ctf,
                    "somMDYO-18av.meg4",
                    "somMDYO-18av.res4",
                    "somMDYO-18av.hc",
                    "BadChannels",
                    "ClassFile.cls"),
            "fif/sample_audvis_trunc_raw-eve.fif",
            "fif/test_ctf_comp_raw.fif",
            "kit/test.sqd",
            "kit/test_mrk.sqd",
            "kit/test.elp",
            "kit/test.hsp"));
  }
}
