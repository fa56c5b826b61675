package sulcus.io.mgh;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Axes;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.NumberType;
import sulcus.io.Reading;
import sulcus.io.Voxels;

/**
 * Reads and writes FreeSurfer's volumes. The header's c_ras is the world position of the voxel at
 * half of each size, and is also the origin of FreeSurfer's surface frame.
 */
@Plugin(type = FormatReader.class)
public final class Mgh implements FormatReader {
  private static final int HEADER = 284;
  private static final Map<Integer, NumberType> TYPES =
      Map.of(
          0,
          NumberType.UINT8,
          1,
          NumberType.INT32,
          3,
          NumberType.FLOAT32,
          4,
          NumberType.INT16,
          10,
          NumberType.UINT16);

  @Override
  public String formatName() {
    return "MGH";
  }

  @Override
  public List<String> extensions() {
    return List.of(".mgz", ".mgh", ".mgh.gz");
  }

  @Override
  public List<String> options() {
    return List.of(Axes.KEY);
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    ByteBuffer header = BinaryFile.start(path, HEADER).read(0, HEADER);
    NumberType type = TYPES.get(header.getInt(20));
    // Newer files keep an intent in the version's upper bytes.
    if (header.get(3) != 1 || type == null) {
      throw InputException.in(
          path,
          "it does not start with an MGH header. Export it again with FreeSurfer's mri_convert.");
    }
    int[] size = {header.getInt(4), header.getInt(8), header.getInt(12)};
    int count = Voxels.count(size[0], size[1], size[2], header.getInt(16));
    BinaryFile file = Voxels.open(path, count, type, reading.monitor());
    float[] values =
        Voxels.read(file, HEADER, ByteOrder.BIG_ENDIAN, type, count, v -> v, reading.monitor());
    long footer = HEADER + (long) count * type.bytes();
    double milliseconds =
        header.getInt(16) > 1 && file.size() >= footer + 4 ? file.read(footer, 4).getFloat() : 0;
    double seconds = milliseconds > 0 && Double.isFinite(milliseconds) ? milliseconds / 1000 : 0;
    double[] numbers = NumberType.FLOAT32.getAll(header.slice(30, 60), 15);
    if (header.getShort(28) <= 0) {
      boolean sized = numbers[0] > 0 && numbers[1] > 0 && numbers[2] > 0;
      return Contents.of(
          Axes.unoriented(
              size,
              sized ? Vec3.of(numbers, 0) : new Vec3(1, 1, 1),
              Axes.middle(size),
              values,
              seconds,
              reading));
    }
    Vec3 centre = Vec3.of(numbers, 12);
    Transform aboutCentre =
        new Transform(
            Frame.VOXEL,
            Frame.MRI,
            Vec3.of(numbers, 3).times(numbers[0]),
            Vec3.of(numbers, 6).times(numbers[1]),
            Vec3.of(numbers, 9).times(numbers[2]),
            centre);
    Transform toWorld =
        Transform.translation(
                Frame.VOXEL, Frame.VOXEL, new Vec3(size[0], size[1], size[2]).times(-0.5))
            .then(aboutCentre);
    return Contents.of(
        new Volume(
            new Grid(size[0], size[1], size[2], toWorld),
            values,
            Volume.Space.SCANNER,
            centre,
            seconds));
  }

  /** Packed unless the name ends in {@code .mgh}. The format cannot say that a world is MNI's. */
  public static void write(Path file, Volume volume) {
    Grid grid = volume.grid();
    NumberType type = Voxels.smallestType(volume.values());
    ByteBuffer header = ByteBuffer.allocate(HEADER);
    header.putInt(1).putInt(grid.nx()).putInt(grid.ny()).putInt(grid.nz()).putInt(volume.frames());
    header.putInt(type == NumberType.UINT8 ? 0 : type == NumberType.INT16 ? 4 : 3).putInt(0);
    header.putShort((short) (volume.space() == Volume.Space.UNKNOWN ? 0 : 1));
    Stream.of(
            new Vec3(grid.step(0).norm(), grid.step(1).norm(), grid.step(2).norm()),
            grid.step(0).unit(),
            grid.step(1).unit(),
            grid.step(2).unit(),
            grid.toWorld().apply(new Vec3(grid.nx(), grid.ny(), grid.nz()).times(0.5)))
        .flatMapToDouble(v -> Arrays.stream(v.toArray()))
        .forEach(v -> header.putFloat((float) v));
    byte[] footer =
        ByteBuffer.allocate(20).putFloat((float) (1000 * volume.frameSeconds())).array();
    Voxels.write(
        file, !Text.lower(file.toString()).endsWith(".mgh"), header, volume.values(), type, footer);
  }
}
