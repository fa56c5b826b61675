package sulcus.analysis;

import java.util.List;
import java.util.Objects;
import sulcus.linalg.Matrix;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;
import sulcus.spectral.internal.Mixing;

/**
 * Each trial's course in each region, through a kept filter. No source's own course is ever formed.
 */
public final class RegionTrials extends SignalStep<RegionTrials> {
  /**
   * The courses, which are computed as they are asked for.
   *
   * @param trials whose samples are regions × times
   */
  public record Courses(List<String> regions, TimeAxis times, List<Trial> trials) {
    public Courses {
      regions = List.copyOf(regions);
      trials = List.copyOf(trials);
    }
  }

  /** Of all conditions, unless one is named. */
  public RegionTrials(Trials trials, FilterImaging kept, Atlas regions) {
    super(trials, null);
    filter = kept;
    atlas = regions;
  }

  /** A region's course is the first principal component of its sources, over all these trials. */
  public Courses compute() {
    List<Epochs> all =
        condition.isEmpty() && !induced
            ? List.of(Objects.requireNonNull(trials).epochs())
            : conditions();
    Sides sides = sides(all, all.get(0).times());
    Mixing mixing = sides.mixing();
    Matrix courses =
        mixing.courses(
            () ->
                sides
                    .batches()
                    .get(0)
                    .moment(trial -> trial.minusPerRow(trial.rowMeans()), monitor));
    return new Courses(
        sides.signals().names(),
        all.get(0).times(),
        sides.trials().stream()
            .flatMap(own -> own.trials().stream())
            .map(
                trial ->
                    new Trial(
                        trial.condition(),
                        trial.sample(),
                        () -> courses.times(mixing.inputs(trial.data()))))
            .toList());
  }
}
