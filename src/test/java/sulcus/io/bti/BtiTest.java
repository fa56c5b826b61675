package sulcus.io.bti;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.InputException;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.result.Results;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.MegPeer;
import sulcus.testing.Messages;
import sulcus.testing.Needs;

class BtiTest {
  private static final String READ =
      "raw = mne.io.read_raw_bti(args[1], args[1].replace('c,rfDC', 'config'),"
          + " args[1].replace('c,rfDC', 'hs_file')";
  private static final String RUN = "c,rfDC";

  /** Where the public run's header starts, after 458 samples of 279 channels. */
  private static final int HEADER = 255_568;

  @TempDir Path folder;
  private final Messages messages = new Messages();

  private Recording read(Path file, String options) {
    return Formats.read(file, new Reading(Object.class, Reading.parseOptions(options), messages))
        .first(Recording.class)
        .orElseThrow();
  }

  private Path copy(String name) throws IOException {
    for (String file : List.of(RUN, "config", "hs_file")) {
      Files.write(
          Bids.place(folder, name + "/" + file),
          Files.readAllBytes(Needs.data("formats/4d/" + file)));
    }
    return folder.resolve(name).resolve(RUN);
  }

  @Test
  void aRunEqualsMnePythonsUnderEitherNames() {
    Path file = Needs.data("formats/4d/" + RUN);
    MegPeer.assertSame(read(file, ""), READ + ")", file, folder);
    MegPeer.assertSame(read(file, "names=4d"), READ + ", rename_channels=False)", file, folder);
    assertThat(messages.warnings()).isEmpty();
  }

  @Test
  void aFilteredRunOfFloatsInTwoEpochsEqualsMnePythons() throws IOException {
    Path file = copy("run");
    byte[] old = Files.readAllBytes(file);
    int start = 4 * 279 * 20;
    int history = HEADER + 96 + 56 + 279 * 104 + 72;
    ByteBuffer bytes = ByteBuffer.allocate(start + history - HEADER + 56 + 360 + 64 + 8);
    Arrays.stream(Fixtures.noise(20, 279, 1).data())
        .forEach(value -> bytes.putFloat((float) (1e-13 * value)));
    bytes.put(old, HEADER, 96 + 56).put(old, HEADER + 96, history - HEADER - 96 + 360);
    bytes
        .putShort(start + 8, (short) 3)
        .putInt(start + 12, 2)
        .putInt(start + 96, 10)
        .putInt(start + 152, 10);
    int step = bytes.position();
    bytes
        .putInt(step - 40, 1)
        .put(step + 4, "b_filt_lp".getBytes(StandardCharsets.US_ASCII))
        .putFloat(step + 28, 40);
    Files.write(file, bytes.putLong(step + 64, start).array());
    Recording recording = read(file, "");
    MegPeer.assertSame(recording, READ + ")", file, folder);
    assertThat(recording.cuts()).containsExactly(0, 10, 20);
    assertThat(recording.band()).isEqualTo(new Band(0, 40));
  }

  @Test
  void aBidsFolderAndItsFileTakeTheTablesBesideTheFolder() throws IOException {
    Path file = copy("sub-1/meg/sub-1_task-a_meg");
    Files.writeString(
        folder.resolve("sub-1/meg/sub-1_task-a_channels.tsv"), "name\tstatus\nA1\tgood\nA7\tbad\n");
    Files.writeString(
        folder.resolve("task-a_events.tsv"), "onset\tduration\ttrial_type\n0.1\t0\ttap\n");
    for (Path path : List.of(file, file.getParent())) {
      Recording recording =
          Results.read(path, Reading.anything(messages)).first(Recording.class).orElseThrow();
      assertThat(recording.sensors().names(recording.sensors().indices(Channel::bad)))
          .containsExactly("A7");
      assertThat(recording.events()).containsExactly(new Event(0.1, 0, "tap"));
    }
    assertThat(messages.warnings()).isEmpty();
    Files.copy(file, file.resolveSibling("renamed"));
    assertThatThrownBy(() -> Fixtures.read(file.getParent()))
        .hasMessageContainingAll(RUN, "renamed", "Name the run");
  }

  @Test
  void withoutAHeadShapeTheHeadStaysInPlace() throws IOException {
    Path file = copy("run");
    Transform whole = read(file, "").sensors().deviceToHead();
    Files.delete(file.resolveSibling("hs_file"));
    Vec3 top = new Vec3(30, 40, 100);
    assertThat(read(file, "").sensors().deviceToHead().apply(top).distance(whole.apply(top)))
        .isLessThan(1);
    Files.delete(file.resolveSibling("config"));
    assertThatThrownBy(() -> read(file, ""))
        .hasMessageContainingAll(RUN, "config file is not beside it");
  }

  @Tag("small-heap")
  @ParameterizedTest
  @CsvSource({
    "'c,rfDC', 255580",
    "'c,rfDC', 255588",
    "'c,rfDC', 255620",
    "'c,rfDC', 255664",
    "config, 58",
    "config, 68",
    "config, 304",
    "hs_file, 12"
  })
  void anOversizedHeaderIsRefusedByName(String name, int offset) throws IOException {
    Path file = copy("run");
    Path changed = file.resolveSibling(name);
    Files.write(
        changed,
        ByteBuffer.wrap(Files.readAllBytes(changed)).putInt(offset, Integer.MAX_VALUE).array());
    assertThatThrownBy(() -> read(file, ""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(name)
        .hasMessageNotContaining("MB of memory");
  }
}
