package sulcus.imagej;

import ij.ImagePlus;
import ij.io.FileInfo;
import ij.io.Opener;
import ij.io.TiffDecoder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Memory;
import sulcus.imagej.internal.image.OpenImage;
import sulcus.imagej.internal.image.TiffDirectories;
import sulcus.io.Axes;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.Voxels;

/**
 * Reads ImageJ's TIFF stacks, in the shell too. One that was saved from a volume still has its
 * place in the world.
 */
@Plugin(type = FormatReader.class)
public final class TiffReader implements FormatReader {
  @Override
  public String formatName() {
    return "TIFF";
  }

  @Override
  public List<String> extensions() {
    return List.of(".tif", ".tiff");
  }

  @Override
  public List<String> options() {
    return List.of(Axes.KEY);
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    BinaryFile stored = BinaryFile.of(file);
    TiffDirectories.check(stored);
    Path whole = file.toAbsolutePath();
    FileInfo[] pages =
        new TiffDecoder(whole.getParent() + File.separator, String.valueOf(whole.getFileName()))
            .getTiffInfo();
    if (pages == null || pages.length == 0) {
      throw InputException.in(
          file, "this is not a TIFF file that ImageJ can read. Save it again from ImageJ.");
    }

    for (FileInfo page : pages) {
      requireWhole(stored, page);
    }
    int voxels =
        Limit.VOXELS.checked(
            (long)
                Arrays.stream(pages)
                    .mapToDouble(page -> (double) page.width * page.height * page.nImages)
                    .sum());
    Memory.require((double) (Float.BYTES + pages[0].getBytesPerPixel()) * voxels, "Reading it", "");
    ImagePlus image =
        new Opener()
            .openTiff(whole.getParent() + File.separator, String.valueOf(whole.getFileName()));
    if (image == null) {
      throw InputException.in(file, "ImageJ cannot read its pixels. Save it again from ImageJ.");
    }
    return Contents.of(OpenImage.volume(image, reading));
  }

  /** ImageJ would fill what is missing with zeros. */
  private static void requireWhole(BinaryFile file, FileInfo page) {
    double bytes =
        (double) Voxels.count(page.width, page.height, page.nImages) * page.getBytesPerPixel();
    if (page.compression <= FileInfo.COMPRESSION_NONE) {
      file.require(page.getOffset(), (long) bytes);
      return;
    }
    file.require(0, (long) (bytes / BinaryFile.GREATEST_COMPRESSION));
    for (int strip = 0; strip < page.stripOffsets.length; strip++) {
      file.require(Integer.toUnsignedLong(page.stripOffsets[strip]), page.stripLengths[strip]);
    }
  }
}
