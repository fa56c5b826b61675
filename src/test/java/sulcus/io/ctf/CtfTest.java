package sulcus.io.ctf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.InputException;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.Results;
import sulcus.signal.Channel;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.Trial;
import sulcus.testing.Bids;
import sulcus.testing.CtfFiles;
import sulcus.testing.Fixtures;
import sulcus.testing.MegPeer;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class CtfTest {
  private static final String READ = "raw = mne.io.read_raw_ctf(args[1])";
  private static final double TRIAL_S = CtfFiles.PER_TRIAL / 1250.0;
  @TempDir Path folder;
  private final Messages messages = new Messages();

  private Contents contents(Path path, String options) {
    return Formats.readFolder(
            path, new Reading(Object.class, Reading.parseOptions(options), messages))
        .orElseThrow();
  }

  private Recording read(Path path, String options) {
    return contents(path, options).first(Recording.class).orElseThrow();
  }

  private Path run(int before, IntPredicate running, int... parts) throws IOException {
    return CtfFiles.write(folder.resolve("run.ds"), before, running, parts);
  }

  @Test
  void anAverageEqualsMnePythonsAndKeepsItsTimes() {
    Path path = Needs.data(CtfFiles.AVERAGE);
    Contents contents = contents(path, "");
    Recording recording = contents.first(Recording.class).orElseThrow();
    MegPeer.assertSame(recording, READ, path, folder);
    assertThat(messages.warnings()).isEmpty();
    List<Evoked> averages = contents.all(Evoked.class);
    assertThat(averages).extracting(Evoked::condition).containsExactly("Average", "PlusMinus");
    assertThat(averages.get(0).trials()).isEqualTo(302);
    // Its params.avg asks for -50 to 200 ms.
    assertThat(averages.get(0).times().start()).isCloseTo(-0.05, within(0.0008));
    assertThat(averages.get(0).times().span().to()).isCloseTo(0.2, within(0.0008));
    Fixtures.assertClose(averages.get(1).data(), recording.samples().read(313, 313), 0);
  }

  @Test
  void aSplitRunWithMarksPositionsAndAStoppedClockEqualsMnePythons() throws IOException {
    Path path = run(0, t -> t < 1400, 3, 2);
    Files.writeString(
        path.resolve("MarkerFile.mrk"),
        CtfFiles.listing(
            "MARKERS",
            "SAMPLES",
            List.of(
                List.of("left hand", "  +0\t\t+0.1", "  +3\t\t+1.6e-2"),
                List.of("none"),
                List.of("go", "+1 +0.2", "+4 +0.24"))));
    Files.writeString(path.resolve("BadChannels"), "MLC11\nEEG001\n");
    Files.writeString(path.resolve("bad.segments"), "1\t\t0.05\t\t0.07\t\t\n0 0.6 0.7\n");
    Files.copy(Needs.data("formats/digitisers/testdata.pos"), path.resolve("head.pos"));
    Files.writeString(
        path.resolve("run.eeg"),
        "1\tEEG001-606\t1.5\t-6\t8\n2\tCz\t0.5\t0.1\t12\n3\tother\t7\t1\t8\n");
    Recording recording = read(path, "");
    assertThat(recording.samples().length()).isEqualTo(1400);
    assertThat(recording.cuts()).containsExactly(0, 1400);
    assertThat(recording.events()).hasSize(5);
    assertThat(messages.warnings()).isEmpty();
    MegPeer.assertSame(recording, READ, path, folder);
    Fixtures.assertClose(
        recording.samples().read(900, 77), recording.samples().readAll().columnRange(900, 977), 0);
  }

  @Test
  void electrodesInTheHeaderAndAClockThatRunsAgainEqualMnePythons() throws IOException {
    Path path = run(0, t -> t / 100 != 4, 2);
    MegPeer.assertSame(read(path, ""), READ, path, folder);
    assertThat(messages.warnings()).singleElement().asString().contains("0.32 s", "clock=ignore");
    assertThat(read(path, "clock=ignore").samples().length()).isEqualTo(626);
  }

  @Test
  void trialsAreNamedAndLoseTheBadOnes() throws IOException {
    Path path = run(50, t -> true, 5);
    Files.writeString(
        path.resolve("ClassFile.cls"),
        CtfFiles.listing(
            "CLASSES", "TRIALS", List.of(List.of("BAD", "+1"), List.of("fast", "+2"))));
    Files.writeString(
        path.resolve("MarkerFile.mrk"),
        CtfFiles.listing("MARKERS", "SAMPLES", List.of(List.of("go", "+0 +0", "+4 -0.01"))));
    Files.writeString(path.resolve("bad.segments"), "4 0.01 0.02\n");
    Contents contents = contents(path, "");
    Recording recording = contents.first(Recording.class).orElseThrow();
    Epochs epochs = contents.first(Epochs.class).orElseThrow();
    assertThat(epochs.trials()).extracting(Trial::condition).containsExactly("go", "fast", "trial");
    assertThat(epochs.times().start()).isEqualTo(-0.04);
    Fixtures.assertClose(epochs.trials().get(2).data(), recording.samples().read(4 * 313, 313), 0);
    assertThat(recording.cuts()).containsExactly(0, 313, 626, 939, 1252, 1565);
    assertThat(recording.events().stream().filter(Event::isBad).mapToDouble(Event::onset).toArray())
        .containsExactly(new double[] {TRIAL_S, 3 * TRIAL_S + 0.05}, within(1e-9));
  }

  @Test
  void aDigitisersOwnFrameIsUndoneByItsCoils() throws IOException {
    Path path = run(0, t -> true, 1);
    // The coils of the .hc file and a point 12 cm above their origin, with x, y, z as y, z, x + 20.
    Files.writeString(
        path.resolve("head.pos"),
        "1\n"
            + "1 Cz 32 0 0\n"
            + "HPI-N 20 9.3175 0\n"
            + "HPI-L 20 -0.154501 7.26053\n"
            + "HPI-R 20 0.154501 -7.26053\n");
    Sensors sensors = read(path, "").sensors();
    Vec3 top = sensors.get(sensors.names().indexOf("Cz")).position();
    assertThat(top.z()).isCloseTo(120, within(1e-6));
    assertThat(Math.hypot(top.x(), top.y())).isLessThan(2.1);
  }

  @Test
  void aRenamedFolderAndAnyOfItsFilesGiveTheRunWithTheTablesBesideIt() throws IOException {
    Path path = Files.move(run(0, t -> true, 2), folder.resolve("other_meg.ds"));
    Files.writeString(
        path.resolve("MarkerFile.mrk"), CtfFiles.listing("MARKERS", "SAMPLES", List.of()));
    Files.writeString(
        folder.resolve("other_events.tsv"), "onset\tduration\ttrial_type\n0.1\t0\ttap\n");
    Files.writeString(
        folder.resolve("other_channels.tsv"), "name\ttype\tstatus\nMLC12\tMEGGRADAXIAL\tbad\n");
    for (String name : List.of("", "run.meg4", "run.res4", "run.hc", "MarkerFile.mrk")) {
      Recording recording =
          Results.read(path.resolve(name), Reading.anything(messages))
              .first(Recording.class)
              .orElseThrow();
      assertThat(recording.events()).containsExactly(new Event(0.1, 0, "tap"));
      assertThat(recording.sensors().names(recording.sensors().indices(Channel::bad)))
          .containsExactly("MLC12-606");
    }
    assertThat(messages.warnings()).isEmpty();
  }

  @Test
  void whatIsMissingIsTold() throws IOException {
    Path path = run(0, t -> true, 2, 2);
    Path second = path.resolve("run.1_meg4");
    Files.write(second, Arrays.copyOf(Files.readAllBytes(second), 300_000));
    assertThatThrownBy(() -> read(path, "")).hasMessageContainingAll("run.1_meg4", "cut=keep");
    assertThat(read(path, "cut=keep").samples().length()).isEqualTo(3 * 313);
    Files.delete(second);
    Files.writeString(path.resolve("run.hc"), "Unable to locate the coils\n");
    assertThat(read(path, "").sensors().deviceToHead()).isNull();
    assertThat(messages.warnings()).last().asString().contains("2 of its 4 trials");
    Files.delete(path.resolve("run.res4"));
    assertThatThrownBy(() -> read(path, ""))
        .hasMessageContainingAll("run.ds", ".res4 header is missing");
  }

  @Test
  void theSomatosensoryDipoleIsMnePythons() throws IOException {
    Path path = Needs.data(CtfFiles.AVERAGE);
    Outcome.succeed(
        "preprocess", "--data", path, "--baseline", "auto", "--output", folder.resolve("clean"));
    Path fit = folder.resolve("fit");
    Outcome.succeed(
        "dipole-fit",
        "--data",
        folder.resolve("clean"),
        "--condition",
        "Average",
        "--time",
        0.043,
        "--output",
        fit);
    // A fit depends on its noise covariance, so the peer gets the same one.
    Evoked average = Fixtures.read(folder.resolve("clean")).first(Evoked.class).orElseThrow();
    Path noise = folder.resolve("noise-cov.fif");
    FifWriter.write(
        noise,
        new NoiseEstimator(List.of(average.asEpochs()), messages)
            .fromBaseline(average.times().beforeZero()));
    JsonObject apart =
        Peer.current(
            """
            raw = mne.io.read_raw_ctf(args[0])
            evoked = mne.EvokedArray(raw.get_data()[:, :313], raw.info, tmin=-62 / 1250, baseline=(None, -1e-4))
            sphere = mne.make_sphere_model((0, 0, 0.04), 0.09, relative_radii=(0.87, 0.92, 1), sigmas=(0.33, 0.01, 0.33))
            theirs = mne.fit_dipole(evoked.crop(0.0432, 0.0432), mne.read_cov(args[2]), sphere, min_dist=2)[0]
            ours = np.genfromtxt(args[1] + '/dipoles.tsv', names=True)
            answer(place=1000 * theirs.pos[0], size=theirs.amplitude[0], goodness=theirs.gof[0],
                   mm=np.linalg.norm(1000 * theirs.pos[0] - [ours[k] for k in 'xyz']),
                   degrees=np.degrees(np.arccos(min(1, theirs.ori[0] @ [ours['n' + k] for k in 'xyz']))),
                   moment=abs(ours['moment'] / theirs.amplitude[0] - 1))
            """,
            path,
            fit,
            noise);
    System.out.println("MNE-Python's dipole, and how far Sulcus's is from it: " + apart);
    assertThat(apart.get("mm").getAsDouble()).isLessThan(2);
    assertThat(apart.get("degrees").getAsDouble()).isLessThan(3);
    assertThat(apart.get("moment").getAsDouble()).isLessThan(0.05);
    Files.copy(
        fit.resolve("dipoles.png"),
        Bids.place(Path.of("target"), "screenshots/ctf-dipole.png"),
        StandardCopyOption.REPLACE_EXISTING);
  }

  @Tag("small-heap")
  @ParameterizedTest
  @CsvSource({
    "1288, 2147483647",
    "1288, 1900000000",
    "1292, 2147418112",
    "1292, 589824000",
    "1836, 2147483647",
    "1836, -1"
  })
  void anOversizedHeaderIsRefusedByName(int offset, int value) throws IOException {
    Path path = run(0, t -> true, 1);
    Path header = path.resolve("run.res4");
    Files.write(header, ByteBuffer.wrap(Files.readAllBytes(header)).putInt(offset, value).array());
    assertThatThrownBy(() -> read(path, ""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("run.")
        .hasMessageNotContaining("MB of memory");
  }
}
