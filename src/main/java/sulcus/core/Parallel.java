package sulcus.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * Loops on all cores, or on as many as a caller allows. Each pass must write only what is its own,
 * so that order never matters. A loop inside another takes on the threads that the outer one leaves
 * idle.
 */
public final class Parallel {
  private static final int VALUES_AT_ONCE = 256;

  private Parallel() {}

  /** How many threads the caller's loops may use. */
  public static int threads() {
    return ThreadPool.current().size;
  }

  /** Does work whose loops use at most so many threads; 0 sets no further limit. */
  public static <T> T limited(int threads, Supplier<T> work) {
    return threads == 0 || threads >= threads() ? work.get() : new ThreadPool(threads).run(work);
  }

  /**
   * Does work on a thread whose stack is deep enough for native code, and waits even if
   * interrupted.
   */
  public static <T> T onDeepStack(Supplier<T> work) {
    return ThreadPool.current().onDeepStack(work);
  }

  /**
   * Begins work as soon as a thread is idle. Asking for its value waits for it, or does it if
   * nobody has begun. It may never be asked for, so it must change nothing.
   */
  public static <T> Supplier<T> ahead(Supplier<T> work) {
    List<T> value = new ArrayList<>();
    ThreadPool.Loop loop = ThreadPool.current().offer(1, 1, i -> value.add(work.get()));
    return () -> {
      loop.finish();
      return value.get(0);
    };
  }

  /** Runs every pass; after a failure starts no more, waits for the running ones and rethrows. */
  public static void loop(int count, IntConsumer body) {
    if (count == 1) {
      body.accept(0);
    } else if (count > 1) {
      ThreadPool.current().offer(count, count - 1, body).finish();
    }
  }

  /** The same, with progress and cancelling. */
  public static void loop(String task, int count, Monitor monitor, IntConsumer body) {
    AtomicInteger done = new AtomicInteger();
    loop(
        count,
        i -> {
          monitor.step(task, done.getAndIncrement(), count);
          body.accept(i);
        });
  }

  /** Runs unrelated steps side by side. */
  public static void all(Runnable... steps) {
    loop(steps.length, i -> steps[i].run());
  }

  /** Makes two things side by side, and joins them. */
  public static <A, B, T> T both(Supplier<A> first, Supplier<B> second, BiFunction<A, B, T> join) {
    List<A> a = new ArrayList<>();
    List<B> b = new ArrayList<>();
    all(() -> a.add(first.get()), () -> b.add(second.get()));
    return join.apply(a.get(0), b.get(0));
  }

  /** The value of every pass, in order. */
  public static <T> List<T> map(String task, int count, Monitor monitor, IntFunction<T> body) {
    Map<Integer, T> values = new ConcurrentHashMap<>();
    loop(task, count, monitor, i -> values.put(i, body.apply(i)));
    return List.copyOf(new TreeMap<>(values).values());
  }

  /** The numbers of many short passes. */
  public static double[] values(int count, IntToDoubleFunction body) {
    double[] values = new double[count];
    ranges(
        count,
        VALUES_AT_ONCE,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = body.applyAsDouble(i);
          }
        });
    return values;
  }

  /** Work on the numbers from {@code from} up to, but without, {@code to}. */
  @FunctionalInterface
  public interface Range {
    void run(int from, int to);
  }

  /** Runs the numbers below {@code count} in ranges of at most {@code most}. */
  public static void ranges(int count, int most, Range body) {
    loop(
        count == 0 ? 0 : (count - 1) / most + 1,
        i -> body.run(i * most, (int) Math.min(count, (i + 1L) * most)));
  }

  /** The same, with progress and cancelling. */
  public static void ranges(String task, int count, int most, Monitor monitor, Range body) {
    AtomicInteger done = new AtomicInteger();
    ranges(
        count,
        most,
        (from, to) -> {
          monitor.step(task, done.getAndAdd(to - from), count);
          body.run(from, to);
        });
  }
}
