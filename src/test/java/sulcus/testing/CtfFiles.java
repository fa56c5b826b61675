package sulcus.testing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/** CTF data sets with the sensors of the public average, two electrodes and a clock. */
public final class CtfFiles {
  public static final String AVERAGE = "formats/ctf/somMDYO-18av.ds";
  public static final int PER_TRIAL = 313;
  public static final int CHANNELS = 184;

  /** Where the public header's names begin, and how many it has. */
  private static final int NAMES = 1865;

  private static final int OWN = 181;

  private CtfFiles() {}

  public static Path own(Path folder, String ending) {
    return folder.resolve(folder.getFileName().toString().replace(".ds", ending));
  }

  /**
   * Noise of about 100 fT, with a trigger 5 at sample 100 of each trial.
   *
   * @param before the samples before a trial's time 0
   * @param running whether the clock runs at a sample
   * @param parts how many trials each file of samples holds
   */
  public static Path write(Path folder, int before, IntPredicate running, int... parts)
      throws IOException {
    Path given = Needs.data(AVERAGE);
    Files.createDirectories(folder);
    Files.write(own(folder, ".hc"), Files.readAllBytes(own(given, ".hc")));
    byte[] old = Files.readAllBytes(own(given, ".res4"));
    int sensors = NAMES + 32 * OWN;
    int weights = sensors + 1328 * OWN;
    ByteBuffer header = ByteBuffer.allocate(old.length + 3 * (32 + 1328)).put(old, 0, sensors);
    for (String name : List.of("EEG001-606", "Cz", "SCLK01-177")) {
      header.put(Arrays.copyOf(name.getBytes(StandardCharsets.US_ASCII), 32));
    }
    header.put(old, sensors, weights - sensors);
    for (int i = 0; i < 3; i++) {
      ByteBuffer sensor = ByteBuffer.allocate(1328).putShort(0, (short) (i < 2 ? 9 : 17));
      sensor.putDouble(8, 1000).putDouble(16, 10_000);
      header.put(
          (i == 0 ? sensor.putDouble(48, 3).putDouble(56, 5).putDouble(64, 9) : sensor).array());
    }
    header.put(old, weights, old.length - weights);
    header.putShort(776, (short) 0).putShort(1292, (short) CHANNELS);
    header.putShort(1312, (short) Arrays.stream(parts).sum()).putInt(1316, before);
    Files.write(own(folder, ".res4"), header.array());
    SplittableRandom random = new SplittableRandom(1);
    int first = 0;
    for (int part = 0; part < parts.length; part++) {
      ByteBuffer samples = ByteBuffer.allocate(8 + 4 * parts[part] * CHANNELS * PER_TRIAL);
      samples.put("MEG41CP\0".getBytes(StandardCharsets.US_ASCII));
      for (int trial = 0; trial < parts[part]; trial++, first += PER_TRIAL) {
        for (int c = 0; c < CHANNELS; c++) {
          for (int t = 0; t < PER_TRIAL; t++) {
            samples.putInt(
                c == 0
                    ? t / 10 == 10 ? 5 : 0
                    : c < CHANNELS - 1
                        ? random.nextInt(-500, 500)
                        : running.test(first + t) ? first + t + 1 : 0);
          }
        }
      }
      Files.write(own(folder, part == 0 ? ".meg4" : "." + part + "_meg4"), samples.array());
    }
    return folder;
  }

  /** A list of markers or classes; each entry is a name and its lines. */
  public static String listing(String kind, String noun, List<List<String>> entries) {
    return "PATH OF DATASET:\n/data/run.ds\n\n\nNUMBER OF "
        + kind
        + ":\n"
        + entries.size()
        + "\n\n\n"
        + entries.stream()
            .map(
                entry ->
                    "CLASSGROUPID:\n3\nNAME:\n"
                        + entry.get(0)
                        + "\nCOMMENT:\n\nCOLOR:\nRed\nNUMBER OF "
                        + noun
                        + ":\n"
                        + (entry.size() - 1)
                        + "\nLIST OF "
                        + noun
                        + ":\nTRIAL NUMBER\n"
                        + String.join("\n", entry.subList(1, entry.size()))
                        + "\n\n\n")
            .collect(Collectors.joining());
  }
}
