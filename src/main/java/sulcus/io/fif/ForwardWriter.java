package sulcus.io.fif;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/** Writes forward solutions and source spaces for MNE-Python. */
public final class ForwardWriter {
  private static final int MNE_BLOCK = 350;
  private static final int FILE_NAME = 3508;
  private static final int METHODS = 3522;
  private static final int MEG = 1;
  private static final int EEG = 2;

  private ForwardWriter() {}

  public static void write(Path file, List<SourcePart> parts) {
    FifWriter.file(
        file,
        out -> {
          out.start(MNE_BLOCK);
          SourceBlocks.write(out, parts);
          out.end(MNE_BLOCK);
        });
  }

  /** MEG comes before EEG, as MNE-Python has it. */
  public static void write(Path file, ForwardSolution forward) {
    Sensors sensors = forward.sensors();
    int[] meg = sensors.indices(channel -> channel.type().isMeg());
    int[] eeg = sensors.indices(channel -> channel.type() == ChannelType.EEG);
    Sensors ordered =
        sensors.select(IntStream.concat(Arrays.stream(meg), Arrays.stream(eeg)).toArray());
    FifWriter.file(
        file,
        out -> {
          out.start(MNE_BLOCK);
          out.start(SourceBlocks.SCAN_BLOCK);
          out.text(FILE_NAME, "Sulcus");
          out.transform(forward.surfaceToHead());
          out.end(SourceBlocks.SCAN_BLOCK);
          out.start(ForwardReader.SENSORS_BLOCK);
          out.text(FILE_NAME, "Sulcus");
          out.transform(
              Objects.requireNonNullElse(
                  sensors.deviceToHead(), Transform.identity(Frame.DEVICE, Frame.HEAD)));
          out.integers(Fiff.CHANNEL_COUNT, ordered.size());
          InfoWriter info = new InfoWriter(out);
          info.channels(ordered);
          info.bads(ordered.names(ordered.indices(Channel::bad)));
          out.end(ForwardReader.SENSORS_BLOCK);
          SourceBlocks.write(out, forward.parts());
          solution(out, forward, MEG, meg);
          solution(out, forward, EEG, eeg);
          out.end(MNE_BLOCK);
        });
  }

  private static void solution(FifOutput out, ForwardSolution forward, int method, int[] rows)
      throws IOException {
    if (rows.length == 0) {
      return;
    }
    int columns = forward.gain().columns();
    if (4L * columns * rows.length > Integer.MAX_VALUE - 12) {
      throw new InputException(
          "The gain is over 2 GB, which FIF cannot hold. Compute it with fewer ‘sources’.");
    }
    out.start(ForwardReader.BLOCK);
    out.integers(METHODS, method);
    out.integers(Fiff.FRAME, Fiff.FRAMES.getOrDefault(Frame.HEAD, 0));
    out.integers(
        ForwardReader.ORIENTATION,
        forward.orientation() == Orientation.FREE ? ForwardReader.FREE : ForwardReader.FIXED);
    out.integers(SourceBlocks.POINT_COUNT, columns / forward.orientation().components());
    out.integers(Fiff.CHANNEL_COUNT, rows.length);
    out.start(Fiff.NAMED_MATRIX_BLOCK);
    out.integers(Fiff.ROW_COUNT, columns);
    out.integers(Fiff.COLUMN_COUNT, rows.length);
    out.names(Fiff.COLUMN_NAMES, forward.sensors().names(rows));
    out.matrix(ForwardReader.GAIN, forward.gain().selectRows(rows).transpose());
    out.end(Fiff.NAMED_MATRIX_BLOCK);
    out.end(ForwardReader.BLOCK);
  }

  /** Sensors without samples, which a lead field keeps for its coils. */
  public static void write(Path file, Sensors sensors) {
    FifWriter.file(
        file,
        out -> {
          out.start(Fiff.MEASUREMENT_BLOCK);
          new InfoWriter(out).info(sensors, 1, Band.ALL);
          out.end(Fiff.MEASUREMENT_BLOCK);
        });
  }
}
