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
import sulcus.io.Axes;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;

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
    Path whole = file.toAbsolutePath();
    FileInfo[] pages =
        new TiffDecoder(whole.getParent() + File.separator, String.valueOf(whole.getFileName()))
            .getTiffInfo();
    if (pages == null || pages.length == 0) {
      throw InputException.in(
          file, "this is not a TIFF file that ImageJ can read. Save it again from ImageJ.");
    }
    double bytes =
        Arrays.stream(pages)
            .mapToDouble(
                page ->
                    (double) page.width
                        * page.height
                        * page.nImages
                        * page.getBytesPerPixel()
                        / (page.compression > FileInfo.COMPRESSION_NONE ? 1032 : 1))
            .sum();
    BinaryFile.of(file).require(0, (long) bytes);
    ImagePlus image =
        new Opener()
            .openTiff(whole.getParent() + File.separator, String.valueOf(whole.getFileName()));
    if (image == null) {
      throw InputException.in(file, "ImageJ cannot read its pixels. Save it again from ImageJ.");
    }
    return Contents.of(OpenImage.volume(image, reading));
  }
}
