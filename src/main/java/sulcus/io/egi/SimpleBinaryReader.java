package sulcus.io.egi;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.io.internal.Segment;
import sulcus.io.internal.StoredUnits;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;

/** Reads Net Station's simple binary export, continuous or segmented. */
@Plugin(type = FormatReader.class)
public final class SimpleBinaryReader implements FormatReader {
  private static final String START = "start";

  /** The codes with which an export marks where an epoch begins, and its time 0. */
  private static final String EPOCH = "epoc";

  private static final String ZERO = "tim0";

  @Override
  public String formatName() {
    return "EGI simple binary";
  }

  @Override
  public List<String> extensions() {
    return List.of(".raw");
  }

  @Override
  public List<String> options() {
    return List.of(START);
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    BinaryFile file = BinaryFile.of(path);
    SimpleBinaryHeader header = SimpleBinaryHeader.read(file);
    int channels = header.channels();
    double[] scales = new double[channels + header.codes().size()];
    Arrays.setAll(scales, row -> row < channels ? 1e-6 * header.microvolts() : 1);
    Samples stored =
        Samples.joined(
            IntStream.range(0, header.segments())
                .mapToObj(
                    s ->
                        header
                            .type()
                            .multiplexed(
                                file,
                                header.offset(s) + header.preamble(),
                                header.order(),
                                scales,
                                header.length()))
                .toList());
    Recording run =
        new Recording(
            Sensors.of(
                IntStream.range(0, channels)
                    .mapToObj(c -> Channel.of(MontageBuilder.unnamed(c), ChannelType.EEG))
                    .toList()),
            header.rateHz(),
            stored.select(IntStream.range(0, channels).toArray()),
            header.codes().isEmpty() ? List.of() : events(header, stored, reading.monitor()),
            Band.ALL);
    List<Object> items =
        new ArrayList<>(
            Segment.items(
                run,
                header.segmented() ? segments(file, header, run, reading) : List.of(),
                path,
                reading.monitor()));
    items.add(StoredUnits.microvolts(channels));
    return new Contents(items, List.of());
  }

  /** An event lasts while its flag is set. */
  private static List<Event> events(SimpleBinaryHeader header, Samples stored, Monitor monitor) {
    List<Event> events = new ArrayList<>();
    List<String> codes = header.codes();
    int[] held = new int[codes.size()];
    int[] latest = new int[codes.size()];
    double rate = header.rateHz();
    stored.forEachBlock(
        "Reading events",
        monitor,
        (block, start) -> {
          for (int k = 0; k < held.length; k++) {
            for (int t = 0; t < block.columns(); t++) {
              int before = (start + t) % header.length() == 0 ? 0 : held[k];
              held[k] = block.get(header.channels() + k, t) == 0 ? 0 : before + 1;
              if (held[k] == 1) {
                latest[k] = events.size();
                events.add(new Event((start + t) / rate, 0, codes.get(k)));
              } else if (held[k] > 1) {
                events.set(
                    latest[k],
                    new Event(events.get(latest[k]).onset(), held[k] / rate, codes.get(k)));
              }
            }
          }
        });
    return Stream.concat(
            events.stream().filter(event -> !event.name().equals(EventTracks.CLOCK)),
            events.stream()
                .filter(event -> event.name().equals(EPOCH) && event.onset() > 0)
                .map(event -> new Event(event.onset(), 0, Event.EDGE)))
        .toList();
  }

  private static List<Segment> segments(
      BinaryFile file, SimpleBinaryHeader header, Recording run, Reading reading) {
    double start =
        reading.number(START).orElseGet(() -> start(file.path(), header, run, reading.monitor()));
    List<Segment> segments = new ArrayList<>();
    for (int s = 0; s < header.segments(); s++) {
      int category = file.read(header.offset(s), 2).order(header.order()).getShort();
      String name =
          category >= 1 && category <= header.categories().size()
              ? header.categories().get(category - 1)
              : Integer.toString(category);
      segments.add(
          new Segment(name, s * header.length(), header.length(), start, 0, false, Set.of()));
    }
    return segments;
  }

  /** The header has no time 0, so it is the one sample at which every segment has an event. */
  private static double start(
      Path path, SimpleBinaryHeader header, Recording run, Monitor monitor) {
    boolean marked = run.events().stream().anyMatch(event -> event.name().equals(ZERO));
    Map<Long, Integer> counts = new HashMap<>();
    run.events().stream()
        .filter(
            event ->
                marked
                    ? event.name().equals(ZERO)
                    : !event.name().equals(EPOCH) && !event.isBreak())
        .map(event -> run.sampleAt(event.onset()))
        .distinct()
        .forEach(sample -> counts.merge(sample % header.length(), 1, Integer::sum));
    counts.values().removeIf(count -> count < header.segments());
    if (counts.size() != 1) {
      monitor.warn(
          path
              + " does not say where its segments have time 0, so their times count from their"
              + " first sample. Give that sample's time, as in ‘reading option’ start=-0.1.");
      return 0;
    }
    double start = -counts.keySet().iterator().next() / run.rateHz();
    if (!marked) {
      monitor.note(
          path
              + ": its segments start at "
              + Text.number(start)
              + " s, by the event that they all have; ‘reading option’ start= overrules that.");
    }
    return start;
  }
}
