package sulcus.inverse.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;

/**
 * The paper's search. A patch starts as the best single triangle, and at each step takes the best
 * non-empty subset of its border and whatever that encloses. Several patches take turns, each with
 * the others' fields regressed out.
 */
final class Growth {
  /** The normal distribution's 95th percentile. */
  private static final double QUANTILE = 1.645;

  /** The patches after one step, and the energy that they leave. */
  record Step(List<BitSet> patches, double residual) {}

  private final Sheet sheet;
  private final Likelihood likelihood;
  private final Observation observation;

  Growth(Sheet sheet, Likelihood likelihood) {
    this.sheet = sheet;
    this.likelihood = likelihood;
    observation = likelihood.observation();
  }

  /**
   * The greatest residual that still fits: the least one or the noise's energy, plus what chance
   * may add.
   */
  double tolerated(double least) {
    return Math.max(least, observation.count())
        * (1 + QUANTILE * Math.sqrt(2.0 / observation.count()));
  }

  /**
   * Grows until the residual no longer fits and the patches have twice their best size, or cannot
   * grow.
   */
  List<Step> run(int count, int[] seeds, double greatestMm2, Monitor monitor) {
    BitSet[] patches = Stream.generate(BitSet::new).limit(count).toArray(BitSet[]::new);
    // A seed that was placed before the others lies between the sources, so each is placed again.
    for (int turn = 0; turn < (count == 1 ? 1 : 6 * count); turn++) {
      monitor.step("Seeding the patch", turn, 6L * count);
      patches[turn % count].clear();
      patches[turn % count].set(seed(patches, turn % count, seeds));
    }
    List<Step> steps = new ArrayList<>(List.of(step(patches)));
    Step best = steps.get(0);
    for (boolean grew = true; grew; ) {
      grew = false;
      for (int k = 0; k < count; k++) {
        double area = sheet.areaMm2(patches[k].stream().toArray());
        monitor.step("Growing the patch", (long) Math.min(area, greatestMm2), (long) greatestMm2);
        if (area < greatestMm2 && grow(patches, k)) {
          grew = true;
          steps.add(step(patches));
        }
      }
      best = Collections.min(steps, Comparator.comparingDouble(Step::residual));
      Step last = steps.get(steps.size() - 1);
      grew &= last.residual <= tolerated(best.residual) || size(last) < 2 * size(best) + 30;
    }
    return steps;
  }

  private static int size(Step step) {
    return step.patches.stream().mapToInt(BitSet::cardinality).sum();
  }

  private Step step(BitSet[] patches) {
    return new Step(
        Arrays.stream(patches).map(patch -> (BitSet) patch.clone()).toList(),
        observation.residual(fields(Arrays.stream(patches))));
  }

  private Matrix fields(Stream<BitSet> patches) {
    return likelihood.columns(patches.map(likelihood::field).toArray(float[][]::new));
  }

  /** Takes the other patches' fields out of columns. */
  private UnaryOperator<Matrix> without(BitSet[] patches, int own) {
    Matrix others =
        fields(
            IntStream.range(0, patches.length)
                .filter(k -> k != own && !patches[k].isEmpty())
                .mapToObj(k -> patches[k]));
    return columns ->
        others.columns() == 0
            ? columns
            : columns.minus(others.times(Observation.regress(others, columns)));
  }

  private static int[] free(BitSet[] patches, int[] triangles) {
    return Arrays.stream(triangles)
        .filter(t -> Arrays.stream(patches).noneMatch(patch -> patch.get(t)))
        .toArray();
  }

  private int seed(BitSet[] patches, int own, int[] seeds) {
    int[] free = free(patches, seeds);
    if (free.length == 0) {
      throw new InputException(
          "There are fewer triangles to start from than ‘patches’. Give a larger ‘region’ or"
              + " ‘prior’.");
    }
    UnaryOperator<Matrix> without = without(patches, own);
    int best = free[0];
    double top = 0;
    for (int from = 0; from < free.length; from += 1024) {
      Matrix fields =
          without
              .apply(
                  likelihood.columns(
                      Arrays.copyOfRange(free, from, Math.min(free.length, from + 1024))))
              .transpose();
      Matrix loads = fields.timesTransposed(observation.maps());
      double[] explained = loads.rowDots(loads);
      double[] squares = fields.rowDots(fields);
      for (int i = 0; i < squares.length; i++) {
        if (explained[i] > top * squares[i]) {
          top = explained[i] / squares[i];
          best = free[from + i];
        }
      }
    }
    return best;
  }

  private boolean grow(BitSet[] patches, int own) {
    BitSet patch = patches[own];
    int[] border = free(patches, sheet.border(patch));
    if (border.length == 0) {
      return false;
    }
    UnaryOperator<Matrix> without = without(patches, own);
    for (int i :
        new SubsetSearch(
                without.apply(fields(Stream.of(patch))),
                without.apply(likelihood.columns(border)),
                observation.maps())
            .best()) {
      patch.set(border[i]);
    }
    Arrays.stream(free(patches, sheet.holes(patch).stream().toArray())).forEach(patch::set);
    return true;
  }
}
