package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.testing.Needs;
import sulcus.testing.Peer;

class AntTest {
  /**
   * The maker's own library writes signals that draw out each of its methods, and reads them back.
   */
  private static final String WRITE =
      """
      import antio, ctypes, os
      eep = ctypes.CDLL(os.path.join(os.path.dirname(antio.__file__), 'libeep', 'libEep.so'))
      random = np.random.default_rng(1)
      n = int(args[2])
      t, noise = np.arange(n), random.normal(0, 1, (5, n))
      walk = np.cumsum(noise[0]) + 60 * (t % 97 == 0)
      small = [walk, walk + noise[1] / 50, 90 * np.sin(t / 9), 0 * t, random.uniform(-250, 250, n)]
      data = np.array(small + [1e4 + 300 * row for row in small] + [random.uniform(-8e6, 8e6, n)], 'f4')
      channels = eep.libeep_create_channel_info()
      for c in range(len(data)): eep.libeep_add_channel(channels, b'E%d' % c, b'Cz', b'uV')
      out = eep.libeep_write_cnt(args[0].encode(), 100, channels, int(args[1]))
      eep.libeep_add_samples(out, data.T.copy().ctypes.data_as(ctypes.c_void_p), n)
      for sample, code in (20, b'7'), (250, b'__'), (300, b'stimulus'): eep.libeep_add_trigger(out, ctypes.c_uint64(sample), code)
      eep.libeep_close(out)
      np.save(args[0] + '.npy', antio.parser.read_data(antio.read_cnt(args[0])) * 1e-6)
      answer()
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"0, 1003", "1, 1750"})
  void whatTheMakersLibraryWritesIsReadBack(int rf64, int length) {
    Path file = folder.resolve("a.cnt");
    Peer.current(WRITE, file, rf64, length);
    Matrix expected = Npy.read(folder.resolve("a.cnt.npy"));
    Recording run = EegSystemsTest.recording(file);
    Matrix samples = run.samples().readAll();
    for (int c = 0; c < expected.rows(); c++) {
      assertThat(samples.selectRows(c).minus(expected.selectRows(c)).maxAbs())
          .isLessThanOrEqualTo(2e-7 * expected.selectRows(c).maxAbs());
    }
    assertThat(run.samples().read(95, 210).data()).isEqualTo(samples.columnRange(95, 305).data());
    assertThat(run.events()).contains(new Event(0.2, 0, "7"), new Event(3, 0, "stimulus"));
    assertThat(run.cuts()).containsExactly(0, 250, length);
  }

  private Path copy(String ending) throws IOException {
    return Files.copy(Needs.data("formats/ant/test_CA_208" + ending), folder.resolve("a" + ending));
  }

  private static void assertEventsAsInMnePython(Path file) {
    JsonObject peer =
        Peer.current("answer(onsets=mne.io.read_raw_ant(args[0]).annotations.onset)", file);
    assertThat(
            EegSystemsTest.recording(file).events().stream()
                .filter(e -> !e.isBreak())
                .mapToDouble(Event::onset)
                .toArray())
        .hasSize(2)
        .containsExactly(Peer.numbers(peer.get("onsets")), within(1.001e-3));
  }

  @Test
  void aTriggerFileGivesTheEvents() throws IOException {
    Path file = copy(".cnt");
    Files.writeString(
        folder.resolve("a.trg"), "0.001 180\n  0.500000 97500  12\n  1.250000 232500 go cls a\n");
    assertEventsAsInMnePython(file);
    assertThat(EegSystemsTest.recording(file).events())
        .containsExactly(new Event(0.5, 0, "12"), new Event(1.25, 0, "go"));
  }

  @Test
  void eventsAfterAPauseCountFromTheirSegment() throws IOException {
    Path file = copy(".cnt");
    copy(".evt");
    // The last 1000 samples were resumed 3.5 s after the start, so 0.475 s were not recorded.
    Files.writeString(
        folder.resolve("a.seg"), "NumberSegments=2\n45518.447766203702 4.0312246 1000\n");
    assertEventsAsInMnePython(file);
    assertThat(EegSystemsTest.recording(file).cuts()).containsExactly(0, 3025, 4025);
  }

  private static void text(ByteBuffer bytes, String text) {
    bytes.put((byte) text.length()).put(text.getBytes(StandardCharsets.US_ASCII));
  }

  /** An epoch event, so many seconds into the public recording. */
  private static void trigger(ByteBuffer bytes, double seconds, int code, String condition) {
    text(bytes.putInt(-1), "class dcEpochEvent_c");
    text(bytes.put(new byte[24]), "Epoch Event");
    bytes.put(new byte[26]).putDouble(45518.447766203702).putDouble(0.5312246 + seconds);
    text(bytes.putInt(condition.isEmpty() ? 1 : 2), "EventCode");
    bytes.putShort((short) 3).putInt(code).put((byte) 0);
    if (!condition.isEmpty()) {
      text(bytes, "Condition");
      bytes
          .putShort((short) 8)
          .putInt(2 * condition.length())
          .put(condition.getBytes(StandardCharsets.UTF_16LE))
          .put((byte) 0);
    }
  }

  @Test
  void codesConditionsAndDisconnectionsAreNamedAsInMnePython() throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(2000).order(ByteOrder.LITTLE_ENDIAN).putInt(12, 104).position(24);
    text(bytes.putInt(-1), "class dcEventsLibrary_c");
    bytes.put((byte) 0).putInt(4);
    trigger(bytes, 0.5002, 12, "");
    trigger(bytes, 1.0002, 1001, "Eyes closed");
    trigger(bytes, 2.0002, 9001, "Amplifier disconnected");
    trigger(bytes, 2.5002, 9002, "Amplifier reconnected");
    Files.write(folder.resolve("a.evt"), Arrays.copyOf(bytes.array(), bytes.position()));
    Path file = copy(".cnt");
    JsonObject peer =
        Peer.current(
            "answer(events=[f\"{a['description']} {a['onset']} {a['duration']}\" for a in"
                + " mne.io.read_raw_ant(args[0]).annotations])",
            file);
    assertThat(
            EegSystemsTest.recording(file).events().stream()
                .map(e -> e.name() + " " + e.onset() + " " + e.duration()))
        .hasSize(3)
        .isEqualTo(Peer.texts(peer.get("events")));
  }
}
