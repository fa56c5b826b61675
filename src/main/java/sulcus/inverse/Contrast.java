package sulcus.inverse;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.inverse.internal.TrialPowers;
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
 * @param baseline the samples of the one condition that those are set against, if any
 */
public record Contrast(
    List<Condition> conditions,
    Measure measure,
    int[] rows,
    TimeAxis.Range range,
    TimeAxis.@Nullable Range baseline) {
  /** A baseline's mean with over this many times the noise's power is an offset. */
  private static final double OFFSET = 2;

  /**
   * A second moment E[g gᵀ] of the channels in use, and the share of a trial's noise that is in it.
   */
  record Moment(Matrix matrix, double noiseShare) {}

  public Contrast(
      List<Condition> conditions,
      Measure measure,
      int[] rows,
      TimeAxis.Range range,
      TimeAxis.@Nullable Range baseline) {
    this.conditions = List.copyOf(conditions);
    this.measure = measure;
    this.rows = rows;
    this.range = range;
    this.baseline = baseline;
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
                + " ‘time range’.");
      }
      if (measure.isPower()) {
        condition.requireTrials("‘measure’ " + Text.id(measure));
      }
    }
    int sides = conditions.size() + (baseline == null ? 0 : 1);
    if ((baseline != null && (baseline.count() == 0 || sides > 2))
        || (measure.isPerTrial() && sides != 2)) {
      throw new IllegalArgumentException(
          "A condition is set against another, or against some samples of its own");
    }
  }

  /** A condition by itself, or against another. */
  public Contrast(List<Condition> conditions, Measure measure, int[] rows, TimeAxis.Range range) {
    this(conditions, measure, rows, range, null);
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
    return new Contrast(conditions, measure, rows, samples, baseline);
  }

  /** The same measure, channels and samples of other conditions. */
  public Contrast with(List<Condition> others) {
    return new Contrast(others, measure, rows, range, baseline);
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
    return measure.isPower() ? new double[] {(used.start() + used.span().to()) / 2} : used.times();
  }

  public boolean isComparison() {
    return conditions.size() > 1 || baseline != null;
  }

  /** Whether the image is a ratio, in which any weight on a source cancels. */
  public boolean isRatio() {
    return isComparison() && (measure == Measure.POWER || measure == Measure.LOG_POWER);
  }

  /** The share of a single trial's noise variance that is left in the average. */
  public double averageNoiseShare() {
    return conditions.stream().mapToDouble(c -> 1.0 / c.average().trials()).sum();
  }

  /** The conditions' names, as a title. */
  public String title() {
    return Stream.concat(
            conditions.stream().map(Condition::name),
            Stream.ofNullable(baseline).map(samples -> "baseline"))
        .collect(Collectors.joining(isRatio() ? " over " : " minus "));
  }

  /** What an image holds, given what the filter puts out. */
  public Quantity quantity(Quantity linear) {
    if (measure == Measure.AMPLITUDE) {
      return linear;
    }
    String name = linear.name() + " " + Text.id(measure).replace('-', ' ');
    if (isRatio()) {
      return new Quantity(Quantity.Kind.POWER_RATIO, name, "dB");
    }
    String unit = linear.unit();
    return new Quantity(
        isComparison() ? Quantity.Kind.DIFFERENCE : Quantity.Kind.POWER,
        name,
        unit.isEmpty() ? "" : unit.length() == 1 ? unit + "²" : "(" + unit + ")²");
  }

  /** Values of this contrast, from a filter that puts out {@code linear}. */
  public SourceEstimate estimate(SourceSpace sources, Matrix values, Quantity linear) {
    return new SourceEstimate(sources, times(), values, quantity(linear), title());
  }

  /** The moment of what the filter will be applied to. */
  Moment imagedMoment(TimeAxis.Range samples, Monitor monitor) {
    if (measure.isPower()) {
      return signalMoment(samples, monitor);
    }
    return new Moment(amplitude(samples).gram().times(1.0 / samples.count()), averageNoiseShare());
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
    if (measure == Measure.AMPLITUDE) {
      Matrix values = Matrix.zeros(filters.get(0).kernel().rows(), range.count());
      filters.forEach(
          f ->
              values.set(
                  0, f.range().from() - range.from(), f.kernel().times(amplitude(f.range()))));
      return magnitudes(values, components);
    }
    if (measure.isPerTrial()) {
      return TrialPowers.of(this, filters, components, monitor).image();
    }
    Matrix first = power(conditions.get(0), filters, components, monitor);
    if (!isComparison()) {
      return first;
    }
    Matrix second =
        baseline == null
            ? power(conditions.get(1), filters, components, monitor)
            : power(
                conditions.get(0),
                List.of(new InverseFilter(TrialPowers.soleKernel(filters), baseline)),
                components,
                monitor);
    return Matrix.of(
        first.rows(),
        1,
        (s, t) -> 10 * (Math.log10(first.get(s, 0)) - Math.log10(second.get(s, 0))));
  }

  private Matrix power(
      Condition condition, List<InverseFilter> filters, int components, Monitor monitor) {
    Matrix power = Matrix.zeros(filters.get(0).kernel().rows(), 1);
    int samples = 0;
    for (InverseFilter filter : filters) {
      double[] part =
          filter
              .kernel()
              .times(trialMoment(condition, filter.range(), monitor))
              .rowDots(filter.kernel());
      power.add(filter.range().count(), Matrix.wrap(part.length, 1, part));
      samples += filter.range().count();
    }
    return sums(power, components).times(1.0 / samples).map(p -> Math.max(p, Double.MIN_NORMAL));
  }

  /** Channels in use × samples: the average, less what it is set against. */
  public Matrix amplitude(TimeAxis.Range samples) {
    return baseline == null
        ? averages(samples)
        : averages(samples).minusPerRow(averages(baseline).rowMeans());
  }

  private Matrix averages(TimeAxis.Range samples) {
    return conditions.stream()
        .map(c -> samples.of(c.average().data()).selectRows(rows))
        .reduce(Matrix::minus)
        .orElseThrow();
  }

  private Matrix trialMoment(Condition condition, TimeAxis.Range samples, Monitor monitor) {
    Epochs trials = condition.requireTrials("‘measure’ power");
    return trials
        .scatter(trial -> samples.of(trial).selectRows(rows), monitor)
        .times(1.0 / trials.size() / samples.count());
  }

  /**
   * Warns if a baseline's mean stands out: noise alone leaves it a whitened power of at most the
   * rank. An offset is in every part of the baseline, which activity before the event is not.
   *
   * @param whitener for the noise of the average
   */
  public void warnOfOffsets(TimeAxis.Range baseline, Matrix whitener, Monitor monitor) {
    int parts = Math.min(5, baseline.count());
    ToDoubleFunction<TimeAxis.Range> power =
        part ->
            Arrays.stream(whitener.times(amplitude(part).rowMeans()))
                .map(v -> v * v)
                .average()
                .orElseThrow();
    if (parts > 0
        && power.applyAsDouble(baseline) > OFFSET
        && IntStream.range(0, parts)
            .mapToObj(
                p ->
                    new TimeAxis.Range(
                        baseline.from() + p * baseline.count() / parts,
                        baseline.from() + (p + 1) * baseline.count() / parts))
            .allMatch(part -> power.applyAsDouble(part) > OFFSET)) {
      monitor.warn(
          "The data's mean in the baseline is "
              + Text.number(Math.sqrt(power.applyAsDouble(baseline)), 2)
              + " times the noise. If that is an offset, sources are fitted to it: subtract it with"
              + " preprocess ‘baseline’ auto.");
    }
  }
}
