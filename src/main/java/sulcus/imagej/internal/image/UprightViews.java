package sulcus.imagej.internal.image;

import ij.CommandListener;
import ij.Executer;
import ij.ImagePlus;
import ij.Prefs;
import ij.WindowManager;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Puts the top of the head at the top of ImageJ's Orthogonal Views. They read two preferences as
 * they start, which are set for a head and given back before the next command.
 */
final class UprightViews implements CommandListener {
  private static final AtomicBoolean INSTALLED = new AtomicBoolean();

  private Runnable giveBack = () -> {};

  private UprightViews() {}

  static void install() {
    if (!INSTALLED.getAndSet(true)) {
      Executer.addCommandListener(new UprightViews());
    }
  }

  @Override
  public synchronized String commandExecuting(String command) {
    giveBack.run();
    giveBack = () -> {};
    ImagePlus image = "Orthogonal Views".equals(command) ? WindowManager.getCurrentImage() : null;
    if (image != null && Anchor.isOn(image)) {
      boolean flipped = Prefs.flipXZ;
      boolean turned = Prefs.rotateYZ;
      giveBack = () -> prefer(flipped, turned);
      prefer(true, true);
    }
    return command;
  }

  private static void prefer(boolean flipped, boolean turned) {
    Prefs.flipXZ = flipped;
    Prefs.rotateYZ = turned;
  }
}
