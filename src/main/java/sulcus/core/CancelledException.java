package sulcus.core;

/** Unwinds work that the user has cancelled. */
public final class CancelledException extends RuntimeException {
  public CancelledException() {
    super("Cancelled. Nothing was written.");
  }
}
