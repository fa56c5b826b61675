package sulcus.command.internal.fmri;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sulcus.command.Job;
import sulcus.command.internal.options.Values;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.SliceTiming;
import sulcus.geometry.Grid;
import sulcus.io.internal.SliceSidecar;

/** The option {@code slice-timing}. */
public record SliceOption(String text) {
  public static final String HELP =
      "Aligns each slice to the slice time: sidecar for the SliceTiming of the run's JSON file;"
          + " ascending, descending, odd-first or even-first along the third axis; or each slice's"
          + " time in seconds. none leaves them.";

  /** For a command without the option. */
  public static final SliceOption ABSENT = new SliceOption("");

  private static final String FLAG = "--slice-timing";

  /** Empty if the run is to stay as it is. */
  Optional<SliceTiming> of(String run, Grid grid, double tr, Job job) {
    int count = grid.nz();
    IntFunction<IntStream> everyOther =
        first -> IntStream.iterate(first, k -> k < count, k -> k + 2);
    String word = Text.lower(text.strip());
    return switch (word) {
      case "" -> Optional.empty();
      case "none" -> {
        mentionSidecar(run, job);
        yield Optional.empty();
      }
      case "sidecar" -> fromSidecar(run, grid, tr, job);
      case "ascending" -> Optional.of(SliceTiming.inOrder(IntStream.range(0, count).toArray()));
      case "descending" ->
          Optional.of(
              SliceTiming.inOrder(IntStream.range(0, count).map(k -> count - 1 - k).toArray()));
      case "odd-first", "even-first" -> {
        int first = word.startsWith("odd") ? 0 : 1;
        yield Optional.of(
            SliceTiming.inOrder(
                IntStream.concat(everyOther.apply(first), everyOther.apply(1 - first)).toArray()));
      }
      default -> {
        if (!word.matches("[\\d.].*")) {
          throw new UsageException(
              FLAG
                  + " is \""
                  + text
                  + "\", but must be none, sidecar, ascending, descending, odd-first, even-first,"
                  + " or a time in seconds for each slice.");
        }
        yield Optional.of(checked(FLAG, 2, Values.numbers(FLAG, text), run, grid, tr));
      }
    };
  }

  private static void mentionSidecar(String run, Job job) {
    try {
      SliceSidecar.of(job.path(run))
          .filter(sidecar -> !sidecar.corrected())
          .ifPresent(
              sidecar ->
                  job.note(
                      sidecar.file()
                          + " has the slices' times. "
                          + FLAG
                          + " sidecar would align them."));
    } catch (InputException e) {
      job.note("The run's sidecar is not used, and cannot be read: " + e.getMessage());
    }
  }

  private static Optional<SliceTiming> fromSidecar(String run, Grid grid, double tr, Job job) {
    SliceSidecar sidecar =
        SliceSidecar.of(job.path(run))
            .orElseThrow(
                () ->
                    new InputException(
                        run
                            + ": it has no JSON sidecar with SliceTiming. Give "
                            + FLAG
                            + " the slices' order or their times."));
    job.input(sidecar.file());
    if (sidecar.corrected()) {
      job.note(
          "By its sidecar, the slices of " + run + " are aligned already. They stay as they are.");
      return Optional.empty();
    }
    return Optional.of(
        checked(
            "The SliceTiming of " + sidecar.file(),
            sidecar.axis(),
            sidecar.seconds(),
            run,
            grid,
            tr));
  }

  private static SliceTiming checked(
      String origin, int axis, double[] seconds, String run, Grid grid, double tr) {
    if (seconds.length != grid.size(axis)) {
      throw new InputException(
          origin
              + " has "
              + Text.count(seconds.length, "time")
              + ", but "
              + run
              + " has "
              + Text.count(grid.size(axis), "slice")
              + ". Give one for each, of a run that has not been resampled.");
    }
    if (!Arrays.stream(seconds).allMatch(time -> time >= 0 && time < tr)) {
      throw new InputException(
          origin
              + " has times outside a volume's "
              + Text.number(tr, 6)
              + " s. Give seconds from the volume's start, and check --tr.");
    }
    return new SliceTiming(axis, Arrays.stream(seconds).map(time -> time / tr).toArray());
  }
}
