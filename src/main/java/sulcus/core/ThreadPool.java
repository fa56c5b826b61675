package sulcus.core;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** A limit on the threads that the loops of one caller share. The caller counts as one of them. */
final class ThreadPool {
  /** Native libraries run on these threads, and LAPACK's recursion overflows a default stack. */
  private static final long STACK_BYTES = 64L << 20;

  private static final class Worker extends Thread {
    Worker(Runnable task) {
      super(null, task, "Sulcus worker", STACK_BYTES);
      setDaemon(true);
    }
  }

  private static final ThreadPool ALL = new ThreadPool(Runtime.getRuntime().availableProcessors());
  private static final ThreadLocal<ThreadPool> CURRENT = ThreadLocal.withInitial(() -> ALL);
  private static final Executor WORKERS = Executors.newCachedThreadPool(Worker::new);

  final int size;

  /** The loops that could use another thread, oldest first. */
  private final Deque<Loop> open = new ArrayDeque<>();

  private int idle;

  ThreadPool(int size) {
    this.size = size;
    idle = size - 1;
  }

  static ThreadPool current() {
    return CURRENT.get();
  }

  /** Does work on this thread, with its loops in this pool. */
  <T> T run(Supplier<T> work) {
    ThreadPool before = CURRENT.get();
    CURRENT.set(this);
    try {
      return work.get();
    } finally {
      CURRENT.set(before);
    }
  }

  <T> T onDeepStack(Supplier<T> work) {
    if (Thread.currentThread() instanceof Worker) {
      return work.get();
    }
    try {
      return CompletableFuture.supplyAsync(() -> run(work), WORKERS).join();
    } catch (CompletionException e) {
      throw unchecked(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return (RuntimeException) failure;
  }

  /** Lets up to so many other threads work on a loop, as they become idle. */
  synchronized Loop offer(int count, int helpers, IntConsumer body) {
    Loop loop = new Loop(count, Math.min(helpers, size - 1), body);
    if (loop.wanted > 0) {
      open.add(loop);
      dispatch();
    }
    return loop;
  }

  private synchronized void dispatch() {
    while (idle > 0 && !open.isEmpty()) {
      Loop loop = open.element();
      if (loop.next.get() < loop.count) {
        // The helper cannot leave before this lock is free, so it may start before it is counted.
        WORKERS.execute(() -> run(loop::work));
        idle--;
        loop.working++;
      }
      if (--loop.wanted == 0) {
        open.remove();
      }
    }
  }

  /**
   * One loop. Whoever leaves it last keeps its slot in the pool, and the caller goes on in that.
   */
  final class Loop {
    private final int count;
    private final IntConsumer body;
    private final AtomicLong next = new AtomicLong();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private int wanted;
    private int working = 1;

    private Loop(int count, int wanted, IntConsumer body) {
      this.count = count;
      this.wanted = wanted;
      this.body = body;
    }

    /** Does what is left, waits for the others, and rethrows the first failure. */
    void finish() {
      if (!ended.isDone()) {
        work();
      }
      ended.join();
      Throwable thrown = failure.get();
      if (thrown != null) {
        throw unchecked(thrown);
      }
    }

    private boolean work() {
      try {
        for (long i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
          body.accept((int) i);
        }
      } catch (RuntimeException | Error e) {
        failure.compareAndSet(null, e);
        next.set(count);
      }
      synchronized (ThreadPool.this) {
        open.remove(this);
        if (--working == 0) {
          return ended.complete(true);
        }
        idle++;
        dispatch();
        return false;
      }
    }
  }
}
