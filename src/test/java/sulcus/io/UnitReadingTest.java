package sulcus.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.io.result.Results;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.Trial;
import sulcus.signal.internal.StandardCaps;
import sulcus.testing.EdfFiles;
import sulcus.testing.EdfFiles.Signal;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

/** Units that a file leaves open or gets wrong, and channels that are not what they seem. */
class UnitReadingTest {
  @TempDir Path folder;
  private final Messages messages = new Messages();

  private Recording read(Path file, String options) {
    return Results.read(file, new Reading(Recording.class, Reading.parseOptions(options), messages))
        .first(Recording.class)
        .orElseThrow();
  }

  private static double microvolts(Recording recording) {
    return 1e6
        * recording.samples().readAll().selectRows(0).norm()
        / Math.sqrt(recording.samples().length());
  }

  @ParameterizedTest
  @ValueSource(strings = {"?V", "", "V"})
  void theUserThenTheChannelsTableSettleAUnitAndOtherwiseItIsNamed(String unit) throws IOException {
    Path file = EdfFiles.write(folder.resolve("a.edf"), Signal.noise("Cz", unit, 2000));
    assertThat(read(file, "").sensors().get(0).type()).isEqualTo(ChannelType.EEG);
    assertThat(messages.warnings()).singleElement().asString().contains("unit=uV");
    assertThat(microvolts(read(file, "unit=uV"))).isCloseTo(10, within(0.5));
    Files.writeString(folder.resolve("a_channels.tsv"), "name\ttype\tunits\nCz\tEEG\tµV\n");
    assertThat(microvolts(read(file, ""))).isCloseTo(10, within(0.5));
    Files.writeString(folder.resolve("a_channels.tsv"), "name\ttype\tunits\nCz\tEEG\tmV\n");
    assertThat(microvolts(read(file, "unit=uV"))).isCloseTo(10, within(0.5));
    assertThat(messages.warnings()).hasSize(1);
  }

  @Test
  void aKeyThatNoInputUsesIsAnErrorAndNothingIsWritten() throws IOException {
    Path file = EdfFiles.write(folder.resolve("a.edf"), Signal.noise("Cz", "uV", 200));
    Outcome.of(
            "convert", "--input", file, "--output", folder.resolve("b.fif"), "--read", "rate=250")
        .refused(2, "--read rate=250", "none of the inputs");
    assertThat(folder.resolve("b.fif")).doesNotExist();
  }

  @Test
  void eyesHeartAndAuxiliariesAreKnownByName() throws IOException {
    Map<String, ChannelType> kinds =
        Map.of(
            "HEO",
            ChannelType.EOG,
            "VEOG",
            ChannelType.EOG,
            "LOC",
            ChannelType.EOG,
            "EKG",
            ChannelType.ECG,
            "EMG1",
            ChannelType.EMG,
            "GSR1",
            ChannelType.MISC,
            "SpO2",
            ChannelType.MISC,
            "M1",
            ChannelType.EEG,
            "C3-A1",
            ChannelType.EEG);
    Sensors sensors =
        read(
                EdfFiles.write(
                    folder.resolve("a.edf"),
                    kinds.keySet().stream()
                        .sorted()
                        .map(name -> Signal.noise(name, "uV", 200))
                        .toArray(Signal[]::new)),
                "")
            .sensors();
    assertThat(sensors.channels().stream().collect(Collectors.toMap(Channel::name, Channel::type)))
        .isEqualTo(kinds);
  }

  @Test
  void fifFilesOfOtherProgramsAreReadAsThePeerMeantThem() {
    JsonObject peer =
        Peer.run(
            """
            import os, struct
            os.chdir(args[0])
            names = ['Fp1', 'Fp2', 'C3', 'Cz', 'C4', 'O1', 'O2', 'T7', 'T8']
            raw = mne.io.RawArray(np.random.default_rng(0).normal(size=(9, 600)) * 1e-5, mne.create_info(names, 100., 'eeg'), first_samp=50)
            raw.set_montage('standard_1020').save('a_raw.fif')
            mne.write_events('a-eve.fif', np.array([[150, 0, 7], [350, 0, 8]]))
            mne.preprocessing.compute_current_source_density(raw).save('csd_raw.fif')
            place = raw.info['chs'][2]['loc'][:3] * 1000
            for channel in raw.info['chs']: channel['loc'][:3] *= 1000
            for point in raw.info['dig']: point['r'] *= 1000
            raw.save('mm_raw.fif')
            answer(place=place)
            """,
            folder);
    assertThat(
            read(folder.resolve("mm_raw.fif"), "")
                .sensors()
                .get(2)
                .position()
                .distance(Vec3.of(Peer.numbers(peer.get("place")), 0)))
        .isLessThan(0.01);
    assertThat(messages.warnings()).singleElement().asString().contains("read as mm");
    assertThat(read(folder.resolve("csd_raw.fif"), "").sensors().channels())
        .noneMatch(channel -> channel.type() == ChannelType.EEG);
    Outcome.succeed(
        "epoch",
        "--data",
        folder.resolve("a_raw.fif"),
        "--event-table",
        folder.resolve("a-eve.fif"),
        "--window",
        "0,0.1",
        "--baseline",
        "none",
        "--output",
        folder.resolve("trials"));
    Epochs trials = Fixtures.read(folder.resolve("trials")).first(Epochs.class).orElseThrow();
    assertThat(trials.trials().stream().map(Trial::condition)).containsExactly("7", "8");
    Fixtures.assertClose(
        trials.trials().get(1).data(),
        read(folder.resolve("a_raw.fif"), "").samples().read(300, 11),
        1e-6);
  }

  @Test
  void theBuiltInCapsHaveTheirElectrodesWhereThePeerHasThem() {
    JsonObject peer =
        Peer.run(
            """
            def places(name):
                montage = mne.channels.make_standard_montage(name)
                return np.array(list(montage.get_positions()['ch_pos'].values())).ravel()
            answer(**{'biosemi-128': places('biosemi128'), 'biosemi-256': places('biosemi256'), 'egi-128': places('GSN-HydroCel-129')})
            """);
    for (String cap : peer.keySet()) {
      Points ours = StandardCaps.named(cap).positions();
      double[] numbers = Peer.numbers(peer.get(cap));
      Points theirs =
          new Points(
              Frame.UNKNOWN,
              IntStream.range(0, numbers.length / 3)
                  .mapToObj(i -> Vec3.of(numbers, 3 * i))
                  .toList());
      assertThat(ours.size()).isEqualTo(theirs.size());
      Sphere own = Sphere.fit(ours).orElseThrow();
      Sphere other = Sphere.fit(theirs).orElseThrow();
      // The frames differ by the tilt of the fiducials' plane, and no more.
      IntStream.range(0, ours.size())
          .forEach(
              i ->
                  assertThat(
                          Math.toDegrees(
                              own.direction(ours.get(i)).angle(other.direction(theirs.get(i)))))
                      .as(cap)
                      .isLessThan(cap.startsWith("egi") ? 10 : 3));
    }
  }

  @Test
  void anAverageInTheOldPackedFormIsUnpacked() {
    Peer.run(
        """
        import struct
        path = args[0] + '/a-ave.fif'
        mne.EvokedArray(np.zeros((1, 4)), mne.create_info(['Cz'], 100., 'eeg')).save(path)
        whole = open(path, 'rb').read()
        at = whole.index(struct.pack('>ii', 302, 0x40000004))
        size = struct.unpack('>i', whole[at + 8:at + 12])[0]
        packed = struct.pack('>iiiiff4h', 302, 23, 16, 0, 1e-6, 2e-6, 0, 1, -2, 3)
        open(path, 'wb').write(whole[:at] + packed + whole[at + 16 + size:])
        """,
        folder);
    Fixtures.assertClose(
        Fixtures.read(folder.resolve("a-ave.fif")).first(Evoked.class).orElseThrow().data(),
        Matrix.wrap(1, 4, 1e-6, 3e-6, -3e-6, 7e-6),
        1e-6);
  }
}
