package sulcus.linalg;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/**
 * On Windows JavaCPP loads two copies of OpenBLAS, and sets the threads of the first only. Calls
 * side by side hang in a copy that has threads of its own, so the one that is called is loaded
 * first.
 */
final class WindowsLibrary {
  static final boolean NEEDED = File.separatorChar == '\\';

  private static boolean loaded;

  private WindowsLibrary() {}

  static synchronized void load() {
    if (loaded) {
      return;
    }
    if (Loader.getLoadedLibraries().keySet().stream().anyMatch(name -> name.contains("openblas"))) {
      throw new UnsatisfiedLinkError(
          "Another plugin has loaded OpenBLAS, with threads that cannot be set");
    }
    try {
      File library =
          Loader.cacheResource(
              openblas.class,
              "/org/bytedeco/openblas/" + Loader.getPlatform() + "/libopenblas.dll");
      if (library == null) {
        throw new UnsatisfiedLinkError("No OpenBLAS for " + Loader.getPlatform());
      }
      System.load(library.getAbsolutePath());
      loaded = true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
