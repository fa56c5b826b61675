package sulcus.testing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A run in the FIL's layout, on the public tables of a real array. */
public final class OpmFiles {
  private static final String TABLES =
      "formats/digitisers/sub-noise_ses-001_task-noise220622_run-001";

  private OpmFiles() {}

  /** 200 samples of 100 fT of noise; six of its 74 magnetometers have no place. */
  public static Path write(Path folder) throws IOException {
    for (String table : List.of("_channels.tsv", "_positions.tsv")) {
      Files.writeString(
          Bids.place(folder, "run" + table),
          Files.readString(Needs.data(TABLES + table))
              .replace("G2-N2-Z\tMEGMAG\tfT\tgood", "G2-N2-Z\tMEGMAG\tfT\tbad"));
    }
    Files.writeString(
        folder.resolve("run_meg.json"),
        "{\"SamplingFrequency\": 1000, \"PowerLineFrequency\": 50}");
    Files.writeString(
        folder.resolve("run_coordsystem.json"),
        "{\"HeadCoilCoordinates\": {\"NAS\": [1.0, 105.0, -35.0], \"LPA\": [-72.0, 14.0, -52.0],"
            + " \"RPA\": [71.0, 11.0, -50.0]}}");
    ByteBuffer samples = ByteBuffer.allocate(4 * 82 * 200);
    double[] noise = Fixtures.noise(200, 82, 1).data();
    for (int i = 0; i < noise.length; i++) {
      samples.putFloat(i % 82 < 74 ? (float) (100 * noise[i]) : 0);
    }
    return Files.write(folder.resolve("run_meg.bin"), samples.array());
  }
}
