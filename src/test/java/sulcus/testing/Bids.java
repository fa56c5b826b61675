package sulcus.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sulcus.io.result.Staging;

/** Small BIDS studies. */
public final class Bids {
  private Bids() {}

  /** The path of a new file, with its folders made. */
  public static Path place(Path study, String name) throws IOException {
    Path file = study.resolve(name);
    Files.createDirectories(file.getParent());
    return file;
  }

  /** The three people of hand-movement-eeg, and a fourth whose file is cut short in its header. */
  public static Path handMovements(Path study) throws IOException {
    for (int person = 1; person <= 3; person++) {
      for (String run : List.of("03", "07", "11")) {
        Files.copy(
            Needs.data("hand-movement-eeg/S00" + person + "R" + run + ".edf"),
            place(
                study,
                "sub-0" + person + "/eeg/sub-0" + person + "_task-fist_run-" + run + "_eeg.edf"));
      }
    }
    Files.write(
        place(study, "sub-04/eeg/sub-04_task-fist_eeg.edf"),
        Arrays.copyOf(Files.readAllBytes(Needs.data("hand-movement-eeg/S001R03.edf")), 3000));
    return study;
  }

  /** Every file below a folder, with the time at which it was written. */
  public static Map<String, FileTime> written(Path folder) throws IOException {
    Map<String, FileTime> times = new TreeMap<>();
    for (String file : Staging.contents(folder)) {
      times.put(file, Files.getLastModifiedTime(folder.resolve(file)));
    }
    return times;
  }
}
