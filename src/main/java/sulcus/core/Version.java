package sulcus.core;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;

/** The product's version, as the build wrote it. */
public final class Version {
  private Version() {}

  public static String get() {
    return of("version");
  }

  /** The version of a library that is installed beside the plugin: javacpp or openblas. */
  public static String of(String library) {
    try (InputStream in = Version.class.getResourceAsStream("/sulcus/version.properties")) {
      Properties properties = new Properties();
      properties.load(Objects.requireNonNull(in, "version.properties"));
      return properties.getProperty(library, "unknown");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
