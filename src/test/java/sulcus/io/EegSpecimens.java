package sulcus.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sulcus.testing.Needs;
import sulcus.testing.Released;

/** Valid files of the EEG makers' own formats. */
final class EegSpecimens {
  private EegSpecimens() {}

  static List<Specimen> in(Path folder) throws IOException {
    List<Specimen> all =
        new ArrayList<>(
            Specimen.copies(
                folder,
                List.of(
                    "neuroscan/scan41_short.cnt",
                    "egi/coordinates.xml",
                    "ant/test-na-271-legacy.cnt ant/test-na-271-legacy.evt",
                    "gdf/test_1ch.gdf",
                    "brainvision/test_VAmp.ahdr brainvision/test_VAmp.amrk"
                        + " brainvision/test_VAmp.eeg",
                    "nihon-kohden/MB0400FU.EEG nihon-kohden/MB0400FU.21E"
                        + " nihon-kohden/MB0400FU.LOG")));
    Path mff =
        Released.copy(Needs.data("formats/egi/test_egi_evoked.mff"), folder.resolve("a.mff"));
    all.add(
        new Specimen(
            mff,
            Stream.of(
                    "signal1.bin",
                    "signal2.bin",
                    "epochs.xml",
                    "categories.xml",
                    "info.xml",
                    "info1.xml",
                    "pnsSet.xml",
                    "coordinates.xml",
                    "Events_User Events.xml")
                .map(mff::resolve)
                .toList()));
    all.add(curry(folder, "7 ASCII", ".dat", ".dap", ".rs3", ".cef"));
    all.add(curry(folder, "8", ".cdt", ".cdt.dpa", ".cdt.cef"));
    for (int version : List.of(2, 5)) {
      Path raw = Files.write(folder.resolve(version + ".raw"), EgiTest.simpleBinary(version));
      all.add(new Specimen(raw, List.of(raw)));
    }
    Path gdf = Files.write(folder.resolve("a.gdf"), GdfTest.gdf("1.25", 3, 5));
    all.add(new Specimen(gdf, List.of(gdf)));
    return all;
  }

  private static Specimen curry(Path folder, String kind, String... endings) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String ending : endings) {
      files.add(
          Files.write(
              folder.resolve("curry" + kind.charAt(0) + ending),
              Files.readAllBytes(
                  Needs.data("formats/curry/test_bdf_stim_channel Curry " + kind + ending))));
    }
    return new Specimen(files.get(0), files);
  }
}
