package sulcus.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import sulcus.testing.CtfFiles;
import sulcus.testing.OpmFiles;

/** Valid files of the MEG makers' own formats. */
final class MegSpecimens {
  private MegSpecimens() {}

  static List<Specimen> in(Path folder) throws IOException {
    String ctf = "ctf/somMDYO-18av.ds/";
    List<Specimen> all =
        new ArrayList<>(
            Specimen.copies(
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
                    "kit/test.hsp",
                    "4d/c,rfDC 4d/config 4d/hs_file",
                    "digitisers/testdata.pos")));
    Path opm = OpmFiles.write(folder.resolve("fil"));
    all.add(Specimen.of(opm, opm.getParent()));
    Path run = CtfFiles.write(folder.resolve("run.ds"), 50, t -> t < 900, 2, 1);
    Files.writeString(
        run.resolve("MarkerFile.mrk"),
        CtfFiles.listing("MARKERS", "SAMPLES", List.of(List.of("go", "+0 +0", "+1 0.1"))));
    Files.writeString(run.resolve("bad.segments"), "2 0.01 0.02\n");
    Files.writeString(run.resolve("run.eeg"), "1 Cz 0.5 0.1 12\n");
    Files.writeString(run.resolve("run.pos"), "1 5 0 9\nHPI-N 9 0 1\nHPI-L 0 7 1\nHPI-R 0 -7 1\n");
    all.add(Specimen.of(run, run));
    return all;
  }
}
