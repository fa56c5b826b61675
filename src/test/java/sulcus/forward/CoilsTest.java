package sulcus.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.mat.MatFile;
import sulcus.io.mat.Value;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Sensors;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Needs;

class CoilsTest {
  private static final Vec3 CENTRE = new Vec3(0, 5, 40);
  private static final SourceSpace SOURCES = Comparison.shells(Frame.HEAD, CENTRE, 20, 20, 40, 60);
  private static final Transform SAME = Transform.identity(Frame.DEVICE, Frame.HEAD);

  @TempDir Path folder;

  private static Coils coils(Sensors sensors) {
    return Coils.of(sensors, sensors.indices(c -> c.type().isMeg()), sensors.deviceToHead());
  }

  private static Coils single(int type, int grade) {
    return Coils.of(
        Sensors.of(
            List.of(
                new Channel(
                    "M1",
                    ChannelType.MAG,
                    false,
                    null,
                    new Coil(type, grade, new Vec3(0, 0, 140), Vec3.X, Vec3.Y, Vec3.Z)))),
        new int[] {0},
        SAME);
  }

  @Test
  void sarvassGainIsMnesForEachMakeAndEachKindOfCoil() {
    Comparison.runPeer(
        folder,
        SOURCES,
        """
        def save(name, info):
            mne.io.RawArray(np.zeros((info['nchan'], 2)), info).save(f'{folder}/{name}_raw.fif')
            forward(name, info, None, mne.make_sphere_model((0, .005, .04), None), eeg=False, ignore_ref=name == 'kit')
        info = mne.io.read_info(args[0])
        save('neuromag', info)
        save('kit', mne.io.read_raw_kit(*(args[1] + '/test' + end for end in ('.sqd', '_mrk.sqd', '.elp', '.hsp'))).info)
        for grade in 0, 1, 3:
            save(f'ctf{grade}', mne.io.read_raw_fif(args[2]).apply_gradient_compensation(grade).info)
        kinds = [2, 2000, 3012, 3013, 3014, 3015, 3022, 3023, 3024, 3025, 4001, 4002, 4003, 4004, 4005,
                 5001, 5002, 5003, 5004, 6001, 6002, 8001, 8002, 8101, 8201]
        info = mne.pick_info(info, range(len(kinds)))
        for channel, kind in zip(info['chs'], kinds):
            channel['coil_type'] = kind
            channel['loc'][:3] *= 1.6
        save('kinds', info)
        """,
        Needs.data("meg-eeg-sample/test-ave.fif.gz"),
        Needs.data("formats/kit"),
        Needs.data("formats/fif/test_ctf_comp_raw.fif"));
    for (String name : List.of("neuromag", "kit", "ctf0", "ctf1", "ctf3", "kinds")) {
      Sensors sensors = Fixtures.read(folder.resolve(name + "_raw.fif")).sensors().orElseThrow();
      Matrix ours = Comparison.free(Sarvas.of(coils(sensors), CENTRE), SOURCES);
      Matrix theirs = Npy.read(folder.resolve(name + ".npy"));
      // MNE-Python takes only four points on 4D's references, which are 80 mm wide.
      for (int c = 0; c < ours.rows(); c++) {
        assertThat(
                ours.selectRows(c).minus(theirs.selectRows(c)).norm() / theirs.selectRows(c).norm())
            .as("%s, channel %d", name, c)
            .isLessThan(name.equals("kinds") ? 0.03 : 0.015);
      }
    }
    Fixtures.assertClose(
        Comparison.free(
            Sarvas.of(
                coils(
                    Fixtures.read(Needs.data("formats/fif/test_ctf_comp_raw.fif"))
                        .sensors()
                        .orElseThrow()),
                CENTRE),
            SOURCES),
        // The file itself is compensated at grade 3.
        Npy.read(folder.resolve("ctf3.npy")),
        0.002);
  }

  /** FieldTrip's files list each channel's loops, which count here as points. */
  @ParameterizedTest
  @ValueSource(strings = {"ctf275", "yokogawa208"})
  void aFieldTripHelmetSeesWhatItsOwnLoopsSee(String name) throws IOException {
    Path file = Needs.data("sensors/" + name + ".mat");
    Sensors sensors = Fixtures.read(file).sensors().orElseThrow();
    int[] rows = sensors.indices(c -> c.type().isMeg());
    Vec3 middle =
        Sphere.fit(
                new Points(
                    Frame.HEAD,
                    Arrays.stream(rows).mapToObj(r -> sensors.get(r).coil().origin()).toList()))
            .orElseThrow()
            .centre();
    SourceSpace sources = Comparison.shells(Frame.HEAD, middle, 20, 30, 60);
    Matrix loops =
        MatFile.read(
            file, Monitor.SILENT, all -> summedLoops(all.get(all.fields().get(0)), sources));
    assertThat(
            Comparison.worst(
                Comparison.free(FreeSpace.of(Coils.of(sensors, rows, SAME)), sources),
                loops.selectRows(rows)))
        .isLessThan(0.03);
  }

  private static Matrix summedLoops(Value grad, SourceSpace sources) {
    double metres = Map.of("m", 1.0, "cm", 0.01, "mm", 0.001).get(grad.get("unit").text());
    List<Vec3> places = grad.get("coilpos").points();
    List<Vec3> normals = grad.get("coilori").points();
    double[] weights = grad.get("tra").numbers();
    return Matrix.wrap(places.size(), weights.length / places.size(), weights)
        .transposedTimes(
            Matrix.of(
                places.size(),
                3 * sources.size(),
                (loop, k) -> {
                  Vec3 to =
                      places
                          .get(loop)
                          .times(metres)
                          .minus(sources.positions().get(k / 3).times(0.001));
                  return 1e-7 * to.cross(normals.get(loop)).get(k % 3) / Math.pow(to.norm(), 3);
                }));
  }

  @Test
  void aCurrentAlongXGivesAFieldAlongZOnItsLeft() {
    Matrix gain =
        Comparison.free(
            FreeSpace.of(single(2000, 0)),
            Comparison.at(Frame.HEAD, List.of(new Vec3(0, -100, 140))));
    Fixtures.assertClose(gain, Matrix.wrap(1, 3, 1e-7 / (0.1 * 0.1), 0, 0), 1e-14);
  }

  @Test
  void aRadialMagnetometerSeesNoVolumeCurrentInASphere() {
    Coils coil = single(2000, 0);
    Fixtures.assertClose(
        Comparison.free(Sarvas.of(coil, new Vec3(0, 0, 30)), SOURCES),
        Comparison.free(FreeSpace.of(coil), SOURCES),
        1e-12);
  }

  @Test
  void anUnknownCoilIsRefusedByName() {
    assertThatThrownBy(() -> single(1234, 0))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("M1", "1234");
    assertThatThrownBy(
            () ->
                Coils.of(
                    Sensors.of(List.of(Channel.of("M2", ChannelType.MAG))), new int[] {0}, SAME))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("M2", "‘sensors’");
  }

  @Test
  void missingCompensationAndSourcesBeyondTheSensorsArePointedOut() {
    Messages messages = new Messages();
    Sarvas.of(single(5001, 3), new Vec3(0, 0, 100)).of(SOURCES, Orientation.NORMAL, messages);
    assertThat(messages.warnings())
        .hasSize(2)
        .anyMatch(w -> w.contains("compensation"))
        .anyMatch(w -> w.contains("‘transform’"));
  }
}
