package sulcus.io.kit;

import java.nio.ByteBuffer;
import java.util.Optional;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.NumberType;
import sulcus.signal.Band;

/**
 * The chain from a sensor to a stored number.
 *
 * @param voltsPerCount of the converter
 * @param bits how many the converter uses
 * @param gain of the MEG sensors' amplifier
 */
record Amplifier(
    int channels, NumberType type, double voltsPerCount, int bits, double gain, Band band) {
  private static final double[] GAINS = {1, 2, 5, 10, 20, 50, 100, 200};

  static Amplifier read(KitFile file, Monitor monitor) {
    ByteBuffer system = file.record(KitFile.Section.SYSTEM, 0);
    int version = system.getInt(0);
    int revision = system.getInt(4);
    if (version < 2 || (version == 2 && revision < 3)) {
      throw InputException.in(
          file.path(),
          "its format, version "
              + version
              + " revision "
              + revision
              + ", does not store the converter's range. Save it again with a newer MEG160.");
    }
    boolean wholeVolts = version == 2 && revision == 3;
    double range = wholeVolts ? system.getInt(716) : system.getDouble(716);
    int allocated = system.getInt(wholeVolts ? 724 : 728);
    int bits = system.getInt(wholeVolts ? 728 : 732);
    int channels = system.getInt(268);
    if ((allocated != 16 && allocated != 32)
        || bits < 1
        || bits > allocated
        || !(range > 0)
        || channels < 1) {
      throw InputException.in(
          file.path(),
          "it announces "
              + channels
              + " channels of "
              + bits
              + " in "
              + allocated
              + " bits over "
              + Text.number(range)
              + " V, which cannot be. Export it again.");
    }
    // The kind of flux-locked loop decides which bits of the setting hold gains and filters.
    int loop = system.getInt(564);
    int setting = file.record(KitFile.Section.AMPLIFIER, 0).getInt(0);
    boolean threeStages = loop >= 100;
    double gain =
        threeStages
            ? GAINS[(setting >> 12) & 7] * GAINS[(setting >> 24) & 7] * GAINS[(setting >> 28) & 7]
            : GAINS[(setting >> 11) & 3] * GAINS[setting & 7];
    Optional<Band> band =
        band(loop, (setting >> (threeStages ? 8 : 4)) & 7, (setting >> (threeStages ? 16 : 8)) & 7);
    if (band.isEmpty()) {
      monitor.warn(
          file.path()
              + ": its amplifier (FLL type "
              + loop
              + ") is not a known one. Check the size of the fields.");
    }
    return new Amplifier(
        channels,
        allocated == 16 ? NumberType.INT16 : NumberType.INT32,
        Math.scalb(range, -bits),
        bits,
        gain,
        band.filter(b -> b.lowHz() < b.highHz()).orElse(Band.ALL));
  }

  private static Optional<Band> band(int loop, int highPass, int lowPass) {
    double[] lows =
        switch (loop) {
          case 0, 10, 20, 101 -> new double[] {0, 1, 3, 3, 0, 1, 3, 3};
          case 50, 60, 100, 120, 300 -> new double[] {0, 0.03, 0.1, 0.3, 1, 3, 10, 30};
          case 200 -> new double[] {0, 1, 3, 10, 30, 100, 200, 500};
          default -> new double[0];
        };
    double[] highs =
        loop == 200
            ? new double[] {10, 30, 100, 300, 1000, 2000, 5000, 10_000}
            : new double[] {10, 20, 50, 100, 200, 500, 1000, loop / 100 == 1 ? 10_000 : 2000};
    return lows.length == 0
        ? Optional.empty()
        : Optional.of(new Band(lows[highPass], highs[lowPass]));
  }
}
