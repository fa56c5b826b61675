package sulcus.io.fif;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.core.Monitor;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Peer;

/**
 * MNE-Python writes a file, Sulcus reads and rewrites it, and MNE-Python finds the same in both.
 */
class FifTest {
  private static final String SAME_INFO =
      """
      def close(a, b): np.testing.assert_allclose(a, b, rtol=1e-6, atol=0)
      def same_info(a, b):
          assert a.ch_names == b.ch_names and sorted(a['bads']) == sorted(b['bads'])
          close(a['sfreq'], b['sfreq'])
          for x, y in zip(a['chs'], b['chs']):
              assert x['kind'] == y['kind']
              if x['kind'] in (1, 301):
                  assert (x['coil_type'], x['unit']) == (y['coil_type'], y['unit'])
                  close(x['loc'], y['loc'])
              elif x['kind'] == 2:
                  close(np.nan_to_num(x['loc'][:3]), np.nan_to_num(y['loc'][:3]))
          close([d['r'] for d in a['dig'] or []], [d['r'] for d in b['dig'] or []])
          assert [(p['desc'], p['active']) for p in a['projs']] == [(p['desc'], p['active']) for p in b['projs']]
          for x, y in zip(a['projs'], b['projs']): close(x['data']['data'], y['data']['data'])
          if a['dev_head_t']: close(a['dev_head_t']['trans'], b['dev_head_t']['trans'])
      """;
  private static final String MAKE =
      """
      info = mne.create_info(['C3', 'C4', 'Cz', 'a label far too long: EOG', 'STI 014'], 200., ['eeg'] * 3 + ['eog', 'stim'])
      info['bads'] = ['C4']
      raw = mne.io.RawArray(np.random.default_rng(0).normal(size=(5, 200000)) * 1e-5, info, first_samp=700)
      raw.set_montage('standard_1020')
      raw.set_annotations(mne.Annotations([1, 2.5, 900], [0, .5, 0], ['a:b', 'süß', 'a:b']))
      raw.save(args[0] + '/a_raw.fif', split_size='3MB')
      epochs = mne.Epochs(raw, *mne.events_from_annotations(raw), preload=True)
      epochs.save(args[0] + '/a-epo.fif.gz')
      mne.write_evokeds(args[0] + '/a-ave.fif', [epochs[name].average('all') for name in epochs.event_id])
      mne.compute_covariance(epochs).save(args[0] + '/a-cov.fif')
      mne.make_ad_hoc_cov(info).save(args[0] + '/diagonal-cov.fif')
      raw.get_montage().save(args[0] + '/a-dig.fif')
      """;

  @TempDir Path folder;

  private <T> T read(String name, Class<T> type) {
    return Fixtures.read(folder.resolve(name)).first(type).orElseThrow();
  }

  @Test
  void everyKindOfFileSurvivesTheTripBothWays() {
    Peer.run(MAKE, folder);
    Recording recording = read("a_raw.fif", Recording.class);
    assertThat(folder.resolve("a_raw-1.fif")).exists();
    assertThat(recording.events())
        .containsExactly(
            new Event(1, 0, "a:b"), new Event(2.5, 0.5, "süß"), new Event(900, 0, "a:b"));
    assertThat(recording.sensors().get(0).position().x()).as("C3, in mm").isBetween(-80.0, -50.0);
    assertThat(read("diagonal-cov.fif", Covariance.class).matrix().get(0, 0))
        .isCloseTo(0.2e-6 * 0.2e-6, withinPercentage(1e-4));
    FifWriter.write(folder.resolve("b_raw.fif"), recording, 1_500_000, Monitor.SILENT);
    FifWriter.write(
        folder.resolve("b-epo.fif"), read("a-epo.fif.gz", Epochs.class), 6000, Monitor.SILENT);
    FifWriter.write(
        folder.resolve("b-ave.fif.gz"),
        Fixtures.read(folder.resolve("a-ave.fif")).all(Evoked.class));
    FifWriter.write(folder.resolve("b-cov.fif"), read("a-cov.fif", Covariance.class));
    FifWriter.write(folder.resolve("b-dig.fif"), read("a-dig.fif", Montage.class));
    assertThat(read("b-epo.fif", Epochs.class).size()).isEqualTo(3);
    assertThat(folder.resolve("b_raw-2.fif")).exists();
    Peer.run(
        SAME_INFO
            + """
            import os
            os.chdir(args[0])
            a, b = mne.io.read_raw_fif('a_raw.fif'), mne.io.read_raw_fif('b_raw.fif')
            same_info(a.info, b.info); close(a.get_data(), b.get_data())
            assert list(a.annotations.description) == list(b.annotations.description)
            close(a.annotations.onset - a.first_time, b.annotations.onset - b.first_time)
            a, b = mne.read_epochs('a-epo.fif.gz'), mne.read_epochs('b-epo.fif')
            same_info(a.info, b.info); close(a.get_data(), b.get_data()); close(a.times, b.times)
            assert a.event_id == b.event_id and (a.events == b.events).all()
            for a, b in zip(mne.read_evokeds('a-ave.fif'), mne.read_evokeds('b-ave.fif.gz'), strict=True):
                same_info(a.info, b.info); close(a.data, b.data)
                assert (a.comment, a.nave, a.first) == (b.comment, b.nave, b.first)
            a, b = mne.read_cov('a-cov.fif'), mne.read_cov('b-cov.fif')
            close(a.data, b.data); assert (a.ch_names, a.nfree) == (b.ch_names, b.nfree)
            a, b = (mne.channels.read_dig_fif(name + '-dig.fif').dig for name in 'ab')
            close([d['r'] for d in a], [d['r'] for d in b])
            """,
        folder);
  }

  @Test
  void realMegAveragesAndTheirNoiseSurviveTheTrip() {
    Path averages = Needs.data("meg-eeg-sample/test-ave.fif.gz");
    Path noise = Needs.data("meg-eeg-sample/test-cov.fif");
    FifWriter.write(folder.resolve("b-ave.fif"), Fixtures.read(averages).all(Evoked.class));
    FifWriter.write(
        folder.resolve("b-cov.fif"), Fixtures.read(noise).first(Covariance.class).orElseThrow());
    JsonObject found =
        Peer.run(
            SAME_INFO
                + """
                ours = mne.read_evokeds(args[2] + '/b-ave.fif', proj=False)
                for b in ours:
                    a = mne.read_evokeds(args[0], b.comment, proj=False)
                    same_info(a.info, b.info); close(a.data, b.data)
                    assert a.nave == b.nave and np.abs(a.times - b.times).max() < 1e-6
                a, b = mne.read_cov(args[1]), mne.read_cov(args[2] + '/b-cov.fif')
                close(a.data, b.data); assert a['bads'] == b['bads']
                answer(count=len(ours))
                """,
            averages,
            noise,
            folder);
    assertThat(found.get("count").getAsInt()).isEqualTo(4);
  }

  @Test
  void ctfCompensationSurvivesTheTrip() {
    Path ctf = Needs.data("formats/fif/test_ctf_comp_raw.fif");
    Fixtures.save(
        folder.resolve("b_raw.fif"), Fixtures.read(ctf).first(Recording.class).orElseThrow());
    JsonObject found =
        Peer.run(
            """
            a, b = (mne.io.read_raw_fif(name).apply_gradient_compensation(1).get_data('meg') for name in args)
            answer(error=np.abs(a - b).max() / np.abs(a).max())
            """,
            ctf,
            folder.resolve("b_raw.fif"));
    assertThat(found.get("error").getAsDouble()).isLessThan(1e-6);
  }
}
