package sulcus.analysis;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.internal.DesignTable;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.internal.fold.Fsaverage;
import sulcus.core.InputException;
import sulcus.core.UsageException;
import sulcus.group.Neighbourhood;
import sulcus.group.PermutationTest;
import sulcus.group.Relabellings;
import sulcus.group.internal.CommonCortex;
import sulcus.group.internal.Corrections;
import sulcus.group.internal.Fit;
import sulcus.group.internal.GroupModel;
import sulcus.group.internal.Hypothesis;
import sulcus.group.internal.MapStore;
import sulcus.group.internal.ModelFormula;
import sulcus.group.internal.Morphs;
import sulcus.inverse.Estimate;
import sulcus.inverse.Quantity;
import sulcus.inverse.RegionSummary;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.TemplateHead;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;

/**
 * Brings people's estimates to a common cortex, and tests them there by permutation. Without a
 * design, their mean is tested against 0. The estimates must have been made alike, at the same
 * times.
 */
public final class GroupAnalysis extends Step<GroupAnalysis> {
  /**
   * What a test found, on the common cortex.
   *
   * @param effect the mean, the difference of means or the slope
   * @param statistic t, or F for an effect with more than two levels
   * @param p corrected for all places and times
   */
  public record Result(Estimate effect, Estimate statistic, Estimate p) {}

  private final List<Estimate> people;
  private @Nullable Path table;
  private String model = "1";
  private String effect = "";
  private boolean unequal;
  private BiFunction<Corrections, Neighbourhood, PermutationTest.Result> correction =
      byClusters(0.01);
  private int permutations = 2000;
  private double fwhmMm = 10;
  private int seed = 1;

  public GroupAnalysis(List<Estimate> people) {
    if (people.size() < 2) {
      throw new UsageException("A group needs at least two people. Give an estimate of each.");
    }
    this.people = List.copyOf(people);
  }

  /**
   * A table with a row for each estimate, a model of its columns such as {@code age + group}, and
   * the term to test.
   */
  public GroupAnalysis design(Path rows, String formula, String term) {
    return with(
        copy -> {
          copy.table = rows;
          copy.model = formula;
          copy.effect = term;
        });
  }

  public GroupAnalysis unequalVariances() {
    return with(copy -> copy.unequal = true);
  }

  /** Corrects by clusters that form at an uncorrected p, as is done at 0.01 by default. */
  public GroupAnalysis clusters(double p) {
    return with(copy -> copy.correction = byClusters(within("‘threshold’", p, 1e-9, 0.5)));
  }

  private static BiFunction<Corrections, Neighbourhood, PermutationTest.Result> byClusters(
      double p) {
    return (by, touching) -> by.byClusters(touching, by.fit().hypothesis().threshold(p));
  }

  /** Corrects by the greatest statistic. */
  public GroupAnalysis maximum() {
    return with(copy -> copy.correction = (by, touching) -> by.byMaximum());
  }

  /** Corrects by threshold-free cluster enhancement. */
  public GroupAnalysis tfce() {
    return with(copy -> copy.correction = Corrections::byEnhancement);
  }

  public GroupAnalysis permutations(int count) {
    return with(copy -> copy.permutations = (int) within("‘permutations’", count, 20, 1e6));
  }

  /** The full width at half height, in mm. */
  public GroupAnalysis smoothing(double mm) {
    return with(copy -> copy.fwhmMm = within("‘fwhm’", mm, 0, 50));
  }

  public GroupAnalysis seed(int value) {
    return with(copy -> copy.seed = value);
  }

  public Result test() {
    Optional<GroupModel> fitted =
        Optional.ofNullable(table)
            .map(
                file -> {
                  ModelFormula formula = ModelFormula.parse(model);
                  return DesignTable.of(Table.read(file), formula)
                      .requireRows(people.size())
                      .model(formula, effect, monitor);
                });
    SourceEstimate first = people.get(0).inMemory();
    boolean magnitudes = RegionSummary.followsNormals(first);
    boolean ofMean = fitted.stream().allMatch(each -> each.effect().variables().isEmpty());
    if (ofMean && (magnitudes || people.stream().noneMatch(Estimate::hasNegatives))) {
      throw new InputException(
          "A test of the mean would find every place, since magnitudes and powers are never below"
              + " 0. Give a ‘design’ with two conditions or groups.");
    }
    SurfaceHead head =
        (SurfaceHead)
            HeadFiles.read(
                TemplateHead.folder(
                    Fsaverage.isUnder(first.sources())
                        ? TemplateHead.FSAVERAGE
                        : TemplateHead.NAME));
    Sources common = new Sources(CommonCortex.sources(head, first.sources()), HeadFrame.of(head));
    Hypothesis hypothesis =
        fitted
            .map(each -> each.hypothesis(unequal, permutations, seed))
            .orElseGet(
                () -> Hypothesis.of(Relabellings.ofOneSample(people.size(), permutations, seed)));
    Fit fit = new Fit(carried(first, common.space(), magnitudes), hypothesis, monitor);
    int times = first.times().length;
    PermutationTest.Result found =
        correction.apply(
            new Corrections(fit, monitor), CommonCortex.touching(common.space(), times));
    String title =
        first.title() + ": " + fitted.map(each -> each.effect().title()).orElse("the mean");
    BiFunction<double[], Quantity, Estimate> map =
        (values, quantity) ->
            Estimate.of(
                new SourceEstimate(
                    common.space(),
                    first.times(),
                    Matrix.wrap(common.size(), times, values),
                    quantity,
                    title),
                common.head());
    Quantity own = people.get(0).quantity();
    return new Result(
        map.apply(fit.effect(), own.kind().hasOwnSign() ? own : own.as(Quantity.Kind.DIFFERENCE)),
        map.apply(found.t(), new Quantity(Quantity.Kind.STATISTIC, hypothesis.statistic(), "")),
        map.apply(found.p(), new Quantity(Quantity.Kind.STATISTIC, "Corrected p", "")));
  }

  private MapStore carried(SourceEstimate first, SourceSpace common, boolean magnitudes) {
    MapStore maps = MapStore.forRows(people.size(), common.size() * first.times().length);
    Morphs morphs = new Morphs(common, fwhmMm, monitor);
    for (int p = 0; p < people.size(); p++) {
      monitor.step("Reading the estimates", p, people.size());
      SourceEstimate own = people.get(p).inMemory();
      if (!people.get(p).quantity().equals(people.get(0).quantity())
          || !own.values().isFinite()
          || own.times().length != first.times().length
          || IntStream.range(0, own.times().length)
              .anyMatch(
                  t ->
                      Math.abs(own.times()[t] - first.times()[t])
                          > (first.times().length == 1 ? 0.01 : first.stepSeconds() / 2))) {
        throw new InputException(
            "Estimate "
                + (p + 1)
                + " has another quantity or other times than the first, or values that are not"
                + " numbers. Image everyone alike.");
      }
      maps.add(
          morphs
              .of(people.get(p).sources())
              .apply(magnitudes ? own.values().map(Math::abs) : own.values())
              .data());
    }
    return maps;
  }
}
