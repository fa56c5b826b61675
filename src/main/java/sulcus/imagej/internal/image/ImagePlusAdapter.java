package sulcus.imagej.internal.image;

import ij.ImagePlus;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.scijava.ImageAdapter;
import sulcus.geometry.Volume;
import sulcus.io.Reading;

/** Lets a script give an {@code ImagePlus} as an input. */
@Plugin(type = ImageAdapter.class, name = "ij.ImagePlus")
public final class ImagePlusAdapter implements ImageAdapter {
  @Override
  public Volume volume(Object image, Reading reading) {
    return OpenImage.volume((ImagePlus) image, reading);
  }
}
