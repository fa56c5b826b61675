package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.geometry.Vec3;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

/** Every recording of the test data that MNE-Python reads, in Sulcus and in MNE-Python. */
class AllFormatsTest {
  /** For each file: its samples as an array, and its names, events and positions. */
  private static final String READ =
      """
      found = {}
      for number, path in enumerate(args[1:]):
          try:
              if path.endswith('.con') or path.endswith('.sqd'):
                  data = mne.io.read_raw_kit(path)
              else:
                  data = mne.io.read_raw(path)
              samples = data.get_data()
          except Exception:
              continue
          if samples.size == 0: continue
          np.save(f'{args[0]}/{number}.npy', samples)
          events = [(a['onset'] - data.first_time, a['description']) for a in data.annotations]
          if 'STI 014' in data.ch_names and np.median(data.get_data('STI 014')) == 255:
              data = mne.io.read_raw_kit(path, slope='+')  # Its lines rest at the level that the default takes as on.
          for name in {'STI 014', 'Status'} & set(data.ch_names):
              steps = mne.find_events(data, name, shortest_event=1, mask=0xffff if name == 'Status' else None)
              events += [((s - data.first_samp) / data.info['sfreq'], str(code)) for s, _, code in steps]
          found[path] = dict(number=number, names=data.ch_names, rate=data.info['sfreq'], events=events,
                             meg=[c['kind'] in (1, 301) for c in data.info['chs']],
                             places=[np.nan_to_num(c['loc'][:3]) * 1000 for c in data.info['chs']])
      answer(**found)
      """;

  @TempDir static Path folder;

  private static JsonObject readByPeer(List<Path> files, Path arrays) {
    return Peer.run(READ, Stream.concat(Stream.of(arrays), files.stream()).toArray());
  }

  @TestFactory
  Stream<DynamicTest> samplesEventsAndPositionsEqualMnePythons() throws IOException {
    List<Path> files;
    try (Stream<Path> walk = Files.walk(Needs.data(""))) {
      files =
          walk.filter(
                  path ->
                      path.toString().matches(".*(\\.(edf|bdf|vhdr|set|cnt|sqd|con)|_raw\\.fif)"))
              .sorted()
              .toList();
    }
    JsonObject peer = readByPeer(files, folder);
    assertThat(peer.size()).as("files that the peer reads").isGreaterThan(20);
    return peer.keySet().stream()
        .map(Path::of)
        .map(
            file ->
                DynamicTest.dynamicTest(
                    file.getFileName().toString(),
                    () -> {
                      JsonObject expected = peer.getAsJsonObject(file.toString());
                      Recording recording = recording(file);
                      assertSameSamples(
                          file,
                          recording,
                          expected,
                          Npy.read(folder.resolve(expected.get("number") + ".npy")));
                      assertSameEvents(recording.events(), events(expected), 1e-5);
                      // A .cnt file has only the traces' places on the screen, which the peer takes
                      // for positions.
                      if (!file.toString().endsWith(".cnt")) {
                        assertSamePositions(recording.sensors(), expected);
                      }
                    }));
  }

  private static Recording recording(Path file) {
    return Fixtures.read(file).first(Recording.class).orElseThrow();
  }

  private static void assertSameSamples(
      Path file, Recording recording, JsonObject expected, Matrix theirs) {
    // Channels without names are E1, E2 and so on here, and EEG 000 and so on to the peer.
    List<String> names = Peer.texts(expected.get("names"));
    assertThat(recording.sensors().names())
        .isEqualTo(
            file.toString().endsWith(".set") && names.get(0).equals("EEG 000")
                ? IntStream.range(0, names.size()).mapToObj(MontageBuilder::unnamed).toList()
                : names);
    assertThat(recording.rateHz())
        .isCloseTo(expected.get("rate").getAsDouble(), withinPercentage(1e-4));
    Messages messages = new Messages();
    Formats.read(file, Reading.anything(messages));
    boolean resampled = messages.notes().stream().anyMatch(note -> note.contains("resampled"));
    Matrix ours = recording.samples().readAll();
    int close = 0;
    for (int c = 0; c < ours.rows(); c++) {
      Matrix row = theirs.selectRows(c);
      Matrix error = ours.selectRows(c).minus(row);
      DoubleSummaryStatistics range = Arrays.stream(row.data()).summaryStatistics();
      boolean equal =
          error.maxAbs() <= 1e-6 * Math.max(range.getMax() - range.getMin(), 1e-3 * row.maxAbs());
      close += equal ? 1 : 0;
      // Interpolators differ between a slow channel's own samples, but every channel has one
      // where a record starts, and no record here lasts over 10 s.
      Matrix atRecords =
          error.selectColumns(
              IntStream.range(0, (int) Math.ceil(recording.duration() / 10))
                  .map(s -> (int) recording.sampleAt(10.0 * s))
                  .toArray());
      assertThat(
              equal
                  || (resampled
                      && error.norm() < row.norm()
                      && atRecords.maxAbs() <= 1e-6 * row.maxAbs()))
          .as(
              "%s: %s off by %s of %s",
              file.getFileName(), recording.sensors().get(c).name(), error.norm(), row.norm())
          .isTrue();
    }
    assertThat(close).isPositive();
  }

  private static List<Event> events(JsonObject expected) {
    return expected.getAsJsonArray("events").asList().stream()
        .map(JsonElement::getAsJsonArray)
        .map(e -> new Event(e.get(0).getAsDouble(), 0, e.get(1).getAsString()))
        .toList();
  }

  /**
   * BrainVision gives every marker a type, which then stands before its name; EDF pads its last
   * record.
   */
  private static List<Event> untyped(List<Event> events) {
    return events.stream()
        .filter(e -> !e.name().equals(Event.GAP))
        .map(
            e ->
                new Event(
                    e.onset(),
                    0,
                    e.name().replaceFirst("^((Comment|Stimulus|New Segment)/)?(S +)?", "")))
        .toList();
  }

  private static void assertSameEvents(List<Event> actual, List<Event> expected, double seconds) {
    Predicate<List<List<Event>>> covers =
        pair ->
            pair.get(0).stream()
                .allMatch(
                    e ->
                        pair.get(1).stream()
                            .anyMatch(
                                f ->
                                    f.name().equals(e.name())
                                        && Math.abs(f.onset() - e.onset()) <= seconds));
    assertThat(List.of(List.of(actual, expected), List.of(expected, actual))).allMatch(covers);
  }

  private static void assertSamePositions(Sensors sensors, JsonObject expected) {
    for (int c = 0; c < sensors.size(); c++) {
      Channel channel = sensors.get(c);
      Vec3 theirs = Vec3.of(Peer.numbers(expected.getAsJsonArray("places").get(c)), 0);
      assertThat(channel.coil() != null)
          .as(channel.name())
          .isEqualTo(expected.getAsJsonArray("meg").get(c).getAsBoolean());
      if (theirs.norm() > 0 && (channel.coil() != null || channel.type() == ChannelType.EEG)) {
        Vec3 ours = channel.coil() != null ? channel.coil().origin() : channel.position();
        assertThat(ours).as(channel.name()).isNotNull();
        // The peer leaves a unit sphere, or a file's own millimetres, unscaled; then directions
        // must agree.
        boolean headSized = theirs.norm() > 20 && theirs.norm() < 400;
        assertThat(headSized ? ours.distance(theirs) : 100 * ours.angle(theirs))
            .as("%s at %s, not %s", channel.name(), ours, theirs)
            .isLessThan(0.01);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hand-movement-eeg/S001R03.edf",
        "formats/edf/test_bdf_stim_channel.bdf",
        "formats/eeglab/test_raw_chanloc.set"
      })
  void whatConvertWritesReadsBackTheSameInBoth(String name, @TempDir Path out) {
    Recording original = recording(Needs.data(name));
    Matrix samples = original.samples().readAll();
    Map<String, Double> precision =
        Map.of("a_raw.fif", 3e-7, "b.vhdr", 3e-7, "c.edf", 2e-5, "d.tsv", 3e-7);
    precision
        .keySet()
        .forEach(
            file ->
                Outcome.succeed(
                    "convert", "--input", Needs.data(name), "--output", out.resolve(file)));
    JsonObject peer =
        readByPeer(Stream.of("a_raw.fif", "b.vhdr", "c.edf").map(out::resolve).toList(), out);
    assertThat(peer.size()).isEqualTo(3);
    precision.forEach(
        (file, share) -> {
          Recording back = recording(out.resolve(file));
          assertThat(back.sensors().names()).as(file).isEqualTo(original.sensors().names());
          assertThat(back.sensors().channels().stream().map(Channel::type))
              .as(file)
              .isEqualTo(original.sensors().channels().stream().map(Channel::type).toList());
          assertSameEvents(
              untyped(back.events()), untyped(original.events()), 0.501 / back.rateHz());
          List<Matrix> readings = new ArrayList<>(List.of(back.samples().readAll()));
          JsonObject theirs = peer.getAsJsonObject(out.resolve(file).toString());
          if (theirs != null) {
            readings.add(Npy.read(out.resolve(theirs.get("number") + ".npy")));
            assertSameEvents(untyped(back.events()), untyped(events(theirs)), 1e-5);
          }
          for (int c : original.sensors().indices(channel -> channel.type().isSignal())) {
            readings.forEach(
                read ->
                    Fixtures.assertClose(
                        read.selectRows(c).columnRange(0, samples.columns()),
                        samples.selectRows(c),
                        share));
          }
        });
  }
}
