package sulcus.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.KernelFilter;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.testing.Peer;

class TrainingTest {
  private final Random random = new Random(4);

  private static Training.Fit fit(
      Training training, List<MovementTrial> trials, Inputs inputs, int bin) {
    return training.fit(
        trials,
        Reaches.channels(trials.get(0).signals().channels()),
        List.of("x"),
        inputs,
        bin,
        Monitor.SILENT);
  }

  private Matrix weightsOf(int lags, int size, int... used) {
    return Matrix.of(
        lags,
        size,
        (j, i) -> Arrays.stream(used).anyMatch(u -> u == i) ? 1 + 0.3 * random.nextGaussian() : 0);
  }

  private static Inputs all(KeptFilter filter) {
    return Inputs.currents(
        filter, IntStream.range(0, filter.sources().size()).toArray(), Integer.MAX_VALUE);
  }

  @Test
  void theSparseSolverReachesTheFixedPointOfThePapersIteration(@TempDir Path folder) {
    Matrix mixing = Matrix.identity(8).plus(Reaches.gaussian(8, 8, random).times(0.2));
    List<MovementTrial> trials =
        Reaches.trials(6, 8, mixing::times, weightsOf(3, 8, 1, 4, 6).times(0.3), 2, random);
    Npy.write(folder.resolve("design.npy"), Reaches.design(trials, mixing::times, 3));
    JsonObject paper =
        Peer.run(
            """
            a = np.load(args[0]); a -= a.mean(0)
            T, D, M = len(a), 3, 8
            X, y = a[:, :-1], a[:, -1]
            S = sum(X[:, j*M:j*M+M].T @ X[:, j*M:j*M+M] for j in range(D)) / (D * T)
            w, alpha, beta = np.zeros((D, M)), np.ones(M), 1 / y.var()
            for step in range(20000):
                e = y - X @ w.ravel()
                SW = np.linalg.inv(T * (D + 1) * beta * S + np.diag(alpha))
                w = (D + 1) * beta * (T * w @ S + (e @ X).reshape(D, M) / (D + 1)) @ SW
                beta = 1 / (np.mean(e ** 2) + D * (D + 1) * np.sum(S * SW))
                alpha = 1 / (np.diag(SW) + np.mean(w ** 2, 0))
            answer(w=w.ravel())
            """,
            folder.resolve("design.npy"));
    Regression found =
        fit(Training.of(Training.Method.SPARSE, 3), trials, Inputs.through(mixing), 1)
            .regressions()
            .get(0);
    assertThat(found.converged()).isTrue();
    assertThat(found.weights().data()).containsExactly(Peer.numbers(paper.get("w")), within(2e-3));
  }

  @Test
  void ridgeEqualsScikitLearnsWithGapsAndMoreSourcesThanChannels(@TempDir Path folder) {
    Matrix kernel = Reaches.gaussian(20, 6, random);
    List<MovementTrial> trials =
        Reaches.trials(10, 6, kernel::times, Reaches.gaussian(4, 20, random), 60, random);
    trials.forEach(trial -> trial.targets().set(0, 20, Matrix.of(1, 3, (i, j) -> Double.NaN)));
    Npy.write(folder.resolve("design.npy"), Reaches.design(trials, kernel::times, 4));
    Npy.write(
        folder.resolve("folds.npy"),
        IntStream.range(0, 10)
            .flatMap(i -> IntStream.range(6, trials.get(i).times().count()).map(t -> i % 5))
            .asDoubleStream()
            .toArray());
    JsonObject peer =
        Peer.run(
            """
            from sklearn.linear_model import Ridge
            a, fold = np.load(args[0]), np.load(args[1])
            X, y = a[:, :-1], a[:, -1]
            def fit(p, rows):
                return Ridge(alpha=p * X[rows].var(0).mean() * rows.sum()).fit(X[rows], y[rows])
            def error(p):
                return sum(((fit(p, fold != f).predict(X[fold == f]) - y[fold == f]) ** 2).sum() for f in range(5))
            p = min(10 ** (np.arange(-16, 9) / 4), key=error)
            best = fit(p, fold >= 0)
            answer(p=p, w=best.coef_, offset=best.intercept_)
            """,
            folder.resolve("design.npy"),
            folder.resolve("folds.npy"));
    Training.Fit fit =
        fit(Training.of(Training.Method.RIDGE, 4), trials, Inputs.through(kernel), 1);
    Regression found = fit.regressions().get(0);
    assertThat(fit.missingBins()).isEqualTo(30);
    assertThat((Double) found.figures().get("penalty"))
        .isCloseTo(peer.get("p").getAsDouble(), within(1e-9));
    assertThat(found.weights().data()).containsExactly(Peer.numbers(peer.get("w")), within(1e-8));
    assertThat(found.offset()).isCloseTo(peer.get("offset").getAsDouble(), within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void fewTrueSourcesAreFoundAmongManyMoreThanThereAreChannels(int pieces) {
    KernelFilter filter =
        Reaches.filter(
            Stream.generate(() -> Reaches.gaussian(300, 25, random)).limit(pieces).toList(),
            Arrays.copyOf(new double[] {0.15, 0.3}, pieces - 1));
    Matrix truth = weightsOf(4, 300, 17, 130, 288);
    List<MovementTrial> trials = Reaches.trials(40, 25, Reaches.through(filter), truth, 5, random);
    Regression found =
        fit(Training.of(Training.Method.SPARSE, 4), trials, all(filter), 1).regressions().get(0);
    assertThat(found.converged()).isTrue();
    assertThat(found.weights().minus(truth).norm()).isLessThan(0.1 * truth.norm());
  }

  @Test
  void sourcesAreStillFoundWhenTheirCurrentsHaveTooManyComponentsToKeep() {
    // Thirty-two lags leave room for 88 components of these 100.
    KernelFilter filter =
        Reaches.filter(
            Stream.generate(() -> Reaches.gaussian(100, 50, random)).limit(2).toList(), 0.25);
    Matrix truth = weightsOf(32, 100, 5, 70);
    List<MovementTrial> trials = Reaches.trials(150, 50, Reaches.through(filter), truth, 5, random);
    Regression found =
        fit(Training.of(Training.Method.SPARSE, 32), trials, all(filter), 1).regressions().get(0);
    assertThat(found.weights().minus(truth).norm()).isLessThan(0.1 * truth.norm());
  }

  @Test
  void onlyTheStrongestSourcesOfTheRegionAreUsed() {
    Matrix kernel = Matrix.diagonalOf(new double[] {50, 1, 9, 2, 20, 4});
    List<MovementTrial> trials =
        Reaches.trials(8, 6, kernel::times, Reaches.gaussian(1, 6, random), 1, random);
    Matrix weights =
        fit(
                Training.of(Training.Method.RIDGE, 1),
                trials,
                Inputs.currents(Reaches.filter(List.of(kernel)), new int[] {1, 2, 3, 4}, 2),
                1)
            .regressions()
            .get(0)
            .weights();
    assertThat(IntStream.range(0, 6).filter(i -> weights.get(0, i) != 0)).containsExactly(2, 4);
  }

  @Test
  void decodingAppliesTheWeightsToBinnedCurrentsWhateverTheBlocksAndTheFuture() {
    KernelFilter filter =
        Reaches.filter(
            Stream.generate(() -> Reaches.gaussian(9, 5, random)).limit(3).toList(), 0.1, 0.26);
    List<MovementTrial> trials =
        Reaches.trials(9, 5, Reaches.through(filter), Reaches.gaussian(6, 9, random), 1, random);
    Training.Fit fit =
        fit(Training.of(Training.Method.RIDGE, 2), trials.subList(1, 9), all(filter), 3);
    MovementTrial trial = trials.get(0);
    Trajectory whole = fit.decoder().decode(trial, Integer.MAX_VALUE, Monitor.SILENT);
    Regression model = fit.regressions().get(0);
    Matrix terms = model.weights().times(filter.apply(trial.signals().readAll(), trial.times()));
    assertThat(whole.times())
        .hasSize(trial.times().count() / 3 - 1)
        .startsWith(new double[] {0.05, 0.08}, within(1e-12));
    for (int b = 0; b < whole.times().length; b++) {
      int first = 3 * b;
      assertThat(whole.decoded().get(0, b))
          .isCloseTo(
              model.offset()
                  + IntStream.range(0, 6).mapToDouble(s -> terms.get(s / 3, first + s) / 3).sum(),
              within(1e-9));
    }
    for (int block : new int[] {1, 2, 7}) {
      assertThat(fit.decoder().decode(trial, block, Monitor.SILENT).decoded().data())
          .isEqualTo(whole.decoded().data());
    }
    assertThat(
            fit.decoder().begin(0).next(trial.signals().read(0, 20)).stream()
                .mapToDouble(p -> p.values()[0])
                .toArray())
        .isEqualTo(Arrays.copyOf(whole.decoded().data(), 5));
    KernelFilter doubled =
        Reaches.filter(filter.kernels().stream().map(k -> k.times(2)).toList(), filter.changes());
    assertThat(
            fit.decoder()
                .through(doubled, model.weights())
                .decode(trial, 5, Monitor.SILENT)
                .decoded()
                .data())
        .containsExactly(whole.decoded().map(v -> 2 * v - model.offset()).data(), within(1e-9));
  }

  @Test
  void scoresFollowTheirDefinitionsAndLeaveOutAnAxisThatHardlyMoves() {
    double[] times = {0, 1, 2, 3};
    Matrix along = Matrix.wrap(2, 4, 0, 10, 20, 30, 0, 0.1, 0, 0.1);
    Matrix across = along.selectRows(1, 0);
    Matrix miss = Matrix.wrap(2, 4, 3, 3, 3, 3, 4, 4, 4, 4);
    Accuracy accuracy =
        Accuracy.of(
            List.of(
                new Trajectory("1", times, along.plus(miss), along),
                new Trajectory("2", times, across.plus(miss), across)));
    assertThat(accuracy.error()).isCloseTo(5, within(1e-12));
    assertThat(accuracy.axes().get(0).trialR2()).isCloseTo(1 - 36 / 500.0, within(1e-12));
    assertThat(accuracy.axes().get(1).trialR2()).isCloseTo(1 - 64 / 500.0, within(1e-12));
    assertThat(accuracy.axes().get(0).r()).isCloseTo(1, within(1e-12));
  }

  @Test
  void theTimeConstantOfAnExponentialRiseIsRecovered() {
    assertThat(
            LagCourse.of(
                    Matrix.of(
                        2, 11, (i, j) -> (1 - 2 * i) * (2 + 5 * Math.exp((j - 10) * 0.02 / 0.07))),
                    0.02)
                .timeConstant())
        .isCloseTo(0.07, within(5e-4));
    assertThat(LagCourse.of(Matrix.of(1, 11, (i, j) -> 20 - j), 0.02).timeConstant()).isNaN();
  }

  @Test
  void aTrackIsInterpolatedButNotAcrossItsGaps() {
    double[] times =
        IntStream.range(0, 120).filter(i -> i < 80 || i > 84).mapToDouble(i -> i / 60.0).toArray();
    double[] values = Arrays.stream(times).map(t -> Math.sin(9 * t)).toArray();
    values[30] = Double.NaN;
    Track track = new Track(times, values);
    assertThat(track.at(0.225)).isCloseTo(Math.sin(9 * 0.225), within(1e-5));
    assertThat(DoubleStream.of(-0.01, 0.49, 0.51, 1.37, 2).map(track::at))
        .allMatch(value -> value.isNaN());
  }
}
