package sulcus.spectral.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.inverse.internal.QuadraticForms;
import sulcus.linalg.Matrix;

/**
 * Sums up trials' coefficients in each cell. Power stays among the channels, as their second
 * moments, until all trials are in; only then does it meet a filter.
 */
public final class Coefficients {
  /** The most numbers that are summed up in one pass through the trials. */
  private static final long SUMS = 1 << 23;

  /** The most coefficients of signals that are held at once for their phases. */
  private static final int PHASES = 1 << 21;

  /** Takes a cell's coefficients, as (its rows × trials) × inputs. */
  @FunctionalInterface
  private interface Sink {
    void add(int cell, Matrix coefficients, int trials);
  }

  private Coefficients() {}

  /** How many cells one pass may have. */
  public static int mostCells(Mixing mixing) {
    long pairs = mixing.isFiltered() ? mixing.inputs() * (mixing.inputs() + 1L) / 2 : 0;
    return (int) Math.max(1, SUMS / Math.max(pairs, mixing.size()));
  }

  private static int cells(List<Probe> probes) {
    return probes.stream().mapToInt(Probe::cells).sum();
  }

  /** Signals × cells: the mean over the trials of the sum of the squared coefficients. */
  public static Matrix power(Batches data, List<Probe> probes, Monitor monitor) {
    Mixing mixing = data.mixing();
    int inputs = mixing.inputs();
    Matrix sums =
        Matrix.zeros(cells(probes), mixing.isFiltered() ? inputs * (inputs + 1) / 2 : inputs);
    int trials =
        scan(
            data,
            probes,
            Integer.MAX_VALUE,
            monitor,
            (cell, own, count) -> {
              if (mixing.isFiltered()) {
                QuadraticForms.pack(own.transposedTimes(own), sums, cell);
                return;
              }
              for (int row = 0; row < own.rows(); row++) {
                for (int c = 0; c < inputs; c++) {
                  sums.data()[cell * inputs + c] += own.get(row, c) * own.get(row, c);
                }
              }
            });
    Arrays.setAll(sums.data(), k -> sums.data()[k] / trials);
    return mixing.isFiltered() ? mixing.powers(sums) : sums.transpose();
  }

  /** Signals × cells: the length of the trials' mean phase, averaged over the tapers. */
  public static Matrix locking(Batches data, Matrix courses, List<Probe> probes, Monitor monitor) {
    int signals = courses.rows();
    int width = probes.stream().mapToInt(Probe::width).max().orElseThrow();
    double[][] sums = new double[cells(probes)][];
    int trials =
        scan(
            data,
            probes,
            PHASES / width / signals,
            monitor,
            (cell, own, count) -> {
              double[] values =
                  (data.mixing().isFiltered() ? own.timesTransposed(courses) : own).data();
              if (sums[cell] == null) {
                sums[cell] = new double[own.rows() / count * signals];
              }
              addPhases(values, count, signals, sums[cell]);
            });
    return Matrix.of(
        signals,
        sums.length,
        (s, cell) -> {
          int tapers = sums[cell].length / signals / 2;
          double sum = 0;
          for (int k = 0; k < tapers; k++) {
            sum +=
                Math.hypot(sums[cell][2 * k * signals + s], sums[cell][(2 * k + 1) * signals + s]);
          }
          return sum / tapers / trials;
        });
  }

  private static void addPhases(double[] values, int trials, int signals, double[] sums) {
    for (int row = 0; row < sums.length / signals; row += 2) {
      for (int trial = 0; trial < trials; trial++) {
        int real = (row * trials + trial) * signals;
        int imaginary = real + trials * signals;
        for (int s = 0; s < signals; s++) {
          double x = values[real + s];
          double y = values[imaginary + s];
          double scale = 1 / Math.sqrt(x * x + y * y + Double.MIN_NORMAL);
          sums[row * signals + s] += x * scale;
          sums[(row + 1) * signals + s] += y * scale;
        }
      }
    }
  }

  private static int scan(Batches data, List<Probe> probes, int most, Monitor monitor, Sink sink) {
    int[] firsts = new int[probes.size()];
    for (int p = 1; p < firsts.length; p++) {
      firsts[p] = firsts[p - 1] + probes.get(p - 1).cells();
    }
    int inputs = data.mixing().inputs();
    int widest =
        probes.stream().mapToInt(probe -> probe.cells() * probe.width()).max().orElseThrow();
    return data.forEach(
        "Measuring the rhythms",
        (int) Math.min(most, SUMS / 2 / widest / inputs),
        monitor,
        batch -> {
          Matrix samples = Matrix.zeros(batch.get(0).columns(), batch.size() * inputs);
          Parallel.loop(batch.size(), i -> samples.set(0, i * inputs, batch.get(i).transpose()));
          Parallel.loop(
              "",
              probes.size(),
              monitor.quiet(),
              p -> {
                Probe probe = probes.get(p);
                Matrix basis = probe.basis().get();
                double[] all =
                    basis
                        .times(
                            samples.selectRows(
                                IntStream.range(probe.from(), probe.from() + basis.columns())
                                    .toArray()))
                        .data();
                int each = all.length / probe.cells();
                for (int cell = 0; cell < probe.cells(); cell++) {
                  sink.add(
                      firsts[p] + cell,
                      Matrix.wrap(
                          each / inputs,
                          inputs,
                          Arrays.copyOfRange(all, cell * each, (cell + 1) * each)),
                      batch.size());
                }
              });
        });
  }
}
