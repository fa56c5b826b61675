package sulcus.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/** Loops on all cores. Each pass must write only what is its own, so that order never matters. */
public final class Parallel {
  private Parallel() {}

  /** Runs every pass; after a failure starts no more, waits for the running ones and rethrows. */
  public static void loop(int count, IntConsumer body) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Runnable worker =
        () -> {
          try {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
              body.accept(i);
            }
          } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
            next.set(count);
          }
        };
    List<ForkJoinTask<?>> others = new ArrayList<>();
    for (int i = 1; i < Math.min(count, Runtime.getRuntime().availableProcessors()); i++) {
      others.add(ForkJoinTask.adapt(worker).fork());
    }
    worker.run();
    others.forEach(ForkJoinTask::quietlyJoin);
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
    if (failure.get() instanceof Error e) {
      throw e;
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

  /** The value of every pass, in order. */
  public static <T> List<T> map(String task, int count, Monitor monitor, IntFunction<T> body) {
    Map<Integer, T> values = new ConcurrentHashMap<>();
    loop(task, count, monitor, i -> values.put(i, body.apply(i)));
    return List.copyOf(new TreeMap<>(values).values());
  }
}
