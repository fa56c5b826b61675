package sulcus.imagej.internal.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.StackWindow;

/** A stack that may open at any slice. ImageJ alone would leave its scrollbar at the first. */
final class StackImage extends ImagePlus {
  StackImage(String title, ImageStack stack) {
    super(title, stack);
  }

  @Override
  public void show(String status) {
    super.show(status);
    if (getWindow() instanceof StackWindow window) {
      window.updateSliceSelector();
    }
    UprightViews.install();
  }
}
