package sulcus.io.fif;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.internal.GainAxes;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Sensors;

/** Reads MNE-Python's forward solutions and source spaces. */
@Plugin(type = FormatReader.class)
public final class ForwardReader implements FormatReader {
  /** The reading option that names the person's scan or head model. */
  public static final String MRI = "mri";

  static final int BLOCK = 352;
  static final int SENSORS_BLOCK = 354;
  static final int GAIN = 3520;
  static final int ORIENTATION = 3521;
  static final int FIXED = 1;
  static final int FREE = 2;

  @Override
  public String formatName() {
    return "FIF forward solution";
  }

  @Override
  public List<String> extensions() {
    return List.of("-fwd.fif", "-fwd.fif.gz");
  }

  @Override
  public List<String> options() {
    return List.of(MRI);
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    return new FifReader().read(path, reading);
  }

  /** A forward solution with its sensors, or else the source spaces; none in another file. */
  static List<Object> items(Block root, Monitor monitor) {
    Optional<Transform> toHead =
        root.find(SourceBlocks.SCAN_BLOCK).stream()
            .flatMap(block -> transform(block, Frame.SURFACE).stream())
            .findFirst();
    List<SourcePart> parts =
        root.find(SourceBlocks.BLOCK).stream()
            .map(block -> SourceBlocks.read(block, toHead))
            .toList();
    List<Block> solutions = root.find(BLOCK);
    if (solutions.isEmpty()) {
      return List.copyOf(parts);
    }
    Transform map =
        toHead
            .filter(
                found -> Math.abs(Math.log(found.determinant())) < 1 && found.shift().isFinite())
            .orElseThrow(
                () ->
                    InputException.in(
                        root.path(),
                        "it lacks a valid transform between the head and the MRI. Export it"
                            + " again."));
    Block info = root.first(SENSORS_BLOCK).orElseThrow();
    Sensors all = Sensors.of(MeasurementInfo.channels(info));
    Orientation orientation =
        solutions.get(0).require(ORIENTATION).integer() == FIXED
            ? Orientation.NORMAL
            : Orientation.FREE;
    int columns =
        parts.stream().mapToInt(part -> part.used().length).sum() * orientation.components();
    Memory.require(
        3.0 * Double.BYTES * all.size() * columns,
        "This forward solution",
        "Make it with fewer sources");
    Matrix gain = Matrix.zeros(all.size(), columns);
    List<Channel> channels = new ArrayList<>();
    for (Block solution : solutions) {
      Block named =
          solution.find(Fiff.NAMED_MATRIX_BLOCK).stream()
              .filter(block -> block.tag(GAIN).isPresent())
              .findFirst()
              .orElseThrow();
      Matrix own = named.require(GAIN).matrix().transpose();
      List<String> names = named.require(Fiff.COLUMN_NAMES).names();
      if (own.columns() != columns || own.rows() != names.size()) {
        throw InputException.in(
            root.path(), "its gain does not match its sources and channels. Export it again.");
      }
      boolean turned =
          orientation == Orientation.FREE
              && Fiff.meaning(Fiff.FRAMES, solution.require(Fiff.FRAME).integer(), Frame.UNKNOWN)
                  == Frame.SURFACE;
      gain.set(channels.size(), 0, turned ? GainAxes.turned(own, map) : own);
      int[] found = new ChannelNames(all.names()).indicesOf(names);
      // Older programs shorten the names in one place and not in the other.
      for (int row : found) {
        channels.add(all.get(row < 0 ? channels.size() : row));
      }
    }
    Sensors sensors =
        new Sensors(
            channels, List.of(), transform(info, Frame.DEVICE).orElse(null), List.of(), List.of());
    int[] rows = finite(root.path(), sensors, gain, monitor);
    return List.of(
        new ForwardSolution(sensors.select(rows), map, parts, orientation, gain.selectRows(rows)),
        sensors.select(rows));
  }

  private static int[] finite(Path path, Sensors sensors, Matrix gain, Monitor monitor) {
    double[] power = gain.rowDots(gain);
    int[] rows =
        IntStream.range(0, sensors.size()).filter(r -> Double.isFinite(power[r])).toArray();
    if (rows.length == 0) {
      throw InputException.in(path, "its gains are not numbers. Compute it again.");
    }
    if (rows.length < sensors.size()) {
      monitor.warn(
          path.getFileName()
              + " has gains that are not numbers for "
              + Text.list(
                  sensors.names(
                      IntStream.range(0, sensors.size())
                          .filter(r -> !Double.isFinite(power[r]))
                          .toArray()))
              + ", which are left out. Check their positions.");
    }
    return rows;
  }

  /** From a frame to the head's, whichever way it was saved. */
  private static Optional<Transform> transform(Block block, Frame from) {
    return block.all(Fiff.TRANSFORM).stream()
        .map(Tag::transform)
        .map(map -> map.from() == Frame.HEAD && map.to() == from ? map.inverse() : map)
        .filter(map -> map.from() == from && map.to() == Frame.HEAD)
        .findFirst();
  }
}
