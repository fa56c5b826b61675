package sulcus.io.fif;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Points;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.EventList;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.internal.SampleEvents;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelNames;
import sulcus.signal.Covariance;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/** Reads raw data, epochs, averages, covariances, digitised points, surfaces and transforms. */
@Plugin(type = FormatReader.class)
public final class FifReader implements FormatReader {
  @Override
  public String formatName() {
    return "FIF";
  }

  @Override
  public List<String> extensions() {
    return List.of(".fif", ".fif.gz");
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    List<Block> parts = parts(path, reading.monitor());
    Block root = parts.get(0);
    List<Object> items = new ArrayList<>(ForwardReader.items(root, reading.monitor()));
    Optional<Block> infoBlock =
        root.first(Fiff.INFO_BLOCK).filter(block -> block.tag(Fiff.CHANNEL).isPresent());
    if (infoBlock.isPresent()) {
      MeasurementInfo info = MeasurementInfo.read(root, infoBlock.get(), reading);
      if (rawBlock(root).isPresent()) {
        items.add(recording(parts, info, reading.monitor()));
        items.add(new SampleEvents.Origin(firstSample(root, info.sensors().size())));
      }
      if (root.first(Fiff.EPOCHS_BLOCK).isPresent()) {
        items.add(epochs(parts, info));
      }
      items.addAll(averages(root, info));
      if (items.isEmpty()) {
        items.add(info.sensors());
      }
    } else {
      root.first(Fiff.DIGITISATION_BLOCK)
          .ifPresent(block -> items.add(PositionUnits.settled(montage(block), path, reading)));
    }
    root.find(Fiff.COVARIANCE_BLOCK).stream()
        .filter(block -> block.require(Fiff.COVARIANCE_KIND).integer() == Fiff.NOISE)
        .forEach(block -> items.add(covariance(block)));
    items.addAll(FifAnatomy.read(root));
    if (items.isEmpty()) {
      root.first(Fiff.EVENTS_BLOCK).ifPresent(block -> items.add(events(block, reading)));
    }
    if (items.isEmpty()) {
      throw InputException.in(
          path,
          "it holds no recording, epochs, average, covariance, events, points, surface or"
              + " transform. It may have been cut short; copy it again.");
    }
    return new Contents(items, parts.stream().skip(1).map(Block::path).toList());
  }

  /** The file and those that continue it. */
  private static List<Block> parts(Path path, Monitor monitor) throws IOException {
    List<Block> parts = new ArrayList<>(List.of(Block.root(BinaryFile.unpacking(path, monitor))));
    while (true) {
      Optional<Block> link =
          parts.get(parts.size() - 1).find(Fiff.LINK_BLOCK).stream()
              .filter(
                  block -> block.tag(Fiff.LINK_ROLE).map(Tag::integer).orElse(0) == Fiff.NEXT_FILE)
              .findFirst();
      if (link.isEmpty()) {
        return parts;
      }
      // Only the name counts, so that a link cannot lead out of the folder; parts are often
      // renamed.
      Path numbered = FifOutput.part(path, parts.size());
      Path named =
          link.get()
              .tag(Fiff.LINK_NAME)
              .map(tag -> path.resolveSibling(tag.text().replaceFirst(".*[/\\\\]", "")))
              .orElse(numbered);
      Path next = Files.isRegularFile(named) ? named : numbered;
      if (!Files.isRegularFile(next) || parts.stream().anyMatch(part -> part.path().equals(next))) {
        throw InputException.in(
            path,
            "it continues in "
                + named.getFileName()
                + ", which is missing. Put all parts of the split file in one folder.");
      }
      parts.add(Block.root(BinaryFile.unpacking(next, monitor)));
    }
  }

  private static Optional<Block> rawBlock(Block root) {
    return root.first(Fiff.RAW_BLOCK)
        .or(() -> root.first(Fiff.CONTINUOUS_BLOCK))
        .or(() -> root.first(Fiff.SHIELDED_RAW_BLOCK));
  }

  /**
   * Counted from the start of the acquisition, with the buffers that were skipped before the first.
   */
  private static long firstSample(Block root, int channels) {
    Block raw = rawBlock(root).orElseThrow();
    long skipped =
        raw.tags().stream()
            .takeWhile(tag -> tag.kind() != Fiff.BUFFER)
            .filter(tag -> tag.kind() == Fiff.SKIP)
            .mapToLong(Tag::integer)
            .sum();
    return raw.tag(Fiff.FIRST_SAMPLE).map(Tag::integer).orElse(0)
        + skipped
            * raw.tag(Fiff.BUFFER)
                .map(tag -> tag.size() / (channels * tag.numberType().bytes()))
                .orElse(0);
  }

  private static Recording recording(List<Block> parts, MeasurementInfo info, Monitor monitor) {
    Block root = parts.get(0);
    int channels = info.sensors().size();
    List<Samples> buffers = new ArrayList<>();
    List<Event> events = new ArrayList<>();

    long position = 0;
    int skipped = 0;
    for (Tag tag :
        parts.stream().flatMap(part -> rawBlock(part).orElseThrow().tags().stream()).toList()) {
      if (tag.kind() == Fiff.SKIP) {
        skipped += tag.integer();
      }
      if (tag.kind() != Fiff.BUFFER) {
        continue;
      }
      int length = tag.size() / (channels * tag.numberType().bytes());
      int gap = Limit.SAMPLES.checked((long) skipped * length);
      if (!buffers.isEmpty() && gap > 0) {
        buffers.add(Samples.of(channels, gap, (start, count) -> Matrix.zeros(channels, count)));
        events.add(new Event(position / info.rateHz(), gap / info.rateHz(), Event.GAP));
        position += gap;
      }
      skipped = 0;
      buffers.add(
          tag.numberType()
              .multiplexed(
                  tag.file(), tag.offset(), ByteOrder.BIG_ENDIAN, info.rawScales(), length));
      position += length;
    }
    if (position == 0) {
      throw InputException.in(root.path(), "its recording has no samples. Export it again.");
    }
    if (root.first(Fiff.SHIELDED_RAW_BLOCK).isPresent()) {
      monitor.warn(
          root.path()
              + " was recorded with active shielding, which distorts the fields. Run MaxFilter on"
              + " it first.");
    }
    double start = firstSample(root, channels) / info.rateHz();
    root.first(Fiff.ANNOTATIONS_BLOCK)
        .ifPresent(
            block -> {
              double origin = MeasurementInfo.date(block) - info.date();
              double shift = (Double.isNaN(origin) ? 0 : origin) - start;
              double[] onsets = block.require(Fiff.SPAN_START).numbers();
              double[] ends = block.require(Fiff.SPAN_END).numbers();
              List<String> names = block.tag(Fiff.COMMENT).map(Tag::names).orElse(List.of());
              // A file that has been through MNE-Python names its gaps already.
              if (names.contains(Event.GAP)) {
                events.clear();
              }
              for (int i = 0; i < onsets.length; i++) {
                events.add(
                    new Event(
                        onsets[i] + shift,
                        ends[i] - onsets[i],
                        names.isEmpty() ? "" : names.get(i)));
              }
            });
    return new Recording(
        info.sensors(), info.rateHz(), Samples.joined(buffers), events, info.band());
  }

  private static Epochs epochs(List<Block> parts, MeasurementInfo info) {
    Block first = parts.get(0).first(Fiff.EPOCHS_BLOCK).orElseThrow();
    int firstSample = first.require(Fiff.FIRST_SAMPLE).integer();
    TimeAxis times =
        new TimeAxis(
            firstSample / info.rateHz(),
            info.rateHz(),
            first.require(Fiff.LAST_SAMPLE).integer() - firstSample + 1);
    List<Trial> trials = new ArrayList<>();
    for (Block part : parts) {
      Block events = part.first(Fiff.EVENTS_BLOCK).orElseThrow();
      double[] list = events.require(Fiff.EVENT_LIST).numbers();
      Map<String, String> names = new HashMap<>();
      for (String pair : Text.split(events.tag(Fiff.COMMENT).map(Tag::text).orElse(""), ";")) {
        int colon = pair.lastIndexOf(':');
        names.put(
            pair.substring(colon + 1),
            pair.substring(0, Math.max(0, colon)).replace(FifWriter.SEMICOLON, ";"));
      }
      Tag data = part.first(Fiff.EPOCHS_BLOCK).orElseThrow().require(Fiff.EPOCH);
      if (!Arrays.equals(
          data.shape(), new int[] {list.length / 3, info.sensors().size(), times.count()})) {
        throw InputException.in(
            part.path(),
            "its epochs do not match its events, channels and times. Export it again.");
      }
      for (int i = 0; i < list.length / 3; i++) {
        int index = i;
        String code = Integer.toString((int) list[3 * i + 2]);
        trials.add(
            new Trial(
                names.getOrDefault(code, code),
                (long) list[3 * i],
                () ->
                    data.slice(index, info.sensors().size(), times.count())
                        .scaleRows(info.calibrations())));
      }
    }
    if (trials.isEmpty()) {
      throw InputException.in(first.path(), "it holds no trial. Epoch the recording again.");
    }
    return new Epochs(info.sensors(), times, trials, info.band());
  }

  private static List<Evoked> averages(Block root, MeasurementInfo info) {
    List<Evoked> averages = new ArrayList<>();
    for (Block block : root.find(Fiff.EVOKED_BLOCK)) {
      for (Block aspect : block.find(Fiff.ASPECT_BLOCK)) {
        if (aspect.tag(Fiff.ASPECT_KIND).map(Tag::integer).orElse(Fiff.AVERAGE)
            == Fiff.STANDARD_ERROR) {
          continue;
        }
        // Older files have one tag per channel.
        double[] values =
            aspect.all(Fiff.EPOCH).stream()
                .flatMapToDouble(
                    tag ->
                        Arrays.stream(
                            tag.type() == Fiff.OLD_PACKED_TYPE
                                ? tag.numbers()
                                : tag.matrix().data()))
                .toArray();
        int channels = info.sensors().size();
        Matrix data =
            Matrix.wrap(channels, values.length / channels, values).scaleRows(info.calibrations());
        double first =
            block
                .tag(Fiff.FIRST_TIME)
                .map(tag -> tag.number() * info.rateHz())
                .orElseGet(() -> block.require(Fiff.FIRST_SAMPLE).number());
        TimeAxis times =
            new TimeAxis(
                (Math.abs(first - Math.rint(first)) < 1e-3 ? Math.rint(first) : first)
                    / info.rateHz(),
                info.rateHz(),
                data.columns());
        String name =
            aspect
                .tag(Fiff.COMMENT)
                .or(() -> block.tag(Fiff.COMMENT))
                .map(Tag::text)
                .filter(text -> !text.isBlank())
                .orElse("average");
        averages.add(
            new Evoked(
                name,
                info.sensors(),
                times,
                data,
                Math.max(1, aspect.tag(Fiff.AVERAGED).map(Tag::integer).orElse(1)),
                info.band()));
      }
    }
    List<String> names = ChannelNames.unique(averages.stream().map(Evoked::condition).toList());
    return IntStream.range(0, names.size())
        .mapToObj(i -> averages.get(i).named(names.get(i)))
        .toList();
  }

  /**
   * Each event is a sample, the code before it and its own code. Only a recording says what time a
   * sample has.
   */
  private static Object events(Block block, Reading reading) {
    double[] list = block.require(Fiff.EVENT_LIST).numbers();
    SampleEvents events =
        new SampleEvents(
            block.path(),
            IntStream.range(0, list.length / 3)
                .filter(i -> list[3 * i + 2] != 0)
                .mapToObj(i -> new Event(list[3 * i], 0, Long.toString((long) list[3 * i + 2])))
                .toList());
    return reading
        .number("rate")
        .<Object>map(
            rate ->
                new EventList(
                    events.at(rate, Math.round(rate * reading.number("start").orElse(0.0)))))
        .orElse(events);
  }

  private static Covariance covariance(Block block) {
    List<String> names = block.require(Fiff.ROW_NAMES).names();
    Optional<Tag> packed = block.tag(Fiff.COVARIANCE);
    double[] values = packed.orElseGet(() -> block.require(Fiff.COVARIANCE_DIAGONAL)).numbers();
    int size = names.size();
    if (values.length != (packed.isPresent() ? size * (size + 1L) / 2 : size)) {
      throw InputException.in(
          block.path(), "its covariance does not match its channel names. Export it again.");
    }
    Matrix matrix =
        packed.isEmpty()
            ? Matrix.diagonalOf(values)
            : Matrix.of(
                size,
                size,
                (i, j) -> values[Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j)]);
    return new Covariance(
        names,
        matrix,
        block.tag(Fiff.COVARIANCE_FREEDOM).map(Tag::integer).orElse(0),
        MeasurementInfo.bads(block),
        MeasurementInfo.projectors(block));
  }

  /** Digitised points on their own; electrodes without names are called as Neuromag systems do. */
  private static Montage montage(Block block) {
    Map<Boolean, List<DigitisedPoint>> points =
        MeasurementInfo.points(block).stream()
            .collect(Collectors.partitioningBy(p -> p.kind() == DigitisedPoint.Kind.ELECTRODE));
    List<DigitisedPoint> electrodes = points.getOrDefault(true, List.of());
    List<String> names =
        block
            .tag(Fiff.CHANNEL_NAMES)
            .map(Tag::names)
            .filter(list -> list.size() == electrodes.size())
            .orElseGet(
                () ->
                    electrodes.stream()
                        .map(p -> String.format(Locale.ROOT, "EEG %03d", p.number()))
                        .toList());
    return new Montage(
        names,
        new Points(
            MeasurementInfo.frame(block),
            electrodes.stream().map(DigitisedPoint::position).toList()),
        points.getOrDefault(false, List.of()));
  }
}
