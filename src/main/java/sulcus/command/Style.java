package sulcus.command;

/** Values for a parameter's {@code style}, which tell hosts what kind of path an option is. */
public final class Style {
  /** A file, a result folder, or in ImageJ the name of an earlier result or an open image. */
  public static final String INPUT = "sulcus-input";

  /** A folder or file to be written. */
  public static final String OUTPUT = "sulcus-output";

  private Style() {}
}
