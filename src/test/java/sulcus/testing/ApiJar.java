package sulcus.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/**
 * Keeps a released jar's public classes without their code, for japicmp to compare later jars with.
 */
public final class ApiJar {
  private ApiJar() {}

  /** Takes the shaded jar, and the file to write. */
  public static void main(String[] arguments) throws IOException {
    try (ZipFile jar = new ZipFile(arguments[0]);
        ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(Path.of(arguments[1])))) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().matches("sulcus/(?!shaded/|.*/internal/).*\\.class")) {
          ClassReader reader = new ClassReader(jar.getInputStream(entry));
          if ((reader.getAccess() & Opcodes.ACC_PUBLIC) != 0) {
            ClassWriter writer = new ClassWriter(0);
            reader.accept(writer, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
            out.putNextEntry(new ZipEntry(entry.getName()));
            out.write(writer.toByteArray());
          }
        }
      }
    }
  }
}
