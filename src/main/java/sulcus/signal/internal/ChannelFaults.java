package sulcus.signal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/**
 * Finds the channels that are flat, or far noisier than the rest in a way that no other shares.
 * Blinks and strong responses show on several channels, so they do not count.
 *
 * @param flat rows with no signal
 * @param reference the flat electrode that the others were measured against, if there is one
 * @param noisy rows, each with its variance over the median of its type
 */
public record ChannelFaults(int[] flat, OptionalInt reference, Map<Integer, Double> noisy) {
  /** Limits on a channel's variance, over the median of its type. */
  private static final double FLAT = 1e-4;

  private static final double NOISY = 20;

  private static final int LEAST_SAMPLES = 20;
  private static final int LEAST_CHANNELS = 5;
  private static final int MOST_SAMPLES = 4000;

  /** Electrodes against one reference have at least this share of their variance in common. */
  private static final double COMMON = 0.1;

  /**
   * The quietest electrode is among the reference's nearest, or one of those is within this factor
   * of it.
   */
  private static final int NEIGHBOURS = 4;

  private static final double QUIETEST = 1.3;

  /** Or one of them has under this share of the median variance. */
  private static final double QUIET = 0.3;

  /** The share of the variance from which one pattern rules the channels. */
  private static final double RULING = 0.8;

  public static ChannelFaults find(Sensors sensors, SampleSet data) {
    List<Integer> flat = new ArrayList<>();
    OptionalInt reference = OptionalInt.empty();
    Map<Integer, Double> noisy = new TreeMap<>();
    for (ChannelType type : ChannelType.values()) {
      int[] rows = sensors.indices(c -> c.type() == type);
      if (rows.length < LEAST_CHANNELS || data.degreesOfFreedom() < LEAST_SAMPLES) {
        continue;
      }
      Matrix own = data.samples().selectRows(rows);
      double[] variances = own.rowDots(own);
      double typical = Statistics.median(variances);
      int[] dead =
          IntStream.range(0, rows.length).filter(i -> variances[i] < FLAT * typical).toArray();
      // EGI's files name their reference.
      OptionalInt named =
          Arrays.stream(dead)
              .map(i -> rows[i])
              .filter(row -> ChannelNames.key(sensors.get(row).name()).equals("vref"))
              .findFirst();
      if (named.isPresent()) {
        reference = named;
        Arrays.stream(dead)
            .map(i -> rows[i])
            .filter(row -> row != named.getAsInt())
            .forEach(flat::add);
      } else if (type == ChannelType.EEG
          && dead.length == 1
          && withAndWithoutRulingSource(own.gram())
              .anyMatch(products -> isReference(sensors.select(rows), products, dead[0]))) {
        reference = OptionalInt.of(rows[dead[0]]);
      } else {
        Arrays.stream(dead).forEach(i -> flat.add(rows[i]));
      }
      Matrix products = (type == ChannelType.EEG ? againstMedian(own) : own).gram();
      double usual = Statistics.median(products.diagonal());
      for (int i = 0; i < rows.length; i++) {
        if (usual > 0 && unshared(products, i) > NOISY * usual) {
          noisy.put(rows[i], products.get(i, i) / usual);
        }
      }
    }
    return new ChannelFaults(flat.stream().mapToInt(row -> row).toArray(), reference, noisy);
  }

  /**
   * A reference stored as zeros is a true measurement. Unlike a dead channel, it makes the
   * electrodes around it the quietest.
   */
  private static boolean isReference(Sensors electrodes, Matrix products, int row) {
    int count = products.rows();
    double common =
        (Arrays.stream(products.data()).sum() - products.trace()) / (count - 2) / products.trace();
    Sensors placed =
        electrodes.get(row).position() != null
            ? electrodes
            : electrodes.withMontage(StandardCaps.byLabels(electrodes));
    Vec3 place = placed.get(row).position();
    List<Integer> others =
        IntStream.range(0, count)
            .filter(c -> c != row)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    c ->
                        place == null
                            ? 0
                            : Optional.ofNullable(placed.get(c).position())
                                .map(place::distance)
                                .orElse(Double.MAX_VALUE)))
            .toList();
    ToDoubleFunction<List<Integer>> quietest =
        some -> some.stream().mapToDouble(c -> products.get(c, c)).min().orElseThrow();
    double near = quietest.applyAsDouble(others.subList(0, NEIGHBOURS));
    return common > COMMON
        && (place == null
            || near < QUIETEST * quietest.applyAsDouble(others)
            || near < QUIET * Statistics.median(products.diagonal()));
  }

  /**
   * Under one ruling source, the quietest electrodes are those on the reference's line of equal
   * potential.
   */
  private static Stream<Matrix> withAndWithoutRulingSource(Matrix products) {
    Eigen strongest = products.eigen().leading(1);
    return strongest.values()[0] > RULING * products.trace()
        ? Stream.of(products, products.minus(strongest.map(value -> value)))
        : Stream.of(products);
  }

  /** Unlike the average, the median does not spread one channel's noise over all. */
  private static Matrix againstMedian(Matrix electrodes) {
    int stride = electrodes.columns() / MOST_SAMPLES + 1;
    Matrix samples =
        electrodes
            .selectColumns(
                IntStream.range(0, electrodes.columns() / stride).map(t -> t * stride).toArray())
            .transpose();
    return samples
        .minusPerRow(Parallel.values(samples.rows(), t -> Statistics.median(samples.row(t))))
        .transpose();
  }

  /** What is left of a row's sum of squares after the one other row that explains most of it. */
  private static double unshared(Matrix products, int row) {
    return products.get(row, row)
        - IntStream.range(0, products.rows())
            .filter(j -> j != row && products.get(j, j) > 0)
            .mapToDouble(j -> Math.pow(products.get(row, j), 2) / products.get(j, j))
            .max()
            .orElse(0);
  }

  /** Words the faults; {@code flatOutcome} ends the sentence on flat channels. */
  public void tell(Sensors sensors, String flatOutcome, Monitor monitor) {
    reference.ifPresent(
        row ->
            monitor.note(sensors.get(row).name() + " is flat, and is taken to be the reference."));
    if (flat.length > 0) {
      monitor.warn(
          Text.list(sensors.names(flat))
              + (flat.length == 1 ? " is" : " are")
              + " flat"
              + flatOutcome);
    }
    if (!noisy.isEmpty()) {
      monitor.warn(
          "Far noisier than the other channels, in times their variance: "
              + Text.list(
                  noisy.entrySet().stream()
                      .map(
                          e ->
                              sensors.get(e.getKey()).name()
                                  + " ("
                                  + Math.round(e.getValue())
                                  + ")")
                      .toList())
              + ". Look at the traces, and leave such a channel out with ‘bad channels’, or mend it"
              + " with preprocess.");
    }
  }
}
