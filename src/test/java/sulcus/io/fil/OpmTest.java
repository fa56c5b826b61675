package sulcus.io.fil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.result.Results;
import sulcus.signal.Recording;
import sulcus.testing.CtfFiles;
import sulcus.testing.Fixtures;
import sulcus.testing.MegPeer;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.OpmFiles;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class OpmTest {
  private static final String READ = "raw = mne.io.read_raw_fil(args[1])";
  private static final String PLACED =
      """
      raw = mne.io.read_raw_fil(args[0], preload=True)
      unplaced = [c['ch_name'] for c in raw.info['chs'] if c['kind'] == 1 and np.isnan(c['loc'][0])]
      """;

  @TempDir Path folder;
  private final Messages messages = new Messages();

  private Recording read(Path file, String options) {
    return Formats.read(file, new Reading(Object.class, Reading.parseOptions(options), messages))
        .first(Recording.class)
        .orElseThrow();
  }

  @Test
  void aRunEqualsMnePythonsWithAndWithoutFiducials() throws IOException {
    Path file = OpmFiles.write(folder);
    MegPeer.assertSame(read(file, ""), READ, file, folder);
    assertThat(messages.warnings()).isEmpty();
    Files.delete(folder.resolve("run_coordsystem.json"));
    ByteBuffer wide = ByteBuffer.allocate(8 * 82 * 10);
    wide.asDoubleBuffer().put(Fixtures.noise(10, 82, 2).times(100).data());
    Files.write(file, wide.array());
    MegPeer.assertSame(
        read(file, "precision=double"),
        "raw = mne.io.read_raw_fil(args[1], precision='double')",
        file,
        folder);
    assertThat(messages.warnings()).singleElement().asString().contains("coordsystem.json");
  }

  @Test
  void swappedEarsAreTold() throws IOException {
    Path file = OpmFiles.write(folder);
    Path system = folder.resolve("run_coordsystem.json");
    Files.writeString(
        system,
        Files.readString(system)
            .replace("NAS", "coil1")
            .replace("LPA", "coil3")
            .replace("RPA", "coil2"));
    read(file, "");
    assertThat(messages.warnings()).singleElement().asString().contains("may be swapped");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theCorrectionEqualsMnePythonsAndLowersTheRank(int order) throws IOException {
    Path file = OpmFiles.write(folder);
    Path clean = folder.resolve("clean");
    Outcome outcome =
        Outcome.succeed("preprocess", "--data", file, "--hfc", order, "--output", clean);
    assertThat(outcome.out()).contains("rank " + (67 - order * (order + 2)));
    JsonObject apart =
        Peer.current(
            PLACED
                + """
                raw.info['bads'] += unplaced
                ours = mne.io.read_raw_fif(args[1], preload=True)
                assert sorted(ours.info['bads']) == sorted(raw.info['bads'])
                def error():
                    theirs = raw.copy().add_proj(mne.preprocessing.compute_proj_hfc(raw.info, int(args[2]))).apply_proj().get_data('meg')
                    return abs(ours.get_data('meg') - theirs).max() / abs(theirs).max()
                cells = error()
                for c in raw.info['chs']: c['coil_type'] = 2000 if c['kind'] == 1 else c['coil_type']
                answer(cells=cells, points=error())
                """,
            file,
            clean.resolve(Results.RECORDING),
            order);
    System.out.println("Homogeneous-field correction of order " + order + " differs by " + apart);
    assertThat(apart.get("points").getAsDouble()).isLessThan(1e-6);
    assertThat(apart.get("cells").getAsDouble()).isLessThan(1e-3);
  }

  @Test
  void theLeadFieldOfEachMakersCellsInFifEqualsMnePythons() throws IOException {
    Path fif = folder.resolve("opm_raw.fif");
    Path sources =
        Files.writeString(
            folder.resolve("sources.tsv"), "x\ty\tz\n-40\t0\t85\n30\t30\t60\n5\t-50\t50\n");
    String makers =
        "for k, c in enumerate(raw.info['chs'][:74]): c['coil_type'] = (8001, 8002, 8101, 8201)[k %"
            + " 4]\n";
    Peer.current(PLACED + makers + "raw.save(args[1])", OpmFiles.write(folder), fif);
    Outcome outcome =
        Outcome.succeed(
            "lead-field",
            "--head",
            "sphere",
            "--sensors",
            fif,
            "--sources",
            sources,
            "--orientation",
            "free",
            "--output",
            folder.resolve("field"));
    assertThat(outcome.err()).contains("Left out for lack of a position");
    JsonObject apart =
        Peer.current(
            """
            info = mne.io.read_info(args[0])
            names = [line.split('\\t')[0] for line in open(args[1] + '/channels.tsv')][1:]
            info = mne.pick_info(info, [info.ch_names.index(name) for name in names])
            places = np.loadtxt(args[2], skiprows=1) / 1000
            sources = mne.setup_volume_source_space(pos=dict(rr=places, nn=np.eye(3)))
            theirs = mne.make_forward_solution(info, None, sources, mne.make_sphere_model((0, 0, 0.04), None))['sol']['data']
            ours = np.load(args[1] + '/gain.npy').reshape(theirs.shape)
            answer(count=len(names), error=(np.linalg.norm(ours - theirs, axis=0) / np.linalg.norm(theirs, axis=0)).max())
            """,
            fif,
            folder.resolve("field"),
            sources);
    System.out.println("The OPM lead field differs by " + apart);
    assertThat(apart.get("count").getAsInt()).isEqualTo(68);
    assertThat(apart.get("error").getAsDouble()).isLessThan(5e-3);
  }

  @Test
  void gradiometersAreNotCorrected() {
    Outcome.of(
            "preprocess",
            "--data",
            Needs.data(CtfFiles.AVERAGE),
            "--hfc",
            1,
            "--output",
            folder.resolve("clean"))
        .refused(1, "--hfc", "0 good magnetometers");
  }

  @Tag("small-heap")
  @Test
  void aSizeThatDoesNotFitTheTableOrTheLimitIsRefused() throws IOException {
    Path file = OpmFiles.write(folder);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 1000));
    assertThatThrownBy(() -> read(file, ""))
        .hasMessageContainingAll("run_meg.bin", "82 channels", "cut=keep");
    assertThat(read(file, "cut=keep").samples().length()).isEqualTo(3);
    Files.writeString(
        folder.resolve("run_channels.tsv"),
        "name\ttype\tunits\n" + "a\tMEGMAG\tfT\n".repeat(10_001));
    assertThatThrownBy(() -> read(file, ""))
        .hasMessageContainingAll("run_meg.bin", "10,000 channels");
  }
}
