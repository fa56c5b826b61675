package sulcus.render;

import java.util.List;

/** Colours for values from {@code low} to {@code high}. */
public record ColourScale(double low, double high, ColourTable table) {
  private static final int[] TWO_SIDED = {
    0x14366b, 0x2f73b4, 0x86bad9, 0xf7f7f7, 0xf2a07f, 0xcf4a3c, 0x6e0a20
  };
  private static final int[] ONE_SIDED = {
    0x0b0724, 0x4a1273, 0x96296f, 0xdc4f43, 0xfa9b1c, 0xfbf8b0
  };

  /** In Sulcus's own colours. */
  public ColourScale(double low, double high) {
    this(low, high, ColourTable.USUAL);
  }

  /** From 0 up to a magnitude, or as far to either side of 0. */
  public static ColourScale upTo(double magnitude, boolean signed) {
    double limit = magnitude > 0 && Double.isFinite(magnitude) ? magnitude : 1;
    return new ColourScale(signed ? -limit : 0, limit);
  }

  /** The colour of a value, as 0xRRGGBB. */
  public int rgb(double value) {
    List<Integer> chosen = table.colours();
    int[] own = low < 0 ? TWO_SIDED : ONE_SIDED;
    int count = chosen.isEmpty() ? own.length : chosen.size();
    double at = Math.max(0, Math.min(1, (value - low) / (high - low))) * (count - 1);
    int below = Math.min(count - 2, (int) at);
    return chosen.isEmpty()
        ? mix(own[below], own[below + 1], at - below)
        : mix(chosen.get(below), chosen.get(below + 1), at - below);
  }

  /** The colour at a share of the way from one to another. */
  static int mix(int from, int to, double share) {
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int start = from >> shift & 0xff;
      rgb |= (int) (start + share * ((to >> shift & 0xff) - start) + 0.5) << shift;
    }
    return rgb;
  }

  /** The value at a share of the way from low to high. */
  public double at(double share) {
    return low + share * (high - low);
  }
}
