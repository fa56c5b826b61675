package sulcus.signal.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sulcus.linalg.Matrix;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/** Cuts recordings and trials into pieces of one length, which are read when they are needed. */
public final class Segments {
  private Segments() {}

  /** The stretches that touch no bad span and cross no break; some may be empty. */
  public static List<TimeAxis.Range> usable(Recording recording) {
    int length = recording.samples().length();
    List<TimeAxis.Range> stretches = new ArrayList<>();
    int from = 0;
    for (Event event : recording.events()) {
      if (event.isBad() || event.isBreak()) {
        int to = (int) Math.max(from, Math.min(length, recording.sampleAt(event.onset())));
        stretches.add(new TimeAxis.Range(from, to));
        from = (int) Math.max(to, Math.min(length, recording.sampleAt(event.end())));
      }
    }
    stretches.add(new TimeAxis.Range(from, length));
    return stretches;
  }

  private static IntStream starts(TimeAxis.Range range, int length, int hop) {
    return IntStream.iterate(range.from(), at -> at + length <= range.to(), at -> at + hop);
  }

  /** From the usable stretches of runs that have the same channels; one must be long enough. */
  public static Epochs of(List<Recording> runs, String name, int length, int hop) {
    Recording first = runs.get(0);
    return new Epochs(
        first.sensors(),
        new TimeAxis(0, first.rateHz(), length),
        runs.stream()
            .flatMap(
                run ->
                    usable(run).stream()
                        .flatMapToInt(stretch -> starts(stretch, length, hop))
                        .mapToObj(at -> new Trial(name, at, () -> run.samples().read(at, length))))
            .toList(),
        first.band());
  }

  /** From some samples of each trial. */
  public static Epochs of(Epochs trials, TimeAxis.Range range, int length, int hop) {
    return new Epochs(
        trials.sensors(),
        new TimeAxis(trials.times().time(range.from()), trials.times().rateHz(), length),
        trials.trials().stream()
            .flatMap(
                trial ->
                    starts(range, length, hop)
                        .mapToObj(
                            at ->
                                new Trial(
                                    trial.condition(),
                                    trial.sample() + at,
                                    () -> trial.data().columnRange(at, at + length))))
            .toList(),
        trials.band());
  }

  /** Each trial after a step that keeps its shape. */
  public static Epochs mapped(Epochs trials, UnaryOperator<Matrix> step) {
    return new Epochs(
        trials.sensors(),
        trials.times(),
        trials.trials().stream()
            .map(
                trial ->
                    new Trial(trial.condition(), trial.sample(), () -> step.apply(trial.data())))
            .toList(),
        trials.band());
  }
}
