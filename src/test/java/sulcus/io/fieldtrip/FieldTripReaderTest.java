package sulcus.io.fieldtrip;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class FieldTripReaderTest {
  @TempDir static Path folder;

  /** Channel c of trial k has 1000 k + 100 c + t µV at sample t. */
  @BeforeAll
  static void write() {
    Peer.run(
        """
        import os, scipy.io as io, scipy.sparse
        os.chdir(args[0])
        def cell(*items):
            result = np.empty(len(items), dtype=object)
            for i, item in enumerate(items):
                result[i] = item
            return result
        label = cell('C3', 'C4', 'HEOG')
        def trial(k, n=20): return 1000. * k + 100 * np.arange(3)[:, None] + np.arange(n)
        def time(n=20, start=-0.05): return start + np.arange(n) / 100
        def save(name, **variables): io.savemat(name + '.mat', variables, do_compression=True)
        one = dict(label=label, trial=cell(trial(0)), time=cell(time(start=0)))
        elec = dict(label=cell('C3', 'C4', 'a', 'b'), elecpos=[[0, 6, 7], [0, -6, 7], [9, 0, 1], [-9, 0, 1.]], unit='cm', coordsys='ctf', chanunit=cell(*'VVVV'))
        for unit, factor in ('uV', 1), ('mV', 1e-3), ('V', 1e-6):
            save(unit, data={**one, 'trial': cell(trial(0) * factor), 'elec': elec})
        save('stated', **one, hdr=dict(label=label[::-1], chanunit=cell('uV', 'nV', 'uV')), sampleinfo=[[101, 120]],
             cfg=dict(event=dict(type='STATUS', value=5, sample=111, duration=[])))
        save('equal', data=dict(label=label, trial=cell(trial(0), trial(1)), time=cell(time(), time()), fsample=100, trialinfo=[[4, 0], [9, 0]]))
        save('stack', data=dict(label=label, trial=np.array([trial(0), trial(1)]), time=time(), dimord='rpt_chan_time', trialinfo=[[4], [9]]))
        save('unequal', data=dict(label=label, trial=cell(trial(0), trial(1, 30)), time=cell(time(), time(30)), trialinfo=[[4], [9]]))
        average = dict(label=label, avg=trial(1), time=time(), dof=np.full((3, 20), 12))
        save('two', left=average, right=one, elec=elec)
        save('misshapen', data={**one, 'trial': cell(trial(0).T)})
        grad = dict(label=cell('MEG0112'), chantype=cell('megplanar'), chanunit=cell('T/m'), type='neuromag306', coordsys='neuromag', unit='m',
                    chanpos=[[0, 0, .1]], chanori=[[0, 0, 1.]], coilpos=[[0, .008, .1], [0, -.008, .1]], coilori=[[0, 0, 1.]] * 2, tra=scipy.sparse.csc_matrix([[-60., 60]]))
        save('planar', grad=grad)
        for name, size in ('per-metre', 3e-12), ('per-cm', 3e-14):
            save(name, data=dict(label=grad['label'], trial=cell(size * np.sin([np.arange(20.)])), time=cell(time(start=0)), grad={**grad, 'chanunit': cell('T/cm')}))
        """,
        folder);
  }

  private static Contents read(String name, String options, Monitor monitor) {
    return Formats.read(
        folder.resolve(name + ".mat"),
        new Reading(Object.class, Reading.parseOptions(options), monitor));
  }

  private static Matrix trial(int k, int count) {
    return Matrix.of(3, count, (c, t) -> 1e-6 * (1000 * k + 100 * c + t));
  }

  @ParameterizedTest
  @ValueSource(strings = {"uV", "mV", "V"})
  void anUnstatedUnitIsToldBySizeWithAWarning(String unit) {
    Messages messages = new Messages();
    Recording recording = read(unit, "", messages).first(Recording.class).orElseThrow();
    Fixtures.assertClose(recording.samples().readAll(), trial(0, 20), 1e-12);
    assertThat(recording.rateHz()).isEqualTo(100);
    assertThat(messages.warnings())
        .singleElement()
        .asString()
        .contains("‘reading option’ unit=" + unit);
    assertThat(recording.sensors().montage().positions().get(0).distance(new Vec3(-60, 0, 70)))
        .isLessThan(1e-9);
  }

  @Test
  void theOptionOrTheHeaderSettlesTheUnit() {
    Messages messages = new Messages();
    Fixtures.assertClose(
        read("mV", "unit=uV", messages).first(Recording.class).orElseThrow().samples().readAll(),
        trial(0, 20).times(1e-3),
        1e-12);
    assertThat(messages.warnings()).singleElement().asString().contains("unit=mV");
    messages = new Messages();
    Recording stated = read("stated", "", messages).first(Recording.class).orElseThrow();
    Fixtures.assertClose(
        stated.samples().readAll(), trial(0, 20).scaleRows(new double[] {1, 1e-3, 1}), 1e-12);
    assertThat(stated.events()).containsExactly(new Event(0.1, 0, "5"));
    assertThat(messages.warnings()).isEmpty();
    Outcome.of("describe", "--input", folder.resolve("V.mat"), "--read", "unit=kg")
        .refused(2, "--read unit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"equal", "stack"})
  void trialsWithTheSameTimesAreEpochs(String name) {
    Epochs epochs = read(name, "", Monitor.SILENT).first(Epochs.class).orElseThrow();
    assertThat(epochs.conditions()).containsExactly("4", "9");
    assertThat(epochs.times()).isEqualTo(new TimeAxis(-0.05, 100, 20));
    Fixtures.assertClose(epochs.trials().get(1).data(), trial(1, 20), 1e-12);
  }

  @Test
  void unequalTrialsAreLaidEndToEndWithAnEdgeBetween() {
    Recording recording = read("unequal", "", Monitor.SILENT).first(Recording.class).orElseThrow();
    assertThat(recording.events())
        .containsExactly(
            new Event(0, 0.2, "4"), new Event(0.2, 0, "EDGE"), new Event(0.2, 0.3, "9"));
    Fixtures.assertClose(recording.samples().read(20, 30), trial(1, 30), 1e-12);
  }

  @Test
  void oneOfSeveralStructuresMustBeChosen() {
    Outcome.of("describe", "--input", folder.resolve("two.mat"))
        .refused(1, "left, right, elec", "--read variable=");
    Evoked average = read("two", "variable=left", Monitor.SILENT).first(Evoked.class).orElseThrow();
    assertThat(average.trials()).isEqualTo(12);
    Fixtures.assertClose(average.data(), trial(1, 20), 1e-12);
    assertThat(
            read("two", "variable=elec", Monitor.SILENT).first(Montage.class).orElseThrow().size())
        .isEqualTo(4);
  }

  @Test
  void otherContentsAreRefusedByName() {
    Outcome.of("describe", "--input", folder.resolve("misshapen.mat"))
        .refused(1, "trial 1", "3 by 20");
    Outcome.of("describe", "--input", Needs.data("formats/mat/eeg_leap_L2.mat"))
        .refused(1, "OUT (", "t_ms", "TSV");
  }

  @Test
  void aPlanarCoilsXAxisPointsToTheLoopThatIsAdded() {
    Coil coil = read("planar", "", Monitor.SILENT).sensors().orElseThrow().get(0).coil();
    assertThat(coil.x().distance(new Vec3(0, -1, 0))).isLessThan(1e-12);
    assertThat(coil.origin().distance(new Vec3(0, 0, 100))).isLessThan(1e-9);
  }

  @Test
  void ctfSensorsLieOnTheSidesThatTheirLabelsName() {
    Sensors sensors = Fixtures.read(Needs.data("sensors/ctf275.mat")).sensors().orElseThrow();
    assertThat(sensors.good(ChannelType.MAG)).hasSize(275);
    for (int row : sensors.indices(c -> c.name().matches("M[LR][TFO].*"))) {
      Channel channel = sensors.get(row);
      Vec3 place = sensors.deviceToHead().apply(channel.coil().origin());
      assertThat(place.x() < 0).as(channel.name()).isEqualTo(channel.name().startsWith("ML"));
      assertThat(place.norm()).isBetween(80.0, 200.0);
    }
  }

  @Test
  void yokogawaCoilsFaceAwayFromTheHelmetsCentre() {
    Sensors sensors = Fixtures.read(Needs.data("sensors/yokogawa208.mat")).sensors().orElseThrow();
    assertThat(sensors.channels())
        .hasSize(207)
        .allMatch(c -> c.coil().type() == 6001 && c.coil().origin().dot(c.coil().normal()) > 50);
  }

  @ParameterizedTest
  @CsvSource({"per-metre,1", "per-cm,0"})
  void planarGradiometersThatAreSaidToBePerCentimetreAreJudgedByTheirSize(
      String name, int warnings) {
    Messages messages = new Messages();
    Fixtures.assertClose(
        read(name, "", messages).first(Recording.class).orElseThrow().samples().readAll(),
        Matrix.of(1, 20, (c, t) -> 3e-12 * Math.sin(t)),
        1e-9);
    assertThat(messages.warnings())
        .filteredOn(warning -> warning.contains("T/cm"))
        .hasSize(warnings);
  }
}
