package sulcus.command.internal.recording;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import sulcus.signal.clean.Component;

/**
 * A short code for the maps of some components, by which a recorded choice knows its fit. Each bit
 * is the side of a random plane on which the maps lie, so rounding hardly changes it, and other
 * maps change it by their angle (Charikar 2002).
 */
final class ComponentCode {
  static final String MARK = "@";

  /** So many bits of 64 differ at an angle of about 6°. */
  private static final int MOST_DIFFERING = 2;

  private ComponentCode() {}

  static String of(List<Component> components) {
    return HexFormat.of().toHexDigits(bits(components));
  }

  static boolean fits(String code, List<Component> components) {
    return code.matches("[0-9a-f]{16}")
        && Long.bitCount(HexFormat.fromHexDigitsToLong(code) ^ bits(components)) <= MOST_DIFFERING;
  }

  private static long bits(List<Component> components) {
    // Java specifies this generator's numbers, so stored macros keep their codes.
    Random random = new Random(1);
    long bits = 0;
    for (int bit = 0; bit < Long.SIZE; bit++) {
      double side = 0;
      for (Component component : components) {
        double norm = Math.sqrt(Arrays.stream(component.pattern()).map(v -> v * v).sum());
        for (double value : component.pattern()) {
          side += random.nextGaussian() * value / norm;
        }
      }
      bits = bits << 1 | (side > 0 ? 1 : 0);
    }
    return bits;
  }
}
