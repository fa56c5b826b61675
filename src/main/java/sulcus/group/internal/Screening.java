package sulcus.group.internal;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;
import sulcus.linalg.RoughProduct;
import sulcus.linalg.internal.Vectors;

/**
 * Finds where some shuffles' statistics pass a floor, which few do. Single precision picks the
 * candidates with a margin to spare, and each candidate is then computed in full.
 */
final class Screening {
  /** The share of a sum of squares that is allowed for rounding, a hundred times what it needs. */
  private static final double MARGIN = 1e-4;

  private static final int WIDEST = 1024;

  /** So many entries go first, from which a floor can rise. */
  private static final int LEAD = 64;

  /** What passed in a range of entries: those of a shuffle lie from its start up to the next. */
  record Found(int[] starts, int[] entries, float[] values) {
    /** What each value takes. */
    static final int BYTES = Integer.BYTES + Float.BYTES;
  }

  private final Fit fit;
  private final Hypothesis hypothesis;
  private final Matrix probes;
  private final RoughProduct rough;
  private final IntToDoubleFunction floor;
  private final double margin;

  /** The shuffles count from {@code fromWay}, also for their floors, which may rise meanwhile. */
  Screening(Fit fit, int fromWay, int toWay, IntToDoubleFunction floor) {
    this.fit = fit;
    this.floor = floor;
    hypothesis = fit.hypothesis();
    probes = hypothesis.probes(fromWay, toWay);
    rough = new RoughProduct(probes, hypothesis.sums(), fit.statistic().length);
    margin = MARGIN * Arrays.stream(hypothesis.weights()).max().orElse(1);
  }

  /**
   * Reads the people's maps once, on all cores. It stops, and gives false, when the reader does.
   * {@code alive} gets the share that is done.
   */
  boolean run(Predicate<Found> reader, DoubleConsumer alive) {
    int entries = fit.statistic().length;
    int lead = Math.min(LEAD, entries);
    AtomicBoolean wanted = new AtomicBoolean(reader.test(new Block(0, lead).search()));
    // From such a thread, no product needs a hand-over to another.
    return Parallel.onDeepStack(
        () -> {
          Parallel.ranges(
              entries - lead,
              Math.max(LEAD, Math.min(WIDEST, WIDEST * 256 / probes.columns())),
              (from, to) -> {
                alive.accept((double) from / entries);
                if (wanted.get() && !reader.test(new Block(lead + from, lead + to).search())) {
                  wanted.set(false);
                }
              });
          return wanted.get();
        });
  }

  /** The search in one range of entries. */
  private final class Block {
    private final int first;

    /** z, and its transpose. */
    private final Matrix residuals;

    private final Matrix byEntry;

    /** Minus each entry's zᵀWz, with the margin, where zᵀz is 1. */
    private final float[] lacking;

    private final float[] excess;
    private final double[] sums = new double[hypothesis.sums()];
    private final int[] starts = new int[probes.rows() / sums.length + 1];
    private int[] entries = new int[1024];
    private float[] values = new float[entries.length];
    private int count;

    Block(int from, int to) {
      first = from;
      residuals = fit.residuals(from, to);
      byEntry = residuals.transpose();
      lacking = new float[to - from];
      excess = new float[to - from];
    }

    Found search() {
      double[] scales = new double[lacking.length];
      for (int e = 0; e < scales.length; e++) {
        double squares = fit.squares(first + e);
        scales[e] = squares > 0 ? 1 / Math.sqrt(squares) : 0;
        lacking[e] = squares > 0 ? (float) (margin - fit.weighted(first + e) / squares) : 0;
      }
      rough.times(residuals.scaleColumns(scales), this::search);
      return new Found(starts, Arrays.copyOf(entries, count), Arrays.copyOf(values, count));
    }

    /** An entry passes if its tested sums' squares exceed a share of its residuals'. */
    private void search(float[][] roughSums, int way) {
      double least = floor.applyAsDouble(way);
      double share = (1 - 10 * MARGIN) * hypothesis.ratioAt(least);
      Arrays.fill(excess, 0);
      Vectors.add(excess, (float) share, lacking);
      for (int k = 0; k < hypothesis.tested(); k++) {
        addProducts(excess, 1, roughSums[k], roughSums[k]);
      }
      for (Hypothesis.Term term : hypothesis.terms()) {
        addProducts(
            excess,
            (float) (-share * term.factor()),
            roughSums[term.first()],
            roughSums[term.second()]);
      }
      for (int e = nextAbove(excess, 0); e < excess.length; e = nextAbove(excess, e + 1)) {
        float value = exact(way, e);
        if (Math.abs(value) > least) {
          keep(first + e, value);
        }
      }
      starts[way + 1] = count;
    }

    private float exact(int way, int entry) {
      int rows = probes.columns();
      for (int k = 0; k < sums.length; k++) {
        sums[k] =
            Vectors.dot(
                probes.data(), (way * sums.length + k) * rows, byEntry.data(), entry * rows, rows);
      }
      return (float) hypothesis.statistic(sums, fit.weighted(first + entry));
    }

    private void keep(int entry, float value) {
      if (count == entries.length) {
        entries = Arrays.copyOf(entries, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
      }
      entries[count] = entry;
      values[count++] = value;
    }
  }

  private static void addProducts(float[] sums, float factor, float[] a, float[] b) {
    for (int e = 0; e < sums.length; e++) {
      sums[e] += factor * a[e] * b[e];
    }
  }

  private static int nextAbove(float[] values, int from) {
    for (int e = from; e < values.length; e++) {
      if (values[e] > 0) {
        return e;
      }
    }
    return values.length;
  }
}
