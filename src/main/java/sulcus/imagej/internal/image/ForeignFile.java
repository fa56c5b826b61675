package sulcus.imagej.internal.image;

import java.nio.file.Path;
import java.util.Optional;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.dicom.DicomReader;

/** The file of an image that only another program can decode, whose headers may still place it. */
final class ForeignFile {
  private ForeignFile() {}

  /**
   * Empty if the file is of no such kind. Nothing here can see whether the image was flipped since.
   */
  static Optional<Volume> placed(Path file, CalibratedStack pixels, Reading reading) {
    DicomReader dicom = new DicomReader();
    if (Formats.guarded(file, "DICOM", () -> dicom.recognises(file) && !dicom.decodes(file))) {
      return Optional.of(
          Formats.guarded(
              file,
              "DICOM",
              () -> dicom.placed(file, reading, pixels.width(), pixels.height(), pixels.values())));
    }
    return NrrdHeader.of(file)
        .flatMap(
            header ->
                header.toWorld(
                    pixels,
                    header.unit().isEmpty() ? 1 : VoxelSize.millimetres(header.unit(), pixels)))
        .map(toWorld -> pixels.on(toWorld, Volume.Space.SCANNER, Vec3.ZERO));
  }
}
