package sulcus.group.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.analysis.internal.DesignTable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.group.Neighbourhood;
import sulcus.group.PermutationTest;
import sulcus.io.npy.Npy;
import sulcus.io.table.Table;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;
import sulcus.testing.Peer;

/** Models beside statsmodels and SciPy, and in studies with no effect. */
class GroupModelTest {
  private static final Neighbourhood LINE =
      new Neighbourhood(
          IntStream.range(0, 10)
              .mapToObj(v -> IntStream.of(v - 1, v + 1).filter(w -> w >= 0 && w < 10).toArray())
              .toArray(int[][]::new),
          4);
  private static final int ENTRIES = 40;
  private static final List<String> COLUMNS =
      List.of("participant_id", "age", "sex", "group", "site", "cond", "hand");

  @TempDir Path folder;

  /** Patients are fewer, and older by more than the ages' spread. */
  private static List<List<String>> rows(int people, int conditions, int hands, long seed) {
    Random random = new Random(seed);
    List<List<String>> rows = new ArrayList<>();
    for (int p = 0; p < people; p++) {
      boolean patient = p % 3 == 0;
      double age = 40 + (patient ? 12 : 0) + 8 * random.nextGaussian();
      for (int k = 0; k < conditions * hands; k++) {
        rows.add(
            List.of(
                "s" + p,
                "" + age,
                p % 2 == 0 ? "f" : "m",
                patient ? "patient" : "control",
                "abc".substring(p / 3 % 3, p / 3 % 3 + 1),
                "c" + k % conditions,
                "h" + k / conditions));
      }
    }
    return rows;
  }

  private static GroupModel model(List<List<String>> rows, String formula, String effect) {
    return new DesignTable(Path.of("people.tsv"), COLUMNS, rows, 0)
        .model(ModelFormula.parse(formula), effect, Monitor.SILENT);
  }

  private static Fit fit(Matrix maps, GroupModel model, boolean unequal, long seed) {
    return new Fit(MapStore.of(maps), model.hypothesis(unequal, 100, seed), Monitor.SILENT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1; age + sex + group; group; false; age + sex + group; group[T.patient]",
        "1; age + sex + group; age; false; age + sex + group; age",
        "1; ~ Age + sex + group; group; true; age + sex + group; group[T.patient]",
        "1; age * group + sex; group:age; false; age * group + sex; age:group[T.patient]",
        "1; age * group; group; false; center(age) * group; group[T.patient]",
        "1; (sex + age) * group; sex * group; false; (sex + age) * group;"
            + " sex[T.m]:group[T.patient]",
        "1; age + site; site=C,a; false; age + site; site[T.c]",
        "1; age + site; site; false; age + site; site[T.b],site[T.c]",
        "1; age; mean; false; center(age); Intercept",
        "2; cond + (1 | participant_id); cond; false; participant_id + cond; cond[T.c1]",
        "3; participant_id + age + cond; cond; false; participant_id + cond; cond[T.c1],cond[T.c2]",
        "3; cond; cond=c2,c0; false; participant_id + cond; cond[T.c2]",
        "2; group * cond; group:cond; false; participant_id + cond + both; both",
        "2; group * cond; group:cond; true; participant_id + cond + both; both"
      })
  void statisticAndEffectEqualThoseOfLeastSquares(
      int conditions, String formula, String effect, boolean unequal, String theirs, String terms) {
    // One person lacks a row.
    List<List<String>> rows =
        rows(19, conditions, 1, 1).subList(conditions == 3 ? 1 : 0, 19 * conditions);
    Matrix maps = Fixtures.noise(rows.size(), 3, 2).map(v -> 5 + v);
    JsonObject peer =
        peer(
            rows,
            maps,
            """
            table['both'] = 1.0 * ((table.group == 'patient') & (table.cond == 'c1'))
            fits = [ols('y ~ ' + args[1], table.assign(y=y)).fit(cov_type='HC2' if args[3] == 'true' else 'nonrobust') for y in maps.T]
            terms = args[2].split(',')
            chosen = np.eye(len(fits[0].params))[[list(fits[0].params.index).index(term) for term in terms]]
            answer(freedom=fits[0].df_resid, effect=[fit.params[terms[0]] for fit in fits],
                   statistic=[fit.tvalues[terms[0]] if len(terms) == 1 else float(fit.f_test(chosen).fvalue) for fit in fits])
            """,
            theirs,
            terms,
            unequal);
    Fit fit = fit(maps, model(rows, formula, effect), unequal, 1);
    assertThat(fit.statistic()).containsExactly(Peer.numbers(peer.get("statistic")), within(1e-8));
    assertThat(fit.hypothesis().freedom()).isEqualTo(peer.get("freedom").getAsInt());
    if (!terms.contains(",")) {
      assertThat(fit.effect()).containsExactly(Peer.numbers(peer.get("effect")), within(1e-8));
    }
  }

  /** The maps are large beside their spread, tiny in their unit, and in part alike in everyone. */
  @ParameterizedTest
  @CsvSource({
    "1, age + sex + group, group, false",
    "1, age + group, group, true",
    "1, age + site, site, false",
    "1, age, mean, false",
    "2, group * cond, group:cond, true"
  })
  void screeningFindsWhatEveryShufflesWholeMapHolds(
      int conditions, String formula, String effect, boolean unequal) {
    List<List<String>> rows = rows(19, conditions, 1, 1);
    Matrix noise = Fixtures.noise(rows.size(), 3000, 2);
    Matrix maps =
        Matrix.of(
            rows.size(),
            noise.columns(),
            (r, e) -> 1e-24 * ((e % 3 == 0 ? 1e6 : 0) + (e % 7 == 0 ? 0 : noise.get(r, e))));
    Fit fit = fit(maps, model(rows, formula, effect), unequal, 1);
    List<float[]> whole = Stream.generate(() -> new float[maps.columns()]).limit(100).toList();
    fit.shuffle(0, whole, () -> {});
    NullMaxima screened = new NullMaxima(fit, Monitor.SILENT);
    assertThat(screened.ofStatistic())
        .usingComparatorWithPrecision(1e-5)
        .containsExactly(
            whole.stream().mapToDouble(map -> greatestRun(map, 0, 1)).sorted().toArray());
    for (double p : new double[] {0.5, 0.01}) {
      double threshold = fit.hypothesis().threshold(p);
      assertThat(screened.ofClusters(new Neighbourhood(new int[1][0], maps.columns()), threshold))
          .usingComparatorWithPrecision(1e-4)
          .containsExactly(
              whole.stream()
                  .mapToDouble(map -> greatestRun(map, threshold, map.length))
                  .sorted()
                  .toArray());
    }
  }

  /**
   * The greatest size of a sum of up to so many values in a row, of one sign and beyond a floor.
   */
  private static double greatestRun(float[] map, double floor, int longest) {
    double greatest = 0;
    for (int start = 0; start < map.length; start++) {
      double sign = Math.signum(map[start]);
      double sum = 0;
      for (int e = start; e < Math.min(map.length, start + longest) && sign * map[e] > floor; e++) {
        sum += sign * map[e];
      }
      greatest = Math.max(greatest, sum);
    }
    return greatest;
  }

  private JsonObject peer(List<List<String>> rows, Matrix maps, String script, Object... more) {
    TableWriter.write(folder.resolve("rows.tsv"), COLUMNS, rows, row -> row);
    Npy.write(folder.resolve("maps.npy"), maps);
    return Peer.current(
        """
        import pandas, scipy.stats
        from statsmodels.regression.linear_model import OLS
        ols = OLS.from_formula
        table, maps = pandas.read_csv(args[0] + '/rows.tsv', sep='\\t'), np.load(args[0] + '/maps.npy')
        """
            + script,
        folder,
        List.of(more));
  }

  @Test
  void unequalSamplesGetWelchsTAndRepeatedMeasuresCountEachPersonOnce() {
    List<List<String>> rows = rows(12, 3, 1, 3);
    Matrix maps = Fixtures.noise(36, 3, 4);
    JsonObject peer =
        peer(
            rows,
            maps,
            """
            own = table.groupby('participant_id', sort=False).first().reset_index()
            answer(welch=scipy.stats.ttest_ind(maps[:9], maps[9:], equal_var=False).statistic,
                   between=[ols('y ~ age + group', own.assign(y=y)).fit().tvalues['group[T.patient]'] for y in maps.reshape(12, 3, 3).mean(1).T])
            """);
    assertThat(
            new Fit(MapStore.of(maps), Hypothesis.ofUnequalSamples(9, 36, 20, 1), Monitor.SILENT)
                .statistic())
        .containsExactly(Peer.numbers(peer.get("welch")), within(1e-9));
    assertThat(fit(maps, model(rows, "age + group * cond", "group"), false, 1).statistic())
        .containsExactly(Peer.numbers(peer.get("between")), within(1e-9));
  }

  @Test
  void aMissingConditionDoesNotPassForADifferenceBetweenPeople() {
    List<List<String>> rows =
        rows(12, 2, 1, 3).stream()
            .filter(row -> !List.of("s0", "s3").contains(row.get(0)) || row.get(5).equals("c0"))
            .toList();
    Matrix maps =
        Matrix.of(
            rows.size(),
            1,
            (r, e) ->
                (rows.get(r).get(5).equals("c1") ? 100 : 0)
                    + (rows.get(r).get(3).equals("patient") ? 2 : 0));
    assertThat(fit(maps, model(rows, "group + cond", "group"), false, 1).effect()[0])
        .isCloseTo(2, within(1e-9));
  }

  /**
   * Age, which goes with the group, has a strong effect, and so have people and their own responses
   * to the hands. The noise has heavy tails and is smooth; patients have {@code spread} times more.
   */
  private static Matrix nullMaps(List<List<String>> rows, double spread, long seed) {
    Matrix noise =
        Fixtures.noise(3 * rows.size(), ENTRIES + 5, seed).map(v -> v * Math.sqrt(Math.abs(v)));
    return Matrix.of(
        rows.size(),
        ENTRIES,
        (r, e) -> {
          List<String> row = rows.get(r);
          int person = Integer.parseInt(row.get(0).substring(1));
          double own =
              2 * noise.get(rows.size() + person, e)
                  + (row.get(6).equals("h1") ? 2 : 0) * noise.get(2 * rows.size() + person, e);
          double fresh =
              noise.get(r, e) + noise.get(r, e + 1) + noise.get(r, e + 4) + noise.get(r, e + 5);
          return 0.5 * Double.parseDouble(row.get(1))
              + (row.get(3).equals("patient") ? spread : 1) * (own + fresh);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "1,1,age + sex + group,group,1,cluster",
    "1,1,age + sex + group,group,1,maximum",
    "1,1,age + sex + group,group,1,tfce",
    "1,1,age + site,site,1,cluster",
    "1,1,age * group,age:group,1,cluster",
    "1,1,age + group,group,3,cluster",
    "1,1,age + group,group,3,maximum",
    "3,1,age + group * cond,group,1,cluster",
    "3,1,group * cond,cond,1,cluster",
    "3,1,group * cond,group:cond,1,tfce",
    "2,1,group * cond,group:cond,3,cluster",
    "2,2,cond * hand,hand,1,cluster"
  })
  void oneStudyInTwentyHasAFindingWhereThereIsNoEffect(
      int conditions, int hands, String formula, String effect, double spread, String correction) {
    int studies = Integer.getInteger("sulcus.nullStudies", 1000);
    double[] least =
        Parallel.values(
            studies,
            study -> {
              List<List<String>> rows =
                  rows(24, conditions, hands, new SplittableRandom(study).nextLong());
              Fit fit =
                  fit(
                      nullMaps(rows, spread, 7000 + study),
                      model(rows, formula, effect),
                      spread > 1,
                      study);
              Corrections by = new Corrections(fit, Monitor.SILENT);
              PermutationTest.Result found =
                  switch (correction) {
                    case "cluster" -> by.byClusters(LINE, fit.hypothesis().threshold(0.05));
                    case "maximum" -> by.byMaximum();
                    default -> by.byEnhancement(LINE);
                  };
              return Arrays.stream(found.p()).min().orElseThrow();
            });
    double share = (double) Arrays.stream(least).filter(p -> p <= 0.05).count() / studies;
    System.out.println(
        formula + ", " + effect + ", spread " + spread + ", " + correction + ": " + share);
    assertThat(share).isCloseTo(0.05, within(3 * Math.sqrt(0.05 * 0.95 / studies)));
  }

  @Test
  void enhancementEqualsTheSumOverEveryThreshold() {
    Matrix white = Fixtures.noise(1, 600, 5);
    float[] map = new float[30 * 19];
    for (int e = 0; e < map.length; e++) {
      map[e] = (float) (white.get(0, e) + white.get(0, e + 1) + white.get(0, e + 19));
    }
    JsonObject peer =
        peer(
            List.of(),
            Matrix.of(30, 19, (v, t) -> map[v * 19 + t]),
            """
            from scipy.ndimage import label
            score, step = np.zeros(maps.shape), float(args[1])
            for level in range(1, int(abs(maps).max() / step) + 1):
                for sign in 1, -1:
                    sets = label(sign * maps >= level * step)[0]
                    score += (sets > 0) * np.bincount(sets.ravel())[sets] ** 0.5 * (level ** 3 - (level - 1) ** 3) * step ** 3 / 3
            answer(score=score.ravel())
            """,
            Enhancement.STEP);
    Neighbourhood grid =
        new Neighbourhood(
            IntStream.range(0, 30)
                .mapToObj(v -> IntStream.of(v - 1, v + 1).filter(w -> w >= 0 && w < 30).toArray())
                .toArray(int[][]::new),
            19);
    assertThat(new Enhancement(grid, map.length, false).of(map))
        .containsExactly(Peer.numbers(peer.get("score")), within(1e-9));
  }

  @Test
  void aGroupOnDiskGivesWhatOneInMemoryDoesInAnyUnit() {
    List<List<String>> rows = rows(15, 1, 1, 1);
    Matrix maps = Fixtures.noise(15, 70_000, 1).times(1e-45);
    MapStore disk = MapStore.onDisk(15, 70_000);
    IntStream.range(0, 15).forEach(row -> disk.add(maps.row(row)));
    GroupModel model = model(rows, "age + group", "group");
    PermutationTest.Result held =
        new Corrections(fit(maps, model, false, 1), Monitor.SILENT).byMaximum();
    PermutationTest.Result read =
        new Corrections(
                new Fit(disk, model.hypothesis(false, 100, 1), Monitor.SILENT), Monitor.SILENT)
            .byMaximum();
    assertThat(Matrix.wrap(1, 70_000, read.t()).minus(Matrix.wrap(1, 70_000, held.t())).maxAbs())
        .isLessThan(1e-5);
    assertThat(read.p()).isEqualTo(held.p());
    assertThat(disk.means(new int[] {3, 69_999})[7] / 1e-45)
        .isCloseTo((maps.get(7, 3) + maps.get(7, 69_999)) / 2e-45, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "age + group; group; 4; 1; ''; people.tsv: the column age has no value for s4",
        "age + group; group; 4; 1; 89+; age holds numbers, but \"89+\" for s4",
        "age + site; age; 4; 4; d; only one person, s4, has site d",
        "sex + group; group; 4; 3; patent; only one person, s4, has group patent",
        "age + cond; age; 0; 0; s0; cond is c0 for everyone",
        "age + weight; age; 0; 0; s0; names weight, but its columns are participant_id, age",
        "age + group; sex; 0; 0; s0; must be a term of the model, or its mean: age, group, mean",
        "age + group; group=patient,sick; 0; 0; s0; group has control",
        "age + age:group; age; 0; 0; s0; has age:group without group",
        "age + + group; age; 0; 0; s0; lacks a column before +",
        "age + group - 1; age; 0; 0; s0; no term is subtracted",
        "sex * site * group; sex; 0; 0; s0; only one person",
      })
  void aDesignThatCannotBeFittedIsRefusedByName(
      String formula, String effect, int row, int column, String cell, String message) {
    List<List<String>> rows = rows(18, 1, 1, 1).stream().<List<String>>map(ArrayList::new).toList();
    rows.get(row).set(column, cell);
    assertThatThrownBy(() -> model(rows, formula, effect))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void levelsAreTheSameInAnyCaseAndNoneIsOne() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("drugs.csv"),
            "id,Drug,rt_ms\na,none,3\nb,None,4\nc,caf\u00e9,5\nd,cafe\u0301,3\ne,NONE,7\n");
    ModelFormula formula = ModelFormula.parse("drug + rt_ms");
    assertThat(
            DesignTable.of(Table.read(file), formula)
                .model(formula, "drug", Monitor.SILENT)
                .effect()
                .title())
        .isEqualTo("drug none minus café");
  }

  @Test
  void aColumnThatRepeatsAnotherIsNamedWithIt() {
    List<List<String>> rows = rows(18, 1, 1, 1).stream().<List<String>>map(ArrayList::new).toList();
    rows.forEach(row -> row.set(5, "" + (2026 - Double.parseDouble(row.get(1)))));
    rows.forEach(row -> row.set(6, row.get(3).equals("patient") ? "1" : "0"));
    assertThatThrownBy(() -> model(rows, "sex + age + group + cond", "group"))
        .hasMessageContaining("cond repeats age, so");
    assertThatThrownBy(() -> model(rows, "sex + age + group + hand", "age"))
        .hasMessageContaining("hand repeats group, so");
  }
}
