package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Released;
import sulcus.testing.Studies;

class ForwardExportTest {
  private static final String CONDITION = "Right Auditory";
  @TempDir Path folder;

  private Path converted(Object input, String name) {
    Outcome.succeed("convert", "--input", input, "--output", folder.resolve(name));
    return folder.resolve(name);
  }

  private Path estimate(Path field, String name, Object... options) {
    Outcome.succeed(
        "linear-inverse",
        "--data",
        Studies.sample("test-ave.fif.gz"),
        "--noise",
        Studies.sample("test-cov.fif"),
        "--condition",
        CONDITION,
        "--time",
        "0.08,0.1",
        "--lead-field",
        field,
        "--channels",
        "meg",
        "--lambda",
        1.0 / 9,
        List.of(options),
        "--output",
        folder.resolve(name));
    Outcome.succeed(
        "export", "--estimate", folder.resolve(name), "--output", folder.resolve(name + ".stc"));
    return folder.resolve(name);
  }

  private static void assertSmall(JsonObject errors, double most) {
    System.out.println("Against MNE-Python: " + errors);
    assertThat(errors.asMap())
        .isNotEmpty()
        .allSatisfy((name, error) -> assertThat(error.getAsDouble()).as(name).isLessThan(most));
  }

  @Test
  void thePeersInverseAndLabelCoursesOnAnExportedFieldAreSulcussOwn() {
    Path field = Studies.sampleLeadField("free");
    converted(field, "x-fwd.fif");
    converted(Studies.sampleHead(), "head-src.fif");
    Path map = estimate(field, "map", "--method", "dspm", "--loose", "0.2", "--depth", "mne");
    Outcome.succeed(
        "regions",
        "--estimate",
        map,
        "--atlas",
        "aal:Temporal_Sup_L,Temporal_Sup_R",
        "--output",
        folder.resolve("regions"));
    converted(folder.resolve("regions"), "aal.label");
    assertSmall(
        Peer.current(
            """
            import os
            os.chdir(args[0])
            forward, noise = mne.read_forward_solution('x-fwd.fif'), mne.read_cov(args[2])
            both = mne.read_evokeds(args[1], args[3]).crop(0.07, 0.11)
            src, head = forward['src'], mne.read_source_spaces('head-src.fif', patch_stats=True)
            ours = mne.read_source_estimate('map-lh.stc')
            assert src.kind == head.kind == 'surface' and [s['id'] for s in src] == [101, 102]
            assert src[0]['rr'][:, 0].mean() < -0.02 and src[1]['rr'][:, 0].mean() > 0.02
            for side, space, whole, vertices in zip(('lh', 'rh'), src, head, ours.vertices):
                assert np.array_equal(space['vertno'], vertices) and np.isin(vertices, whole['vertno']).all()
                assert np.abs(mne.read_surface(f'map-{side}.white')[0] - 1000 * whole['rr']).max() < 3
            mne.spatial_src_adjacency(src)
            mne.minimum_norm.apply_inverse(both, mne.minimum_norm.make_inverse_operator(both.info, forward, noise))
            evoked = both.copy().pick('meg', exclude='bads')
            few = mne.forward.restrict_forward_to_label(forward, mne.read_label('aal-Temporal_Sup_L-lh.label'))
            mne.beamformer.make_lcmv(evoked.info, few, noise, noise_cov=noise)
            evoked.crop(*evoked.times[evoked.time_as_index(ours.times[[0, -1]], True)])
            theirs = mne.minimum_norm.apply_inverse(evoked, mne.minimum_norm.make_inverse_operator(evoked.info, forward, noise))
            labels = [mne.read_label(f'aal-Temporal_Sup_{name}.label') for name in ('L-lh', 'R-rh')]
            courses = np.genfromtxt('regions/time-courses.tsv', names=True)
            def error(a, b): return np.linalg.norm(a - b) / np.linalg.norm(b)
            trans = mne.transforms.invert_transform(mne.read_trans(args[4]))
            assert trans['from'] == forward['mri_head_t']['from']
            answer(map=error(ours.data, theirs.data), trans=error(forward['mri_head_t']['trans'], trans['trans']),
                labels=error(np.array([courses['Temporal_Sup_L'], courses['Temporal_Sup_R']]),
                    mne.extract_label_time_course(theirs, labels, src, mode='mean')))
            """,
            folder,
            Studies.sample("test-ave.fif.gz"),
            Studies.sample("test-cov.fif"),
            CONDITION,
            Studies.sample("sample_audvis_trunc-trans.fif")),
        1e-4);
  }

  @Test
  void thePeerComputesTheExportedGainFromTheExportedSourcesCoilsAndTransform() {
    converted(Studies.sampleLeadField("free"), "free-fwd.fif");
    converted(Studies.sampleLeadField("normal"), "normal-fwd.fif");
    Path skull = folder.resolve("skull");
    Outcome.succeed(
        "lead-field",
        "--head",
        Studies.sampleHead(),
        "--sensors",
        Studies.sample("test-ave.fif.gz"),
        "--transform",
        Studies.sample("sample_audvis_trunc-trans.fif"),
        "--channels",
        "meg",
        "--meg-model",
        "inner-skull",
        "--sources",
        "volume",
        "--spacing",
        30,
        "--output",
        skull);
    converted(skull, "skull-fwd.fif");
    converted(skull, "skull-src.fif");
    JsonObject found =
        Peer.current(
            """
            import os
            os.chdir(args[0])
            free, normal = (mne.read_forward_solution(name + '-fwd.fif') for name in ('free', 'normal'))
            fixed = mne.convert_forward_solution(free, force_fixed=True)['sol']['data']
            free = mne.read_forward_solution('skull-fwd.fif')
            info = mne.io.read_info(args[1])
            assert np.allclose(free['info']['dev_head_t']['trans'], info['dev_head_t']['trans'], atol=1e-6)
            assert np.allclose(free['info']['chs'][5]['loc'], info['chs'][5]['loc'], atol=1e-6)
            skull = [mne.read_bem_surfaces(args[2], s_id=1)]
            theirs = mne.make_forward_solution(info, free['mri_head_t'], mne.read_source_spaces('skull-src.fif'),
                mne.make_bem_solution(skull), eeg=False)['sol']['data']
            ours = free['sol']['data']
            answer(turned=np.median(np.linalg.norm(ours - theirs, axis=0) / np.linalg.norm(theirs, axis=0)),
                fixed=np.max(np.linalg.norm(fixed - normal['sol']['data'], axis=1) / np.linalg.norm(fixed, axis=1)))
            """,
            folder,
            Studies.sample("test-ave.fif.gz"),
            Studies.sample("sample-1280-1280-1280-bem.fif"));
    System.out.println("Exported gains: " + found);
    // The two programs' boundary elements differ a little; another frame's axes would by a third.
    assertThat(found.get("turned").getAsDouble()).isLessThan(0.05);
    assertThat(found.get("fixed").getAsDouble()).isLessThan(1e-5);
  }

  @Test
  void fsaveragesCortexKeepsItsNumbersAloneAndBesideAVolume() {
    for (String sources : List.of("cortex", "volume", "cortex,volume")) {
      Outcome.succeed(
          "lead-field",
          "--head",
          "fsaverage",
          "--sensors",
          Studies.sample("test-ave.fif.gz"),
          "--channels",
          "meg",
          "--meg-model",
          "sphere",
          "--orientation",
          "free",
          "--sources",
          sources,
          "--spacing",
          20,
          "--output",
          folder.resolve(sources));
      Outcome.succeed(
          "export",
          "--estimate",
          folder.resolve(sources),
          "--output",
          folder.resolve(sources + "-fwd.fif"));
    }
    estimate(folder.resolve("volume"), "deep", "--method", "dspm", "--depth", "mne");
    assertSmall(
        Peer.current(
            """
            import os
            os.chdir(args[0])
            ours, noise = mne.read_source_estimate('deep-vl.stc'), mne.read_cov(args[2])
            evoked = mne.read_evokeds(args[1], args[3]).pick('meg', exclude='bads')
            evoked.crop(*evoked.times[evoked.time_as_index(ours.times[[0, -1]], True)])
            cortex, volume, mixed = (mne.read_forward_solution(name + '-fwd.fif') for name in ('cortex', 'volume', 'cortex,volume'))
            assert [f['src'].kind for f in (cortex, volume, mixed)] == ['surface', 'discrete', 'mixed']
            assert np.allclose(mixed['sol']['data'][:, :3 * cortex['nsource']], cortex['sol']['data'], rtol=1e-5, atol=0)
            back = mne.transforms.invert_transform(mixed['mri_head_t'])
            assert abs(np.linalg.det(back['trans']) - 1) < 1e-5
            for side, space in zip(('lh', 'rh'), mixed['src']):
                white = mne.read_surface(f'{args[4]}/{side}.white')[0][space['vertno']]
                assert space['subject_his_id'] == 'fsaverage'
                assert np.abs(1000 * mne.transforms.apply_trans(back, space['rr'][space['vertno']]) - white).max() < 0.01
            def image(forward):
                return mne.minimum_norm.apply_inverse(evoked, mne.minimum_norm.make_inverse_operator(evoked.info, forward, noise))
            assert len(image(mixed).vertices) == 3
            theirs = image(volume)
            assert np.array_equal(theirs.vertices[0], ours.vertices[0])
            answer(volume=np.linalg.norm(ours.data - theirs.data) / np.linalg.norm(theirs.data))
            """,
            folder,
            Studies.sample("test-ave.fif.gz"),
            Studies.sample("test-cov.fif"),
            CONDITION,
            Needs.data("anatomy/fsaverage5")),
        1e-4);
  }

  @Test
  void aCompensatedFieldKeepsItsGrade() {
    Path raw = folder.resolve("third_raw.fif");
    Peer.current(
        "mne.io.read_raw_fif(args[0]).apply_gradient_compensation(3).save(args[1])",
        Needs.data("formats/fif/test_ctf_comp_raw.fif"),
        raw);
    Outcome.succeed(
        "lead-field",
        "--head",
        "fsaverage",
        "--sensors",
        raw,
        "--channels",
        "meg",
        "--meg-model",
        "sphere",
        "--sources",
        "volume",
        "--spacing",
        30,
        "--transform",
        Needs.data("anatomy/fsaverage5/fsaverage-trans.fif"),
        "--output",
        folder.resolve("field"));
    JsonObject found =
        Peer.current(
            """
            info, forward = mne.io.read_info(args[0]), mne.read_forward_solution(args[1])
            mne.minimum_norm.make_inverse_operator(info, forward, mne.make_ad_hoc_cov(info))
            answer(grade=forward['info']['chs'][0]['coil_type'] >> 16)
            """,
            raw,
            converted(folder.resolve("field"), "ctf-fwd.fif"));
    assertThat(found.get("grade").getAsInt()).isEqualTo(3);
  }

  @Test
  void whatHasNoLeadFieldOrNoLabelIsRefused() {
    Outcome.of("convert", "--input", "fsaverage", "--output", folder.resolve("x-fwd.fif"))
        .refused(1, "needs a lead field");
    Outcome.of(
            "export",
            "--estimate",
            Released.result("linear"),
            "--output",
            folder.resolve("x.label"))
        .refused(2, "--threshold");
    Outcome.of(
            "export",
            "--estimate",
            Released.result("linear"),
            "--clusters",
            "--output",
            folder.resolve("x.stc"))
        .refused(2, ".label");
  }
}
