package sulcus.io.eeglab;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class EeglabReaderTest {
  @TempDir static Path folder;

  /** Channel c has 100 c + t µV at sample t. */
  @BeforeAll
  static void write() {
    Peer.run(
        """
        import os, scipy.io as io
        os.chdir(args[0])
        def structs(fields, rows):
            return np.array([tuple(r) for r in rows], dtype=[(f, object) for f in fields.split()])
        places = dict(a=(0, 90, 10), b=(-80, 0, 30), c=(80, 0, 30), d=(0, -90, 10), e=(0, 0, 95))
        data = 100. * np.arange(6)[:, None] + np.arange(40)
        def save(name, axes=lambda x, y, z: (y, -x, z), nose='+X', fiducials=[], **more):
            locs = [(k, '', *axes(*v)) for k, v in places.items()] + [('f', 'EOG', [], [], [])]
            info = dict(nosedir=nose, nodatchans=structs('labels type X Y Z', [(k, 'FID', *axes(*v)) for k, v in fiducials]))
            events = structs('type latency duration', [(7, 11, []), ('boundary', 20.5, 500), ('go', 31, 2)])
            fields = dict(nbchan=6, pnts=40, trials=1, srate=100, xmin=0, data=data, event=events,
                          chanlocs=structs('labels type X Y Z', locs), chaninfo=info)
            io.savemat(name + '.set', dict(EEG={**fields, **more}), appendmat=False)
        save('+X')
        save('+Y', lambda x, y, z: (x, y, z), '+Y')
        save('-X', lambda x, y, z: (-y, x, z), '-X')
        save('-Y', lambda x, y, z: (-x, -y, z), '-Y')
        save('metres', lambda x, y, z: (y / 1e3, -x / 1e3, z / 1e3))
        save('fiducials', lambda x, y, z: (z + 5, x - 20, y), fiducials=[('Nz', (0, 99, 0)), ('LPA', (-80, 0, 0)), ('RPA', (80, 0, 0))])
        save('sphere', lambda x, y, z: np.array([y, -x, z]) / np.linalg.norm([x, y, z]))
        save('huge', lambda x, y, z: (y * 1e3, -x * 1e3, z * 1e3))
        for name in 'renamed', 'cut', 'missing':
            save(name, data='../old.fdt' if name == 'missing' else 'original.fdt')
        data.T.astype('<f4').tofile('renamed.fdt')
        (0 * data).astype('<f4').tofile('original.fdt')
        data[1:].astype('<f4').tofile('cut.fdt')
        save('epochs', pnts=20, trials=2, xmin=-0.1, data='epochs.fdt',
             event=structs('type latency', [('cue', 3), ('left', 11), ('right', 31.4), ('press', 35)]))
        data.T.astype('<f4').tofile('epochs.fdt')
        """,
        folder);
  }

  private static Recording recording(String name, Monitor monitor) {
    return Formats.read(folder.resolve(name + ".set"), Reading.anything(monitor))
        .first(Recording.class)
        .orElseThrow();
  }

  private static Matrix ramp(int from, int count) {
    return Matrix.of(6, count, (c, t) -> 1e-6 * (100 * c + from + t));
  }

  @ParameterizedTest
  @ValueSource(strings = {"+X", "+Y", "-X", "-Y", "metres", "fiducials"})
  void positionsComeIntoTheHeadFrame(String name) {
    Sensors sensors = recording(name, Monitor.SILENT).sensors();
    assertThat(sensors.montage().positions().get(0).distance(new Vec3(0, 90, 10))).isLessThan(1e-9);
    assertThat(sensors.montage().positions().get(1).distance(new Vec3(-80, 0, 30)))
        .isLessThan(1e-9);
    assertThat(sensors.get(5).type()).isEqualTo(ChannelType.EOG);
  }

  @Test
  void aUnitSphereGetsAHeadsSizeAndSaysSo() {
    Messages messages = new Messages();
    assertThat(recording("sphere", messages).sensors().montage().positions().get(4).z())
        .isBetween(80.0, 100.0);
    assertThat(messages.notes()).anyMatch(note -> note.contains("unit sphere"));
  }

  @Test
  void positionsOfNoHeadCostAWarningButNotTheRecording() {
    Messages messages = new Messages();
    assertThat(recording("huge", messages).sensors().montage().size()).isZero();
    assertThat(messages.warnings()).anyMatch(warning -> warning.contains("left out"));
  }

  @Test
  void aBoundaryIsAnInstantThatCutsBetweenItsTwoSamples() {
    Recording recording = recording("+X", Monitor.SILENT);
    assertThat(recording.events())
        .hasSize(3)
        .contains(new Event(0.1, 0, "7"), new Event(0.3, 0.02, "go"));
    Event boundary = recording.events().get(1);
    assertThat(boundary.isBreak()).isTrue();
    assertThat(recording.sampleAt(boundary.onset()))
        .isEqualTo(20)
        .isEqualTo(recording.sampleAt(boundary.end()));
    Fixtures.assertClose(recording.samples().read(7, 9), ramp(7, 9), 1e-12);
  }

  @Test
  void aRenamedPairIsReadEvenBesideItsOriginal() {
    Messages messages = new Messages();
    Fixtures.assertClose(recording("renamed", messages).samples().readAll(), ramp(0, 40), 1e-12);
    assertThat(messages.warnings()).anyMatch(warning -> warning.contains("original.fdt"));
    assertThat(Fixtures.read(folder.resolve("renamed.set")).companions())
        .contains(folder.resolve("renamed.fdt"));
  }

  @Test
  void aMissingOrCutDataFileIsNamed() {
    Outcome.of("describe", "--input", folder.resolve("missing.set"))
        .refused(1, "in old.fdt", "missing.fdt");
    Outcome.of("describe", "--input", folder.resolve("cut.set")).refused(1, "cut.fdt", "cut short");
  }

  @Test
  void epochsAreNamedAfterTheEventAtTimeZero() {
    Epochs epochs = Fixtures.read(folder.resolve("epochs.set")).first(Epochs.class).orElseThrow();
    assertThat(epochs.conditions()).containsExactly("left", "right");
    assertThat(epochs.times()).isEqualTo(new TimeAxis(-0.1, 100, 20));
    Fixtures.assertClose(epochs.trials().get(1).data(), ramp(20, 20), 1e-12);
  }

  @Test
  void epochsInOneFileEqualWhatScipyFindsInIt() {
    Path file = Needs.data("formats/eeglab/test_epochs_onefile.set");
    JsonObject expected =
        Peer.run(
            """
            import scipy.io as io
            eeg = io.loadmat(args[0], simplify_cells=True)['EEG']
            answer(third=eeg['data'][:, :, 2].ravel().astype(float) * 1e-6,
                   names=[np.atleast_1d(e['eventtype'])[np.abs(np.atleast_1d(e['eventlatency']).astype(float)).argmin()] for e in eeg['epoch']])
            """,
            file);
    Epochs epochs = Fixtures.read(file).first(Epochs.class).orElseThrow();
    Fixtures.assertClose(
        epochs.trials().get(2).data(),
        Matrix.wrap(2, 8, Peer.numbers(expected.get("third"))),
        1e-12);
    assertThat(epochs.trials().stream().map(Trial::condition))
        .isEqualTo(Peer.texts(expected.get("names")));
  }
}
