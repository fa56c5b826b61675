package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.plugin.AVI_Reader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.core.CancelledException;
import sulcus.core.Monitor;
import sulcus.imagej.internal.viewer.PageFiles;
import sulcus.render.CortexPage;
import sulcus.render.Scene;
import sulcus.render.Sight;
import sulcus.testing.Blobs;

/** Figures and movies from the viewer. */
class PageFilesTest {
  private static final Scene HAND = Blobs.scene(Blobs.at(Blobs.LEFT_HAND, 3));
  private static final CortexPage PAGE =
      new CortexPage(List.of(HAND), Sight.of(HAND), -1, 241, 261).bare();

  @TempDir Path folder;

  @Test
  void aFigureHasItsWidthOnPaper() throws IOException {
    PageFiles.figure(PAGE, 50.8, 300, folder.resolve("a.png"), false);
    assertThat(ImageIO.read(folder.resolve("a.png").toFile()).getWidth()).isEqualTo(600);
    byte[] png = Files.readAllBytes(folder.resolve("a.png"));
    assertThat(
            ByteBuffer.wrap(png)
                .getInt(new String(png, StandardCharsets.ISO_8859_1).indexOf("pHYs") + 4))
        .as("pixels per metre")
        .isEqualTo(11811);
    PageFiles.figure(PAGE, 50.8, 300, folder.resolve("a.tif"), false);
    ImagePlus tiff = IJ.openImage(folder.resolve("a.tif").toString());
    assertThat(tiff.getWidth() * tiff.getCalibration().pixelWidth)
        .as("inches")
        .isCloseTo(2, within(1e-4));
    assertThatThrownBy(() -> PageFiles.figure(PAGE, 50, 300, folder.resolve("a.png"), false))
        .hasMessageContaining("exists already");
    assertThatThrownBy(() -> PageFiles.figure(PAGE, 50, 300, folder.resolve("a.pdf"), false))
        .hasMessageContaining(".png");
  }

  @Test
  void aMovieHasAFrameForEachSample() throws IOException {
    List<CortexPage> frames = PageFiles.frames(PAGE, HAND.times(), false);
    PageFiles.movie(frames, 10, folder.resolve("a.avi"), false, Monitor.SILENT);
    ImageStack avi =
        new AVI_Reader().makeStack(folder.resolve("a.avi").toString(), 1, 0, false, false, false);
    assertThat(avi.size()).isEqualTo(3);
    assertThat((int[]) avi.getPixels(1)).isNotEqualTo(avi.getPixels(3));
    PageFiles.movie(frames, 10, folder.resolve("a.gif"), false, Monitor.SILENT);
    try (ImageInputStream in = ImageIO.createImageInputStream(folder.resolve("a.gif").toFile())) {
      ImageReader gif = ImageIO.getImageReaders(in).next();
      gif.setInput(in);
      assertThat(gif.getNumImages(true)).isEqualTo(3);
    }
  }

  @Test
  void aCancelledMovieLeavesNoFile() {
    Monitor cancelled =
        new Monitor() {
          @Override
          public boolean cancelled() {
            return true;
          }
        };
    assertThatThrownBy(
            () ->
                PageFiles.movie(List.of(PAGE, PAGE), 10, folder.resolve("a.avi"), false, cancelled))
        .isInstanceOf(CancelledException.class);
    assertThat(folder).isEmptyDirectory();
  }
}
