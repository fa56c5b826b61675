package sulcus.signal;

import sulcus.core.Text;

/** Something that happened, in seconds from the recording's first sample. */
public record Event(double onset, double duration, String name) {
  /** Marks samples that were never recorded; the name is MNE-Python's. */
  public static final String GAP = "BAD_ACQ_SKIP";

  /** Marks the join between two stretches. */
  public static final String EDGE = "EDGE";

  /** Whether it marks a span as unusable: its name starts with "bad". */
  public boolean isBad() {
    return Text.lower(name).startsWith("bad");
  }

  /** Whether the signal jumps at its ends, so that no filter may run across them. */
  public boolean isBreak() {
    String lower = Text.lower(name);
    return name.equalsIgnoreCase(GAP)
        || lower.startsWith("edge")
        || lower.equals("boundary")
        || lower.startsWith("new segment");
  }

  public double end() {
    return onset + duration;
  }
}
