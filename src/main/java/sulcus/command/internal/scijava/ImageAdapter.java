package sulcus.command.internal.scijava;

import java.util.Objects;
import java.util.stream.Stream;
import org.scijava.InstantiableException;
import org.scijava.plugin.PluginInfo;
import org.scijava.plugin.SciJavaPlugin;
import sulcus.core.InputException;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.Formats;
import sulcus.io.Reading;

/**
 * Takes a host's own kind of image as an input. A plugin's name is that of the class that it takes.
 */
public interface ImageAdapter extends SciJavaPlugin {
  Volume volume(Object image, Reading reading);

  /** What an image in memory holds; {@code name} stands for it in errors. */
  static Contents contents(String name, Object image, Reading reading) {
    if (image instanceof Contents contents) {
      return contents;
    }
    if (image instanceof Volume) {
      return Contents.of(image);
    }
    for (PluginInfo<?> plugin : Formats.plugins(ImageAdapter.class)) {
      if (Stream.<Class<?>>iterate(image.getClass(), Objects::nonNull, Class::getSuperclass)
          .anyMatch(type -> type.getName().equals(plugin.getName()))) {
        try {
          return Contents.of(((ImageAdapter) plugin.createInstance()).volume(image, reading));
        } catch (InstantiableException e) {
          throw new IllegalStateException("Cannot load " + plugin.getClassName(), e);
        }
      }
    }
    throw new InputException(
        "The "
            + name
            + " is of the class "
            + image.getClass().getName()
            + ", which has no place in the head. Give a path, an ImagePlus, or Volume.of(image,"
            + " affine).");
  }
}
