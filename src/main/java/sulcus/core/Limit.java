package sulcus.core;

import java.util.Locale;

/** The largest input that Sulcus takes. Each is well above what labs record. */
public enum Limit {
  CHANNELS(10_000, "channels", "export only those that you need"),
  SAMPLES(2_000_000_000, "samples in a channel", "split it into shorter runs"),
  VOXELS(2_000_000_000, "voxels", "split it into shorter runs"),
  VERTICES(10_000_000, "vertices", "reduce the surface"),
  NESTING(64, "levels of nesting", "export it again"),
  UNPACKED_BYTES(16_000_000_000L, "bytes when unpacked", "unpack it yourself first"),
  WHOLE_BYTES(2_000_000_000, "bytes in a surface or a DICOM file", "save it in smaller parts"),
  TEXT_BYTES(50_000_000, "bytes of a header, markers, positions or JSON", "check its ending"),
  LINE(200_000_000, "characters in a line", "save it with a column for each channel");

  private final long most;
  private final String what;
  private final String remedy;

  Limit(long most, String what, String remedy) {
    this.most = most;
    this.what = what;
    this.remedy = remedy;
  }

  public long most() {
    return most;
  }

  /** Throws if a count is beyond the limit. A reader's caller adds the file's name. */
  public void require(long count) {
    if (count > most) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "It has more than %,d %s, which is the limit. If it is not damaged, %s.",
              most,
              what,
              remedy));
    }
  }

  /** The same for a count that is then used as a size. */
  public int checked(long count) {
    require(count);
    return Math.toIntExact(count);
  }
}
