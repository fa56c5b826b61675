package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.io.npy.Npy;
import sulcus.io.result.Results;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Released;
import us.hebi.matlab.mat.format.Mat5;

/**
 * The public files of the EEG makers, in Sulcus and in MNE-Python or in a twin of another format.
 */
class EegSystemsTest {
  private static final String READ =
      """
      found = {}
      for number, path in enumerate(args[1:]):
          reader = dict(mff='egi', raw='egi', cnt='ant', gdf='gdf', EEG='nihon', hdr='brainvision')[path[-3:]]
          raw = getattr(mne.io, 'read_raw_' + reader)(path, preload=True)
          raw.pick([n for n, t in zip(raw.ch_names, raw.get_channel_types()) if t != 'stim'])
          np.save(f'{args[0]}/{number}.npy', raw.get_data())
          found[str(number)] = dict(names=raw.ch_names, types=raw.get_channel_types(), rate=raw.info['sfreq'], bads=raw.info['bads'],
              onsets=raw.annotations.onset, events=list(raw.annotations.description),
              places=[np.nan_to_num(c['loc'][:3]) * 1000 for c in raw.info['chs']])
      answer(**found)
      """;

  private static final List<String> FILES =
      List.of(
          "egi/egi_dig_test.raw",
          "ant/test_CA_208.cnt",
          "ant/test-na-271-legacy.cnt",
          "gdf/test_1ch.gdf",
          "nihon-kohden/MB0400FU.EEG",
          "brainvision/test_VAmp.ahdr");

  /** The peer takes these for EEG, whatever their names say. */
  private static final Map<String, ChannelType> BY_NAME =
      Map.of("EOG", ChannelType.EOG, "ECG", ChannelType.ECG, "E", ChannelType.MISC);

  @TempDir Path folder;

  private static Path data(String name) {
    return Needs.data("formats/" + name);
  }

  static Recording recording(Path file) {
    return Fixtures.read(file).first(Recording.class).orElseThrow();
  }

  @TestFactory
  Stream<DynamicTest> samplesTypesPositionsAndEventsEqualMnePythons() {
    return compared(FILES, arguments -> Peer.current(READ, arguments));
  }

  /**
   * Version 1.13 needs a newer mffpy than the peers' environment has; {@link EgiTest} checks the
   * events.
   */
  @TestFactory
  Stream<DynamicTest> mffFoldersEqualDebiansMnePython() {
    return compared(
        List.of("egi/test_egi_multiepoch_paused.mff", "egi/test_egi_pns.mff"),
        arguments -> Peer.run(READ, arguments));
  }

  private Stream<DynamicTest> compared(List<String> files, Function<Object[], JsonObject> reader) {
    JsonObject peer =
        reader.apply(
            Stream.concat(Stream.of(folder), files.stream().map(EegSystemsTest::data)).toArray());
    return IntStream.range(0, files.size())
        .mapToObj(
            i ->
                DynamicTest.dynamicTest(
                    files.get(i),
                    () ->
                        compare(
                            data(files.get(i)),
                            peer.getAsJsonObject("" + i),
                            Npy.read(folder.resolve(i + ".npy")))));
  }

  private static void compare(Path file, JsonObject expected, Matrix theirs) {
    Messages messages = new Messages();
    Contents contents = Results.read(file, Reading.anything(messages));
    Recording ours = contents.first(Recording.class).orElseThrow();
    Sensors sensors = ours.sensors();
    // The paused file's inputs drift by 20 mV, in the peer too.
    assertThat(messages.warnings())
        .hasSize(file.toString().contains("paused") ? 1 : 0)
        .allMatch(warning -> warning.contains("swing"));
    assertThat(sensors.names()).isEqualTo(Peer.texts(expected.get("names")));
    assertThat(ours.rateHz()).isCloseTo(expected.get("rate").getAsDouble(), within(1e-9));
    assertThat(sensors.names(sensors.indices(Channel::bad)))
        .containsExactlyInAnyOrderElementsOf(Peer.texts(expected.get("bads")));
    Matrix samples = ours.samples().readAll();
    List<String> types = Peer.texts(expected.get("types"));
    for (int c = 0; c < sensors.size(); c++) {
      Channel channel = sensors.get(c);
      assertThat(samples.selectRows(c).minus(theirs.selectRows(c)).maxAbs())
          .as(channel.name())
          .isLessThanOrEqualTo(2e-7 * theirs.selectRows(c).maxAbs());
      assertThat(channel.type())
          .as(channel.name())
          .isEqualTo(
              BY_NAME.getOrDefault(
                  channel.name(),
                  Text.constant(ChannelType.class, types.get(c)).orElse(ChannelType.MISC)));
      Vec3 place = Vec3.of(Peer.numbers(expected.getAsJsonArray("places").get(c)), 0);
      assertThat(Objects.requireNonNullElse(channel.position(), Vec3.ZERO).distance(place))
          .as(channel.name())
          .isLessThan(1e-3);
    }
    Fixtures.assertClose(
        ours.samples().read(1, samples.columns() - 2),
        samples.columnRange(1, samples.columns() - 1),
        1e-15);
    // The peer drops the first New Segment, and Debian's has only an MFF folder's pauses here.
    List<Event> events =
        ours.events().stream()
            .filter(e -> Files.isDirectory(file) ? e.isBreak() : !e.name().equals("New Segment/"))
            .toList();
    List<String> names = Peer.texts(expected.get("events"));
    double[] onsets = Peer.numbers(expected.get("onsets"));
    assertThat(events.stream().map(Event::name)).containsExactlyInAnyOrderElementsOf(names);
    for (int i = 0; i < onsets.length; i++) {
      // It starts a pause half a sample early, and rounds ANT's times down.
      double slack =
          names.get(i).equals(Event.GAP) ? 0.5 : names.get(i).equals("impedance") ? 1 : 0;
      assertThat(events.get(i).onset())
          .as(names.get(i))
          .isCloseTo(onsets[i], within((slack + 1e-3) / ours.rateHz()));
    }
  }

  @Test
  void antEqualsItsBrainVisionTwin() {
    Recording ours = recording(data("ant/test_CA_208.cnt"));
    // The twin is in single precision, whose last bit the export has lost.
    Fixtures.assertClose(
        ours.samples().readAll(),
        recording(data("ant/test_CA_208.vhdr")).samples().readAll(),
        2 * Math.ulp(1f));
    // The twin's marker file has its marks at 0 and 4022.
    assertThat(ours.events().stream().map(e -> ours.sampleAt(e.onset())))
        .containsExactly(0L, 4022L);
  }

  @Test
  void nihonKohdenEqualsItsEdfTwin() {
    Matrix ours = recording(data("nihon-kohden/MB0400FU.EEG")).samples().readAll();
    Matrix twin = recording(data("nihon-kohden/MB0400FU.EDF")).samples().readAll();
    int[] electrodes = IntStream.range(0, 23).toArray();
    assertThat(ours.selectRows(electrodes).minus(twin.selectRows(electrodes)).maxAbs())
        .isLessThan(1e-7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"7.dat", "7.rs3", "7 ASCII.dap", "8.cdt", "8.cdt.cef", "8 ASCII.cdt.dpa"})
  void curryEqualsItsBdfTwinAndHasC3OnTheLeft(String name) {
    Recording twin = recording(data("edf/test_bdf_stim_channel.bdf"));
    Recording ours = recording(data("curry/test_bdf_stim_channel Curry " + name));
    assertThat(ours.sensors().names()).containsExactly("C3", "C4", "Cz");
    assertThat(ours.rateHz()).isEqualTo(twin.rateHz());
    // The text has five digits.
    Fixtures.assertClose(
        ours.samples().readAll(),
        twin.samples().select(0, 1, 2).readAll(),
        name.startsWith("7 ASCII") ? 5e-5 : 1e-6);
    assertThat(
            ours.events().stream()
                .filter(e -> !e.name().equals("50000"))
                .map(e -> e.name() + " " + ours.sampleAt(e.onset())))
        .isEqualTo(
            twin.events().stream().map(e -> e.name() + " " + twin.sampleAt(e.onset())).toList());
    Points places = ours.sensors().montage().positions();
    assertThat(places.get(0).x()).isLessThan(-50);
    assertThat(places.get(1).x()).isGreaterThan(50);
  }

  @ParameterizedTest
  @CsvSource({
    "egi/test_egi_pns.mff/signal1.bin, egi/test_egi_pns.mff",
    "egi/test_egi_pns.mff/Contents/Info.plist, egi/test_egi_pns.mff",
    "ant/test_CA_208.evt, ant/test_CA_208.cnt",
    "nihon-kohden/MB0400FU.PNT, nihon-kohden/MB0400FU.EEG",
    "brainvision/test_VAmp.eeg, brainvision/test_VAmp.ahdr",
    "brainvision/test_VAmp.amrk, brainvision/test_VAmp.ahdr",
    "eeglab/test_raw_chanloc.fdt, eeglab/test_raw_chanloc.set"
  })
  void aCompanionOpensItsRecording(String companion, String main) {
    Recording opened = recording(data(companion));
    Recording whole = recording(data(main));
    assertThat(opened.sensors().names()).isEqualTo(whole.sensors().names());
    assertThat(opened.events()).isEqualTo(whole.events());
    assertThat(opened.samples().read(5, 9).data()).isEqualTo(whole.samples().read(5, 9).data());
  }

  @ParameterizedTest
  @CsvSource({
    "a.lay, x, Persyst, read_raw_persyst",
    "a.ns5, x, Blackrock, read_raw_nsx",
    "renamed, NEURALCD, Blackrock, FIF",
    "a.TRC, x, Micromed, EDF+",
    "a.eeg, Version 3.0, Neuroscan, .cnt",
    "a.xdf, XDF:, XDF, .set",
    "a.bst, x, Brainstorm, export",
    "a.snirf, x, fNIRS, EEG and MEG only",
    "a_channels.tsv, name\ttype\tunits, table of channels, Name the recording",
    "a.rs3, x, Curry, .dap",
    "a.unheard, x, no reader knows, BrainVision"
  })
  void anUnreadFormatIsNamedWithTheWayToConvertIt(
      String name, String start, String what, String way) throws IOException {
    Outcome.of("describe", "--input", Files.writeString(folder.resolve(name), start))
        .refused(1, name, what, way);
  }

  @Test
  void aFolderAndAPairOfUnreadFormatsAreNamed() throws IOException {
    Outcome.of("describe", "--input", Files.createDirectory(folder.resolve("a.mefd")))
        .refused(1, "MEF", "FieldTrip");
    Files.writeString(folder.resolve("spm.dat"), "x");
    Mat5.writeToFile(
        Mat5.newMatFile().addArray("D", Mat5.newStruct().set("Fsample", Mat5.newScalar(100))),
        folder.resolve("spm.mat").toFile());
    Outcome.of("describe", "--input", folder.resolve("spm.mat")).refused(1, "SPM", "ftraw");
  }

  @Test
  void nihonKohdensBlocksAreJoinedAtABreakOrChosen() throws IOException {
    byte[] one = Files.readAllBytes(data("nihon-kohden/MB0400FU.EEG"));
    ByteBuffer two = ByteBuffer.allocate(2 * one.length).order(ByteOrder.LITTLE_ENDIAN).put(one);
    int control = two.getInt(0x92);
    int block = two.getInt(control + 18);
    two.put(one, block, one.length - block)
        .put(control + 17, (byte) 2)
        .putInt(control + 38, one.length)
        .putInt(one.length + 0x1c, 10);
    Path file = Files.write(folder.resolve("two.EEG"), two.array());
    Peer.current(
        "np.save(args[1], mne.io.read_raw_nihon(args[0]).get_data()[:23]); answer()",
        file,
        folder.resolve("two.npy"));
    Recording joined = recording(file);
    Fixtures.assertClose(
        joined.samples().select(IntStream.range(0, 23).toArray()).readAll(),
        Npy.read(folder.resolve("two.npy")),
        1e-9);
    assertThat(joined.cuts()).containsExactly(0, 5800, 6000);
    Files.write(file, two.putShort(one.length + 0x1a, (short) 100).array());
    Outcome.of("describe", "--input", file).refused(1, "two.EEG", "block=1");
    Recording second =
        Formats.read(file, new Reading(Object.class, Map.of("block", "2"), Monitor.SILENT))
            .first(Recording.class)
            .orElseThrow();
    assertThat(second.rateHz()).isEqualTo(100);
    assertThat(second.samples().readAll().data()).isEqualTo(joined.samples().read(0, 100).data());
  }

  @Test
  void anEeg1200sSamplesAreFoundBehindItsExtension() throws IOException {
    byte[] old = Files.readAllBytes(data("nihon-kohden/MB0400FU.EEG"));
    int at = old.length;
    ByteBuffer bytes =
        ByteBuffer.allocate(at + 192 + 6 * 50)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(old)
            .put(5, (byte) '2');
    bytes.putInt(0x3ee, at).putInt(at + 18, at + 40).putInt(at + 60, at + 100);
    bytes
        .putShort(at + 168, (short) 2)
        .putShort(at + 172, (short) 4)
        .putShort(at + 182, (short) 5)
        .position(at + 192);
    IntStream.range(0, 50)
        .forEach(t -> bytes.putChar((char) (32768 + 10 * t)).putChar((char) 32768).putChar('0'));
    Recording run = recording(Files.write(folder.resolve("new.EEG"), bytes.array()));
    assertThat(run.sensors().names()).containsExactly("C3", "C4");
    Fixtures.assertClose(
        run.samples().readAll(),
        Matrix.of(2, 50, (c, t) -> (1 - c) * 10 * t * 3200e-6 / 32768),
        1e-4);
  }

  @Test
  void aStudyInMffAndAntsFormatIsPlanned() throws IOException {
    Released.copy(
        data("egi/test_egi_multiepoch_paused.mff"),
        Bids.place(folder, "study/sub-01/eeg/sub-01_task-a_eeg.mff"));
    for (String ending : List.of(".cnt", ".evt")) {
      Files.copy(
          data("ant/test_CA_208" + ending),
          Bids.place(folder, "study/sub-02/eeg/sub-02_task-a_eeg" + ending));
    }
    Outcome plan =
        Outcome.succeed(
            "batch",
            "--bids",
            folder.resolve("study"),
            "--output",
            folder.resolve("out"),
            "--window",
            "-0.1,0.3",
            "--dry-run");
    assertThat(plan.out())
        .contains("sub-01_task-a_eeg.mff", "sub-02_task-a_eeg.cnt")
        .doesNotContain(".evt");
  }
}
