package sulcus.imagej;

import ij.IJ;
import ij.macro.Interpreter;
import sulcus.core.InputException;
import sulcus.imagej.internal.image.CortexRoi;

/** Regions of sources, for macros. */
public final class Regions {
  private Regions() {}

  /**
   * Selects sources on the estimate's stack that is the current image, also those that it hides:
   * {@code call("sulcus.imagej.Regions.select", "12,13,40")}.
   *
   * @param indices their vertices or triangles, from 0
   */
  public static void select(String indices) {
    try {
      CortexRoi.select(indices);
    } catch (InputException e) {
      if (IJ.getInstance() == null) {
        // With -batch nobody is there to close the dialog that IJ.error would open.
        IJ.log("Error: Regions: " + e.getMessage());
        Interpreter.abort();
      } else {
        IJ.error("Regions", e.getMessage());
      }
    }
  }
}
