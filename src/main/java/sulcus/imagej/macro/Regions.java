package sulcus.imagej.macro;

import ij.IJ;
import ij.macro.Interpreter;
import sulcus.core.InputException;
import sulcus.imagej.internal.image.CortexRoi;

/** Regions of sources, for macros. */
public final class Regions {
  private Regions() {}

  /**
   * Selects sources of a cortical map, hidden ones too, on its stack, which must be the current
   * image: {@code call("sulcus.imagej.macro.Regions.select", folder, "12,13,40")}.
   *
   * @param indices their vertices or triangles, from 0
   */
  public static void select(String result, String indices) {
    try {
      CortexRoi.select(result, indices);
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
