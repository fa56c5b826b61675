package sulcus.linalg;

import java.util.Optional;

/** Chooses between EJML and OpenBLAS by the size of the work alone, so that runs repeat exactly. */
public final class Backends {
  /** Below this many operations EJML is done before the native library would have loaded. */
  private static final double NATIVE_WORK = 4e8;

  private static final Backend JAVA = new EjmlBackend();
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
    int columns = transposeB ? b.rows() : b.columns();
    if (a.data().length == 0 || columns == 0) {
      return Matrix.zeros(transposeA ? a.columns() : a.rows(), columns);
    }
    return forWork(2.0 * a.data().length * columns).product(a, transposeA, b, transposeB);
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
}
