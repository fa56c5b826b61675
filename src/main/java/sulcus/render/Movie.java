package sulcus.render;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.FileImageOutputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;

/**
 * Pages of one size that play one after the other, each drawn as it is written.
 *
 * @param rate frames a second
 */
public record Movie(int frames, IntFunction<Canvas> page, double rate) {
  /** The endings of the files that {@link #save} writes. */
  public static final List<String> ENDINGS = List.of(".gif", ".avi");

  private static final float JPEG_QUALITY = 0.9f;
  private static final int AVI_HEADER = 224;
  private static final int KEY_FRAME = 0x10;

  /**
   * As a GIF, or as an AVI of JPEG pictures, by the file's ending; {@code pixels} is its width, or
   * 0 for one to a point.
   */
  public void save(Path file, int pixels, Monitor monitor) {
    IntFunction<BufferedImage> picture =
        frame -> {
          monitor.step("Drawing the movie", frame, frames);
          Canvas own = page.apply(frame);
          BufferedImage whole = own.image(pixels == 0 ? 1 : (double) pixels / own.width());
          // Players want even sizes.
          return whole.getSubimage(0, 0, whole.getWidth() & ~1, whole.getHeight() & ~1);
        };
    try (ImageOutputStream out = new FileImageOutputStream(file.toFile())) {
      if (Text.lower(file.toString()).endsWith(".gif")) {
        gif(picture, out);
      } else {
        avi(picture, out);
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  private static IIOMetadataNode node(String name, String... attributes) {
    IIOMetadataNode node = new IIOMetadataNode(name);
    for (int k = 0; k < attributes.length; k += 2) {
      node.setAttribute(attributes[k], attributes[k + 1]);
    }
    return node;
  }

  private void gif(IntFunction<BufferedImage> picture, ImageOutputStream out) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
    try {
      writer.setOutput(out);
      writer.prepareWriteSequence(null);
      for (int frame = 0; frame < frames; frame++) {
        BufferedImage own = picture.apply(frame);
        IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(own), null);
        IIOMetadataNode root = node(metadata.getNativeMetadataFormatName());
        root.appendChild(
            node(
                "GraphicControlExtension",
                "disposalMethod",
                "none",
                "userInputFlag",
                "FALSE",
                "transparentColorFlag",
                "FALSE",
                "transparentColorIndex",
                "0",
                "delayTime",
                Long.toString(Math.max(2, Math.round(100 / rate)))));
        if (frame == 0) {
          IIOMetadataNode forever =
              node(
                  "ApplicationExtension", "applicationID", "NETSCAPE", "authenticationCode", "2.0");
          forever.setUserObject(new byte[] {1, 0, 0});
          root.appendChild(node("ApplicationExtensions")).appendChild(forever);
        }
        metadata.setFromTree(root.getNodeName(), root);
        writer.writeToSequence(new IIOImage(own, null, metadata), null);
      }
      writer.endWriteSequence();
    } finally {
      writer.dispose();
    }
  }

  private static byte[] jpeg(BufferedImage picture) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageWriteParam settings = writer.getDefaultWriteParam();
      settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setCompressionQuality(JPEG_QUALITY);
      writer.setOutput(out);
      writer.write(null, new IIOImage(picture, null, null), settings);
    } finally {
      writer.dispose();
    }
    return Arrays.copyOf(bytes.toByteArray(), (bytes.size() + 1) & ~1);
  }

  /** Four-letter codes and 32-bit numbers. */
  private static void put(ImageOutputStream out, Object... fields) throws IOException {
    for (Object field : fields) {
      if (field instanceof Number number) {
        out.writeInt(number.intValue());
      } else {
        out.writeBytes(field.toString());
      }
    }
  }

  /** The frames and their index, and then the header, which holds their sizes. */
  private void avi(IntFunction<BufferedImage> picture, ImageOutputStream out) throws IOException {
    out.setByteOrder(ByteOrder.LITTLE_ENDIAN);
    out.write(new byte[AVI_HEADER]);
    int[] sizes = new int[frames];
    int width = 0;
    int height = 0;
    for (int frame = 0; frame < frames; frame++) {
      BufferedImage own = picture.apply(frame);
      width = own.getWidth();
      height = own.getHeight();
      byte[] bytes = jpeg(own);
      sizes[frame] = bytes.length;
      put(out, "00dc", bytes.length);
      out.write(bytes);
      if (out.getStreamPosition() > Integer.MAX_VALUE) {
        throw new IOException("an AVI file holds 2 GB at most");
      }
    }
    long pictures = out.getStreamPosition() - AVI_HEADER;
    put(out, "idx1", 16 * frames);
    for (int frame = 0, at = 4; frame < frames; at += 8 + sizes[frame++]) {
      put(out, "00dc", KEY_FRAME, at, sizes[frame]);
    }
    long whole = out.getStreamPosition();
    out.seek(0);
    put(out, "RIFF", whole - 8, "AVI ", "LIST", 192, "hdrl");
    put(
        out,
        "avih",
        56,
        Math.round(1e6 / rate),
        0,
        0,
        KEY_FRAME,
        frames,
        0,
        1,
        0,
        width,
        height,
        0,
        0,
        0,
        0);
    put(
        out,
        "LIST",
        116,
        "strl",
        "strh",
        56,
        "vids",
        "MJPG",
        0,
        0,
        0,
        1000,
        Math.round(1000 * rate),
        0,
        frames,
        0,
        -1,
        0,
        0,
        height << 16 | width);
    put(out, "strf", 40, 40, width, height, 24 << 16 | 1, "MJPG", 3 * width * height, 0, 0, 0, 0);
    put(out, "LIST", pictures + 4, "movi");
  }
}
