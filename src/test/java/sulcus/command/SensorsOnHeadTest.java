package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.SurfaceHead;
import sulcus.forward.LeadField;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.fif.FifAnatomy;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;
import sulcus.signal.Sensors;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** {@code coregister} and {@code lead-field} on heads of surfaces. */
class SensorsOnHeadTest {
  @TempDir Path folder;

  private static Transform transform(Path file) {
    Transform map = Fixtures.read(file).first(Transform.class).orElseThrow();
    return map.from() == Frame.HEAD ? map : map.inverse();
  }

  @Test
  void theSampleBrainGivesACortexInsideItsSkull() {
    SurfaceHead head = (SurfaceHead) HeadFiles.read(Studies.sampleHead());
    MeshIndex skull = new MeshIndex(head.innerSkull());
    assertThat(head.cortex().mesh().vertices().list()).hasSize(6000).allMatch(skull::contains);
    assertThat(head.surfaceOffset().norm()).isCloseTo(29, within(1.0));
  }

  @Test
  void theSampleLeadFieldIsMnePythons() {
    JsonObject found =
        Peer.run(
            """
            import nibabel
            sample, field = args
            offset = nibabel.load(sample + '/brain.mgz').header['Pxyz_c']
            table = np.genfromtxt(field + '/positions.tsv', skip_header=1)[::20]
            sources = mne.setup_volume_source_space(pos=dict(rr=(table[:, 1:4] - offset) / 1e3, nn=table[:, 4:7]))
            info = mne.io.read_info(sample + '/test-ave.fif.gz')
            bem = mne.make_bem_solution(mne.read_bem_surfaces(sample + '/sample-1280-1280-1280-bem.fif'))
            forward = mne.make_forward_solution(info, sample + '/sample_audvis_trunc-trans.fif', sources, bem)
            forward = mne.convert_forward_solution(forward, force_fixed=True, use_cps=False)
            rows = [line.split('\\t') for line in open(field + '/channels.tsv').read().splitlines()[1:]]
            assert [row[0] for row in rows] == forward['sol']['row_names']
            ours, errors = np.load(field + '/gain.npy')[:, ::20], {}
            for kind in 'mag', 'grad', 'eeg':
                picked = [row[1] == kind for row in rows]
                a, b = [g[picked] - (kind == 'eeg') * g[picked].mean(0) for g in (ours, forward['sol']['data'])]
                errors[kind] = float(np.median(np.linalg.norm(a - b, axis=0) / np.linalg.norm(b, axis=0)))
            answer(**errors)
            """,
            Studies.sample(""),
            Studies.sampleLeadField("normal"));
    assertThat(found.get("mag").getAsDouble()).isLessThan(0.03);
    assertThat(found.get("grad").getAsDouble()).isLessThan(0.03);
    assertThat(found.get("eeg").getAsDouble()).isLessThan(0.12);
  }

  @Test
  void theFittedTransformIsNearTheSamplesOwnAndMnePythonReadsIt() {
    Path fit = folder.resolve("fit");
    Outcome.succeed(
        "coregister",
        "--head",
        Studies.sampleHead(),
        "--sensors",
        Studies.sample("test-ave.fif.gz"),
        "--output",
        fit);
    JsonObject found =
        Peer.run(
            """
            ours, theirs = [mne.transforms._ensure_trans(mne.read_trans(path), 'head', 'mri') for path in args[:2]]
            points = np.array([point['r'] for point in mne.io.read_info(args[2])['dig']])
            a, b = [mne.transforms.apply_trans(t, points) for t in (ours, theirs)]
            answer(mm=1e3 * np.median(np.linalg.norm(a - b, axis=1)))
            """,
            fit.resolve("head-trans.fif"),
            Studies.sample("sample_audvis_trunc-trans.fif"),
            Studies.sample("test-ave.fif.gz"));
    assertThat(found.get("mm").getAsDouble()).isLessThan(5);
    assertThat(fit.resolve("sensors.png")).exists();
  }

  @Test
  void clickedFiducialsMayComeInAnyOrder() {
    Landmarks own = ((SurfaceHead) HeadFiles.read(Studies.sampleHead())).landmarks();
    Host clicking =
        new Host() {
          @Override
          public Optional<Marked> points() {
            return Optional.of(
                new Marked(
                    "scan",
                    new Points(Frame.MRI, List.of(own.rightEar(), own.nasion(), own.leftEar()))));
          }
        };
    Path sensors = Studies.sample("test-ave.fif.gz");
    Definition.of("coregister")
        .create(
            Map.of(
                "head",
                List.of(Studies.sampleHead().toString()),
                "sensors",
                List.of(sensors.toString()),
                "fiducials",
                List.of("points"),
                "fit",
                List.of("fiducials"),
                "output",
                List.of(folder.resolve("clicked").toString())))
        .run(clicking);
    Outcome.succeed(
        "coregister",
        "--head",
        Studies.sampleHead(),
        "--sensors",
        sensors,
        "--fit",
        "fiducials",
        "--output",
        folder.resolve("read"));
    assertThat(
            transform(folder.resolve("clicked"))
                .apply(Vec3.X.times(80))
                .distance(transform(folder.resolve("read")).apply(Vec3.X.times(80))))
        .isLessThan(1e-3);
  }

  @Test
  void aTemplateScaledToASmallHeadKeepsItsPlacesAndGainsByTheInverseSquare() throws IOException {
    LeadField whole = LeadFieldFiles.read(Studies.templateLeadField());
    Landmarks own = ((SurfaceHead) HeadFiles.read(TemplateHead.folder())).landmarks();
    StringBuilder cap = new StringBuilder("name\tx\ty\tz\n");
    BiConsumer<String, Vec3> row =
        (name, p) ->
            cap.append(name + "\t" + 0.8 * p.x() + "\t" + 0.8 * p.y() + "\t" + 0.8 * p.z() + "\n");
    whole.channels().forEach(c -> row.accept(c.name(), c.position()));
    Map.of("nasion", own.nasion(), "LPA", own.leftEar(), "RPA", own.rightEar()).forEach(row);
    Path file = Files.writeString(folder.resolve("cap.tsv"), cap);
    Outcome.succeed(
        "coregister", "--head", "template", "--sensors", file, "--output", folder.resolve("fit"));
    assertThat(Manifest.read(folder.resolve("fit")).results().get("scale").getAsDouble())
        .isCloseTo(0.8, within(1e-3));
    Outcome.succeed(
        "lead-field",
        "--head",
        "template",
        "--sensors",
        file,
        "--transform",
        folder.resolve("fit"),
        "--output",
        folder.resolve("small"));
    LeadField small = LeadFieldFiles.read(folder.resolve("small"));
    assertThat(small.sources().positions()).isEqualTo(whole.sources().positions());
    Fixtures.assertClose(
        small.gain().times(0.64),
        whole.gain().selectRows(whole.rowsOf(Sensors.of(small.channels()).names())),
        0.01);
  }

  @Test
  void aGivenTransformIsUsedAsItIsAndAPoorOneIsWarnedOf() {
    Transform wrong =
        transform(Studies.sample("sample_audvis_trunc-trans.fif"))
            .then(Transform.translation(Frame.SURFACE, Frame.SURFACE, new Vec3(0, 0, 25)));
    FifAnatomy.write(folder.resolve("wrong-trans.fif"), wrong);
    assertThat(
            Outcome.succeed(
                    "lead-field",
                    "--head",
                    Studies.sampleHead(),
                    "--sensors",
                    Studies.sample("test-ave.fif.gz"),
                    "--channels",
                    "meg",
                    "--meg-model",
                    "sphere",
                    "--transform",
                    folder.resolve("wrong-trans.fif"),
                    "--output",
                    folder.resolve("field"))
                .err())
        .contains("fit the scalp poorly");
    assertThat(LeadFieldFiles.read(folder.resolve("field")).channels()).hasSize(306);
  }
}
