package sulcus.imagej;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.imagej.internal.image.OpenImage;
import sulcus.io.Axes;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;

/** Hands the files that no other reader takes to Bio-Formats, where the host has it. */
@Plugin(type = FormatReader.class, priority = -10000)
public final class BioFormatsReader implements FormatReader {
  private static final String ENTRY = "loci.plugins.BF";

  @Override
  public String formatName() {
    return "Bio-Formats";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public List<String> options() {
    return List.of(Axes.KEY);
  }

  /** In ImageJ a plugin's loader sees all the other plugins. */
  private static ClassLoader loader() {
    return Stream.of(
            Thread.currentThread().getContextClassLoader(), BioFormatsReader.class.getClassLoader())
        .filter(Objects::nonNull)
        .filter(loader -> loader.getResource(ENTRY.replace('.', '/') + ".class") != null)
        .findFirst()
        .orElse(ClassLoader.getSystemClassLoader());
  }

  @Override
  public boolean recognises(Path file) {
    return loader().getResource(ENTRY.replace('.', '/') + ".class") != null;
  }

  @Override
  public Contents read(Path file, Reading reading) {
    ImagePlus[] images;
    try {
      Class<?> type = loader().loadClass("loci.plugins.in.ImporterOptions");
      Object options = type.getConstructor().newInstance();
      type.getMethod("setId", String.class).invoke(options, file.toString());
      for (String setter :
          List.of("setQuiet", "setWindowless", "setAutoscale", "setUpgradeCheck")) {
        type.getMethod(setter, boolean.class)
            .invoke(options, setter.equals("setQuiet") || setter.equals("setWindowless"));
      }
      images =
          (ImagePlus[])
              loader().loadClass(ENTRY).getMethod("openImagePlus", type).invoke(null, options);
    } catch (ReflectiveOperationException e) {
      throw new InputException(
          file
              + ": no reader knows this kind of file, and Bio-Formats could not open it either."
              + " Convert it to a format that Sulcus reads.",
          e);
    }
    if (images == null || images.length == 0) {
      throw InputException.in(file, "Bio-Formats found no image in it. Convert it to NIfTI.");
    }
    return Contents.of(OpenImage.fresh(images[0], file, reading));
  }
}
