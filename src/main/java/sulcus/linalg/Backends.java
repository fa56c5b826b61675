package sulcus.linalg;

import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;

/** Chooses between EJML and OpenBLAS by the size of the work alone, so that runs repeat exactly. */
public final class Backends {
  /** Below this many operations Java is done before the native library would have loaded. */
  private static final double NATIVE_WORK = 2e7;

  private static final Backend JAVA = new EjmlBackend();
  private static final LongAdder OPERATIONS = new LongAdder();
  private static volatile String fallback = "";

  private Backends() {}

  /** Why large work has run without OpenBLAS; empty if none has. */
  public static Optional<String> fallbackReason() {
    return Optional.of(fallback).filter(reason -> !reason.isEmpty());
  }

  static Backend forWork(double operations) {
    return operations < NATIVE_WORK ? JAVA : Large.BACKEND;
  }

  static Matrix product(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
    Product product = new Product(a, transposeA, b, transposeB);
    if (product.operations() == 0) {
      return Matrix.zeros(product.rows(), product.columns());
    }
    count(product.operations());
    // A product with a few vectors is bound by memory, and a copy for the library would double
    // that.
    boolean thin = Math.min(product.rows(), product.columns()) <= 4;
    return (thin ? JAVA : forWork(product.operations())).product(a, transposeA, b, transposeB);
  }

  /** Loads on first use. */
  private static final class Large {
    static final Backend BACKEND = load();

    private static Backend load() {
      if ("false".equals(System.getProperty("sulcus.openblas"))) {
        return JAVA;
      }
      try {
        return OpenBlasBackend.load();
      } catch (LinkageError | RuntimeException e) {
        fallback =
            "OpenBLAS is not available ("
                + e.getClass().getSimpleName()
                + "), so large matrices run in Java: slower, with the same results.";
        return JAVA;
      }
    }
  }

  /** The arithmetic operations of all products and factorisations so far, for benchmarks. */
  static long operations() {
    return OPERATIONS.sum();
  }

  static void count(double operations) {
    OPERATIONS.add((long) operations);
  }
}
