package sulcus.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.linalg.Matrix;

class CanvasTest {
  @TempDir Path folder;

  @Test
  void imageIoReadsBackEveryPixel() throws IOException {
    Canvas canvas = new Canvas(37, 23, 1);
    int[] colours = new SplittableRandom(1).ints(37 * 23).map(rgb -> rgb | 0xff000000).toArray();
    canvas.image().setRGB(0, 0, 37, 23, colours, 0, 37);
    canvas.save(folder.resolve("noise.png"));
    assertThat(ImageIO.read(folder.resolve("noise.png").toFile()).getRGB(0, 0, 37, 23, null, 0, 37))
        .isEqualTo(colours);
  }

  @Test
  void aDenseLineLooksLikeJava2dsStroke() {
    SplittableRandom random = new SplittableRandom(2);
    for (double noise : new double[] {0, 8}) {
      double[] xs = IntStream.range(0, 500).mapToDouble(i -> 10 + i * 0.55).toArray();
      double[] ys =
          Arrays.stream(xs)
              .map(x -> 60 + 30 * Math.sin(x / 9) + noise * random.nextGaussian())
              .toArray();
      Path2D path = new Path2D.Double();
      path.moveTo(xs[0], ys[0]);
      IntStream.range(1, xs.length).forEach(i -> path.lineTo(xs[i], ys[i]));
      Canvas expected = new Canvas(300, 120);
      expected.stroke(path, Color.BLACK, 1);
      Canvas dense = new Canvas(300, 120);
      dense.line(xs, ys, Color.BLACK, 1);
      assertThat(ink(dense).minus(ink(expected)).norm())
          .isPositive()
          .isLessThan(0.1 * ink(expected).norm());
    }
  }

  private static Matrix ink(Canvas canvas) {
    BufferedImage image = canvas.image();
    return Matrix.of(
        image.getHeight(), image.getWidth(), (y, x) -> 255 - (image.getRGB(x, y) & 0xff));
  }
}
