package sulcus.signal.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * One channel as the stretches over which its value stays, and the whole numbers that those stand
 * for.
 */
final class Levels {
  /** Codes do not change in a greater share of the samples; noise does. */
  private static final double MOST_CHANGES = 0.3;

  private static final int FEW_CHANGES = 16;

  /** Nor do they take many values many times a second, as a slowly sampled voltage does. */
  private static final int MANY = 50;

  /** Files scale codes as if they were tenths of µV, mV or µV. */
  private static final double[] SCALES = {1, 10, 100, 1e3, 1e6, 1e7};

  /** A code from one sample up to another. */
  record Stretch(int start, int end, long code) {
    int length() {
      return end - start;
    }

    Stretch with(long other) {
      return new Stretch(start, end, other);
    }
  }

  private final int length;
  private int[] starts = new int[16];
  private double[] values = new double[16];
  private int count;
  private boolean restless;

  Levels(int length) {
    this.length = length;
  }

  /** Takes the samples in order. A missing one changes nothing. */
  void add(int sample, double value) {
    if (restless || !Double.isFinite(value) || (count > 0 && values[count - 1] == value)) {
      return;
    }
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    starts[count] = sample;
    values[count++] = value;
    restless = count > FEW_CHANGES && count > MOST_CHANGES * length;
  }

  /**
   * The codes, or nothing for an analogue signal. {@code scaled} learns of a step that had to be
   * guessed.
   */
  Optional<List<Stretch>> codes(double rateHz, DoubleConsumer scaled) {
    double[] distinct =
        restless
            ? new double[0]
            : Arrays.stream(values, 0, count)
                .map(value -> value + 0.0)
                .sorted()
                .distinct()
                .toArray();
    if (restless || (distinct.length > MANY && count > MANY * length / rateHz)) {
      return Optional.empty();
    }
    for (double scale : SCALES) {
      // With enough decimals every stored number is whole.
      if (areWhole(distinct, value -> value * scale)
          && (scale == 1
              || Arrays.stream(distinct).allMatch(value -> Math.abs(value * scale) < 1 << 16))) {
        return Optional.of(stretches(value -> value * scale));
      }
    }
    double step =
        IntStream.range(1, distinct.length)
            .mapToDouble(i -> distinct[i] - distinct[i - 1])
            .min()
            .orElse(1);
    DoubleUnaryOperator inSteps = value -> (value - distinct[0]) / step;
    if (!areWhole(distinct, inSteps)) {
      return Optional.empty();
    }
    if (distinct.length > 1) {
      scaled.accept(step);
    }
    return Optional.of(stretches(inSteps));
  }

  private static boolean areWhole(double[] distinct, DoubleUnaryOperator code) {
    return Arrays.stream(distinct)
            .map(code)
            .allMatch(value -> Math.abs(value - Math.rint(value)) < 0.05)
        && Arrays.stream(distinct).map(code).mapToLong(Math::round).distinct().count()
            == distinct.length;
  }

  private List<Stretch> stretches(DoubleUnaryOperator code) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Stretch(
                    starts[i],
                    i + 1 < count ? starts[i + 1] : length,
                    Math.round(code.applyAsDouble(values[i]))))
        .toList();
  }
}
