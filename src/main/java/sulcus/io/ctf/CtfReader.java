package sulcus.io.ctf;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Plugin;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.Contents;
import sulcus.io.FormatReader;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.signal.ChannelNames;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/** Reads a CTF data set as a recording. One of trials or averages also gives those. */
@Plugin(type = FormatReader.class, priority = 1)
public final class CtfReader implements FormatReader {
  /** Averages are held in memory, and none has so many values. */
  private static final long MOST_AVERAGED = 20_000_000;

  @Override
  public String formatName() {
    return "CTF";
  }

  @Override
  public List<String> extensions() {
    return List.of(".ds", ".meg4", ".res4");
  }

  @Override
  public List<String> options() {
    return List.of(SampleFiles.CLOCK, SampleFiles.CUT);
  }

  @Override
  public boolean readsFolder(Path folder) throws IOException {
    return Text.lower(folder.toString()).endsWith(".ds")
        || !CtfFolder.named(folder, ".res4").isEmpty();
  }

  @Override
  public Contents read(Path path, Reading reading) throws IOException {
    Monitor monitor = reading.monitor();
    CtfFolder folder = CtfFolder.of(path);
    Resource header =
        Formats.guarded(folder.header(), "CTF", () -> Resource.read(folder.header(), monitor));
    Samples samples = new SampleFiles(folder, header, reading).samples(reading);
    Sensors sensors = new CtfSensors(folder, header, monitor).sensors();
    TrialMarks marks = TrialMarks.read(folder, header);
    boolean averaged =
        (header.averaged() > 1 || marks.classes().containsKey("Average"))
            && (long) samples.length() * samples.channels() <= MOST_AVERAGED;
    // A continuous run is stored in trials too, which follow each other and have no trigger.
    boolean cut = averaged || (header.before() != 0 && samples.length() > header.perTrial());
    double duration = samples.length() / header.rateHz();
    List<Event> events = new ArrayList<>(marks.events());
    events.removeIf(event -> event.onset() >= duration || event.end() < 0);
    for (long at = header.perTrial(); cut && at < samples.length(); at += header.perTrial()) {
      events.add(new Event(at / header.rateHz(), 0, Event.EDGE));
    }
    Recording recording = new Recording(sensors, header.rateHz(), samples, events, header.band());
    List<Object> items = new ArrayList<>();
    if (cut) {
      TimeAxis times =
          new TimeAxis(-header.before() / header.rateHz(), header.rateHz(), header.perTrial());
      items.addAll(
          averaged
              ? averages(recording, times, header.averaged(), marks)
              : trials(recording, times, marks, folder.path(), monitor));
    }
    items.add(recording);
    return new Contents(items, companions(folder));
  }

  private static List<Path> companions(CtfFolder folder) throws IOException {
    List<Path> files = new ArrayList<>(List.of(folder.header()));
    files.addAll(folder.parts());
    Stream.of(".hc", ".eeg").forEach(ending -> folder.own(ending).ifPresent(files::add));
    Stream.of("BadChannels", "bad.segments", "MarkerFile.mrk", "ClassFile.cls")
        .forEach(name -> folder.file(name).ifPresent(files::add));
    files.addAll(CtfFolder.named(folder.path(), ".pos"));
    return files;
  }

  /** Each stored trial under the name of its class, but for those that hold a spread. */
  private static List<Evoked> averages(Recording all, TimeAxis times, int count, TrialMarks marks) {
    int[] kept =
        IntStream.range(0, all.samples().length() / times.count())
            .filter(
                i ->
                    marks.classesOf(i).stream()
                        .noneMatch(name -> name.matches("(?i)std.*|variance|bad.*")))
            .toArray();
    List<String> names =
        ChannelNames.unique(
            Arrays.stream(kept)
                .mapToObj(
                    i ->
                        marks.classesOf(i).stream()
                            .findFirst()
                            .orElse(i == 0 ? "Average" : "trial " + (i + 1)))
                .toList());
    return IntStream.range(0, kept.length)
        .mapToObj(
            i ->
                new Evoked(
                    names.get(i),
                    all.sensors(),
                    times,
                    all.samples().read(kept[i] * times.count(), times.count()),
                    Math.max(1, count),
                    all.band()))
        .toList();
  }

  /** Those without a bad span, named by their class or else by a marker at their time 0. */
  private static List<Epochs> trials(
      Recording all, TimeAxis times, TrialMarks marks, Path path, Monitor monitor) {
    int length = times.count();
    int count = all.samples().length() / length;
    Map<Long, String> markers = new HashMap<>();
    BitSet bad = new BitSet();
    for (Event event : all.events()) {
      long first = all.sampleAt(event.onset());
      if (event.isBad()) {
        long last = Math.min(all.samples().length(), all.sampleAt(event.end())) - 1;
        bad.set(
            (int) (Math.max(0, first) / length),
            (int) (Math.max(0, Math.max(first, last)) / length) + 1);
      } else if (!event.isBreak()) {
        markers.putIfAbsent(first, event.name());
      }
    }
    List<Trial> trials = new ArrayList<>();
    for (int i = bad.nextClearBit(0); i < count; i = bad.nextClearBit(i + 1)) {
      int start = i * length;
      long zero = start - all.sampleAt(times.start());
      trials.add(
          new Trial(
              marks.classesOf(i).stream().findFirst().orElse(markers.getOrDefault(zero, "trial")),
              zero,
              () -> all.samples().read(start, length)));
    }
    if (trials.size() < count) {
      monitor.note(
          path + ": the trials leave out " + (count - trials.size()) + " that it marks as bad.");
    }
    return trials.isEmpty()
        ? List.of()
        : List.of(new Epochs(all.sensors(), times, trials, all.band()));
  }
}
