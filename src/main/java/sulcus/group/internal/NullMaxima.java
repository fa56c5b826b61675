package sulcus.group.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.group.Neighbourhood;
import sulcus.linalg.Matrix;

/** The greatest that each shuffle makes of a {@link Fit}'s whole map, in rising order. */
record NullMaxima(Fit fit, Monitor monitor) {
  private static final int MOST_SCREENED = 4096;
  private static final int MOST_MAPS = 128;

  /** Of the statistic itself. */
  double[] ofStatistic() {
    double[] values = new double[ways()];
    for (int from = 0; from < values.length; from += MOST_SCREENED) {
      int count = Math.min(MOST_SCREENED, values.length - from);
      // The bits of numbers from 0 up are in the numbers' order.
      AtomicIntegerArray greatest = new AtomicIntegerArray(count);
      IntToDoubleFunction soFar = way -> Float.intBitsToFloat(greatest.get(way));
      new Screening(fit, from, from + count, soFar)
          .run(
              found -> {
                for (int way = 0; way < count; way++) {
                  for (int k = found.starts()[way]; k < found.starts()[way + 1]; k++) {
                    greatest.accumulateAndGet(
                        way, Float.floatToIntBits(Math.abs(found.values()[k])), Math::max);
                  }
                }
                return true;
              },
              progress(from, count));
      for (int way = 0; way < count; way++) {
        values[from + way] = soFar.applyAsDouble(way);
      }
    }
    Arrays.sort(values);
    return values;
  }

  /**
   * Of the sums of clusters. Only the values beyond the threshold are held, of as many shuffles as
   * there is room for.
   */
  double[] ofClusters(Neighbourhood touching, double threshold) {
    double[] values = new double[ways()];
    double bytesEach =
        fit.statistic().length
            * (0.005 + Screening.Found.BYTES * fit.hypothesis().chanceOf(threshold));
    int atOnce = (int) Math.max(1, Math.min(MOST_SCREENED, room() / (1.5 * bytesEach)));
    Supplier<ClusterSearch> fresh = () -> new ClusterSearch(touching, threshold);
    for (int from = 0; from < values.length; ) {
      int count = Math.min(atOnce, values.length - from);
      Queue<Screening.Found> parts = new ConcurrentLinkedQueue<>();
      AtomicLong held = new AtomicLong();
      Predicate<Screening.Found> keep =
          found ->
              parts.add(found)
                  && (count == 1
                      || held.addAndGet(found.values().length) * Screening.Found.BYTES < room());
      if (!new Screening(fit, from, from + count, way -> threshold)
          .run(keep, progress(from, count))) {
        atOnce = count / 2;
        continue;
      }
      Screening.Found[] all = parts.toArray(Screening.Found[]::new);
      measure(
          values,
          from,
          count,
          Stream.generate(fresh).limit(workers(count, Float.BYTES)).toList(),
          (search, way) -> search.greatest(all, way));
      from += count;
    }
    Arrays.sort(values);
    return values;
  }

  /** Of the enhanced statistic, which needs whole maps. */
  double[] ofEnhancement(Supplier<Enhancement> fresh) {
    int entries = fit.statistic().length;
    double[] values = new double[ways()];
    int atOnce =
        (int) Math.max(1, Math.min(Math.min(MOST_MAPS, ways()), room() / Float.BYTES / entries));
    List<float[]> maps = Stream.generate(() -> new float[entries]).limit(atOnce).toList();
    List<Enhancement> tools =
        Stream.generate(fresh).limit(workers(atOnce, Enhancement.BYTES)).toList();
    for (int from = 0; from < values.length; from += atOnce) {
      int first = from;
      List<float[]> used = maps.subList(0, Math.min(atOnce, values.length - from));
      // From such a thread, no product needs a hand-over to another.
      Parallel.onDeepStack(
          () -> {
            fit.shuffle(first, used, () -> progress(first, 0).accept(0));
            return true;
          });
      measure(
          values,
          from,
          used.size(),
          tools,
          (tool, way) -> Matrix.wrap(1, entries, tool.of(used.get(way))).maxAbs());
    }
    Arrays.sort(values);
    return values;
  }

  /** Fills in some shuffles' figures, on a thread for each tool. */
  private <T> void measure(
      double[] values, int from, int count, List<T> tools, ToDoubleBiFunction<T, Integer> figure) {
    AtomicInteger next = new AtomicInteger();
    Parallel.loop(
        tools.size(),
        worker -> {
          for (int way = next.getAndIncrement(); way < count; way = next.getAndIncrement()) {
            progress(from, count).accept(1);
            values[from + way] = figure.applyAsDouble(tools.get(worker), way);
          }
        });
  }

  private int ways() {
    return fit.hypothesis().shuffles().count();
  }

  /** The bytes that the shuffles' values may take. */
  private static double room() {
    return Math.min(1 << 29, Runtime.getRuntime().maxMemory() / 3.0);
  }

  /** How many threads have room for a tool of so many bytes for each entry. */
  private int workers(int count, int bytes) {
    double fitting = Runtime.getRuntime().maxMemory() / 6.0 / fit.statistic().length / bytes;
    return (int) Math.max(1, Math.min(Math.min(count, Parallel.threads()), fitting));
  }

  /** Takes the share that is done of so many shuffles. */
  private DoubleConsumer progress(int from, int count) {
    return share -> monitor.step("Permuting", from + (long) (share * count), ways());
  }
}
