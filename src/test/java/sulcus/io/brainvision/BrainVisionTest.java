package sulcus.io.brainvision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class BrainVisionTest {
  private static final Matrix COUNTS = Matrix.wrap(2, 4, 1, 2, 3, 4, 50, 60, 70, 80);
  private static final Matrix VOLTS = COUNTS.scaleRows(new double[] {0.5e-6, 1e-9});
  private static final String INT16 = "DataFormat=BINARY\n[Binary Infos]\nBinaryFormat=INT_16";
  @TempDir Path folder;
  private final Messages messages = new Messages();

  /** Two channels at 100 Hz, in a Windows code page. */
  private Path header(String stem, String layout, String... markers) throws IOException {
    Files.writeString(
        folder.resolve(stem + ".vmrk"),
        "[Marker Infos]\n"
            + Arrays.stream(markers).map(m -> "Mk1=" + m + "\n").collect(Collectors.joining()));
    return Files.writeString(
        folder.resolve(stem + ".vhdr"),
        "Brain Vision Data Exchange Header File Version 1.0\n"
            + "[Common Infos]\n"
            + "Codepage=ANSI\n"
            + "DataFile="
            + stem
            + ".eeg\nMarkerFile="
            + stem
            + ".vmrk\nNumberOfChannels=2\nSamplingInterval=10000\n"
            + layout
            + "\n"
            + "[Channel Infos]\n"
            + "Ch1=Stirn ä\\1b,,0.5,µV\n"
            + "Ch2=C3,,,nV\n"
            + "[Coordinates]\n"
            + "Ch1=0,0,0\n"
            + "Ch2=80,-90,0\n",
        Charset.forName("windows-1252"));
  }

  private Path recording(String stem, int gain, String layout, String... markers)
      throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(COUNTS.transpose().data()).forEach(v -> bytes.putShort((short) (gain * v)));
    Files.write(folder.resolve(stem + ".eeg"), bytes.array());
    return header(stem, layout, markers);
  }

  private Contents contents(Path file, String options) {
    return Formats.read(file, new Reading(Object.class, Reading.parseOptions(options), messages));
  }

  private Recording read(Path file) {
    return contents(file, "").first(Recording.class).orElseThrow();
  }

  private Path rename(String from, String to) throws IOException {
    for (String ending : List.of(".vhdr", ".vmrk", ".eeg")) {
      Files.move(folder.resolve(from + ending), folder.resolve(to + ending));
    }
    return folder.resolve(to + ".vhdr");
  }

  @ParameterizedTest
  @CsvSource({
    "INT_16,MULTIPLEXED,YES",
    "UINT_16,VECTORIZED,NO",
    "INT_32,VECTORIZED,YES",
    "IEEE_FLOAT_32,MULTIPLEXED,NO",
    "IEEE_FLOAT_64,VECTORIZED,NO"
  })
  void everyBinaryLayoutGivesTheSameVolts(String format, String orientation, String big)
      throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(80)
            .order(big.equals("YES") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
            .position(3);
    for (double value : (orientation.equals("VECTORIZED") ? COUNTS : COUNTS.transpose()).data()) {
      switch (format) {
        case "INT_32" -> bytes.putInt((int) value);
        case "IEEE_FLOAT_32" -> bytes.putFloat((float) value);
        case "IEEE_FLOAT_64" -> bytes.putDouble(value);
        default -> bytes.putShort((short) value);
      }
    }
    Files.write(folder.resolve("a.eeg"), Arrays.copyOf(bytes.array(), bytes.position()));
    Recording read =
        read(
            header(
                "a",
                "DataFormat=BINARY\nDataOrientation="
                    + orientation
                    + "\n[Binary Infos]\nDataOffset=3\nBinaryFormat="
                    + format
                    + "\nUseBigEndianOrder="
                    + big));
    Fixtures.assertClose(read.samples().read(1, 3), VOLTS.columnRange(1, 4), 1e-12);
    assertThat(read.sensors().names()).containsExactly("Stirn ä,b", "C3");
    assertThat(read.sensors().montage().names()).containsExactly("C3");
    assertThat(read.sensors().montage().positions().get(0).distance(new Vec3(-80, 0, 0)))
        .isLessThan(1e-9);
    assertThat(messages.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MULTIPLEXED|SkipLines=1|A B/1.0 50/2 60/3,70/4\t8e1/",
        "VECTORIZED|SkipColumns=1/DecimalSymbol=,|Stirn ä,b 1,0 2,0 3 4/C3 50 60 70,0 80"
      })
  void textInEitherLayoutGivesTheSameVolts(String orientation, String infos, String text)
      throws IOException {
    Files.writeString(folder.resolve("a.eeg"), text.replace("/", "\r\n"));
    Recording read =
        read(
            header(
                "a",
                "DataFormat=ASCII\nDataOrientation="
                    + orientation
                    + "\n[ASCII Infos]\n"
                    + infos.replace('/', '\n')));
    Fixtures.assertClose(read.samples().read(1, 3), VOLTS.columnRange(1, 4), 1e-12);
  }

  @Test
  void renamedFilesAreFoundFromAnyOfTheThree() throws IOException {
    recording("old", 1, INT16, "Stimulus,S  1,2,1,0");
    Path header = rename("old", "new");
    assertThat(contents(header, "").companions())
        .containsExactly(folder.resolve("new.eeg"), folder.resolve("new.vmrk"));
    assertThat(messages.warnings()).hasSize(2).allMatch(warning -> warning.contains("renamed"));
    for (String name : List.of("new.vhdr", "new.eeg", "new.vmrk")) {
      Fixtures.assertClose(read(folder.resolve(name)).samples().readAll(), VOLTS, 1e-12);
      assertThat(read(folder.resolve(name)).events())
          .containsExactly(new Event(0.01, 0.01, "Stimulus/S  1"));
    }
  }

  @Test
  void anotherRecordingUnderTheOldNameIsNeverTakenUnasked() throws IOException {
    recording("old", 1, INT16);
    Path header = rename("old", "new");
    recording("old", 2, INT16);
    Outcome.of("describe", "--input", header)
        .refused(1, "old.eeg", "new.eeg", "--read companions=siblings");
    Fixtures.assertClose(
        contents(header, "companions=siblings").all(Recording.class).get(0).samples().readAll(),
        VOLTS,
        1e-12);
    Fixtures.assertClose(
        contents(header, "companions=header").all(Recording.class).get(0).samples().readAll(),
        VOLTS.times(2),
        1e-12);
  }

  @Test
  void missingCompanionsAreNamed() throws IOException {
    Path header = recording("a", 1, INT16);
    Files.delete(folder.resolve("a.vmrk"));
    assertThat(read(header).events()).isEmpty();
    assertThat(messages.warnings()).singleElement().asString().contains("a.vmrk");
    Path stray = Files.move(folder.resolve("a.eeg"), folder.resolve("b.eeg"));
    Outcome.of("describe", "--input", header).refused(1, "a.vhdr", "a.eeg");
    Outcome.of("describe", "--input", stray).refused(1, "b.vhdr");
  }

  @Test
  void aHeaderReachesNothingOutsideItsFolder() throws IOException {
    String text = Files.readString(recording("a", 1, INT16), StandardCharsets.ISO_8859_1);
    Path inner =
        Files.writeString(
            Files.createDirectory(folder.resolve("in")).resolve("b.vhdr"),
            text.replace("File=", "File=../"));
    Outcome.of("describe", "--input", inner).refused(1, "samples are missing");
  }

  @Test
  void aFileCutShortIsReadOnlyIfItsChannelsCannotMix() throws IOException {
    assertThat(read(recording("a", 1, "DataPoints=9\n" + INT16)).samples().length()).isEqualTo(4);
    assertThat(messages.warnings()).singleElement().asString().contains("DataPoints=9");
    Outcome.of(
            "describe",
            "--input",
            recording("b", 1, "DataPoints=9\nDataOrientation=VECTORIZED\n" + INT16))
        .refused(1, "b.eeg", "too short");
  }

  @Test
  void aLaterSegmentIsABreakAndABadIntervalIsBad() throws IOException {
    Recording read =
        read(
            recording(
                "a", 1, INT16, "New Segment,,1,1,0", "Bad Interval,,2,2,0", "New Segment,,4,1,0"));
    assertThat(read.events())
        .filteredOn(e -> e.isBreak() && e.onset() > 0)
        .extracting(Event::onset)
        .containsExactly(0.03);
    assertThat(read.events())
        .filteredOn(Event::isBad)
        .containsExactly(new Event(0.01, 0.02, "Bad Interval/"));
    BrainVisionWriter.write(folder.resolve("b.vhdr"), read, messages);
    assertThat(read(folder.resolve("b.vhdr")).events()).isEqualTo(read.events());
  }

  @Test
  void segmentsAreTrialsAroundTimeZero() throws IOException {
    Path header =
        recording(
            "a",
            1,
            "SegmentationType=MARKERBASED\nSegmentDataPoints=2\n" + INT16,
            "Time 0,,2,1,0",
            "Stimulus,S  1,2,1,0",
            "Time 0,,4,1,0",
            "Stimulus,S  2,4,1,0");
    Epochs epochs = contents(header, "").first(Epochs.class).orElseThrow();
    assertThat(epochs.times()).isEqualTo(new TimeAxis(-0.01, 100, 2));
    assertThat(epochs.conditions()).containsExactly("Stimulus/S  1", "Stimulus/S  2");
    Fixtures.assertClose(epochs.trials().get(1).data(), VOLTS.columnRange(2, 4), 1e-12);
    Evoked average =
        contents(
                recording("b", 1, "Averaged=YES\nAveragedSegments=22\n" + INT16, "Time 0,,3,1,0"),
                "")
            .first(Evoked.class)
            .orElseThrow();
    assertThat(average.trials()).isEqualTo(22);
    assertThat(average.times()).isEqualTo(new TimeAxis(-0.02, 100, 4));
  }

  @Test
  void whatIsWrittenReadsBackTheSameHereAndInMne() {
    Vec3 place = new Vec3(-60, 20, 70);
    List<Channel> channels =
        List.of(
            Channel.of("C3", ChannelType.EEG).withPosition(place),
            Channel.of("ü, 2", ChannelType.EEG).withBad(true).withPosition(new Vec3(0, -90, -5)),
            Channel.of("arm", ChannelType.EMG),
            Channel.of("STI 014", ChannelType.STIM));
    Matrix values = Fixtures.noise(4, 900, 1).times(1e-5);
    List<Event> events =
        List.of(
            new Event(0, 0, "a,é"),
            new Event(1, 0.5, "BAD_blink"),
            new Event(2, 0, "12"),
            new Event(2.5, 0, "Response/R  1"));
    Path file = folder.resolve("my run.vhdr");
    BrainVisionWriter.write(
        file,
        new Recording(Sensors.of(channels), 300, Samples.of(values), events, new Band(0.5, 40)),
        messages);
    Recording back = read(file);
    Fixtures.assertClose(back.samples().readAll(), values, 1e-7);
    assertThat(back.sensors().channels())
        .map(c -> c.withPosition(null))
        .isEqualTo(channels.stream().map(c -> c.withPosition(null)).toList());
    assertThat(back.sensors().montage().positions().get(0).distance(place)).isLessThan(1e-6);
    assertThat(back.band()).isEqualTo(new Band(0.5, 40));
    assertThat(back.events())
        .extracting(Event::name)
        .containsExactly("Comment/a,é", "Bad Interval/BAD_blink", "Stimulus/S 12", "Response/R  1");
    JsonObject mne =
        Peer.run(
            """
            raw = mne.io.read_raw_brainvision(args[0])
            a = raw.annotations
            answer(data=raw.get_data().ravel(), names=raw.ch_names, events=a.description, times=np.r_[a.onset, a.duration],
                   places=[1000 * v for c in raw.info['chs'][:2] for v in c['loc'][:3]], rates=[raw.info[k] for k in ('sfreq', 'highpass', 'lowpass')])
            """,
            file);
    Fixtures.assertClose(Matrix.wrap(4, 900, Peer.numbers(mne.get("data"))), values, 1e-7);
    assertThat(Peer.texts(mne.get("names"))).isEqualTo(back.sensors().names());
    assertThat(Peer.texts(mne.get("events")))
        .isEqualTo(back.events().stream().map(Event::name).toList());
    assertThat(Peer.numbers(mne.get("times")))
        .containsExactly(new double[] {0, 1, 2, 2.5, 0, 0.5, 0, 0}, within(1e-6));
    assertThat(Peer.numbers(mne.get("places")))
        .containsExactly(new double[] {-60, 20, 70, 0, -90, -5}, within(1e-5));
    assertThat(Peer.numbers(mne.get("rates")))
        .containsExactly(new double[] {300, 0.5, 40}, within(1e-9));
  }
}
