package sulcus.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.bytedeco.openblas.global.openblas;
import sulcus.core.Parallel;

/**
 * The way into OpenBLAS. Most calls are single-threaded and run side by side on Sulcus's own
 * threads, each on a tile that was copied off the heap. So no matrix is ever held twice, and the
 * library's threads do not spin against Java's.
 */
final class NativeCalls {
  /** Memory outside the heap for one call at a time. It is kept, since fresh pages are slow. */
  static final class Scratch {
    private final ByteBuffer[] slots = new ByteBuffer[4];

    DoubleBuffer doubles(int slot, int count) {
      return bytes(slot, Math.multiplyExact(count, Double.BYTES)).asDoubleBuffer();
    }

    FloatBuffer floats(int slot, int count) {
      return bytes(slot, Math.multiplyExact(count, Float.BYTES)).asFloatBuffer();
    }

    IntBuffer ints(int slot, int count) {
      return bytes(slot, count * Integer.BYTES).asIntBuffer();
    }

    private ByteBuffer bytes(int slot, int count) {
      if (slots[slot] == null || slots[slot].capacity() < count) {
        int capacity = (count / GRAIN + 1) * GRAIN;
        slots[slot] =
            ByteBuffer.allocateDirect(capacity + ALIGNMENT)
                .alignedSlice(ALIGNMENT)
                .order(ByteOrder.nativeOrder());
      }
      return slots[slot];
    }
  }

  private static final int GRAIN = 1 << 20;
  private static final int ALIGNMENT = 64;
  private static final Deque<Scratch> SPARE = new ConcurrentLinkedDeque<>();

  /** The library's number of threads is global, so a call that raises it runs alone. */
  private static final ReadWriteLock THREADS = new ReentrantReadWriteLock();

  private NativeCalls() {}

  /** Loads the library. */
  static void begin() {
    if (WindowsLibrary.NEEDED) {
      WindowsLibrary.load();
    }
    Parallel.onDeepStack(
        () -> {
          openblas.blas_set_num_threads(1);
          return true;
        });
  }

  /** Calls on one thread, with scratch memory. The work must not start a loop. */
  static void single(Consumer<Scratch> work) {
    Parallel.onDeepStack(
        () -> {
          Scratch scratch = Objects.requireNonNullElseGet(SPARE.pollFirst(), Scratch::new);
          THREADS.readLock().lock();
          try {
            work.accept(scratch);
            return true;
          } finally {
            THREADS.readLock().unlock();
            SPARE.addFirst(scratch);
          }
        });
  }

  /** Calls a LAPACK routine, on all the threads allowed if it is large. */
  static void lapack(boolean large, String failure, IntSupplier routine) {
    // The library's own threads have hung on Windows.
    if (!large || WindowsLibrary.NEEDED) {
      single(scratch -> require(routine.getAsInt(), failure));
      return;
    }
    int threads = Parallel.threads();
    require(
        Parallel.onDeepStack(
            () -> {
              THREADS.writeLock().lock();
              try {
                openblas.blas_set_num_threads(threads);
                return routine.getAsInt();
              } finally {
                openblas.blas_set_num_threads(1);
                THREADS.writeLock().unlock();
              }
            }),
        failure);
  }

  static void require(int status, String failure) {
    if (status != 0) {
      throw new ArithmeticException(failure);
    }
  }

  /**
   * Runs loops from a thread that may call the library itself, which saves a hand-over per call.
   */
  static <T> T batch(Supplier<T> loops) {
    return Parallel.onDeepStack(loops);
  }
}
