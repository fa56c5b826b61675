package sulcus.io.egi;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.scijava.plugin.Plugin;
import sulcus.core.Text;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.internal.CompanionFiles;

/** Reads EGI's {@code coordinates.xml}, under any name that ends in {@code .xml}. */
@Plugin(type = FormatReader.class)
public final class CoordinatesReader implements FormatReader {
  @Override
  public String formatName() {
    return "EGI coordinates";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognises(Path file) throws IOException {
    return Text.lower(file.toString()).endsWith(".xml")
        && CompanionFiles.start(file, 2000).matches("(?s).*<(\\w+:)?coordinates[\\s>].*");
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    return Contents.of(Net.read(file).montage(reading));
  }
}
