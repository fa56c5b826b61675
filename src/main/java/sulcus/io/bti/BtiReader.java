package sulcus.io.bti;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.BinaryFile;
import sulcus.io.ChannelLabels;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Formats;
import sulcus.io.NumberType;
import sulcus.io.Reading;
import sulcus.io.internal.FixedText;
import sulcus.io.internal.RecordingFolder;
import sulcus.io.internal.SidecarFiles;
import sulcus.io.table.Table;
import sulcus.signal.Channel;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;

/** Reads a 4D run: a file such as {@code c,rfDC}, or the folder that holds one. */
@Plugin(type = FormatReader.class, priority = 1)
public final class BtiReader implements FormatReader {
  private static final String NAMES = "names";
  private static final String CONFIG = "config";
  private static final String SHAPE = "hs_file";

  /** The two ear points, the nasion, and two more that are not used. */
  private static final int INDEX_POINTS = 5;

  private static final int MOST_POINTS = 1_000_000;

  @Override
  public String formatName() {
    return "4D/BTi";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public List<String> options() {
    return List.of(NAMES);
  }

  @Override
  public boolean recognises(Path file) throws IOException {
    return isCompanion(file) ? readsFolder(file.toAbsolutePath().resolveSibling("")) : isRun(file);
  }

  @Override
  public boolean readsFolder(Path folder) throws IOException {
    return (Files.isRegularFile(folder.resolve(CONFIG)) || RecordingFolder.is(folder))
        && !runs(folder).isEmpty();
  }

  private static boolean isCompanion(Path file) {
    return file.endsWith(CONFIG) || file.endsWith(SHAPE);
  }

  /** By the name that the system gives, or for a renamed file by its header's mark. */
  private static boolean isRun(Path path) throws IOException {
    String name = String.valueOf(path.getFileName());
    if (name.startsWith(".") || Formats.readerFor(path).isPresent()) {
      return false;
    }
    BinaryFile file = BinaryFile.of(path);
    return name.matches("[ce],rf.*")
        || RunHeader.offset(file).stream()
            .anyMatch(at -> FixedText.at(file.read(at + 2, 5), 0, 5).equals("Bts"));
  }

  private static List<Path> runs(Path folder) throws IOException {
    List<Path> runs = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file :
          files.filter(Files::isRegularFile).filter(Files::isReadable).sorted().toList()) {
        if (!isCompanion(file) && isRun(file)) {
          runs.add(file);
        }
      }
    }
    return runs;
  }

  private static Path run(Path path) throws IOException {
    if (!Files.isDirectory(path) && !isCompanion(path)) {
      return path;
    }
    List<Path> all = runs(isCompanion(path) ? path.toAbsolutePath().resolveSibling("") : path);
    // The head coils' own signals are stored as runs too.
    List<Path> runs =
        all.stream().filter(file -> !file.toString().matches("(?s).*,COH\\d*")).toList();
    if (runs.size() != 1) {
      throw InputException.in(
          path,
          "it stands for "
              + Text.list(all.stream().map(file -> "\"" + file.getFileName() + "\"").toList())
              + ". Name the run to read, or leave only that in the folder.");
    }
    return runs.get(0);
  }

  @Override
  public Contents read(Path given, Reading reading) throws IOException {
    Path path = run(given);
    BinaryFile file = BinaryFile.of(path);
    RunHeader header = RunHeader.read(file);
    Path configPath = path.resolveSibling(CONFIG);
    if (!Files.isRegularFile(configPath)) {
      throw InputException.in(
          path, "its config file is not beside it. Copy the run's whole folder.");
    }
    SystemConfig config =
        Formats.guarded(configPath, formatName(), () -> SystemConfig.read(configPath));
    Transform headToDevice =
        config
            .dewarToHead()
            .map(Transform::inverse)
            .orElse(Transform.identity(Frame.UNKNOWN, Frame.UNKNOWN))
            .then(BtiChannels.DEWAR_TO_DEVICE);
    boolean whole = header.type() == NumberType.INT16 || header.type() == NumberType.INT32;
    List<Channel> stored = new ArrayList<>();
    double[] scales = new double[header.columns().size()];
    for (RunHeader.Column column : header.columns()) {
      SystemConfig.Input input = config.inputs().get(column.number());
      if (input == null) {
        throw InputException.in(
            path,
            "the config beside it lacks its channel "
                + column.label()
                + ". Copy the config of this run there.");
      }
      scales[column.index()] =
          column.scale() * (whole ? input.perBit() / input.gain() : input.gain());
      stored.add(BtiChannels.of(input, column.label(), headToDevice));
    }
    int[] order = BtiChannels.order(stored);
    List<Channel> channels = named(Sensors.of(stored).select(order), path, reading);
    List<Event> breaks = new ArrayList<>();
    for (int i = 0, at = 0; i < header.epochs().length - 1; i++) {
      at += header.epochs()[i];
      breaks.add(new Event(at / header.rateHz(), 0, Event.EDGE));
    }
    Recording recording =
        new Recording(
            config.dewarToHead().isPresent()
                ? placed(channels, headToDevice.inverse(), path, reading.monitor())
                : Sensors.of(channels),
            header.rateHz(),
            header
                .type()
                .multiplexed(file, 0, ByteOrder.BIG_ENDIAN, scales, header.length())
                .select(order),
            breaks,
            header.band());
    return new Contents(
        List.of(recording),
        Stream.of(path, configPath, path.resolveSibling(SHAPE))
            .filter(Files::isRegularFile)
            .toList());
  }

  /** The system's own names stay if the user or a table of channels has them. */
  private static List<Channel> named(Sensors sensors, Path path, Reading reading) {
    Path table = SidecarFiles.of(path, "channels");
    boolean own =
        reading
            .choice(NAMES, "4d", "neuromag")
            .map("4d"::equals)
            .orElseGet(
                () ->
                    Files.isRegularFile(table)
                        && Table.read(table, reading).rows().stream()
                            .anyMatch(row -> row.text(0).equals(sensors.get(0).name())));
    List<String> names =
        ChannelLabels.distinct(
            own ? sensors.names() : BtiChannels.neuromagNames(sensors.channels()),
            path,
            reading.monitor());
    return IntStream.range(0, names.size())
        .mapToObj(c -> sensors.get(c).withName(names.get(c)))
        .toList();
  }

  private static Sensors placed(
      List<Channel> channels, Transform deviceToOwn, Path path, Monitor monitor) {
    Path shape = path.resolveSibling(SHAPE);
    if (!Files.isRegularFile(shape)) {
      monitor.note(
          path
              + " has no hs_file beside it, so the head's origin is taken midway between the"
              + " ears.");
      Transform turn = new Landmarks(Frame.UNKNOWN, Vec3.X, Vec3.Y, Vec3.Y.times(-1)).toHead();
      return new Sensors(channels, List.of(), deviceToOwn.then(turn), List.of(), List.of());
    }
    return Formats.guarded(
        shape,
        "4D/BTi",
        () -> {
          List<Vec3> own = points(BinaryFile.of(shape));
          Transform toHead =
              new Landmarks(Frame.UNKNOWN, own.get(2), own.get(0), own.get(1)).toHead();
          Stream<DigitisedPoint> fiducials =
              IntStream.of(DigitisedPoint.LEFT_EAR, DigitisedPoint.NASION, DigitisedPoint.RIGHT_EAR)
                  .mapToObj(
                      n ->
                          new DigitisedPoint(
                              DigitisedPoint.Kind.FIDUCIAL,
                              n,
                              toHead.apply(own.get(List.of(0, 2, 1).get(n - 1)))));
          Stream<DigitisedPoint> rest =
              IntStream.range(INDEX_POINTS, own.size())
                  .mapToObj(
                      i ->
                          new DigitisedPoint(
                              DigitisedPoint.Kind.HEAD_SHAPE,
                              i - INDEX_POINTS + 1,
                              toHead.apply(own.get(i))));
          return new Sensors(
              channels,
              Stream.concat(fiducials, rest).toList(),
              deviceToOwn.then(toHead),
              List.of(),
              List.of());
        });
  }

  private static List<Vec3> points(BinaryFile file) {
    int count = file.read(12, 4).getInt();
    if (count < 0 || count > MOST_POINTS) {
      throw InputException.in(
          file.path(), "it announces " + count + " points. It is damaged; copy it again.");
    }
    int all = INDEX_POINTS + count;
    double[] metres = NumberType.FLOAT64.getAll(file.read(16, 24 * all), 3 * all);
    return IntStream.range(0, all).mapToObj(i -> Vec3.of(metres, 3 * i).times(1000)).toList();
  }
}
