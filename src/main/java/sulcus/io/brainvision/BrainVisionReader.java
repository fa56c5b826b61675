package sulcus.io.brainvision;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Reading;
import sulcus.io.internal.StoredUnits;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/**
 * Reads a BrainVision recording. A segmented or averaged export also gives its trials or average.
 */
@Plugin(type = FormatReader.class)
public final class BrainVisionReader implements FormatReader {
  private static final String TIME_ZERO = "Time 0";

  @Override
  public String formatName() {
    return "BrainVision";
  }

  @Override
  public List<String> extensions() {
    return List.of(".vhdr", ".vmrk", ".eeg", ".ahdr", ".amrk");
  }

  @Override
  public List<String> options() {
    return List.of(Companions.OPTION);
  }

  @Override
  public Contents read(Path file, Reading reading) throws IOException {
    Monitor monitor = reading.monitor();
    Companions companions = Companions.of(file, reading);
    Sections header = companions.header();
    double rate = rate(header);
    ChannelInfos channels = ChannelInfos.read(header, monitor);
    Path data = companions.data();
    Samples samples = new DataFile(header, data, channels, monitor).samples();
    Optional<Path> markerFile = companions.markers();
    List<Marker> markers =
        markerFile.isPresent()
            ? Marker.read(markerFile.get(), samples.length(), monitor)
            : List.of();
    Recording recording =
        new Recording(
            Sensors.of(channels.list()),
            rate,
            samples,
            Marker.toEvents(markers, rate),
            ChannelInfos.band(header));
    List<Object> items = new ArrayList<>(segments(header, recording, markers, monitor));
    items.add(recording);
    items.add(new StoredUnits(channels.units(), false));
    return new Contents(
        items,
        Stream.concat(Stream.of(header.path(), data), markerFile.stream())
            .filter(path -> !path.equals(file))
            .toList());
  }

  private static double rate(Sections header) {
    if (!header.has(Sections.COMMON)) {
      throw InputException.in(
          header.path(),
          "it is not a BrainVision header: it has no [Common Infos]. Check what program wrote it.");
    }
    String domain = header.text(Sections.COMMON, "DataType");
    if (!domain.isEmpty() && !domain.equalsIgnoreCase("TIMEDOMAIN")) {
      throw InputException.in(
          header.path(),
          "it holds DataType="
              + domain
              + ", not a signal in time. Export the data from before that transform.");
    }
    String text = header.text(Sections.COMMON, "SamplingInterval");
    double microseconds = header.number("SamplingInterval", text);
    if (!(microseconds > 0)) {
      throw header.fault("SamplingInterval", text, "a time in microseconds");
    }
    return 1e6 / microseconds;
  }

  /** Epochs, or averages, or nothing for a continuous recording. */
  private static List<?> segments(
      Sections header, Recording recording, List<Marker> markers, Monitor monitor) {
    Samples samples = recording.samples();
    boolean averaged = header.is(Sections.COMMON, "Averaged", "YES");
    int stated = header.count(Sections.COMMON, "SegmentDataPoints");
    int length = stated == 0 && averaged ? samples.length() : stated;
    if (length == 0
        || length > samples.length()
        || (!averaged && header.is(Sections.COMMON, "SegmentationType", "NOTSEGMENTED"))) {
      return List.of();
    }
    long[] zeros =
        markers.stream()
            .filter(m -> m.is(TIME_ZERO))
            .mapToLong(m -> m.sample() % length)
            .distinct()
            .toArray();
    if (zeros.length != 1) {
      monitor.warn(
          header.path()
              + ": its segments have no common Time 0 marker, so their times count from their first"
              + " sample.");
    }
    long zero = zeros.length == 1 ? zeros[0] : 0;
    Map<Long, String> conditions = new HashMap<>();
    markers.stream()
        .filter(m -> !m.is(TIME_ZERO) && !m.is(Marker.NEW_SEGMENT) && !m.is("Bad Interval"))
        .forEach(m -> conditions.putIfAbsent(m.sample(), m.name()));
    TimeAxis times = new TimeAxis(-zero / recording.rateHz(), recording.rateHz(), length);
    List<Event> bad = recording.events().stream().filter(Event::isBad).toList();
    int count = samples.length() / length;
    List<Trial> trials =
        IntStream.range(0, count)
            .map(i -> i * length)
            .filter(
                start ->
                    averaged
                        || bad.stream()
                            .noneMatch(
                                e ->
                                    recording.sampleAt(e.onset()) < start + length
                                        && recording.sampleAt(e.end()) > start))
            .mapToObj(
                start ->
                    new Trial(
                        conditions.getOrDefault(start + zero, Companions.stem(header.path())),
                        start + zero,
                        () -> samples.read(start, length)))
            .toList();
    if (averaged) {
      int averagedCount = Math.max(1, header.count(Sections.COMMON, "AveragedSegments"));
      return trials.stream()
          .map(
              t ->
                  new Evoked(
                      t.condition(),
                      recording.sensors(),
                      times,
                      t.data(),
                      averagedCount,
                      recording.band()))
          .toList();
    }
    if (trials.size() < count) {
      monitor.note(
          header.path()
              + ": the trials leave out "
              + Text.count(count - trials.size(), "segment")
              + " with a Bad Interval.");
    }
    return trials.isEmpty()
        ? List.of()
        : List.of(new Epochs(recording.sensors(), times, trials, recording.band()));
  }
}
