package sulcus.forward;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Cache;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Mesh;
import sulcus.linalg.Lu;
import sulcus.linalg.Matrix;

/**
 * The factored equations A V = ∫ φ g dS for the potential V on nested surfaces, where g is the
 * sources' potential in an unbounded medium of unit conductivity. With M the mass matrix, and σ⁻
 * and σ⁺ inside and outside a surface:
 *
 * <pre>Aₖₗ = δₖₗ M (σₖ⁻ + σₖ⁺) / 2 − (σₗ⁻ − σₗ⁺) Dₖₗ</pre>
 *
 * The potential's mean over the outermost surface is zero.
 */
final class SurfaceEquations {
  private static final int BATCH = 32;

  /** Fewer unknowns are factored in a fraction of a second. */
  private static final int WORTH_KEEPING = 1500;

  private final List<Boundary> surfaces;
  private final double[] sigma;
  private final int[] starts;

  /** Rows are divided by these, which brings the diagonal near 1. */
  private final double[] divisors;

  private final Lu factors;

  SurfaceEquations(List<Boundary> surfaces, double[] conductivities, Cache cache, Monitor monitor) {
    int count = surfaces.size();
    this.surfaces = surfaces;
    sigma = Arrays.copyOf(conductivities, count + 1);
    sigma[count] = 0;
    starts = new int[count + 1];
    for (int k = 0; k < count; k++) {
      starts[k + 1] = starts[k] + surfaces.get(k).size;
    }
    int size = starts[count];
    divisors = new double[size];
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < surfaces.get(k).size; i++) {
        divisors[starts[k] + i] = surfaces.get(k).areas[i] * (sigma[k] + sigma[k + 1]) / 2;
      }
    }
    Memory.require(
        (double) Lu.bytes(size),
        "A head of " + size + " vertices in all",
        "Build it with fewer; 2562 a surface are plenty");
    factors = size < WORTH_KEEPING ? factor(monitor) : kept(cache, monitor);
  }

  private Lu kept(Cache cache, Monitor monitor) {
    int size = divisors.length;
    List<double[]> inputs = new ArrayList<>();
    for (int k = 0; k < surfaces.size(); k++) {
      int seeing = k;
      Mesh mesh = surfaces.get(k).mesh;
      inputs.add(mesh.vertices().toMatrix().data());
      inputs.add(Arrays.stream(mesh.triangles()).asDoubleStream().toArray());
      inputs.add(
          IntStream.range(0, surfaces.size()).mapToDouble(l -> contrast(seeing, l)).toArray());
    }
    List<Class<?>> code = new ArrayList<>(Lu.code(size));
    code.addAll(List.of(SurfaceEquations.class, DoubleLayer.class, Boundary.class, Triangle.class));
    String key = Cache.key(code, inputs);
    monitor.step("Looking for the head's equations", 0, 1);
    return cache
        .read(key, file -> Lu.read(file, size))
        .orElseGet(
            () -> {
              Lu made = factor(monitor);
              cache.write(key, Lu.bytes(size), made::write);
              return made;
            });
  }

  private Lu factor(Monitor monitor) {
    int count = surfaces.size();
    float[][] rows = new float[divisors.length][];
    Parallel.loop(rows.length, i -> rows[i] = new float[rows.length]);
    for (int k = 0; k < count; k++) {
      for (int l = 0; l < count; l++) {
        monitor.step("Integrating over the surfaces", (long) k * count + l, (long) count * count);
        fill(rows, k, l, monitor);
      }
      addMass(rows, k);
    }
    deflate(rows);
    return Lu.of(rows, monitor);
  }

  /** The factor of Dₖₗ once the rows are divided, which is all that the conductivities change. */
  private float contrast(int k, int l) {
    return (float) (-2 * (sigma[l] - sigma[l + 1]) / (sigma[k] + sigma[k + 1]));
  }

  private void fill(float[][] rows, int k, int l, Monitor monitor) {
    Boundary seeing = surfaces.get(k);
    Boundary seen = surfaces.get(l);
    DoubleLayer layer = new DoubleLayer(seeing, seen, k == l, monitor);
    double total = k < l ? 1 : k == l ? 0.5 : 0;
    float factor = contrast(k, l);
    Parallel.loop(
        "",
        (seeing.size + BATCH - 1) / BATCH,
        monitor.quiet(),
        batch -> {
          float[] row = new float[seen.size];
          float[] scratch = new float[seen.size];
          for (int i = batch * BATCH; i < Math.min(seeing.size, (batch + 1) * BATCH); i++) {
            layer.row(i, total, row, scratch);
            scale(row, factor);
            System.arraycopy(row, 0, rows[starts[k] + i], starts[l], row.length);
          }
        });
  }

  private static void scale(float[] row, float factor) {
    for (int j = 0; j < row.length; j++) {
      row[j] *= factor;
    }
  }

  private void addMass(float[][] rows, int k) {
    Boundary surface = surfaces.get(k);
    for (int i = 0; i < surface.size; i++) {
      float[] row = rows[starts[k] + i];

      row[starts[k] + i] += 0.25f;
      for (int t : surface.fans[i]) {
        for (int corner = 0; corner < 3; corner++) {
          row[starts[k] + surface.corner(t, corner)] +=
              (float) (surface.triangles[t].area / 12 / surface.areas[i]);
        }
      }
    }
  }

  /** Adds the outermost surface's mean to its equations, which otherwise leave a constant free. */
  private void deflate(float[][] rows) {
    double[] areas = surfaces.get(surfaces.size() - 1).areas;
    double whole = Arrays.stream(areas).sum();
    int start = rows.length - areas.length;
    float[] mean = new float[rows.length];
    for (int j = 0; j < areas.length; j++) {
      mean[start + j] = (float) (areas[j] / whole);
    }
    Parallel.loop(
        areas.length,
        i -> {
          float[] row = rows[start + i];
          for (int j = start; j < row.length; j++) {
            row[j] += mean[j];
          }
        });
  }

  /** C A⁻¹: from sensors' weights on the potential to their weights on the right-hand side. */
  Matrix divide(Matrix c) {
    return factors.divide(c).scaleColumns(Arrays.stream(divisors).map(d -> 1 / d).toArray());
  }
}
