package sulcus.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.linalg.Matrix;

/** Trials of equal length, each locked to an event. */
public record Epochs(Sensors sensors, TimeAxis times, List<Trial> trials, Band band) {
  public Epochs {
    trials = List.copyOf(trials);
    if (trials.isEmpty()) {
      throw new IllegalArgumentException("Epochs need a trial");
    }
  }

  public int size() {
    return trials.size();
  }

  /** The conditions, in the order of their first trials. */
  public List<String> conditions() {
    return trials.stream().map(Trial::condition).distinct().toList();
  }

  /** The trials of one condition. */
  public Epochs of(String condition) {
    if (trials.stream().noneMatch(t -> t.condition().equals(condition))) {
      throw new InputException(
          "There is no condition \""
              + condition
              + "\". The trials have "
              + Text.list(conditions())
              + ".");
    }

    return new Epochs(
        sensors,
        times,
        trials.stream().filter(t -> t.condition().equals(condition)).toList(),
        band);
  }

  /** The trials laid end to end, each with an event at its time 0 and an edge before it. */
  public Recording joined() {
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      double start = (double) i * times.count() / times.rateHz();
      if (i > 0) {
        events.add(new Event(start, 0, Event.EDGE));
      }
      events.add(
          new Event(
              start + Math.max(0, Math.min(-times.start(), (times.count() - 1) / times.rateHz())),
              0,
              trials.get(i).condition()));
    }
    return new Recording(
        sensors,
        times.rateHz(),
        Samples.joined(
            trials.stream()
                .map(
                    trial ->
                        Samples.of(
                            sensors.size(),
                            times.count(),
                            (from, count) -> trial.data().columnRange(from, from + count)))
                .toList()),
        events,
        band);
  }

  /** The mean of all trials. */
  public Evoked average(Monitor monitor) {
    Matrix mean = Matrix.zeros(sensors.size(), times.count());
    for (int i = 0; i < size(); i++) {
      monitor.step("Averaging", i, size());
      mean.add(1.0 / size(), trials.get(i).data());
    }
    return new Evoked(String.join(" + ", conditions()), sensors, times, mean, size(), band);
  }

  /**
   * Σ x xᵀ over the trials and their columns, where {@code part} takes x from a trial's samples.
   */
  public Matrix scatter(UnaryOperator<Matrix> part, Monitor monitor) {
    // Short parts are gathered into one wide matrix, which multiplies much faster.
    Matrix first = part.apply(trials.get(0).data());
    int width = first.columns();
    int perBatch = Math.max(1, (1 << 21) / Math.max(1, first.data().length));
    Matrix sum = Matrix.zeros(first.rows(), first.rows());
    for (int from = 0; from < size(); from += perBatch) {
      monitor.step("Estimating covariance", from, size());
      int start = from;
      int count = Math.min(perBatch, size() - from);
      Matrix batch = Matrix.zeros(first.rows(), count * width);
      Parallel.loop(count, i -> batch.set(0, i * width, part.apply(trials.get(start + i).data())));
      sum.add(1, batch.gram());
    }
    return sum;
  }
}
