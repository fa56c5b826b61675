package sulcus.core;

/** Refuses work that cannot fit in Java's heap before it begins. */
public final class Memory {
  /** How a user gives Java more, in either host. */
  public static final String MORE =
      "in ImageJ under Edit > Options > Memory & Threads, in the shell with"
          + " SULCUS_JAVA_OPTIONS=-Xmx";

  private Memory() {}

  /**
   * Throws unless so many more bytes fit beside what the heap holds.
   *
   * @param bytes what the work holds at once, without the smaller things beside it
   * @param work the subject of a sentence
   * @param remedy what would make it smaller, as a command; may be empty
   */
  public static void require(double bytes, String work, String remedy) {
    long most = Runtime.getRuntime().maxMemory();
    if (used() + bytes <= most) {
      return;
    }
    System.gc();
    double needed = used() + bytes;
    if (needed > most) {
      throw new InputException(
          work
              + " needs at least "
              + size(needed)
              + " of memory, but Java may use "
              + size((double) most)
              + ". "
              + (remedy.isEmpty() ? "Give" : remedy + ", or give")
              + " it more: "
              + MORE
              + (long) Math.ceil(1.5 * needed / (1 << 30))
              + "g.");
    }
  }

  /** The end of a message after the heap has run out: how to get about twice as much. */
  public static String doubled() {
    return MORE + (2 + (Runtime.getRuntime().maxMemory() >> 29)) + "g.";
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static String size(double bytes) {
    return bytes < 1 << 30
        ? Math.round(bytes / (1 << 20)) + " MB"
        : Text.number(bytes / (1 << 30), 3) + " GB";
  }
}
