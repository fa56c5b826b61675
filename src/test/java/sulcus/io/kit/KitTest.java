package sulcus.io.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Epochs;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.testing.Bids;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class KitTest {
  private static final String EXPORT = "formats/kit/010409_Motor_task_coregist-export_tiny_1s.con";
  @TempDir Path folder;
  private final Messages messages = new Messages();

  private Contents contents(Path file, String options) {
    return Formats.read(file, new Reading(Object.class, Reading.parseOptions(options), messages));
  }

  private Recording read(Path file, String options) {
    return contents(file, options).first(Recording.class).orElseThrow();
  }

  private static Path kit(String name) {
    return Needs.data("formats/kit/" + name);
  }

  /** A copy of a file, changed by hand. */
  private Path changed(Path file, KitFile.Section section, Consumer<ByteBuffer> change)
      throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    change.accept(
        ByteBuffer.wrap(bytes)
            .position((int) new KitFile(file).offset(section))
            .slice()
            .order(ByteOrder.LITTLE_ENDIAN));
    return Files.write(folder.resolve(section + ".sqd"), bytes);
  }

  private static void assertSame(Stream<Vec3> points, JsonElement expected) {
    assertThat(points.flatMapToDouble(p -> Arrays.stream(p.toArray())).toArray())
        .containsExactly(Peer.numbers(expected), within(1e-4));
  }

  private static void assertAsMne(Sensors sensors, Object... files) {
    JsonObject mne =
        Peer.run(
            """
            info = mne.io.read_raw_kit(*args).info
            move = info['dev_head_t']['trans']
            coils = [c for c in info['chs'] if c['coil_type']]
            answer(move=np.r_[move[:3, :3].T.ravel(), 1000 * move[:3, 3]], types=[int(c['coil_type']) for c in coils],
                   coils=np.ravel([np.r_[1000 * c['loc'][:3], c['loc'][3:]] for c in coils]),
                   points=np.ravel([1000 * d['r'] for d in info['dig'] if d['kind'] != 2]))
            """,
            files);
    Transform move = Objects.requireNonNull(sensors.deviceToHead());
    assertSame(Stream.of(move.x(), move.y(), move.z(), move.shift()), mne.get("move"));
    List<Coil> coils =
        sensors.channels().stream().map(Channel::coil).filter(Objects::nonNull).toList();
    assertThat(coils.stream().mapToDouble(Coil::type).toArray())
        .isEqualTo(Peer.numbers(mne.get("types")));
    assertSame(
        coils.stream().flatMap(c -> Stream.of(c.origin(), c.x(), c.y(), c.normal())),
        mne.get("coils"));
    assertSame(
        sensors.digitised().stream()
            .filter(p -> p.kind() != DigitisedPoint.Kind.HEAD_COIL)
            .sorted(
                Comparator.comparing(DigitisedPoint::kind).thenComparing(DigitisedPoint::number))
            .map(DigitisedPoint::position),
        mne.get("points"));
  }

  @Test
  void markerAndDigitiserFilesPlaceTheHeadAsMneDoes() {
    Contents contents =
        contents(kit("test.sqd"), "mrk=" + kit("test_mrk.sqd") + ",elp=test.elp,hsp=test.hsp");
    assertThat(contents.companions())
        .containsExactly(kit("test_mrk.sqd"), kit("test.elp"), kit("test.hsp"));
    assertAsMne(
        contents.sensors().orElseThrow(),
        kit("test.sqd"),
        kit("test_mrk.sqd"),
        kit("test.elp"),
        kit("test.hsp"));
  }

  @Test
  void anExportPlacesTheHeadByItself() {
    assertAsMne(read(Needs.data(EXPORT), "").sensors(), Needs.data(EXPORT));
  }

  @Test
  void aBareListOfPointsServesAsWellAsAPolhemusFile() throws IOException {
    Path list =
        Files.write(
            folder.resolve("points.txt"),
            Files.readAllLines(kit("test.elp")).stream()
                .map(line -> line.replace("%F", "").strip())
                .filter(line -> line.matches("\\S+\t\\S+\t\\S+"))
                .toList());
    Transform expected =
        Objects.requireNonNull(
            read(kit("test.sqd"), "mrk=test_mrk.sqd,elp=test.elp").sensors().deviceToHead());
    assertThat(read(kit("test.sqd"), "mrk=test_mrk.sqd,elp=" + list).sensors().deviceToHead())
        .isEqualTo(expected);
  }

  @Test
  void withoutDigitisedCoilsNoTransformIsMadeUp() {
    assertThat(read(kit("test.sqd"), "mrk=test_mrk.sqd").sensors().deviceToHead()).isNull();
    assertThat(messages.warnings()).singleElement().asString().contains("elp=");
    assertThatThrownBy(() -> read(kit("test.sqd"), "elp=absent.elp"))
        .hasMessageContainingAll("‘reading option’ elp=", "absent.elp");
  }

  @Test
  void coilsInAnotherOrderGetAWarning() throws IOException {
    Path swapped =
        changed(
            kit("test_mrk.sqd"),
            KitFile.Section.COREGISTRATION,
            bytes -> {
              byte[] first = new byte[64];
              bytes.get(264, first).put(264, bytes, 264 + 128, 64).put(264 + 128, first);
            });
    read(kit("test.sqd"), "elp=test.elp,mrk=" + swapped);
    assertThat(messages.warnings()).singleElement().asString().contains("one order");
  }

  @Test
  void aMarkerFileAloneIsDescribed() {
    assertThat(Outcome.succeed("describe", "--input", kit("test_mrk.sqd")).out())
        .contains("head-coil", "5", "device frame");
  }

  @Test
  void triggerLinesMayBeChosen() {
    Recording recording = read(kit("test.sqd"), "trigger-lines=161,160,trigger-active=high");
    Matrix values = recording.samples().readAll();
    assertThat(values.row(192))
        .contains(2)
        .isEqualTo(
            IntStream.range(0, values.columns())
                .mapToDouble(
                    t -> (values.get(161, t) > 1 ? 1 : 0) + (values.get(160, t) > 1 ? 2 : 0))
                .toArray());
  }

  @Test
  void electrodesAreNamedAndScaledAsInMne() throws IOException {
    Path file =
        changed(
            kit("test.sqd"),
            KitFile.Section.CHANNELS,
            bytes ->
                bytes
                    .putInt(160 * 76, -2)
                    .put(160 * 76 + 12, "Cz\0".getBytes(StandardCharsets.UTF_8))
                    .putDouble(160 * 76 + 26, 3e-7)
                    .putInt(161 * 76, -3)
                    .putDouble(161 * 76 + 52, 5e-6)
                    .putInt(162 * 76, -1));
    JsonObject mne =
        Peer.run(
            "raw = mne.io.read_raw_kit(args[0]); answer(names=raw.ch_names, data=raw.get_data([160,"
                + " 161, 162, 192]).ravel())",
            file);
    Recording recording = read(file, "");
    assertThat(recording.sensors().names()).isEqualTo(Peer.texts(mne.get("names")));
    assertThat(recording.sensors().channels().subList(160, 163))
        .map(Channel::type)
        .containsExactly(ChannelType.EEG, ChannelType.ECG, ChannelType.MISC);
    assertThat(recording.samples().select(160, 161, 162, 192).readAll().data())
        .containsExactly(Peer.numbers(mne.get("data")), within(1e-14));
  }

  @Test
  void trialsAreCutAtTheirTrigger() throws IOException {
    Path file =
        changed(
            kit("test.sqd"),
            KitFile.Section.ACQUISITION,
            bytes -> bytes.putInt(0, 3).putInt(12, 500).putInt(16, 100).putInt(24, 4));
    Epochs epochs = contents(file, "").first(Epochs.class).orElseThrow();
    assertThat(epochs.times()).isEqualTo(new TimeAxis(-0.1, 1000, 500));
    assertThat(epochs.trials().get(3).data().data())
        .isEqualTo(read(kit("test.sqd"), "").samples().read(1500, 500).data());
  }

  @Test
  void aFileCutShortIsReadOnlyOnRequestAndAnotherKindIsRefused() throws IOException {
    int end = (int) new KitFile(kit("test.sqd")).offset(KitFile.Section.SAMPLES) + 192 * 2 * 70 + 5;
    Path cut =
        Files.write(
            folder.resolve("cut.sqd"), Arrays.copyOf(Files.readAllBytes(kit("test.sqd")), end));
    Outcome.of("describe", "--input", cut).refused(1, "cut.sqd", "cut short", "--read cut=keep");
    assertThat(read(cut, "cut=keep").samples().length()).isEqualTo(70);
    assertThat(messages.warnings()).singleElement().asString().contains("cut short");
    Outcome.of("describe", "--input", Files.copy(kit("test.hsp"), folder.resolve("text.con")))
        .refused(1, "text.con", "KIT/Yokogawa");
  }

  @Test
  void inABidsStudyTheMarkersAndTheHeadShapeAreFoundBesideTheRecording() throws IOException {
    Map<String, String> names =
        Map.of(
            "test.sqd",
            "task-a_meg.sqd",
            "test_mrk.sqd",
            "task-a_markers.sqd",
            "test.elp",
            "acq-ELP_headshape.pos",
            "test.hsp",
            "acq-HSP_headshape.pos");
    for (Map.Entry<String, String> name : names.entrySet()) {
      Files.copy(kit(name.getKey()), Bids.place(folder, "sub-1/meg/sub-1_" + name.getValue()));
    }
    Sensors found = read(folder.resolve("sub-1/meg/sub-1_task-a_meg.sqd"), "").sensors();
    Sensors named = read(kit("test.sqd"), "mrk=test_mrk.sqd,elp=test.elp,hsp=test.hsp").sensors();
    assertThat(found.deviceToHead()).isNotNull().isEqualTo(named.deviceToHead());
    assertThat(found.digitised()).isEqualTo(named.digitised());
  }
}
