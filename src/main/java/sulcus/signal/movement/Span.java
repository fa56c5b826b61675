package sulcus.signal.movement;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Event;
import sulcus.signal.Recording;

/** The samples from {@code from} up to, but without, {@code to}. */
record Span(int from, int to) {
  int length() {
    return to - from;
  }

  /** The runs of samples within this span that pass a test, joined over gaps up to a length. */
  List<Span> runs(IntPredicate test, double gap) {
    List<Span> runs = new ArrayList<>();
    for (int t = from; t < to; t++) {
      if (test.test(t)) {
        int start = t;
        while (t < to && test.test(t)) {
          t++;
        }
        if (!runs.isEmpty() && start - runs.get(runs.size() - 1).to <= gap) {
          start = runs.remove(runs.size() - 1).from;
        }
        runs.add(new Span(start, t));
      }
    }
    return runs;
  }

  /** The runs above {@code low} that reach {@code high}, joined over gaps up to a length. */
  List<Span> bursts(double[] activity, double low, double high, double gap) {
    BitSet active = new BitSet();
    runs(t -> activity[t] > low, 0).stream()
        .filter(run -> activity[run.peak(activity)] > high)
        .forEach(run -> active.set(run.from - from, run.to - from));
    return runs(t -> active.get(t - from), gap);
  }

  /** The sample with the greatest value. */
  int peak(double[] values) {
    int peak = from;
    for (int t = from; t < to; t++) {
      if (values[t] > values[peak]) {
        peak = t;
      }
    }
    return peak;
  }

  /** The first sample that reaches a share of the greatest value. */
  int rise(double[] values, double share) {
    double level = share * values[peak(values)];
    return IntStream.range(from, to).filter(t -> values[t] >= level).findFirst().orElse(from);
  }

  /** The unbroken stretches of a recording. */
  static List<Span> stretches(Recording recording) {
    List<Integer> cuts = recording.cuts();
    return IntStream.range(1, cuts.size())
        .mapToObj(i -> new Span(cuts.get(i - 1), cuts.get(i)))
        .toList();
  }

  /** Some whole rows of a recording, with its bad spans made missing. */
  static Matrix read(Recording recording, int[] rows, Monitor monitor) {
    Matrix values = Matrix.zeros(rows.length, recording.samples().length());
    recording
        .samples()
        .select(rows)
        .forEachBlock(
            "Reading " + Text.list(recording.sensors().names(rows)),
            monitor,
            (block, start) -> values.set(0, start, block));
    for (Event event : recording.events()) {
      for (long t = Math.max(0, recording.sampleAt(event.onset()));
          event.isBad() && t < Math.min(values.columns(), recording.sampleAt(event.end()));
          t++) {
        for (int row = 0; row < rows.length; row++) {
          values.set(row, (int) t, Double.NaN);
        }
      }
    }
    return values;
  }
}
