package sulcus.core;

/** An option that is unknown, missing, malformed or out of bounds. */
public final class UsageException extends InputException {
  public UsageException(String message) {
    super(message);
  }
}
