package sulcus.io.dicom;

import java.io.BufferedInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import sulcus.io.Formats;
import sulcus.io.WholeFile;

/** A file on disk or in a zip. */
record Member(Path name, long size, Formats.Parse<InputStream> opener) {
  /** Its elements; empty if it is not DICOM. */
  Optional<DataSet> parse() {
    return Formats.guarded(
        name,
        "DICOM",
        () -> {
          try (InputStream in = new BufferedInputStream(opener.run())) {
            in.mark(132);
            if (!DataSet.isDicom(in.readNBytes(132))) {
              return Optional.empty();
            }
            in.reset();
            return Optional.of(DataSet.parse(in.readNBytes(WholeFile.requireRoom(size))));
          }
        });
  }
}
