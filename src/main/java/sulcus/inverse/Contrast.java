package sulcus.inverse;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;

/**
 * What an inverse method is asked to image: a condition, or one against another.
 *
 * @param conditions the condition, then the one it is set against, if any
 * @param rows the channels in use
 * @param range the samples in use
 */
public record Contrast(
    List<Condition> conditions, Measure measure, int[] rows, TimeAxis.Range range) {
  /**
   * A second moment E[g gᵀ] of the channels in use, and the share of a trial's noise that is in it.
   */
  record Moment(Matrix matrix, double noiseShare) {}

  public Contrast {
    conditions = List.copyOf(conditions);
    Evoked first = conditions.get(0).average();
    for (Condition condition : conditions) {
      if (!condition.average().times().matches(first.times())
          || !condition.average().sensors().names().equals(first.sensors().names())) {
        throw new InputException(
            "The conditions "
                + first.condition()
                + " and "
                + condition.name()
                + " differ in their times or channels. Epoch them together.");
      }
      if (!range.of(condition.average().data()).selectRows(rows).isFinite()) {
        throw new InputException(
            "The condition "
                + condition.name()
                + " has samples that are not numbers. Mark those channels bad, or choose another"
                + " --time.");
      }
      if (measure == Measure.POWER) {
        condition.requireTrials("--measure power");
      }
    }
  }

  /** The amplitude of one condition, over all its good EEG and MEG channels and all its samples. */
  public static Contrast of(Condition condition) {
    Evoked average = condition.average();
    return new Contrast(
        List.of(condition),
        Measure.AMPLITUDE,
        average.sensors().indices(c -> c.type().isBrain() && !c.bad()),
        average.times().all());
  }

  public Contrast over(TimeAxis.Range samples) {
    return new Contrast(conditions, measure, rows, samples);
  }

  /** The channels in use. */
  public Sensors sensors() {
    return conditions.get(0).average().sensors().select(rows);
  }

  /** The times of the whole data, of which {@link #range} is a part. */
  public TimeAxis axis() {
    return conditions.get(0).average().times();
  }

  /** The time of each column of an image; power has one column, at the middle of its span. */
  public double[] times() {
    TimeAxis used = axis().slice(range);
    return measure == Measure.POWER
        ? new double[] {(used.start() + used.span().to()) / 2}
        : used.times();
  }

  public boolean isComparison() {
    return conditions.size() > 1;
  }

  /** The conditions' names, as a title. */
  public String title() {
    return conditions.stream()
        .map(Condition::name)
        .collect(Collectors.joining(measure == Measure.POWER ? " over " : " minus "));
  }

  /** The unit of an image, given that of the filter's output. */
  String unit(String linear) {
    if (measure == Measure.AMPLITUDE) {
      return linear;
    }
    return isComparison()
        ? "dB"
        : linear.isEmpty() ? "" : linear.length() == 1 ? linear + "²" : "(" + linear + ")²";
  }

  /** The moment of what the filter will be applied to. */
  Moment imagedMoment(TimeAxis.Range samples, Monitor monitor) {
    if (measure == Measure.POWER) {
      return signalMoment(samples, monitor);
    }
    return new Moment(
        amplitude(samples).gram().times(1.0 / samples.count()),
        conditions.stream().mapToDouble(c -> 1.0 / c.average().trials()).sum());
  }

  /** The moment of the unaveraged data of all conditions; of the average if there are no trials. */
  Moment signalMoment(TimeAxis.Range samples, Monitor monitor) {
    if (conditions.stream().anyMatch(c -> c.trials() == null)) {
      return imagedMoment(samples, monitor);
    }
    Matrix sum =
        conditions.stream()
            .map(c -> trialMoment(c, samples, monitor))
            .reduce(Matrix::plus)
            .orElseThrow();
    return new Moment(sum.times(1.0 / conditions.size()), 1);
  }

  /** Sources × times, from filters whose ranges together make up {@link #range}. */
  Matrix image(List<InverseFilter> filters, Monitor monitor) {
    return image(filters, 1, monitor);
  }

  /** Signed values as they are, or with three rows per source their magnitudes. */
  public static Matrix magnitudes(Matrix values, int components) {
    if (components == 1) {
      return values;
    }
    int width = values.columns();
    Matrix sizes = Matrix.zeros(values.rows() / components, width);
    Parallel.ranges(
        sizes.rows(),
        1 + (1 << 16) / Math.max(1, width),
        (from, to) -> {
          double[] row = new double[width];
          double[] sums = new double[width];
          for (int s = from; s < to; s++) {
            Arrays.fill(sums, 0);
            for (int k = 0; k < components; k++) {
              System.arraycopy(values.data(), (s * components + k) * width, row, 0, width);
              for (int t = 0; t < width; t++) {
                sums[t] += row[t] * row[t];
              }
            }
            for (int t = 0; t < width; t++) {
              sums[t] = Math.sqrt(sums[t]);
            }
            System.arraycopy(sums, 0, sizes.data(), s * width, width);
          }
        });
    return sizes;
  }

  private static Matrix sums(Matrix values, int components) {
    return Matrix.of(
        values.rows() / components,
        values.columns(),
        (s, t) -> {
          double sum = 0;
          for (int k = 0; k < components; k++) {
            sum += values.get(s * components + k, t);
          }
          return sum;
        });
  }

  /** The same for filters with one row per source, or three. */
  Matrix image(List<InverseFilter> filters, int components, Monitor monitor) {
    int sources = filters.get(0).kernel().rows();
    if (measure == Measure.AMPLITUDE) {
      Matrix values = Matrix.zeros(sources, range.count());
      filters.forEach(
          f ->
              values.set(
                  0, f.range().from() - range.from(), f.kernel().times(amplitude(f.range()))));
      return magnitudes(values, components);
    }
    List<Matrix> powers =
        conditions.stream()
            .map(
                condition -> {
                  Matrix power = Matrix.zeros(sources, 1);
                  for (InverseFilter filter : filters) {
                    double[] part =
                        filter
                            .kernel()
                            .times(trialMoment(condition, filter.range(), monitor))
                            .rowDots(filter.kernel());
                    power.add(
                        (double) filter.range().count() / range.count(),
                        Matrix.wrap(sources, 1, part));
                  }
                  return sums(power, components).map(p -> Math.max(p, Double.MIN_NORMAL));
                })
            .toList();
    return isComparison()
        ? Matrix.of(
            sources / components,
            1,
            (s, t) ->
                10 * (Math.log10(powers.get(0).get(s, 0)) - Math.log10(powers.get(1).get(s, 0))))
        : powers.get(0);
  }

  /** Channels in use × samples: the average, less that of the condition it is set against. */
  public Matrix amplitude(TimeAxis.Range samples) {
    return conditions.stream()
        .map(c -> samples.of(c.average().data()).selectRows(rows))
        .reduce(Matrix::minus)
        .orElseThrow();
  }

  private Matrix trialMoment(Condition condition, TimeAxis.Range samples, Monitor monitor) {
    Epochs trials = condition.requireTrials("--measure power");
    return trials
        .scatter(trial -> samples.of(trial).selectRows(rows), monitor)
        .times(1.0 / trials.size() / samples.count());
  }

  /**
   * Warns if a baseline's mean stands out: noise alone leaves it a whitened power of at most the
   * rank.
   */
  public void warnOfOffsets(TimeAxis.Range baseline, Matrix whitener, Monitor monitor) {
    if (baseline.count() == 0) {
      return;
    }
    double power =
        Arrays.stream(whitener.times(amplitude(baseline).rowMeans()))
            .map(v -> v * v)
            .average()
            .orElseThrow();
    if (power > 2) {
      monitor.warn(
          "The data's mean in the baseline is "
              + Text.number(Math.sqrt(power), 2)
              + " times the noise. If that is an offset, sources are fitted to it: subtract it with"
              + " epoch's --baseline.");
    }
  }
}
