package sulcus.io.result;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sulcus.io.Contents;
import sulcus.io.Formats;
import sulcus.io.Reading;

/** The names of the data files in result folders, and the reading of any folder or file. */
public final class Results {
  public static final String RECORDING = "recording_raw.fif";
  public static final String TRIALS = "trials-epo.fif";
  public static final String AVERAGES = "average-ave.fif";
  public static final String NOISE = "noise-cov.fif";

  private Results() {}

  /** What a file or a result folder holds; its companions are all the files that were read. */
  public static Contents read(Path path, Reading reading) {
    if (!Files.isDirectory(path)) {
      return readAll(List.of(path), reading);
    }
    Manifest manifest = Manifest.read(path);
    List<Object> items = new ArrayList<>(List.of(manifest));
    switch (manifest.kind()) {
      case HeadFiles.KIND -> items.add(HeadFiles.read(path));
      case LeadFieldFiles.KIND -> items.add(LeadFieldFiles.read(path));
      case EstimateFiles.KIND -> {
        items.add(EstimateFiles.read(path));
        EstimateFiles.readScalp(path).ifPresent(items::add);
      }
      default -> {
        Contents data =
            readAll(
                Stream.of(RECORDING, TRIALS, AVERAGES, NOISE)
                    .map(path::resolve)
                    .filter(Files::exists)
                    .toList(),
                reading);
        items.addAll(data.items());
        return new Contents(items, data.companions());
      }
    }
    return new Contents(
        items,
        Stream.concat(Stream.of(Manifest.FILE), manifest.files().stream())
            .map(path::resolve)
            .filter(Files::isRegularFile)
            .toList());
  }

  private static Contents readAll(List<Path> files, Reading reading) {
    List<Object> items = new ArrayList<>();
    List<Path> read = new ArrayList<>();
    for (Path file : files) {
      Contents contents = Formats.read(file, reading);
      items.addAll(contents.items());
      read.add(file);
      read.addAll(contents.companions());
    }
    return new Contents(items, read);
  }
}
