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
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.linalg.Matrix;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.testing.Fixtures;
import sulcus.testing.Peer;

class GdfTest {
  private static final int RECORDS = 30;

  @TempDir Path folder;

  private static int stored(int channel, int sample) {
    return (sample * (channel + 3)) % 101;
  }

  /** C3 and C4 at 100 Hz, with 0 to 100 standing for −50 to 150 µV, and two events. */
  static byte[] gdf(String version, int... types) {
    boolean old = version.startsWith("1");
    ByteBuffer bytes = ByteBuffer.allocate(9000).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(("GDF " + version).getBytes(StandardCharsets.US_ASCII));
    bytes
        .putLong(184, old ? 768 : 3)
        .putLong(236, RECORDS)
        .putInt(244, 1)
        .putInt(248, 25)
        .putInt(252, 2);
    if (version.equals("2.51")) {
      bytes.putDouble(244, 0.04);
    }
    for (int c = 0; c < 2; c++) {
      bytes.put(256 + 16 * c, (byte) 'C').put(257 + 16 * c, (byte) ('3' + c));
      bytes
          .putDouble(464 + 8 * c, -50)
          .putDouble(480 + 8 * c, 150)
          .putInt(688 + 4 * c, 4)
          .putInt(696 + 4 * c, types[c]);
      if (old) {
        bytes.put(448 + 8 * c, (byte) 'u').put(449 + 8 * c, (byte) 'V').putLong(512 + 8 * c, 100);
      } else {
        bytes.putShort(460 + 2 * c, (short) 4275).putDouble(512 + 8 * c, 100);
      }
    }
    bytes.position(768);
    for (int i = 0; i < 8 * RECORDS; i++) {
      int c = i / 4 % 2;
      int value = stored(c, i / 8 * 4 + i % 4);
      switch (types[c]) {
        case 16 -> bytes.putFloat((float) value);
        case 17 -> bytes.putDouble(value);
        default ->
            bytes.put((byte) value).put(new byte[types[c] > 8 ? 2 : (1 << (types[c] - 1) / 2) - 1]);
      }
    }
    bytes.putInt(3 | (old ? 100 : 2) << 8).putInt(old ? 2 : Float.floatToIntBits(100));
    bytes
        .putInt(11)
        .putInt(61)
        .putShort((short) 769)
        .putShort((short) 770)
        .putInt(0)
        .putInt(5)
        .putInt(20);
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  @ParameterizedTest
  @CsvSource({
    "1.25, 1, 2",
    "1.25, 3, 17",
    "2.10, 4, 5",
    "2.20, 6, 16",
    "2.51, 7, 8",
    "2.51, 279, 535"
  })
  void channelsOfAnyTypesGiveWhatWasStored(String version, int first, int second)
      throws IOException {
    Recording run =
        EegSystemsTest.recording(Files.write(folder.resolve("a.gdf"), gdf(version, first, second)));
    assertThat(run.rateHz()).isEqualTo(100);
    Fixtures.assertClose(
        run.samples().readAll(),
        Matrix.of(2, 4 * RECORDS, (c, t) -> 1e-6 * (2 * stored(c, t) - 50)),
        1e-12);
    assertThat(run.events())
        .containsExactly(new Event(0.1, 0.05, "769"), new Event(0.6, 0.2, "770"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.25", "2.20"})
  void mnePythonReadsTheSame(String version) throws IOException {
    Path file = Files.write(folder.resolve("a.gdf"), gdf(version, 3, 3));
    JsonObject peer =
        Peer.current(
            "r = mne.io.read_raw_gdf(args[0]); a = r.annotations; answer(data=r.get_data().ravel(),"
                + " onsets=a.onset, names=list(a.description))",
            file);
    Recording run = EegSystemsTest.recording(file);
    assertThat(run.samples().readAll().data())
        .containsExactly(Peer.numbers(peer.get("data")), within(1e-15));
    assertThat(run.events().stream().mapToDouble(Event::onset).toArray())
        .containsExactly(Peer.numbers(peer.get("onsets")), within(1e-9));
    assertThat(run.events().stream().map(Event::name)).isEqualTo(Peer.texts(peer.get("names")));
  }

  @Test
  void aFileMayNameItsOwnCodes() throws IOException {
    byte[] plain = gdf("2.20", 3, 3);
    byte[] names = "\0left\0right\0\0".getBytes(StandardCharsets.US_ASCII);
    ByteBuffer bytes = ByteBuffer.allocate(plain.length + 256).order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put(plain, 0, 768)
        .putInt(1 | names.length << 8)
        .put(names)
        .put(1024, plain, 768, plain.length - 768);
    bytes.putShort(184, (short) 4).putShort(bytes.limit() - 16, (short) 2);
    assertThat(
            EegSystemsTest.recording(Files.write(folder.resolve("a.gdf"), bytes.array()))
                .events()
                .stream()
                .map(Event::name))
        .containsExactly("right", "770");
  }
}
