package sulcus.spectral;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.Sulcus;
import sulcus.analysis.Connectivity;
import sulcus.analysis.SpectrumAnalysis;
import sulcus.analysis.TimeFrequency;
import sulcus.analysis.Trials;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.io.Contents;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;
import sulcus.spectral.internal.CrossSpectralTrials;
import sulcus.testing.Fixtures;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/**
 * Spectra, wavelets, links and DICS against MNE-Python 1.13, mne-connectivity and fooof, on real
 * EEG.
 */
class SpectralPeersTest {
  private static final String TRIALS =
      """
      epochs = mne.read_epochs(args[0] + '/trials-epo.fif')['closed']
      x, rate = epochs.get_data(), epochs.info['sfreq']
      def save(name, values): np.save(f'{args[1]}/{name}.npy', np.reshape(values, (len(values), -1)))
      """;

  @TempDir Path folder;

  private static Trials rest() {
    return Sulcus.trials(Studies.restTrials("S001"));
  }

  private Function<String, Matrix> peer(String script, Object... more) {
    Peer.current(TRIALS + script, Studies.restTrials("S001"), folder, List.of(more));
    return name -> Npy.read(folder.resolve(name + ".npy"));
  }

  /** Entry by entry, since power spans decades. */
  private static void assertSame(Matrix actual, Matrix expected, double share) {
    assertThat(List.of(actual.rows(), actual.columns()))
        .containsExactly(expected.rows(), expected.columns());
    assertThat(
            Matrix.of(
                    actual.rows(),
                    actual.columns(),
                    (i, j) -> actual.get(i, j) / expected.get(i, j) - 1)
                .maxAbs())
        .isLessThan(share);
  }

  @Test
  void spectraAreWelchsAndThomsons() {
    Function<String, Matrix> theirs =
        peer(
            """
            from mne.time_frequency import psd_array_welch, psd_array_multitaper
            save('welch', psd_array_welch(x, rate, 1, 80, n_fft=160, n_overlap=80, window='hann')[0].mean(0))
            save('usual', psd_array_multitaper(x, rate, 1, 45, normalization='full')[0].mean(0))
            save('narrow', psd_array_multitaper(x, rate, 1, 45, bandwidth=1.5, normalization='full')[0].mean(0))
            """);
    SpectrumAnalysis closed = Sulcus.spectrum(rest()).condition("closed");
    assertSame(closed.frequencies(1, 80, 1).compute().values(), theirs.apply("welch"), 1e-6);
    assertSame(closed.multitaper(0).compute().values(), theirs.apply("usual"), 1e-6);
    assertSame(closed.multitaper(1.5).compute().values(), theirs.apply("narrow"), 1e-6);
  }

  @Test
  void powerAndPhaseLockingOverTimeAreMnes() {
    Function<String, Matrix> theirs =
        peer(
            """
            from mne.time_frequency import tfr_array_morlet, tfr_array_multitaper
            x, f = x[:, 8:12], np.arange(6., 31, 4)
            for name, method in (('morlet', tfr_array_morlet), ('multitaper', tfr_array_multitaper)):
                both = method(x, rate, f, n_cycles=f / 2, output='avg_power_itc')
                save(name, both.real); save(name + '-locking', both.imag)
            induced = tfr_array_morlet(x - x.mean(0), rate, f, n_cycles=5, output='avg_power', decim=4)
            save('decibels', 10 * mne.baseline.rescale(induced, epochs.times[::4], (0.5, 1), 'logratio'))
            """);
    TimeFrequency morlet =
        Sulcus.timeFrequency(rest())
            .condition("closed")
            .only(rest().sensors().names(8, 9, 10, 11).toArray(String[]::new))
            .frequencies(6, 30, 4);
    assertSame(morlet.compute().values(), theirs.apply("morlet"), 1e-6);
    assertSame(morlet.multitaper().compute().values(), theirs.apply("multitaper"), 1e-6);
    Fixtures.assertClose(
        morlet.phaseLocking().compute().values(), theirs.apply("morlet-locking"), 1e-6);
    Fixtures.assertClose(
        morlet.multitaper().phaseLocking().compute().values(),
        theirs.apply("multitaper-locking"),
        1e-6);
    Fixtures.assertClose(
        morlet.induced().cycles(5, 5).step(0.025).baseline(0.5, 1).compute().values(),
        theirs.apply("decibels"),
        1e-5);
  }

  @Test
  void throughAFilterPowerIsThatOfEachSourcesOwnCourses() {
    Path estimate = Studies.restPower("S001");
    Function<String, Matrix> theirs =
        peer(
            """
            from mne.time_frequency import tfr_array_morlet
            y = np.load(args[2] + '/filter.npy')[:30] @ x
            power = tfr_array_morlet(y, rate, [10., 20.], n_cycles=5, output='avg_power', decim=16)
            save('sources', power.reshape(10, 3, -1).sum(1))
            """,
            estimate);
    TimeFrequency sources =
        Sulcus.timeFrequency(rest())
            .condition("closed")
            .through(Sulcus.filter(estimate))
            .frequencies(10, 20, 10)
            .cycles(5, 5)
            .step(0.1);
    Matrix all = sources.compute().values();
    assertSame(all.selectRows(IntStream.range(0, 10).toArray()), theirs.apply("sources"), 1e-6);
    Spectra region = sources.regions(Sulcus.atlas("-38,-22,56,20")).compute();
    assertSame(
        region.values().transpose(),
        Matrix.wrap(
            all.columns(),
            1,
            all.selectRows(region.signals().members().get(0)).transpose().rowMeans()),
        1e-9);
  }

  @Test
  void linksAreMneConnectivitys() {
    Function<String, Matrix> theirs =
        peer(
            """
            from mne_connectivity import envelope_correlation, spectral_connectivity_epochs
            x = x[:, ::6]
            for sign, found in zip((-1, 1), spectral_connectivity_epochs(x, method=['imcoh', 'wpli'], sfreq=rate, fmin=8, fmax=13, faverage=True)):
                lower = np.tril(found.get_data('dense')[:, :, 0], -1)
                save(found.method, lower + sign * lower.T)
            long = mne.filter.filter_data(np.hstack(x[:10]), rate, 8, 13)
            save('long', long)
            save('envelope', envelope_correlation(long[None], absolute=False).get_data('dense')[0, :, :, 0])
            """);
    List<String> names = rest().sensors().names(IntStream.range(0, 11).map(c -> 6 * c).toArray());
    Connectivity links =
        Sulcus.connectivity(rest())
            .condition("closed")
            .only(names.toArray(String[]::new))
            .surrogates(0);
    Fixtures.assertClose(
        links.method(Links.Method.IMAGINARY_COHERENCE).compute().values(),
        theirs.apply("imcoh"),
        1e-6);
    Fixtures.assertClose(links.compute().values(), theirs.apply("wpli"), 1e-6);
    Matrix one = theirs.apply("long");
    Epochs whole =
        new Epochs(
            Fixtures.electrodes(names),
            new TimeAxis(0, 160, one.columns()),
            List.of(new Trial("a", 0, () -> one)),
            new Band(8, 13));
    Fixtures.assertClose(
        Sulcus.connectivity(Trials.of("one", Contents.of(whole)))
            .method(Links.Method.ENVELOPE)
            .surrogates(0)
            .compute()
            .values(),
        theirs.apply("envelope"),
        1e-6);
  }

  @Test
  void theSlopeAndThePeaksAreFooofs() {
    Spectra spectra = Sulcus.spectrum(rest()).condition("closed").compute();
    Npy.write(folder.resolve("ours.npy"), spectra.values());
    Matrix theirs =
        peer("""
        from fooof import FOOOF
        found = []
        for power in np.load(args[1] + '/ours.npy'):
            model = FOOOF(peak_width_limits=(1, 8), max_n_peaks=6, min_peak_height=0.1, verbose=False)
            model.fit(np.arange(1, 45.1, 0.5), power, (2, 40))
            found.append(model.aperiodic_params_)
        save('fits', np.array(found))
        """)
            .apply("fits");
    double[] errors =
        IntStream.range(0, theirs.rows())
            .mapToDouble(
                s -> {
                  Aperiodic fit = spectra.aperiodic(s, new Band(2, 40)).orElseThrow();
                  return Math.max(
                      Math.abs(fit.offset() - theirs.get(s, 0)),
                      Math.abs(fit.exponent() - theirs.get(s, 1)));
                })
            .sorted()
            .toArray();
    System.out.println(
        "Against fooof: "
            + Arrays.stream(errors).filter(error -> error < 1e-4).count()
            + " of 64 within 1e-4, at most "
            + errors[63]);
    assertThat(Statistics.median(errors)).isLessThan(1e-4);
    // Overlapping peaks have several optima.
    assertThat(errors[63]).isLessThan(0.05);
  }

  @Test
  void aBandsCrossSpectraAreThoseThatMnesDicsTakes() {
    Function<String, Matrix> theirs =
        peer(
            """
            from mne.time_frequency import csd_array_fourier
            save('csd', csd_array_fourier(x, rate, fmin=7.9, fmax=13.1).sum().get_data().real * rate / x.shape[2])
            """);
    Epochs closed = rest().of("closed");
    Epochs limited =
        CrossSpectralTrials.of(
            closed,
            new Band(8, 13),
            List.of(closed.times().all()),
            Integer.MAX_VALUE,
            Monitor.SILENT);
    Matrix ours = limited.scatter(trial -> trial, Monitor.SILENT);
    Matrix expected = theirs.apply("csd");
    Fixtures.assertClose(ours.times(expected.trace() / ours.trace()), expected, 1e-5);
  }
}
