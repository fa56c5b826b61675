package sulcus.anatomy.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import sulcus.core.InputException;

/** The standard anatomy in the jar, whose sources and terms are in the notice beside it. */
public final class Packed {
  private Packed() {}

  /** A file's bytes; one that ends in .gz is unpacked. */
  public static byte[] bytes(String name) {
    try (InputStream in =
        Objects.requireNonNull(
            Packed.class.getResourceAsStream("/sulcus/standard/" + name), name)) {
      return (name.endsWith(".gz") ? new GZIPInputStream(in, 1 << 16) : in).readAllBytes();
    } catch (IOException e) {
      throw new InputException(name + " in Sulcus's jar is damaged. Install Sulcus again.", e);
    }
  }

  /** Packs a file for the jar. */
  static void write(Path file, byte[] bytes) {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(bytes);
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
