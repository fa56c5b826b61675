package sulcus.io.egi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;

/** Reads Net Station's MFF folders: continuous, paused, segmented or averaged. */
@Plugin(type = FormatReader.class, priority = 50)
public final class MffReader implements FormatReader {
  @Override
  public String formatName() {
    return "EGI MFF";
  }

  @Override
  public List<String> extensions() {
    return List.of(".mff");
  }

  @Override
  public List<String> options() {
    return List.of(EventTracks.OPTION);
  }

  @Override
  public boolean readsFolder(Path folder) {
    return Text.lower(folder.toString()).endsWith(".mff")
        || Files.isRegularFile(folder.resolve("signal1.bin"));
  }

  @Override
  public Contents read(Path folder, Reading reading) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw InputException.in(
          folder,
          "an MFF recording is a folder, but this is a file. If it is an archive, unpack it.");
    }
    return new MffFolder(folder, reading).read();
  }
}
