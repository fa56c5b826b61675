package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.io.result.Results;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.Trial;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Released;

class EgiTest {
  private static final int LENGTH = 40;

  @TempDir Path folder;

  private static Path mff(String name) {
    return Needs.data("formats/egi/test_egi_" + name + ".mff");
  }

  private static int stored(int channel, int sample) {
    return 30 * ((sample * (channel + 3)) % 11 - 5);
  }

  /**
   * Two channels at 100 Hz, in steps of 0.25 µV, with an event of three samples at sample 10 of
   * each segment.
   */
  static byte[] simpleBinary(int version) {
    boolean segmented = version % 2 == 1;
    ByteBuffer bytes = ByteBuffer.allocate(9000).putInt(version).position(20);
    IntStream.of(100, 2, 1, 12, 1024).forEach(word -> bytes.putShort((short) word));
    if (segmented) {
      bytes
          .putShort((short) 2)
          .put("\2go\4stop".getBytes(StandardCharsets.US_ASCII))
          .putShort((short) 3);
    }
    bytes.putInt(LENGTH).putShort((short) 1).put("stim".getBytes(StandardCharsets.US_ASCII));
    for (int s = 0; s < (segmented ? 3 : 1); s++) {
      if (segmented) {
        bytes.putShort((short) (1 + s % 2)).putInt(1000 * s);
      }
      for (int t = 0; t < LENGTH; t++) {
        for (int value :
            List.of(
                stored(0, s * LENGTH + t), stored(1, s * LENGTH + t), t >= 10 && t < 13 ? 1 : 0)) {
          switch (version / 2) {
            case 1 -> bytes.putShort((short) value);
            case 2 -> bytes.putFloat((float) value);
            default -> bytes.putDouble(value);
          }
        }
      }
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7})
  void everyVersionOfSimpleBinaryGivesWhatWasStored(int version) throws IOException {
    Contents contents = Fixtures.read(Files.write(folder.resolve("a.raw"), simpleBinary(version)));
    Recording run = contents.first(Recording.class).orElseThrow();
    Matrix expected =
        Matrix.of(2, version % 2 == 1 ? 3 * LENGTH : LENGTH, (c, t) -> 0.25e-6 * stored(c, t));
    Fixtures.assertClose(run.samples().readAll(), expected, 1e-12);
    assertThat(run.events()).contains(new Event(0.1, 0.03, "stim"));
    assertThat(contents.all(Epochs.class)).hasSize(version % 2);
    for (Epochs epochs : contents.all(Epochs.class)) {
      assertThat(epochs.trials().stream().map(Trial::condition))
          .containsExactly("go", "stop", "go");
      assertThat(epochs.times().start()).isEqualTo(-0.1);
      Fixtures.assertClose(epochs.trials().get(2).data(), expected.columnRange(80, 120), 1e-12);
    }
  }

  @Test
  void averagesEqualTheMakersAndKeepTheirTimeZero() {
    JsonObject peer =
        Peer.current(
            """
            import mffpy
            mff, found = mffpy.Reader(args[0]), {}
            for name, (segment,) in mff.categories.categories.items():
                parts = mff.get_physical_samples_from_epoch(mff.epochs[name])
                found[name] = dict(data=1e-6 * np.vstack([parts['EEG'][0], parts['PNSData'][0]]).ravel(), nave=segment['keys']['#seg']['data'],
                    bads=[c - 1 + 257 * (s['signalBin'] - 1) for s in segment['channelStatus'] for c in s['channels']])
            answer(**found)
            """,
            mff("evoked"));
    List<Evoked> averages = Fixtures.read(mff("evoked")).all(Evoked.class);
    assertThat(averages.stream().map(Evoked::condition)).containsExactlyElementsOf(peer.keySet());
    for (Evoked average : averages) {
      JsonObject expected = peer.getAsJsonObject(average.condition());
      Sensors sensors = average.sensors();
      Fixtures.assertClose(
          average.data(),
          Matrix.wrap(sensors.size(), average.times().count(), Peer.numbers(expected.get("data"))),
          1e-6);
      assertThat(average.trials()).isEqualTo(expected.get("nave").getAsInt());
      assertThat(Arrays.stream(sensors.indices(Channel::bad)).asDoubleStream().toArray())
          .isEqualTo(Peer.numbers(expected.get("bads")));
    }
    // MNE-Python starts at 0, although categories.xml has the event 12 ms in.
    assertThat(averages.get(0).times().start()).isCloseTo(-0.012, within(1e-12));
  }

  @Test
  void segmentsBecomeTrialsWithoutTheRejectedOnes() throws IOException {
    Path copy = Released.copy(mff("multiepoch_paused"), folder.resolve("a.mff"));
    String seg =
        "<seg status='%s'><beginTime>%d</beginTime><endTime>%d</endTime><evtBegin>%d</evtBegin></seg>";
    IntFunction<String> at =
        ms ->
            String.format(
                Locale.ROOT,
                seg,
                ms == 400 ? "bad" : "good",
                1000 * ms,
                1000 * (ms + 200),
                1000 * (ms + 40));
    Files.writeString(
        copy.resolve("categories.xml"),
        "<categories><cat><name>go</name><segments>"
            + at.apply(2000)
            + at.apply(400)
            + "</segments></cat><cat><name>stop</name><segments>"
            + at.apply(0)
            + "</segments></cat></categories>");
    Epochs epochs = Fixtures.read(copy).first(Epochs.class).orElseThrow();
    assertThat(epochs.trials().stream().map(Trial::condition)).containsExactly("stop", "go");
    assertThat(epochs.times().start()).isCloseTo(-0.04, within(1e-12));
    assertThat(epochs.trials().get(1).data().data())
        .isEqualTo(
            EegSystemsTest.recording(mff("multiepoch_paused")).samples().read(500, 50).data());
  }

  @Test
  void eventsEqualTheMakersAndAKeyTellsThoseOfOneCodeApart() {
    Path paused = mff("multiepoch_paused");
    JsonObject peer =
        Peer.current(
            """
            import glob, mffpy
            start = mffpy.Reader(args[0]).startdatetime
            events = [e for track in glob.glob(args[0] + '/Events*') for e in mffpy.XML.from_file(track).events]
            answer(events=[e['code'] + (f"_{e['keys']['cel#']}" if 'cel#' in e.get('keys', {}) else '')
                           + f" {round((e['beginTime'] - start).total_seconds() * 250)}" for e in events])
            """,
            paused);
    Recording ours =
        Results.read(paused, new Reading(Object.class, Map.of("event-key", "cel#"), Monitor.SILENT))
            .first(Recording.class)
            .orElseThrow();
    assertThat(
            ours.events().stream()
                .filter(e -> !e.isBreak())
                .map(e -> e.name() + " " + ours.sampleAt(e.onset())))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(Peer.texts(peer.get("events")));
    Outcome.of("describe", "--input", paused, "--read", "event-key=cell")
        .refused(1, "cell", "cel#");
  }

  @Test
  void coordinatesEqualMnePythonsAndPlaceEveryChannelOfASimpleBinaryFile() {
    Path file = Needs.data("formats/egi/coordinates.xml");
    // The peer leaves them in cm.
    JsonObject peer =
        Peer.current(
            "answer(places=10 *"
                + " np.ravel(list(mne.channels.transform_to_head(mne.channels.read_dig_egi(args[0])).get_positions()['ch_pos'].values())))",
            file);
    Montage net =
        MontageAlignment.toHead(
            Fixtures.read(file).first(Montage.class).orElseThrow(), "net", Monitor.SILENT);
    Sensors placed =
        EegSystemsTest.recording(Needs.data("formats/egi/egi_dig_test.raw"))
            .sensors()
            .withMontage(net);
    Fixtures.assertClose(
        placed.montage().positions().toMatrix(),
        Matrix.wrap(257, 3, Peer.numbers(peer.get("places"))),
        1e-6);
  }

  @Test
  void theFlatReferenceIsImagedWhereDeadChannelsAreNot() {
    Outcome.succeed(
        "epoch",
        "--data",
        mff("multiepoch_paused"),
        "--events",
        "bgin",
        "--window",
        "-0.1,0.3",
        "--output",
        folder.resolve("trials"));
    Outcome map =
        Outcome.succeed(
            "dipole-layer", "--data", folder.resolve("trials"), "--output", folder.resolve("map"));
    assertThat(map.out() + map.err())
        .contains("VREF is flat, and is taken to be the reference", "E172 are flat");
  }
}
