package sulcus.anatomy.register;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import sulcus.core.InputException;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * The template's brain in MNI space. Its file is the gzipped bytes of {@link #GRID}'s voxels, with
 * 0 outside the brain.
 */
final class ReferenceBrain {
  static final String FILE = "reference-brain.gz";
  static final Grid GRID = Grid.covering(new Vec3(-88, -122, -70), new Vec3(88, 90, 100), 2);

  private ReferenceBrain() {}

  static Volume read() {
    try (InputStream in =
        new GZIPInputStream(
            Objects.requireNonNull(
                ReferenceBrain.class.getResourceAsStream("/sulcus/template/" + FILE), FILE))) {
      byte[] bytes = in.readAllBytes();
      float[] values = new float[bytes.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = Byte.toUnsignedInt(bytes[i]);
      }
      return Volume.of(GRID, values);
    } catch (IOException e) {
      throw new InputException(
          "The template's brain in Sulcus's jar is damaged. Install Sulcus again.", e);
    }
  }

  static void write(Volume brain, Path folder) {
    float[] values = Pyramid.reduced(brain, 2).resampled(GRID, false).values();
    double top = IntStream.range(0, values.length).mapToDouble(i -> values[i]).max().orElseThrow();
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) Math.round(255 * Math.max(0, values[i]) / top);
    }
    Path file = folder.resolve(FILE);
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(bytes);
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
