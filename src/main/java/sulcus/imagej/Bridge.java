package sulcus.imagej;

import ij.IJ;
import ij.io.PluginClassLoader;
import ij.plugin.PlugIn;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * The one plugin behind every menu entry; its argument is a command's id. This class is built for
 * Java 8 and names no other class of Sulcus, so that it can speak where they cannot load.
 */
public final class Bridge implements PlugIn {
  private static final int LEAST_JAVA = 17;

  /** Images and tables are left to the host, whose own ways its users expect. */
  private static final Pattern OWN =
      Pattern.compile(
          "(?is).*(\\.(edf|bdf|vhdr|set|cnt|avg|sqd|con|ahdr|gdf|cdt|dap|mff|ds|meg4|res4|fif|fif\\.gz|gii|mgz|mgh|white|pial|surf|elc|sfp|bvct)|_meg\\.bin|[/\\\\][ce],rf[^/\\\\]*|[/\\\\]sulcus\\.json)");

  /** Those that Fiji opens, and plain ImageJ does not. */
  private static final Pattern NIFTI = Pattern.compile("(?is).*\\.nii(\\.gz)?");

  @Override
  public void run(String id) {
    call("run", id);
  }

  /**
   * A figure of a result, for macros: {@code call("sulcus.imagej.Bridge.result", folder,
   * "peak_value")}. A list comes joined by commas, and a dot leads into a group of figures.
   */
  public static String result(String folder, String name) {
    return call("result", folder, name);
  }

  /** Opens a file if its name is that of a format of Sulcus, and says whether it is. */
  public static boolean open(String path) {
    return (takes(path) || (isNewEnough() && NIFTI.matcher(path).matches()))
        && Boolean.parseBoolean(call("open", path));
  }

  /** Whether Sulcus opens a file in place of the host. It loads nothing more to find out. */
  static boolean takes(String path) {
    return isNewEnough() && OWN.matcher(path).matches();
  }

  private static boolean isNewEnough() {
    String version = System.getProperty("java.specification.version");
    return !version.startsWith("1.") && Integer.parseInt(version) >= LEAST_JAVA;
  }

  private static String call(String name, String... arguments) {
    if (!isNewEnough()) {
      IJ.error(
          "Sulcus",
          "Sulcus needs Java "
              + LEAST_JAVA
              + " or later, but this ImageJ runs on Java "
              + System.getProperty("java.specification.version")
              + ".\n"
              + "Install Sulcus into Fiji Latest (https://fiji.sc), or start ImageJ with a newer"
              + " Java.");
      return "";
    }
    try {
      addHostLibraries();
      Class<?>[] types = new Class<?>[arguments.length];
      Arrays.fill(types, String.class);
      return String.valueOf(
          Class.forName("sulcus.imagej.internal.dialog.Dispatch")
              .getDeclaredMethod(name, types)
              .invoke(null, (Object[]) arguments));
    } catch (InvocationTargetException e) {
      // A macro is stopped by an exception, which must arrive as it was thrown.
      if (e.getCause() instanceof RuntimeException) {
        throw (RuntimeException) e.getCause();
      }
      throw new IllegalStateException(e.getCause());
    } catch (ReflectiveOperationException | IOException | LinkageError e) {
      IJ.error(
          "Sulcus",
          "Sulcus cannot start ("
              + e
              + ").\n"
              + "Unpack its whole zip into ImageJ's folder, with the folder lib, and restart"
              + " ImageJ.");
      return "";
    }
  }

  /**
   * Fiji has SciJava and ImgLib2. For plain ImageJ they lie in lib/sulcus, where Fiji does not
   * look.
   */
  private static synchronized void addHostLibraries()
      throws ReflectiveOperationException, IOException {
    ClassLoader loader = Bridge.class.getClassLoader();
    if (!(loader instanceof PluginClassLoader)) {
      return;
    }
    Method add = PluginClassLoader.class.getDeclaredMethod("addJar", File.class);
    add.setAccessible(true);
    File folder =
        new File(
            new File(IJ.getDirectory("plugins")).getCanonicalFile().getParentFile(), "lib/sulcus");
    for (String[] library :
        new String[][] {
          {"scijava-common", "org/scijava/Context"},
          {"parsington", "org/scijava/parsington/ExpressionParser"},
          {"imglib2", "net/imglib2/RandomAccess"}
        }) {
      if (loader.getResource(library[1] + ".class") == null) {
        add.invoke(loader, new File(folder, library[0] + ".jar"));
      }
    }
  }
}
