package sulcus.io.neuroscan;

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
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.TimeAxis;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class NeuroscanTest {
  private static final int CHANNELS = 3;
  private static final int LENGTH = 600;
  private static final int START = 900 + 75 * CHANNELS;
  private static final Matrix STORED =
      Fixtures.noise(CHANNELS, LENGTH, 1).map(v -> Math.rint(200 * v));

  /** The header below gives 0.5 µV a step, from a baseline of 10. */
  private static final Matrix VOLTS = STORED.map(v -> (v - 10) * 0.5e-6);

  @TempDir Path folder;

  private static ByteBuffer header() {
    ByteBuffer bytes = ByteBuffer.allocate(20_000).order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put("Version 3.0".getBytes(StandardCharsets.US_ASCII))
        .putShort(370, (short) CHANNELS)
        .putShort(376, (short) 100);
    for (int c = 0; c < CHANNELS; c++) {
      int at = 900 + 75 * c;
      bytes
          .put(at, List.of("Cz", "C3", "VEOG1").get(c).getBytes(StandardCharsets.US_ASCII))
          .put(at + 14, (byte) (c == 1 ? 1 : 0))
          .putShort(at + 15, (short) 8)
          .putFloat(at + 19, c)
          .putFloat(at + 23, c % 2)
          .putShort(at + 47, (short) 10)
          .putFloat(at + 59, 51.2f)
          .putFloat(at + 71, 2);
    }
    return bytes.position(START);
  }

  /** An event is its stimulus, its keypad byte, and how many instants had been written. */
  private static ByteBuffer continuous(
      Matrix stored, int width, int run, int table, int[]... events) {
    ByteBuffer bytes = header().putInt(894, run == 1 ? 1 : run * width);
    for (int i = 0; i < CHANNELS * LENGTH; i++) {
      int value = (int) stored.get(i / run % CHANNELS, i / (run * CHANNELS) * run + i % run);
      bytes.putShort((short) value);
      if (width == 4) {
        bytes.putShort((short) (value >> 16));
      }
    }
    int size = table == 1 ? 8 : 19;
    bytes.putInt(886, bytes.position()).put((byte) table).putInt(size * events.length).putInt(0);
    for (int[] event : events) {
      int place = START + event[2] * width * CHANNELS;
      bytes
          .putShort((short) event[0])
          .put((byte) 0)
          .put((byte) event[1])
          .putInt(
              table == 3 ? Math.floorDiv(place + width * CHANNELS - 1, width * CHANNELS) : place)
          .put(new byte[size - 8]);
    }
    return bytes;
  }

  private Path save(String name, ByteBuffer bytes) throws IOException {
    return Files.write(folder.resolve(name), Arrays.copyOf(bytes.array(), bytes.position()));
  }

  private Recording read(ByteBuffer bytes) throws IOException {
    return Fixtures.read(save("a.cnt", bytes)).first(Recording.class).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"2,1,1", "2,1,2", "2,1,3", "4,1,1", "4,1,2", "4,1,3", "2,20,2", "4,20,2"})
  void everyWidthLayoutAndEventTableIsToldFromTheFile(int width, int run, int table)
      throws IOException {
    Recording recording = read(continuous(STORED, width, run, table, new int[] {40000, 0, 100}));
    Fixtures.assertClose(recording.samples().readAll(), VOLTS, 1e-6);
    Fixtures.assertClose(recording.samples().read(33, 50), VOLTS.columnRange(33, 83), 1e-6);
    assertThat(recording.events()).containsExactly(new Event(0.99, 0, "40000"));
    assertThat(recording.sensors().indices(Channel::bad)).containsExactly(1);
    assertThat(recording.sensors().get(2).type()).isEqualTo(ChannelType.EOG);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void thirtyTwoBitsEqualMnePythons(int table) throws IOException {
    Recording recording = read(continuous(STORED.times(900), 4, 1, table, new int[] {5, 0, 77}));
    JsonObject expected =
        Peer.run(
            """
            raw = mne.io.read_raw_cnt(args[0], data_format='int32')
            answer(data=raw.get_data().ravel(), onsets=mne.io.cnt.cnt._read_annotations_cnt(args[0], 'int32').onset)
            """,
            folder.resolve("a.cnt"));
    Fixtures.assertClose(
        recording.samples().readAll(),
        Matrix.wrap(CHANNELS, LENGTH, Peer.numbers(expected.get("data"))),
        1e-6);
    assertThat(recording.events().get(0).onset())
        .isCloseTo(Peer.numbers(expected.get("onsets"))[0], within(1e-9));
  }

  @Test
  void responsesRejectedSpansAndPausesBecomeEvents() throws IOException {
    assertThat(
            read(continuous(
                    STORED,
                    2,
                    1,
                    2,
                    new int[] {0, 2, 11},
                    new int[] {0, 0xc0, 101},
                    new int[] {0, 0xd0, 201},
                    new int[] {0, 0xe0, 300}))
                .events())
        .contains(
            new Event(0.1, 0, "response 2"),
            new Event(1, 1, "BAD_rejected"),
            new Event(3, 0, "boundary"));
  }

  @Test
  void aFlatRecordingNeedsItsLengthOrTheOption() throws IOException {
    ByteBuffer flat = continuous(Matrix.zeros(CHANNELS, LENGTH), 4, 1, 2);
    Path file = save("flat.cnt", flat);
    Outcome.of("describe", "--input", file).refused(1, "flat.cnt", "--read bits=");
    assertThat(Outcome.succeed("describe", "--input", file, "--read", "bits=32").out())
        .contains("600 samples");
    assertThat(read(flat.putInt(864, LENGTH)).samples().length()).isEqualTo(LENGTH);
  }

  @Test
  void aCutRecordingIsReadOnlyOnRequest() throws IOException {
    Path file = save("cut.cnt", continuous(STORED, 2, 1, 2).position(START + 6 * 250 + 3));
    Outcome.of("describe", "--input", file).refused(1, "cut.cnt", "cut short", "--read bits=");
    assertThat(Outcome.succeed("describe", "--input", file, "--read", "bits=16").out())
        .contains("250 samples");
  }

  @Test
  void anAverageIsItsSumsOverItsSweeps() throws IOException {
    ByteBuffer bytes =
        header().putShort(364, (short) 8).putShort(368, (short) LENGTH).putFloat(505, -0.1f);
    for (int c = 0; c < CHANNELS; c++) {
      bytes.put(new byte[5]);
      Arrays.stream(STORED.row(c)).forEach(v -> bytes.putFloat((float) v));
    }
    Evoked average = Fixtures.read(save("left.avg", bytes)).first(Evoked.class).orElseThrow();
    Fixtures.assertClose(average.data(), STORED.times(2e-6 / 8), 1e-12);
    assertThat(average.times()).isEqualTo(new TimeAxis(-0.1, 100, LENGTH));
    assertThat(average.trials()).isEqualTo(8);
    Outcome.of("describe", "--input", save("left.cnt", bytes))
        .refused(1, "not a continuous recording");
    Outcome.of("describe", "--input", save("cut.avg", bytes.position(3000)))
        .refused(1, "cut short");
  }

  @Test
  void otherFilesWithTheseEndingsAreNamed() throws IOException {
    Outcome.of("describe", "--input", save("raw.avg", continuous(STORED, 2, 1, 2)))
        .refused(1, "raw.avg", ".cnt");
    Outcome.of(
            "describe", "--input", Files.writeString(folder.resolve("ant.cnt"), "RIFF....CNT LIST"))
        .refused(1, "ant.cnt", "cut short");
  }
}
