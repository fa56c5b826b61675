package sulcus.io.egi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.ChannelLabels;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.internal.Segment;
import sulcus.io.internal.StoredUnits;
import sulcus.io.mat.ToolboxChannels;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.Units;

/** Puts together the parts of one MFF folder. */
final class MffFolder {
  private final Path folder;
  private final Reading reading;
  private final Monitor monitor;
  private final Set<Path> used = new LinkedHashSet<>();
  private final List<String> labels = new ArrayList<>();
  private final List<ChannelType> types = new ArrayList<>();
  private final List<String> units = new ArrayList<>();
  private final Set<Integer> bad = new HashSet<>();
  private final Map<Integer, int[]> rows = new HashMap<>();
  private final List<Event> events = new ArrayList<>();

  MffFolder(Path folder, Reading reading) {
    this.folder = folder;
    this.reading = reading;
    monitor = reading.monitor();
  }

  Contents read() throws IOException {
    Node epochs = Node.read(use("epochs.xml"));
    int number =
        numberOf("EEG")
            .orElseThrow(
                () ->
                    InputException.in(
                        folder,
                        "it holds no EEG, or lacks its info1.xml or signal1.bin. Copy it again, or"
                            + " export the data from before any wavelet or spectral transform."));
    SignalFile signal = signal(number, epochs);
    Timeline timeline = Timeline.of(epochs, signal);
    Optional<Net> places = electrodes(signal.channels());
    Samples eeg = samples(number, signal, timeline, signal.channels());
    Samples samples =
        physiology(epochs, signal, timeline).map(pns -> stacked(eeg, pns)).orElse(eeg);
    List<Segment> segments =
        has("categories.xml")
            ? Categories.read(Node.read(use("categories.xml")), timeline, rows)
            : List.of();
    segments.forEach(segment -> segment.bad().addAll(bad));
    bad.addAll(Categories.badThroughout(segments, folder, monitor));
    events.addAll(timeline.breaks());
    long gaps = events.stream().filter(event -> event.name().equals(Event.GAP)).count();
    if (gaps > 0 && segments.isEmpty()) {
      monitor.note(
          folder
              + " has "
              + Text.count(gaps, "pause")
              + ", filled with zeros and marked "
              + Event.GAP
              + ".");
    }
    events.addAll(EventTracks.read(tracks(), Node.read(use("info.xml")), timeline, reading));
    List<Object> items =
        new ArrayList<>(
            Segment.items(
                new Recording(sensors(places), signal.rateHz(), samples, events, Band.ALL),
                segments,
                folder,
                monitor));
    items.add(new StoredUnits(units, false));
    return new Contents(items, List.copyOf(used));
  }

  private boolean has(String name) {
    return Files.isRegularFile(folder.resolve(name));
  }

  private Path use(String name) {
    used.add(folder.resolve(name));
    return folder.resolve(name);
  }

  private List<Path> tracks() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> String.valueOf(file.getFileName()))
          .filter(name -> name.startsWith("Events") && name.endsWith(".xml"))
          .sorted()
          .map(this::use)
          .toList();
    }
  }

  private Node info(int number) throws IOException {
    return Node.read(use("info" + number + ".xml"));
  }

  /** Which signal file holds a kind of data. */
  private Optional<Integer> numberOf(String kind) throws IOException {
    for (int number = 1; has("signal" + number + ".bin"); number++) {
      if (!info(number).all("generalInformation", "fileDataType", kind).isEmpty()) {
        return Optional.of(number);
      }
    }
    return Optional.empty();
  }

  private SignalFile signal(int number, Node epochs) throws IOException {
    return SignalFile.read(use("signal" + number + ".bin"), Timeline.blocks(epochs), monitor);
  }

  /** Names the EEG's channels, and gives the file that has their positions. */
  private Optional<Net> electrodes(int count) throws IOException {
    Optional<Net> places =
        has("coordinates.xml") ? Optional.of(Net.read(use("coordinates.xml"))) : Optional.empty();
    Optional<List<String>> placed = places.flatMap(net -> net.names(count));
    Optional<List<String>> names =
        placed.isEmpty() && has("sensorLayout.xml")
            ? Net.read(use("sensorLayout.xml")).names(count)
            : placed;
    if (places.isPresent() && names.isEmpty()) {
      monitor.warn(
          folder
              + ": its coordinates.xml does not fit its "
              + Text.count(count, "channel")
              + ", so they have no positions. Give them with ‘sensors’.");
    }
    for (String name : names.orElse(Collections.nCopies(count, ""))) {
      labels.add(name);
      types.add(ChannelNames.typeOf(name));
      units.add("uV");
    }
    return places.filter(net -> names.isPresent());
  }

  /**
   * The samples of the {@code count} channels that were named last, with the gains that were
   * measured.
   */
  private Samples samples(int number, SignalFile signal, Timeline timeline, int count)
      throws IOException {
    int first = labels.size() - count;
    Node info = info(number);
    rows.put(number, IntStream.range(first, first + count).toArray());
    Stream.concat(info.all("channels").stream(), info.all("channelStatus", "channels").stream())
        .flatMapToInt(Node::badChannels)
        .filter(c -> c >= 0 && c < count)
        .forEach(c -> bad.add(first + c));
    double[] plain =
        units.stream()
            .skip(first)
            .mapToDouble(unit -> Units.parse(unit).map(Units.Unit::factor).orElse(1.0))
            .toArray();
    TreeMap<Long, double[]> gains = new TreeMap<>();
    for (Node calibration : info.all("calibrations", "calibration")) {
      if (calibration.text("type").equals("GCAL")) {
        double[] scales = plain.clone();
        for (Node channel : calibration.all("channels", "ch")) {
          int c = (int) channel.parse("n", channel.attribute("n")) - 1;
          if (c >= 0 && c < count) {
            scales[c] = plain[c] * channel.parse("ch", channel.content());
          }
        }
        gains.put(timeline.sample(calibration.number("beginTime")), scales);
      }
    }
    gains.put(Long.MIN_VALUE, gains.isEmpty() ? plain : gains.firstEntry().getValue());
    return timeline.join(
        count,
        stretch ->
            signal.samples(
                stretch.fromBlock(),
                stretch.toBlock(),
                gains.floorEntry((long) stretch.start()).getValue()));
  }

  /** The channels of the physiology box. */
  private Optional<Samples> physiology(Node epochs, SignalFile eeg, Timeline timeline)
      throws IOException {
    Optional<Integer> number = numberOf("PNSData");
    if (number.isEmpty()) {
      return Optional.empty();
    }
    SignalFile signal = signal(number.get(), epochs);
    List<Node> sensors = Node.read(use("pnsSet.xml")).all("sensors", "sensor");
    int last = signal.blocks().size() - 1;
    IntUnaryOperator lacking =
        b -> eeg.blocks().get(b).layout().samples() - signal.blocks().get(b).layout().samples();
    // Some versions of Net Station drop the box's very last sample.
    int lost = lacking.applyAsInt(last);
    if (sensors.size() > signal.channels()
        || IntStream.range(0, last).map(lacking).anyMatch(count -> count != 0)
        || lost < 0
        || lost > 1) {
      monitor.warn(
          folder
              + ": its PNS channels do not fit the EEG's samples or pnsSet.xml, and were left out."
              + " Export it as EDF+ to keep them.");
      return Optional.empty();
    }
    if (lost > 0) {
      events.add(
          new Event((timeline.length() - 1.0) / eeg.rateHz(), 1.0 / eeg.rateHz(), "BAD_EGI_PSG"));
    }
    for (Node sensor : sensors) {
      ChannelType type = ChannelNames.typeOf(sensor.text("name"));
      boolean potential = Units.parse(sensor.text("unit")).isPresent();
      labels.add(sensor.text("name"));
      types.add(potential && type != ChannelType.EEG ? type : ChannelType.MISC);
      units.add(sensor.text("unit"));
    }
    return Optional.of(samples(number.get(), signal, timeline, sensors.size()));
  }

  private static Samples stacked(Samples upper, Samples lower) {
    int channels = upper.channels() + lower.channels();
    return Samples.of(
        channels,
        upper.length(),
        (start, count) -> {
          Matrix block = Matrix.zeros(channels, count);
          block.set(0, 0, upper.read(start, count));
          block.set(upper.channels(), 0, lower.read(start, count));
          return block;
        });
  }

  private Sensors sensors(Optional<Net> places) {
    List<String> names = ChannelLabels.distinct(labels, folder, monitor);
    Sensors sensors =
        Sensors.of(
            IntStream.range(0, names.size())
                .mapToObj(c -> Channel.of(names.get(c), types.get(c)).withBad(bad.contains(c)))
                .toList());
    return places
        .map(
            net -> ToolboxChannels.placed(sensors, () -> net.montage(reading), net.file(), monitor))
        .orElse(sensors);
  }
}
