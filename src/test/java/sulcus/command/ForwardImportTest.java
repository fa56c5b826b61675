package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.Sulcus;
import sulcus.anatomy.Sources;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** The lab's subject has surfaces about 30 mm from its scan's world, and a spherical conductor. */
class ForwardImportTest {
  private static final String CONDITION = "Right Auditory";
  private static final String LOAD =
      """
      import os
      os.chdir(args[0])
      noise = mne.read_cov(args[2])
      both = mne.read_evokeds(args[1], args[3])
      def error(a, b): return np.linalg.norm(a - b) / np.linalg.norm(b)
      def image(name, ours, **options):
          evoked = both.copy().pick('meg', exclude='bads')
          evoked.crop(*evoked.times[evoked.time_as_index(ours.times[[0, -1]], True)])
          forward = mne.read_forward_solution(name + '-fwd.fif')
          inverse = mne.minimum_norm.make_inverse_operator(evoked.info, forward, noise, **options)
          return mne.minimum_norm.apply_inverse(evoked, inverse), forward['src']
      """;
  @TempDir static Path folder;

  private static JsonObject peer(String script) {
    return Peer.current(
        LOAD + script,
        folder,
        Studies.sample("test-ave.fif.gz"),
        Studies.sample("test-cov.fif"),
        CONDITION,
        Needs.data("anatomy/freesurfer/ecog"),
        Needs.data("anatomy/fsaverage5"));
  }

  @BeforeAll
  static void makeTheLabsFiles() {
    peer(
        """
        import shutil
        for subject, source, sphere in ('lab', args[4] + '/surf', 'sphere.reg'), ('fsaverage', args[5], 'sphere'):
            os.makedirs(subject + '/surf')
            for side in 'lh', 'rh':
                shutil.copy(f'{source}/{side}.white', subject + '/surf')
                shutil.copy(f'{source}/{side}.{sphere}', f'{subject}/surf/{side}.sphere')
        def forward(name, src, **options):
            turn = mne.transforms.rotation(0.2, 0.05, -0.1)
            turn[:3, 3] = (0, 0.005, 0.045) - turn[:3, :3] @ np.vstack([s['rr'][s['vertno']] for s in src]).mean(0)
            made = mne.make_forward_solution(both.info, mne.Transform('mri', 'head', turn), src,
                mne.make_sphere_model((0, 0.005, 0.045), 0.105), **options)
            made.save(name + '-fwd.fif')
            return made
        src = mne.setup_source_space('lab', 'ico3', subjects_dir='.', add_dist='patch')
        made = forward('cortex', src, mindist=12)
        assert made['nsource'] < 2 * 642
        made['_orig_sol'] = mne.convert_forward_solution(made, force_fixed=True)['sol']['data']
        made['_orig_source_ori'] = 1
        made.save('fixed-fwd.fif')
        grid = mne.setup_volume_source_space('lab', 20., args[4] + '/mri/T1.mgz', sphere=(0, -0.01, 0.02, 0.06), subjects_dir='.', add_interpolator=False)
        forward('grid', grid, eeg=False)
        forward('mixed', src + grid, eeg=False)
        forward('average', mne.setup_source_space('fsaverage', 'ico3', subjects_dir='.', add_dist=False), eeg=False)
        white = src[0]['rr']
        near = np.flatnonzero(np.linalg.norm(white - white[white[:, 0].argmin()], axis=1) < 0.03)
        mne.Label(near, white[near], hemi='lh').save('side-lh.label')
        """);
  }

  private static Outcome image(String command, String field, String name, Object... options) {
    return Outcome.of(
        command,
        "--data",
        Studies.sample("test-ave.fif.gz"),
        "--noise",
        Studies.sample("test-cov.fif"),
        "--condition",
        CONDITION,
        "--time",
        "0.08,0.1",
        "--lead-field",
        folder.resolve(field + "-fwd.fif"),
        List.of(options),
        "--output",
        folder.resolve(name));
  }

  private static Path dspm(String field, String name, Object... options) {
    image(
            "linear-inverse",
            field,
            name,
            "--channels",
            "meg",
            "--method",
            "dspm",
            "--lambda",
            1.0 / 9,
            List.of(options))
        .succeeded();
    Outcome.succeed(
        "export", "--estimate", folder.resolve(name), "--output", folder.resolve(name + ".stc"));
    return folder.resolve(name);
  }

  private static LeadField field(String name) {
    return Sulcus.leadField(folder.resolve(name + "-fwd.fif")).leadField();
  }

  @Test
  void anInverseOnThePeersFieldIsThePeersWithItsVertexNumbersAndLabels() {
    Path map = dspm("cortex", "loose", "--loose", "0.2", "--depth", "mne");
    dspm("grid", "deep", "--depth", "mne");
    dspm("mixed", "all", "--depth", "mne");
    Outcome.succeed(
        "regions",
        "--estimate",
        map,
        "--atlas",
        folder.resolve("side-lh.label"),
        "--output",
        folder.resolve("side"));
    Outcome.succeed(
        "export",
        "--estimate",
        map,
        "--threshold",
        0.5,
        "--clusters",
        "--output",
        folder.resolve("lh.strong.label"));
    JsonObject errors =
        peer(
            """
            import glob
            ours, deep = mne.read_source_estimate('loose-lh.stc'), mne.read_source_estimate('deep-vl.stc')
            theirs, src = image('cortex', ours)
            grid, mixed = image('grid', ours)[0], image('mixed', ours, loose=1.)[0]
            parts = mne.read_source_estimate('all-lh.stc'), mne.read_source_estimate('all-1-vl.stc')
            for a, b in zip(ours.vertices + deep.vertices + parts[0].vertices + parts[1].vertices,
                    theirs.vertices + grid.vertices + mixed.vertices, strict=True):
                assert np.array_equal(a, b)
            peak = theirs.data[:, theirs.data.max(0).argmax()]
            for side, vertices, values, space in zip(('lh', 'rh'), theirs.vertices, np.split(peak, [len(theirs.vertices[0])]), src):
                labels = [mne.read_label(name) for name in glob.glob(side + '.strong*.label')]
                marked = [v for label in labels for v in label.get_vertices_used(vertices)]
                assert sorted(marked) == list(vertices[values >= peak.max() / 2])
                white = mne.read_surface(f'lab/surf/{side}.white')[0]
                assert all(np.abs(1000 * label.pos - white[label.vertices]).max() < 0.002 for label in labels)
            course = mne.extract_label_time_course(theirs, mne.read_label('side-lh.label'), src, mode='mean')[0]
            answer(cortex=error(ours.data, theirs.data), grid=error(deep.data, grid.data),
                mixed=error(np.vstack([part.data for part in parts]), mixed.data),
                label=error(np.loadtxt('side/time-courses.tsv', skiprows=1)[:, 1], course))
            """);
    System.out.println("On MNE-Python's fields: " + errors);
    assertThat(errors.asMap())
        .hasSize(4)
        .allSatisfy((name, error) -> assertThat(error.getAsDouble()).as(name).isLessThan(1e-4));
  }

  @Test
  void theFixedFieldIsTheFreeOneAlongTheNormalsForEegAndMeg() {
    LeadField free = field("cortex");
    LeadField fixed = field("fixed");
    assertThat(fixed.orientation()).isEqualTo(Orientation.NORMAL);
    for (String name : List.of("MEG 0113", "EEG 020")) {
      int row = free.rowsOf(List.of(name))[0];
      Fixtures.assertClose(
          Matrix.of(
              1,
              free.sources().size(),
              (any, s) ->
                  Vec3.of(free.gain().row(row), 3 * s).dot(free.sources().normals().get(s))),
          fixed.gain().selectRows(row),
          1e-5);
    }
  }

  @Test
  void theScansWorldIsTakenFromTheFileOrTheUserAndNeverGuessed() {
    Path scan = Needs.data("anatomy/freesurfer/ecog/mri/T1.mgz");
    Vec3 offset = Fixtures.read(scan).first(Volume.class).orElseThrow().surfaceOffset();
    assertThat(offset.norm()).isGreaterThan(5);
    assertThat(
            Sulcus.leadField(folder.resolve("grid-fwd.fif"))
                .sources()
                .head()
                .surfaceOffset()
                .distance(offset))
        .isLessThan(1e-3);
    Outcome bare = image("linear-inverse", "fixed", "bare").succeeded();
    assertThat(bare.out() + bare.err()).contains("surface frame", "--read mri=");
    image("linear-inverse", "fixed", "placed", "--read", "mri=" + scan).succeeded();
    Function<String, Vec3> first =
        name -> EstimateFiles.read(folder.resolve(name)).sources().positions().get(0);
    assertThat(first.apply("placed").minus(first.apply("bare")).distance(offset)).isLessThan(1e-3);
    assertThat(
            Outcome.succeed(
                    "export",
                    "--estimate",
                    folder.resolve("bare"),
                    "--output",
                    folder.resolve("bare.nii"))
                .err())
        .contains("surface frame");
    image("linear-inverse", "fixed", "other", "--read", "mri=template")
        .refused(1, "fixed-fwd.fif", "do not lie in");
  }

  @Test
  void fsaverageIsKnownByItsShapeAndTakesAPriorFromMniSpace() {
    Sources sources = Sulcus.leadField(folder.resolve("average-fwd.fif")).sources();
    assertThat(sources.hemisphere(0)).isEqualTo(Sources.Hemisphere.LEFT);
    assertThat(sources.space().positions().get(0).x()).isNegative();
    Outcome.succeed(
        "fmri-prior",
        "--head",
        "fsaverage",
        "--lead-field",
        folder.resolve("average-fwd.fif"),
        "--map",
        Needs.data("fmri/image_10426.nii.gz"),
        "--space",
        "mni",
        "--threshold",
        3,
        "--output",
        folder.resolve("prior"));
    image("linear-inverse", "average", "steered", "--prior", folder.resolve("prior")).succeeded();
    assertThat(Manifest.read(folder.resolve("steered")).has("peak_region")).isTrue();
  }

  @Test
  void aPatchIsFittedOnTheTrianglesBetweenTheLabsSourcesAndBecomesALabel() {
    image("cortical-patch", "cortex", "patch", "--search", "growth", "--channels", "meg")
        .succeeded();
    Outcome.succeed(
        "convert", "--input", folder.resolve("patch"), "--output", folder.resolve("patch.label"));
    JsonObject found =
        peer(
            """
            import glob
            answer(centre=1000 * mne.read_label(*glob.glob('patch-?h.label')).pos.mean(0))
            """);
    SourceEstimate map = EstimateFiles.read(folder.resolve("patch"));
    Vec3 centre =
        map.sources()
            .positions()
            .select(
                IntStream.range(0, map.sources().size())
                    .filter(s -> map.values().get(s, 0) != 0)
                    .toArray())
            .centroid();
    assertThat(Vec3.of(Peer.numbers(found.get("centre")), 0).distance(centre)).isLessThan(10);
    image("cortical-patch", "grid", "none").refused(1, "not joined by triangles");
  }

  @Test
  void aFieldForAnotherCompensationIsRefused() {
    Peer.current(
        """
        import os
        os.chdir(args[0])
        raw = mne.io.read_raw_fif(args[1]).apply_gradient_compensation(3)
        points = mne.setup_volume_source_space(pos=30., sphere=(0, 0, 0.04, 0.07))
        mne.make_forward_solution(raw.info, None, points, mne.make_sphere_model((0, 0, 0.04), None), eeg=False).save('ctf-fwd.fif')
        for grade in 0, 3:
            raw.apply_gradient_compensation(grade)
            mne.EvokedArray(raw.get_data(), raw.info, -0.2).save(f'grade{grade}-ave.fif')
        """,
        folder,
        Needs.data("formats/fif/test_ctf_comp_raw.fif"));
    IntFunction<Outcome> run =
        grade ->
            Outcome.of(
                "linear-inverse",
                "--data",
                folder.resolve("grade" + grade + "-ave.fif"),
                "--lead-field",
                folder.resolve("ctf-fwd.fif"),
                "--output",
                folder.resolve("grade" + grade));
    run.apply(0).refused(1, "ctf-fwd.fif", "grade 3");
    run.apply(3).succeeded();
    assertThat(EstimateFiles.read(folder.resolve("grade3")).sources().positions().frame())
        .isEqualTo(Frame.HEAD);
  }
}
