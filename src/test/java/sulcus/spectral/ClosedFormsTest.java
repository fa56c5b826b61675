package sulcus.spectral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sulcus.Sulcus;
import sulcus.analysis.Connectivity;
import sulcus.analysis.Recordings;
import sulcus.analysis.SpectrumAnalysis;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.spectral.internal.VectorModel;
import sulcus.testing.Fixtures;

/** What theory gives for sines, power laws and autoregressive processes. */
class ClosedFormsTest {
  private static final List<String> NAMES = List.of("Fz", "Cz", "Pz");

  private static Recording recording(Matrix samples) {
    return new Recording(Fixtures.electrodes(NAMES), 100, Samples.of(samples), List.of(), Band.ALL);
  }

  @Test
  void aSinesBandPowerIsHalfItsSquaredAmplitudeWhateverABadSpanHolds() {
    Recording sines =
        recording(
                Matrix.of(
                    3,
                    3000,
                    (c, t) ->
                        t > 1000 && t < 1100
                            ? 1
                            : (c + 1) * 1e-5 * Math.sin(2 * Math.PI * 10.2 * t / 100) + 1e-3))
            .withEvents(List.of(new Event(10, 1, "BAD")));
    SpectrumAnalysis welch = Sulcus.spectrum(Recordings.of(sines));
    for (SpectrumAnalysis analysis :
        List.of(welch, welch.multitaper(0), Sulcus.spectrum(Recordings.of(sines).every(2).cut()))) {
      Spectra spectra = analysis.compute();
      assertThat(spectra.inBand(new Band(7, 14)).get(1, 0)).isCloseTo(2e-10, withinPercentage(2));
      assertThat(spectra.relative(new Band(7, 14))[1]).isGreaterThan(0.99);
    }
  }

  @Test
  void aPowerLawWithAPeakGivesBothBack() {
    double[] hertz = IntStream.range(4, 80).mapToDouble(k -> k / 2.0).toArray();
    Aperiodic fit =
        Aperiodic.fit(
                hertz,
                Arrays.stream(hertz)
                    .map(
                        f ->
                            Math.pow(
                                10,
                                -10
                                    - 1.5 * Math.log10(f)
                                    + 0.8 * Math.exp(-Math.pow(f - 9.7, 2) / 2)))
                    .toArray())
            .orElseThrow();
    assertThat(fit.exponent()).isCloseTo(1.5, within(0.01));
    assertThat(fit.alphaPeak().orElseThrow()).isCloseTo(9.7, within(0.02));
  }

  @Test
  void aSteadyRhythmIsLevelAgainstItsBaselineWhereverItIsNotMarkedSpoilt() {
    Recording sines =
        recording(Matrix.of(3, 3000, (c, t) -> Math.sin(2 * Math.PI * 10 * t / 100 + c)))
            .withEvents(List.of(new Event(10, 0, "a"), new Event(20, 0, "a")));
    Spectra level =
        Sulcus.timeFrequency(Recordings.of(sines).epochs().window(-1, 1).cut())
            .frequencies(10, 10, 1)
            .baseline()
            .compute();
    assertThat(level.values().selectColumns(level.cleanTimes(level.range())).maxAbs())
        .isLessThan(0.1);
    assertThat(level.values().get(0, 0)).isLessThan(-4);
    assertThat(level.isClean(0, 0)).isFalse();
  }

  /** In the chain Fz → Cz → Pz each signal also keeps half of itself. */
  @ParameterizedTest
  @EnumSource(
      value = Links.Method.class,
      names = {"DTF", "PDC"})
  void aChainHasTheDirectedMeasuresOfItsCoefficients(Links.Method method) {
    Matrix samples = Fixtures.noise(3, 60_000, 1);
    for (int t = 1; t < samples.columns(); t++) {
      for (int c = 0; c < 3; c++) {
        samples.set(
            c,
            t,
            samples.get(c, t)
                + 0.5 * samples.get(c, t - 1)
                + (c == 0 ? 0 : 0.8 * samples.get(c - 1, t - 1)));
      }
    }
    // The squared gain of one link, 0.8² / |1 − 0.5 exp(−iω)|², at 20 Hz.
    double g = 0.64 / (1.25 - Math.cos(2 * Math.PI * 0.2));
    Matrix expected =
        method == Links.Method.PDC
            ? Matrix.wrap(3, 3, 0, g / (1 + g), 0, 0, 0, g / (1 + g), 0, 0, 0)
            : Matrix.wrap(
                3, 3, 0, g / (1 + g), g * g / (1 + g + g * g), 0, 0, g / (1 + g + g * g), 0, 0, 0);
    Matrix exact =
        new VectorModel(Matrix.wrap(3, 3, 0.5, 0, 0, 0.8, 0.5, 0, 0, 0.8, 0.5), Matrix.identity(3))
            .flow(new double[] {0.2}, method == Links.Method.DTF);
    Fixtures.assertClose(Matrix.of(3, 3, (i, j) -> i == j ? 0 : exact.get(i, j)), expected, 1e-12);

    Connectivity.Fit fit =
        Sulcus.connectivity(Recordings.of(recording(samples.times(1e-6))).every(10).cut())
            .method(method)
            .band(20, 20)
            .surrogates(200)
            .fit();
    assertThat(fit.order()).isEqualTo(1);
    assertThat(fit.whiteness()).isGreaterThan(0.01);
    Fixtures.assertClose(fit.links().values(), expected, 0.04);
    assertThat(fit.links().significant(0.05))
        .allMatch(link -> link.from() < link.to())
        .anyMatch(link -> link.to() == 1)
        .anyMatch(link -> link.from() == 1);
  }

  @Test
  void aSignalThatLeadsHasAPositiveImaginaryCoherenceOfTheSineOfItsLead() {
    Matrix noise = Fixtures.noise(2, 20_001, 2);
    Links links =
        Sulcus.connectivity(
                Recordings.of(
                    recording(
                        Matrix.of(
                            3,
                            20_000,
                            (c, t) -> c == 2 ? noise.get(1, t) : noise.get(0, t + 1 - c)))))
            .method(Links.Method.IMAGINARY_COHERENCE)
            .band(10, 10)
            .compute();
    assertThat(links.values().get(0, 1)).isCloseTo(Math.sin(2 * Math.PI * 0.1), within(0.02));
    assertThat(links.values().get(1, 0)).isEqualTo(-links.values().get(0, 1));
    assertThat(links.significant(0.05)).singleElement().matches(link -> link.to() == 1);
  }
}
