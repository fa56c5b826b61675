package sulcus.anatomy.segment;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import sulcus.core.Parallel;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Volume;
import sulcus.linalg.internal.Vectors;

/** A number for each voxel, with the filters that the segmentation needs. Lengths are in mm. */
public record Field(Grid grid, float[] values) {
  public static Field of(Grid grid, IntToDoubleFunction value) {
    float[] values = new float[grid.size()];
    int slice = grid.nx() * grid.ny();
    Parallel.loop(
        grid.nz(),
        z -> {
          for (int i = z * slice; i < (z + 1) * slice; i++) {
            values[i] = (float) value.applyAsDouble(i);
          }
        });
    return new Field(grid, values);
  }

  /**
   * The local weighted mean, which fades where the weight falls below a floor. Blurs its arguments.
   */
  static Field localMean(Field sums, Field weights, double sigmaMm, double floor) {
    for (int axis = 0; axis < 3; axis++) {
      sums.blur(axis, sigmaMm, 6);
      weights.blur(axis, sigmaMm, 6);
    }
    return of(sums.grid(), i -> sums.at(i) / (weights.at(i) + floor));
  }

  public float at(int voxel) {
    return values[voxel];
  }

  public Mask above(double level) {
    return split(level, true);
  }

  Mask atMost(double level) {
    return split(level, false);
  }

  private Mask split(double level, boolean above) {
    boolean[] inside = new boolean[values.length];
    for (int i = 0; i < inside.length; i++) {
      inside[i] = (values[i] > level) == above;
    }
    return new Mask(grid, inside);
  }

  Field over(Field divisor) {
    return of(grid, i -> values[i] / divisor.at(i));
  }

  public Volume volume() {
    return Volume.of(grid, values);
  }

  /** Interpolated on another grid; 0 outside this one. */
  public Field on(Grid target) {
    Transform map = target.toWorld().then(grid.toWorld().inverse());
    if (Math.abs(map.x().y())
            + Math.abs(map.x().z())
            + Math.abs(map.y().x())
            + Math.abs(map.y().z())
            + Math.abs(map.z().x())
            + Math.abs(map.z().y())
        > 1e-7) {
      return new Field(target, volume().resampled(target, false).values());
    }
    // Grids with the same axes are interpolated one axis at a time, which is several times quicker.
    Taps xs = Taps.of(target.nx(), map.shift().x(), map.x().x(), grid.nx());
    Taps ys = Taps.of(target.ny(), map.shift().y(), map.y().y(), grid.ny());
    Taps zs = Taps.of(target.nz(), map.shift().z(), map.z().z(), grid.nz());
    int nx = grid.nx();
    int slice = nx * grid.ny();
    float[] result = new float[target.size()];
    Parallel.loop(
        target.nz(),
        z -> {
          float[] sheet = new float[slice];
          float[] row = new float[nx];
          zs.mix(z, values, sheet);
          for (int y = 0; y < target.ny(); y++) {
            ys.mix(y, sheet, row);
            for (int x = 0, at = target.index(0, y, z); x < target.nx(); x++) {
              result[at + x] =
                  xs.lowWeight[x] * row[xs.low[x]] + xs.highWeight[x] * row[xs.high[x]];
            }
          }
        });
    return new Field(target, result);
  }

  /** The two old voxels that each new one along an axis is made of. */
  private record Taps(int[] low, int[] high, float[] lowWeight, float[] highWeight) {
    static Taps of(int count, double start, double step, int size) {
      Taps taps = new Taps(new int[count], new int[count], new float[count], new float[count]);
      for (int k = 0; k < count; k++) {
        double at = start + k * step;
        if (Math.abs(at - (size - 1) / 2.0) <= size / 2.0 + 1e-3) {
          double within = Math.max(0, Math.min(size - 1, at));
          taps.low[k] = (int) within;
          taps.high[k] = Math.min(size - 1, taps.low[k] + 1);
          taps.highWeight[k] = (float) (within - taps.low[k]);
          taps.lowWeight[k] = 1 - taps.highWeight[k];
        }
      }
      return taps;
    }

    /** Mixes two whole slices or rows, which are as long as the result. */
    void mix(int k, float[] from, float[] result) {
      int first = low[k] * result.length;
      int second = high[k] * result.length;
      float a = lowWeight[k];
      float b = highWeight[k];
      for (int i = 0; i < result.length; i++) {
        result[i] = a * from[first + i] + b * from[second + i];
      }
    }
  }

  /** Filters in place each line along an axis; the filter takes a line and fills its result. */
  void filterLines(int axis, BiConsumer<float[], float[]> filter) {
    int[] strides = {1, grid.nx(), grid.nx() * grid.ny()};
    int inner = axis == 0 ? 1 : 0;
    int outer = axis == 2 ? 1 : 2;
    int stride = strides[axis];
    Parallel.loop(
        grid.size(outer),
        sheet -> {
          float[] line = new float[grid.size(axis)];
          float[] result = new float[line.length];
          for (int row = 0; row < grid.size(inner); row++) {
            int start = sheet * strides[outer] + row * strides[inner];
            for (int k = 0; k < line.length; k++) {
              line[k] = values[start + k * stride];
            }
            filter.accept(line, result);
            for (int k = 0; k < line.length; k++) {
              values[start + k * stride] = result[k];
            }
          }
        });
  }

  public Field blurred(double sigma) {
    Field copy = new Field(grid, values.clone());
    for (int axis = 0; axis < 3; axis++) {
      copy.blur(axis, sigma, 2.5);
    }
    return copy;
  }

  /**
   * Convolves in place with a Gaussian that reaches so many standard deviations, repeating the
   * ends.
   */
  void blur(int axis, double sigma, double reach) {
    double width = sigma / grid.step(axis).norm();
    int radius = (int) Math.round(reach * width);
    if (radius == 0) {
      return;
    }
    double[] bell =
        IntStream.rangeClosed(-radius, radius)
            .mapToDouble(k -> Math.exp(-0.5 * k * k / (width * width)))
            .toArray();
    double total = Arrays.stream(bell).sum();
    // Whole rows of a sheet are added up, in loops that the JIT vectorises.
    int[] strides = {1, grid.nx(), grid.nx() * grid.ny()};
    int inner = axis == 0 ? 1 : 0;
    int outer = axis == 2 ? 1 : 2;
    Parallel.ranges(
        grid.size(outer),
        8,
        (from, to) -> {
          float[][] rows = new float[grid.size(axis)][grid.size(inner)];
          float[] sum = new float[grid.size(inner)];
          for (int start = from * strides[outer];
              start < to * strides[outer];
              start += strides[outer]) {
            for (int k = 0; k < rows.length; k++) {
              copy(values, start + k * strides[axis], strides[inner], rows[k], 0, 1, sum.length);
            }
            for (int k = 0; k < rows.length; k++) {
              Arrays.fill(sum, 0);
              for (int tap = 0; tap < bell.length; tap++) {
                Vectors.add(
                    sum,
                    (float) (bell[tap] / total),
                    rows[Math.max(0, Math.min(rows.length - 1, k + tap - radius))]);
              }
              copy(sum, 0, 1, values, start + k * strides[axis], strides[inner], sum.length);
            }
          }
        });
  }

  private static void copy(
      float[] from, int start, int step, float[] to, int toStart, int toStep, int count) {
    if (step == 1 && toStep == 1) {
      System.arraycopy(from, start, to, toStart, count);
      return;
    }
    for (int k = 0; k < count; k++) {
      to[toStart + k * toStep] = from[start + k * step];
    }
  }

  /** The least of each voxel and its six neighbours. */
  public Field darkest() {
    int[] steps = Mask.neighbours(grid);
    return of(
        grid,
        i -> {
          float least = values[i];
          if (i >= steps[5] && i < values.length - steps[5]) {
            for (int step : steps) {
              least = Math.min(least, values[i + step]);
            }
          }
          return least;
        });
  }

  /** One step of diffusion that stops at differences well above a scale (Perona and Malik 1990). */
  Field diffused(double scale) {
    int[] steps = Mask.neighbours(grid);
    float inverse = (float) (1 / (scale * scale));
    return of(
        grid,
        i -> {
          float flow = 0;
          if (i >= steps[5] && i < values.length - steps[5]) {
            for (int step : steps) {
              float difference = values[i + step] - values[i];
              flow += difference / (1 + difference * difference * inverse);
            }
          }
          return values[i] + flow / 7;
        });
  }
}
