package sulcus.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.fmri.Prior;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.testing.Fixtures;

/** Against Babiloni's formulas, written out with dense matrices. */
class LinearInverseTest {
  private static final int CHANNELS = 19;
  private static final int SOURCES = 60;
  private static final double LAMBDA = 0.05;
  private static final Sensors SENSORS = Fixtures.electrodes(Fixtures.TEN_TWENTY);
  private static final SourceSpace SPACE =
      SourceSpace.of(
          new Points(
              Frame.MRI, IntStream.range(0, SOURCES).mapToObj(s -> new Vec3(s, 0, 0)).toList()),
          Collections.nCopies(SOURCES, Vec3.Z));
  private static final Matrix NOISE = Fixtures.noise(CHANNELS, 50, 2).gram().times(1e-12);
  private static final Matrix DATA = Fixtures.noise(CHANNELS, 4, 3).times(1e-5);
  private static final double[] ALPHA =
      IntStream.range(0, SOURCES).mapToDouble(s -> s % 5 == 0 ? 1 + s % 7 : 0).toArray();

  private static Matrix gain(Orientation orientation) {
    Matrix gain = Fixtures.noise(CHANNELS, SOURCES * orientation.components(), 1);
    return gain.scaleColumns(
        IntStream.range(0, gain.columns()).mapToDouble(c -> 10.0 + c).toArray());
  }

  private static Matrix unitRows(Matrix rows) {
    double[] squares = rows.rowDots(rows);
    return rows.scaleRows(
        IntStream.range(0, SOURCES)
            .mapToDouble(s -> ALPHA[s] > 0 ? 1 / Math.sqrt(squares[s]) : 0)
            .toArray());
  }

  private static InverseProblem problem(Orientation orientation, Matrix data, Matrix noise) {
    return InverseProblem.of(
        Contrast.of(
            Condition.of(
                new Evoked("a", SENSORS, new TimeAxis(0, 100, data.columns()), data, 1, Band.ALL))),
        new LeadField(SENSORS.channels(), SPACE, orientation, gain(orientation)),
        Covariance.of(SENSORS, noise, 50),
        Monitor.SILENT);
  }

  private static LinearInverse inverse(
      InverseProblem problem, LinearInverse.Metric metric, Matrix coupling) {
    return LinearInverse.of(
            problem, LinearInverse.Method.WEIGHTED, 1, Regularisation.fixed(LAMBDA), Monitor.SILENT)
        .with(new Prior(SPACE, ALPHA, coupling), metric);
  }

  private static Matrix currents(
      InverseProblem problem, LinearInverse.Metric metric, Matrix coupling, double strength) {
    return inverse(problem, metric, coupling)
        .solve(strength, Regularisation.fixed(LAMBDA))
        .estimate(Monitor.SILENT)
        .values();
  }

  @ParameterizedTest
  @CsvSource({"NONE,NORMAL", "DIAG,NORMAL", "CORR,NORMAL", "DIAG,FREE", "CORR,FREE"})
  void eachMetricIsThePapersFormula(LinearInverse.Metric metric, Orientation orientation) {
    int per = orientation.components();
    Matrix coupling = unitRows(Fixtures.noise(SOURCES, 4, 4));
    Matrix correlation = coupling.gram();
    Matrix average = Matrix.of(CHANNELS, CHANNELS, (i, j) -> (i == j ? 1 : 0) - 1.0 / CHANNELS);
    Matrix referenced = average.times(gain(orientation));
    double[] weights =
        IntStream.range(0, SOURCES)
            .mapToDouble(
                s ->
                    Math.sqrt(metric == LinearInverse.Metric.NONE ? 1 : 1 + 9 * ALPHA[s] / 7)
                        / referenced.columnRange(per * s, per * s + per).norm())
            .toArray();
    Matrix sources =
        Matrix.of(
            per * SOURCES,
            per * SOURCES,
            (i, j) ->
                weights[i / per]
                    * weights[j / per]
                    * (i == j
                        ? 1
                        : metric == LinearInverse.Metric.CORR && i % per == j % per
                            ? correlation.get(i / per, j / per)
                            : 0));
    // Dropping one channel makes the average-referenced covariance invertible, and loses nothing.
    Matrix keep = average.selectRows(IntStream.range(1, CHANNELS).toArray());
    Matrix a = keep.times(gain(orientation));
    Matrix c = keep.sandwich(NOISE);
    Matrix r = sources.times((CHANNELS - 1) / c.solve(a.sandwich(sources)).trace());
    Matrix expected =
        r.timesTransposed(a).times(a.sandwich(r).plus(c.times(LAMBDA)).solve(keep.times(DATA)));
    InverseProblem problem = problem(orientation, DATA, NOISE);
    Fixtures.assertClose(
        inverse(problem, metric, coupling)
            .solve(10, Regularisation.fixed(LAMBDA))
            .filter()
            .kernel()
            .times(DATA),
        expected,
        1e-9);
    Fixtures.assertClose(
        currents(problem, metric, coupling, 10), Contrast.magnitudes(expected, per), 1e-9);
  }

  @Test
  void aStrengthOfOneIgnoresTheFmriAndUncorrelatedSourcesNeedNoCoupling() {
    InverseProblem problem = problem(Orientation.NORMAL, DATA, NOISE);
    Matrix coupled = unitRows(Fixtures.noise(SOURCES, 4, 4));
    Matrix none = currents(problem, LinearInverse.Metric.NONE, coupled, 10);
    Fixtures.assertClose(currents(problem, LinearInverse.Metric.DIAG, coupled, 1), none, 1e-9);
    Fixtures.assertClose(currents(problem, LinearInverse.Metric.CORR, coupled, 1), none, 1e-9);
    Fixtures.assertClose(
        currents(problem, LinearInverse.Metric.CORR, unitRows(Matrix.identity(SOURCES)), 10),
        currents(problem, LinearInverse.Metric.DIAG, coupled, 10),
        1e-9);
  }

  @Test
  void theReferenceHasNoSay() {
    Matrix ears =
        Matrix.of(CHANNELS, CHANNELS, (i, j) -> (i == j ? 1 : 0) - (j == 7 || j == 11 ? 0.5 : 0));
    Matrix coupling = unitRows(Fixtures.noise(SOURCES, 4, 4));
    Fixtures.assertClose(
        currents(
            problem(Orientation.NORMAL, ears.times(DATA), ears.sandwich(NOISE)),
            LinearInverse.Metric.CORR,
            coupling,
            10),
        currents(problem(Orientation.NORMAL, DATA, NOISE), LinearInverse.Metric.CORR, coupling, 10),
        1e-8);
  }

  /** Data from sources whose variances follow the prior, at a strength. */
  private static InverseProblem following(double strength) {
    Matrix gain = gain(Orientation.NORMAL);
    Matrix centred = gain.transpose().minusPerRow(gain.transpose().rowMeans());
    double[] norms = centred.rowDots(centred);
    Matrix moments =
        Fixtures.noise(SOURCES, 4000, 5)
            .scaleRows(
                IntStream.range(0, SOURCES)
                    .mapToDouble(s -> Math.sqrt((1 + (strength - 1) * ALPHA[s] / 7) / norms[s]))
                    .toArray());
    return problem(
        Orientation.NORMAL,
        gain.times(moments).plus(Fixtures.noise(CHANNELS, 4000, 6).times(0.3)),
        Matrix.identity(CHANNELS));
  }

  @Test
  void dataSpeakForTheirOwnPriorAndAgainstOneThatLiesElsewhere() {
    LinearInverse plain =
        LinearInverse.of(
            following(10),
            LinearInverse.Method.WEIGHTED,
            1,
            Regularisation.fixed(LAMBDA),
            Monitor.SILENT);
    double[] elsewhere =
        IntStream.range(0, SOURCES).mapToDouble(s -> ALPHA[(s + 1) % SOURCES]).toArray();
    assertThat(
            Stream.of(ALPHA, elsewhere)
                .map(
                    alpha ->
                        LinearInverse.verdict(
                            plain
                                .with(new Prior(SPACE, alpha, null), LinearInverse.Metric.DIAG)
                                .evidence(Monitor.SILENT))))
        .containsExactly(LinearInverse.Verdict.FOR, LinearInverse.Verdict.AGAINST);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 10, 100})
  void theEvidenceFindsTheStrengthThatMadeTheData(double strength) {
    InverseProblem problem = following(strength);
    assertThat(
            LinearInverse.bestStrength(
                inverse(problem, LinearInverse.Metric.DIAG, unitRows(Matrix.identity(SOURCES)))
                    .evidence(Monitor.SILENT)))
        .isEqualTo(strength);
  }

  @ParameterizedTest
  @CsvSource({"SLORETA,NORMAL", "ELORETA,NORMAL", "ELORETA,FREE"})
  void theLoretasPutALoneSourceWhereItIs(LinearInverse.Method method, Orientation orientation) {
    Matrix gain = gain(orientation);
    Matrix values =
        LinearInverse.of(
                problem(orientation, gain, NOISE),
                method,
                0,
                Regularisation.fixed(LAMBDA),
                Monitor.SILENT)
            .solve(1, Regularisation.fixed(LAMBDA))
            .estimate(Monitor.SILENT)
            .values()
            .map(Math::abs);
    for (int column = 0; column < gain.columns(); column++) {
      assertThat(values.get(column / orientation.components(), column))
          .isEqualTo(values.selectColumns(column).maxAbs());
    }
  }

  @Test
  void onlyStrongEvidenceSpeaksAgainstAPrior() {
    DoubleFunction<LinearInverse.Verdict> falling =
        odds ->
            LinearInverse.verdict(
                LinearInverse.STRENGTHS.stream()
                    .mapToDouble(k -> Math.log(odds) * Math.log10(k))
                    .toArray());
    assertThat(falling.apply(0.999)).isEqualTo(LinearInverse.Verdict.UNDECIDED);
    assertThat(falling.apply(0.05)).isEqualTo(LinearInverse.Verdict.AGAINST);
  }

  @ParameterizedTest
  @ValueSource(strings = {"NORMAL", "FREE"})
  void aCoupledShareScalesTheCorrelationsBetweenSources(Orientation orientation) {
    InverseProblem problem = problem(orientation, DATA, NOISE);
    Matrix coupling = unitRows(Fixtures.noise(SOURCES, 4, 4));
    // Each source's own column makes up the variance that is not shared.
    Matrix weaker =
        unitRows(
            Matrix.of(
                SOURCES,
                4 + SOURCES,
                (s, k) ->
                    k < 4 ? Math.sqrt(0.3) * coupling.get(s, k) : k - 4 == s ? Math.sqrt(0.7) : 0));
    PriorChoice choice =
        PriorChoice.of(
            LinearInverse.of(
                problem,
                LinearInverse.Method.WEIGHTED,
                1,
                Regularisation.fixed(LAMBDA),
                Monitor.SILENT),
            new Prior(SPACE, ALPHA, coupling),
            LinearInverse.Metric.CORR,
            new PriorChoice.Given(
                OptionalDouble.of(10), OptionalDouble.of(0), OptionalDouble.of(0.3)),
            true,
            Monitor.SILENT);
    Fixtures.assertClose(
        choice.inverse().solve(10, Regularisation.fixed(LAMBDA)).estimate(Monitor.SILENT).values(),
        currents(problem, LinearInverse.Metric.CORR, weaker, 10),
        1e-9);
  }

  @Test
  void aBlurredSpotIsAGaussianThatCarriesItsCoupling() {
    double[] spot = IntStream.range(0, SOURCES).mapToDouble(s -> s == 20 ? 5 : 0).toArray();
    Prior wide =
        new Prior(SPACE, spot, Matrix.of(SOURCES, 2, (s, k) -> s == 20 ? 0.6 + 0.2 * k : 0))
            .blurred(4);
    assertThat(wide.values()[24]).isCloseTo(5 * Math.exp(-0.5), within(1e-12));
    assertThat(wide.coupling().row(24)).containsExactly(new double[] {0.6, 0.8}, within(1e-12));
    assertThat(wide.values()[59]).isZero();
  }
}
