import ij.ImagePlus;
import ij.plugin.PlugIn;
import sulcus.imagej.Bridge;

/**
 * What plain ImageJ runs, by this name and in no package, for a file that it cannot open. Fiji has
 * a class of its own by that name, so this one is only put in place by the installer.
 */
@SuppressWarnings("DefaultPackage")
public final class HandleExtraFileTypes extends ImagePlus implements PlugIn {
  @Override
  public void run(String path) {
    // A width of -1 tells ImageJ that the file was dealt with, and gave no image to show.
    width = Bridge.open(path) ? -1 : 0;
  }
}
