package sulcus.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.core.Monitor;
import sulcus.forward.DipoleLayer;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;
import sulcus.simulate.FilterStudy;
import sulcus.simulate.NoisePattern;
import sulcus.simulate.TwoDipoles;
import sulcus.testing.Fixtures;
import sulcus.testing.Peer;

/** The filters against their formulas, written out with dense matrices in NumPy. */
class ParametricFilterTest {
  private static final String DENSE =
      """
      import scipy.linalg as la
      A, Q, g = (np.load(f'{args[0]}/{name}.npy') for name in 'AQg')
      H = la.null_space(np.ones((1, len(A)))).T
      A, Q, g = H @ A, H @ Q @ H.T, H @ g
      n, P = len(A), g @ g.T / g.shape[1]
      I, flat = np.eye(n), np.eye(A.shape[1])
      def B(R, Q, gamma=0.01):
          R = R * n / np.trace(la.solve(Q, A @ R @ A.T))
          return R @ A.T @ la.inv(A @ R @ A.T + gamma * Q)
      def save(name, kernel): np.save(f'{args[0]}/{name}.npy', kernel @ H)
      save('tikhonov', B(flat, I))
      save('ppf', B(flat, Q))
      U, s, Vt = la.svd(A, full_matrices=False)
      keep = s ** 2 / np.mean(s ** 2) >= 0.01
      save('tsvd', Vt[keep].T / s[keep] @ U[:, keep].T)
      root = la.sqrtm(Q).real
      d, V = la.eigh(la.solve(root, la.solve(root, P).T))
      excess = root @ V @ np.diag(np.maximum(d - 1, 0)) @ V.T @ root
      x = np.diag(A.T @ la.solve(Q, A)) / np.diag(A.T @ la.solve(Q + excess, A))
      save('pwf-svd', B(np.diag(x - x.min()), Q))
      for suffix, shape in (('', lambda R: np.diag(np.diag(R))), ('-correlated', lambda R: R)):
          kernel = B(flat, I)
          for name in ('matrix', 'modified-matrix'):
              kernel = B(shape(kernel @ excess @ kernel.T), Q)
              save(f'pwf-{name}{suffix}', kernel)
      grid = 10 ** np.linspace(-10, 0, 101)
      kernels = [B(flat, Q, gamma) for gamma in grid]
      at, last = 100, None
      while at != last:
          f = kernels[at] @ g
          errors = [np.sum((f - K @ (A @ f)) ** 2) / g.shape[1] + np.sum(K @ Q * K) for K in kernels]
          at, last = np.argmin(errors), at
      misfit = np.array([np.sum(la.solve(root, g - A @ K @ g) ** 2) for K in kernels])
      size = np.array([np.sum((K @ g) ** 2) for K in kernels])
      free = np.array([n - np.trace(A @ K) for K in kernels])
      dx, dy = np.gradient(np.log(misfit)), np.gradient(np.log(size))
      bend = (dx * np.gradient(dy) - dy * np.gradient(dx)) / np.hypot(dx, dy) ** 3
      answer(ITERATION=grid[at], GCV=grid[np.argmin(misfit / free ** 2)], L_CURVE=grid[30 + np.argmax(bend[30:])])
      """;
  private static final Monitor QUIET = Monitor.SILENT;
  private static final Epochs EPOCHS =
      TwoDipoles.of(NoisePattern.EDGE, 0.1, 5).simulate(QUIET).epochs();
  private static final Evoked AVERAGE = EPOCHS.average(QUIET);
  private static final Contrast DATA = Contrast.of(Condition.of(AVERAGE));
  private static final Matrix NOISE =
      new NoiseEstimator(List.of(EPOCHS), QUIET).fromBaseline(EPOCHS.times().beforeZero()).matrix();
  private static final Matrix GAIN =
      DipoleLayer.in(TwoDipoles.HEAD, 0.8).gain(EPOCHS.sensors().montage().positions(), QUIET);

  private static ParametricFilter.Fit fit(ParametricFilter filter, Contrast data, Matrix noise) {
    return filter.fit(GAIN, Conditioning.of(data.sensors()), data, data.range(), noise, QUIET);
  }

  @Test
  void everyFilterAndEveryRuleForGammaFollowsItsFormula(@TempDir Path folder) {
    Npy.write(folder.resolve("A.npy"), GAIN);
    Npy.write(folder.resolve("Q.npy"), NOISE.times(1.0 / AVERAGE.trials()));
    Npy.write(folder.resolve("g.npy"), AVERAGE.data());
    JsonObject gammas = Peer.run(DENSE, folder);
    FilterStudy.FILTERS.forEach(
        (name, filter) ->
            Fixtures.assertClose(
                fit(filter.with(Regularisation.fixed(0.01)), DATA, NOISE).kernel(),
                Npy.read(folder.resolve(name + ".npy")),
                1e-5));
    for (String rule : List.of("ITERATION", "GCV", "L_CURVE")) {
      double gamma =
          fit(
                  ParametricFilter.of(ParametricFilter.Kind.PPF)
                      .with(Regularisation.by(Regularisation.Rule.valueOf(rule))),
                  DATA,
                  NOISE)
              .gamma();
      assertThat(Math.log10(gamma))
          .as(rule)
          .isCloseTo(Math.log10(gammas.get(rule).getAsDouble()), within(0.11));
    }
  }

  @Test
  void noEstimateDependsOnTheRecordingsReference() {
    Matrix toEars =
        Matrix.of(128, 128, (i, j) -> (i == j ? 1 : 0) - (j == 120 || j == 127 ? 0.5 : 0));
    Matrix toOne = Matrix.of(128, 128, (i, j) -> (i == j ? 1 : 0) - (j == 0 ? 1 : 0));
    for (ParametricFilter filter : FilterStudy.FILTERS.values()) {
      Matrix expected = fit(filter, DATA, NOISE).kernel().times(AVERAGE.data());
      for (Matrix reference :
          List.of(toEars, toOne, Conditioning.of(AVERAGE.sensors()).projection())) {
        Evoked other =
            new Evoked(
                "x",
                AVERAGE.sensors(),
                AVERAGE.times(),
                reference.times(AVERAGE.data()),
                AVERAGE.trials(),
                Band.ALL);
        Fixtures.assertClose(
            fit(filter, Contrast.of(Condition.of(other)), reference.sandwich(NOISE))
                .kernel()
                .times(other.data()),
            expected,
            1e-6);
      }
    }
  }

  @Test
  void channelsWithoutNoiseAreKept() {
    Matrix edgeOnly = Matrix.of(128, 128, (i, j) -> i == j && i >= 90 ? NOISE.get(i, i) : 0);
    assertThat(fit(ParametricFilter.of(ParametricFilter.Kind.PPF), DATA, edgeOnly).rank())
        .isEqualTo(127);
  }

  @Test
  void powerIsTheMeanSquareOfTheFilteredTrialsAndAComparisonIsInDecibels() {
    Matrix kernel = Fixtures.noise(3, 128, 1);
    TimeAxis.Range range = new TimeAxis.Range(60, 70);
    Condition once = Condition.of(EPOCHS, QUIET);
    Condition twice =
        Condition.of(
            new Epochs(
                EPOCHS.sensors(),
                EPOCHS.times(),
                EPOCHS.trials().stream()
                    .map(t -> new Trial("twice", 0, () -> t.data().times(2)))
                    .toList(),
                Band.ALL),
            QUIET);
    List<InverseFilter> filter = List.of(new InverseFilter(kernel, range));
    Matrix expected =
        Matrix.of(
            3,
            1,
            (s, t) ->
                EPOCHS.trials().stream()
                    .flatMapToDouble(
                        trial -> Arrays.stream(kernel.times(range.of(trial.data())).row(s)))
                    .map(v -> v * v)
                    .average()
                    .orElseThrow());
    Fixtures.assertClose(
        new Contrast(List.of(once), Measure.POWER, DATA.rows(), range).image(filter, QUIET),
        expected,
        1e-10);
    assertThat(
            new Contrast(List.of(twice, once), Measure.POWER, DATA.rows(), range)
                .image(filter, QUIET)
                .data())
        .containsOnly(new double[] {20 * Math.log10(2)}, within(1e-9));
    Fixtures.assertClose(
        new Contrast(List.of(twice, once), Measure.AMPLITUDE, DATA.rows(), range)
            .image(filter, QUIET),
        kernel.times(range.of(AVERAGE.data())),
        1e-10);
  }
}
