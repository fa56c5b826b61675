package sulcus.render;

import java.awt.image.BufferedImage;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTag;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Text;

/**
 * A figure's size on paper.
 *
 * @param dpi the resolution of a picture, and of the surfaces within SVG and PDF
 */
public record Print(double widthMm, double dpi) {
  /** The endings of the files that {@link #save} writes. */
  public static final List<String> ENDINGS = List.of(".png", ".tif", ".tiff", ".svg", ".pdf");

  private static final double MM_PER_INCH = 25.4;

  /** Pixels to a point of the page. */
  double density(Canvas page) {
    return Math.rint(widthMm / MM_PER_INCH * dpi) / page.width();
  }

  /** In the format that the file's ending names, which records its size. */
  public void save(Canvas page, Path file) {
    String name = Text.lower(file.toString());
    double density = density(page);
    Memory.require(
        3.0 * Integer.BYTES * page.width() * page.height() * density * density,
        "A figure of that size",
        "Lower ‘dpi’ or ‘width’");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      if (name.endsWith(".svg")) {
        Svg.write(page, widthMm, density, out);
      } else if (name.endsWith(".pdf")) {
        Pdf.write(page, widthMm, density, out);
      } else if (name.endsWith(".png")) {
        Png.write(page.image(density), dpi, out);
      } else {
        tiff(page.image(density), out);
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  private void tiff(BufferedImage picture, OutputStream out) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
    try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageWriteParam settings = writer.getDefaultWriteParam();
      settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setCompressionType("LZW");
      BaselineTIFFTagSet tags = BaselineTIFFTagSet.getInstance();
      TIFFDirectory directory =
          TIFFDirectory.createFromMetadata(
              writer.getDefaultImageMetadata(new ImageTypeSpecifier(picture), settings));
      for (int tag :
          new int[] {BaselineTIFFTagSet.TAG_X_RESOLUTION, BaselineTIFFTagSet.TAG_Y_RESOLUTION}) {
        directory.addTIFFField(
            new TIFFField(
                tags.getTag(tag),
                TIFFTag.TIFF_RATIONAL,
                1,
                new long[][] {{Math.round(100 * dpi), 100}}));
      }
      directory.addTIFFField(
          new TIFFField(
              tags.getTag(BaselineTIFFTagSet.TAG_RESOLUTION_UNIT),
              BaselineTIFFTagSet.RESOLUTION_UNIT_INCH));
      writer.setOutput(stream);
      writer.write(null, new IIOImage(picture, null, directory.getAsMetadata()), settings);
    } finally {
      writer.dispose();
    }
  }
}
