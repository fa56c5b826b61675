package sulcus.inverse.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.fmri.Prior;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Evoked;
import sulcus.signal.TimeAxis;
import sulcus.testing.Messages;

class HierarchicalBayesTest {
  private static final BayesSettings UNSMOOTHED =
      new BayesSettings(100, new Confidence.Gamma(10), null, 0.1, 0.05, 0, false, 1000, 1e-6);

  private static HierarchicalBayes.Fit fit(InverseProblem problem, BayesSettings settings) {
    return HierarchicalBayes.of(settings).fit(problem, Monitor.SILENT);
  }

  @ParameterizedTest
  @CsvSource({"NORMAL, 1", "NORMAL, 30", "FREE, 1", "FREE, 30"})
  void theFreeEnergyNeverFallsAndBothCurrentsAreRecovered(Orientation orientation, int trials) {
    InverseProblem problem = SmallProblem.of(orientation, trials).problem();
    HierarchicalBayes.Fit fit = fit(problem, UNSMOOTHED);

    assertThat(fit.windows())
        .hasSize(5)
        .allSatisfy(
            window -> {
              assertThat(window.energies()).isSorted();
              assertThat(window.converged()).isTrue();
            });
    Matrix currents =
        fit.filter().apply(problem.data().amplitude(problem.data().range()), SmallProblem.TIMES);
    Matrix truth = Matrix.zeros(currents.rows(), currents.columns());
    for (int k = 0; k < 2; k++) {
      int source = k;
      truth.set(
          SmallProblem.ACTIVE[k] * orientation.components(),
          0,
          Matrix.of(1, truth.columns(), (i, t) -> SmallProblem.current(source, t)));
    }
    assertThat(currents.minus(truth).norm()).isLessThan(0.35 * truth.norm());
  }

  @ParameterizedTest
  @CsvSource({"NORMAL", "FREE"})
  void theFastUpdatesReachThePlainOnesAnswerWhichIsTheTopOfTheLogPosterior(
      Orientation orientation) {
    InverseProblem problem = SmallProblem.of(orientation, 1).problem();
    Matrix gain = problem.whitenedGain();
    Matrix samples = problem.whitener().times(problem.data().amplitude(new TimeAxis.Range(20, 61)));
    Patterns patterns = new Patterns(gain.transpose(), 162, orientation.components());
    double[] prior =
        DoubleStream.generate(() -> 30 / Math.pow(gain.norm(), 2)).limit(162).toArray();
    double[] confidence = DoubleStream.generate(() -> 5).limit(162).toArray();
    Ascent plain = new Ascent(patterns, Observed.of(samples), prior, confidence, prior);
    Ascent fast = new Ascent(patterns, Observed.of(samples), prior, confidence, prior);
    double start = fast.energy();
    IntStream.range(0, 1000).forEach(pass -> plain.plainPass());

    assertThat(fast.climb(300, 1e-10, Monitor.SILENT)).isTrue();
    double[] energies = plain.energies();
    assertThat(IntStream.range(1, energies.length))
        .allMatch(i -> energies[i] >= energies[i - 1] - 1e-9);
    assertThat(
            IntStream.range(0, 162)
                .mapToDouble(s -> Math.abs(fast.variances()[s] / plain.variances()[s] - 1))
                .max()
                .orElseThrow())
        .isLessThan(1e-3);
    ToDoubleFunction<double[]> direct =
        v -> {
          Matrix covariance =
              gain.scaleColumns(
                      IntStream.range(0, gain.columns())
                          .mapToDouble(c -> v[c / orientation.components()])
                          .toArray())
                  .timesTransposed(gain)
                  .plus(Matrix.identity(30));
          return -41 / 2.0 * Arrays.stream(covariance.eigen().values()).map(Math::log).sum()
              - 30 * 41 / 2.0 * Math.log(covariance.solve(samples.gram()).trace())
              + Arrays.stream(v).map(x -> 5 * (Math.log(prior[0] / x) - prior[0] / x)).sum();
        };
    double top = direct.applyAsDouble(fast.variances());
    assertThat(fast.energy() - start).isCloseTo(top - direct.applyAsDouble(prior), within(1e-6));
    for (int source : new int[] {0, 7, 100}) {
      for (double factor : new double[] {0.98, 1.02}) {
        double[] nudged = fast.variances().clone();
        nudged[source] *= factor;
        assertThat(direct.applyAsDouble(nudged)).isLessThan(top);
      }
    }
  }

  @Test
  void kernelsAreAveragedWhereWindowsOverlapAndTheNearestAppliesOutside() {
    InverseProblem problem = SmallProblem.of(Orientation.NORMAL, 4).problem();
    BayesianFilter filter = fit(problem, UNSMOOTHED).filter();
    Matrix gain = problem.leadField().gain();
    IntFunction<Matrix> window =
        w -> {
          Matrix weighted = gain.scaleColumns(filter.variances().row(w));
          return weighted
              .timesTransposed(gain)
              .plus(problem.noise())
              .times(1e27)
              .solve(weighted)
              .times(1e27)
              .transpose();
        };

    Map.of(
            -5.0,
            window.apply(0),
            -0.055,
            window.apply(0),
            -0.05,
            window.apply(0).plus(window.apply(1)).times(0.5),
            0.095,
            window.apply(2).plus(window.apply(3)).times(0.5),
            9.0,
            window.apply(4))
        .forEach(
            (time, expected) ->
                assertThat(filter.kernel(filter.pieceAt(time)).minus(expected).norm())
                    .isLessThan(1e-8 * expected.norm()));
  }

  @Test
  void theRangeThatIsAskedForChangesNoValue() {
    InverseProblem problem = SmallProblem.of(Orientation.NORMAL, 4).problem();
    Contrast instant = problem.data().over(new TimeAxis.Range(33, 34));
    Matrix whole =
        fit(problem, BayesSettings.DEFAULT)
            .filter()
            .estimate(problem.data(), Monitor.SILENT)
            .values()
            .columnRange(33, 34);

    assertThat(
            fit(problem.with(instant), BayesSettings.DEFAULT)
                .filter()
                .estimate(instant, Monitor.SILENT)
                .values()
                .minus(whole)
                .norm())
        .isLessThan(1e-6 * whole.norm());
  }

  @Test
  void aPriorOfOverwhelmingWeightIsThePapersFormulaWhateverTheTrials() {
    InverseProblem problem = SmallProblem.of(Orientation.NORMAL, 30).problem();
    double[] map = new double[162];
    map[20] = 8;
    map[21] = 4;
    HierarchicalBayes.Fit fit =
        HierarchicalBayes.of(UNSMOOTHED.with(new Confidence.Weight(0.99999)))
            .with(new Prior(problem.leadField().sources(), map, null))
            .fit(problem, Monitor.SILENT);

    assertThat(fit.windows().get(0).priorWeight()).isCloseTo(0.99999, within(1e-12));
    assertThat(
            fit.filter().variances().columnRange(19, 22).times(1 / fit.baselineVariance()).row(3))
        .containsExactly(new double[] {1, 100, 25.75}, within(0.1));
  }

  @Test
  void theBaselinesVarianceIsThatOfItsSources() {
    InverseProblem other = SmallProblem.of(Orientation.NORMAL, 1).problem();
    Random random = new Random(2);
    // Unequal channels, or the sources' noise could not be told from the sensors'.
    Matrix gain =
        other
            .leadField()
            .gain()
            .scaleRows(IntStream.range(0, 30).mapToDouble(c -> Math.pow(0.8, c)).toArray());
    Matrix samples =
        gain.times(Matrix.of(162, 2000, (s, t) -> 2e-9 * random.nextGaussian()))
            .plus(Matrix.of(30, 2000, (c, t) -> 3e-14 * random.nextGaussian()));
    Contrast data =
        Contrast.of(
                Condition.of(
                    new Evoked(
                        "a",
                        other.data().sensors(),
                        new TimeAxis(-9.95, 200, 2000),
                        samples,
                        1,
                        Band.ALL)))
            .over(new TimeAxis.Range(1999, 2000));
    HierarchicalBayes.Fit fit =
        fit(
            new InverseProblem(
                data,
                new LeadField(
                    other.leadField().channels(),
                    other.leadField().sources(),
                    Orientation.NORMAL,
                    gain),
                other.noise(),
                other.whitener()),
            UNSMOOTHED);

    assertThat(fit.floored()).isFalse();
    assertThat(fit.baselineVariance() / 4e-18).isCloseTo(1, within(0.1));
  }

  @Test
  void aFitThatHasNotConvergedSaysSo() {
    Messages messages = new Messages();
    HierarchicalBayes.of(
            new BayesSettings(100, new Confidence.Gamma(1), null, 0, 0, 6, false, 2, 1e-6))
        .fit(SmallProblem.of(Orientation.NORMAL, 30).problem(), messages);

    assertThat(messages.warnings())
        .singleElement()
        .asString()
        .contains("not converged", "‘passes’");
  }

  @Test
  void aNewLeadFieldRecoversTheCurrentsFromOtherFieldsOnFewerChannels() {
    InverseProblem problem = SmallProblem.of(Orientation.NORMAL, 30).problem();
    Random random = new Random(9);
    int[] rows = IntStream.range(2, 30).toArray();
    LeadField old = problem.leadField().select(rows);
    LeadField next =
        new LeadField(
            old.channels(),
            old.sources(),
            Orientation.NORMAL,
            Matrix.of(28, 162, (c, s) -> 1e-5 * random.nextGaussian()));
    Matrix currents = Matrix.of(2, 61, SmallProblem::current);

    Matrix found =
        fit(problem, UNSMOOTHED)
            .filter()
            .moved(problem.data().sensors().select(rows), next, null)
            .apply(
                next.gain().selectColumns(SmallProblem.ACTIVE).times(currents), SmallProblem.TIMES);

    assertThat(found.selectRows(SmallProblem.ACTIVE).minus(currents).norm())
        .isLessThan(0.05 * currents.norm());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 1e6})
  void dataWithoutNoiseGiveFiniteCurrents(double scale) {
    InverseProblem problem = SmallProblem.of(Orientation.NORMAL, 1).problem();
    Matrix currents = Matrix.of(2, 61, SmallProblem::current).times(scale);
    Matrix samples = problem.leadField().gain().selectColumns(SmallProblem.ACTIVE).times(currents);
    InverseProblem clean =
        problem.with(
            Contrast.of(
                Condition.of(
                    new Evoked(
                        "a", problem.data().sensors(), SmallProblem.TIMES, samples, 1, Band.ALL))));

    assertThat(
            fit(clean, UNSMOOTHED)
                .filter()
                .apply(samples, SmallProblem.TIMES)
                .selectRows(SmallProblem.ACTIVE)
                .minus(currents)
                .norm())
        .isLessThanOrEqualTo(0.01 * currents.norm());
  }

  @Test
  void anOffsetInTheBaselineIsPointedOut() {
    InverseProblem problem = SmallProblem.of(Orientation.NORMAL, 1).problem();
    Matrix shifted = problem.data().amplitude(problem.data().range()).map(v -> v + 3e-13);
    Messages messages = new Messages();
    HierarchicalBayes.of(UNSMOOTHED)
        .fit(
            problem.with(
                Contrast.of(
                    Condition.of(
                        new Evoked(
                            "a",
                            problem.data().sensors(),
                            SmallProblem.TIMES,
                            shifted,
                            1,
                            Band.ALL)))),
            messages);

    assertThat(messages.warnings())
        .singleElement()
        .asString()
        .contains("10 times the noise", "‘baseline’");
  }
}
