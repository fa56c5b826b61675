package sulcus.anatomy.segment;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/** A set of voxels on a grid of cubes. Lengths are in mm. */
public record Mask(Grid grid, boolean[] inside) {
  private static final float FAR = 1e9f;

  public static Mask of(Grid grid, IntPredicate test) {
    boolean[] inside = new boolean[grid.size()];
    int slice = grid.nx() * grid.ny();
    Parallel.loop(
        grid.nz(),
        z -> {
          for (int i = z * slice; i < (z + 1) * slice; i++) {
            inside[i] = test.test(i);
          }
        });
    return new Mask(grid, inside);
  }

  public boolean has(int voxel) {
    return inside[voxel];
  }

  public Mask and(IntPredicate test) {
    return of(grid, i -> inside[i] && test.test(i));
  }

  public Mask or(IntPredicate test) {
    return of(grid, i -> inside[i] || test.test(i));
  }

  public Mask not() {
    return of(grid, i -> !inside[i]);
  }

  int count() {
    int count = 0;
    for (boolean in : inside) {
      count += in ? 1 : 0;
    }
    return count;
  }

  IntStream voxels() {
    int[] voxels = new int[count()];
    for (int i = 0, k = 0; k < voxels.length; i++) {
      if (inside[i]) {
        voxels[k++] = i;
      }
    }
    return Arrays.stream(voxels);
  }

  public double millilitres() {
    return count() * grid.voxelMm3() / 1000;
  }

  /** A quantile of values over the set, from an even sample of it; NaN if the set is empty. */
  public double quantile(IntToDoubleFunction values, double fraction) {
    double[] sample = sample(values);
    return sample.length == 0 ? Double.NaN : Statistics.quantile(sample, fraction);
  }

  /** The values at evenly spread voxels of the set. */
  double[] sample(IntToDoubleFunction values) {
    int stride = inside.length > 3_000_000 ? 37 : 5;
    return IntStream.range(0, inside.length / stride)
        .map(i -> i * stride)
        .filter(this::has)
        .mapToDouble(values)
        .toArray();
  }

  /** 1 inside and 0 outside. */
  public Field field() {
    return Field.of(grid, i -> inside[i] ? 1 : 0);
  }

  Mask on(Grid target) {
    return field().on(target).above(0.5);
  }

  public Mask dilated(double radius) {
    return new Mask(grid, Dilation.of(grid, inside, true, squaredSteps(radius)));
  }

  public Mask eroded(double radius) {
    return new Mask(grid, Dilation.of(grid, inside, false, squaredSteps(radius)));
  }

  Mask closed(double radius) {
    return dilated(radius).eroded(radius);
  }

  Mask opened(double radius) {
    return eroded(radius).dilated(radius);
  }

  /** The distance to the set's boundary, negative inside. */
  public Field signedDistance() {
    Field out = distance();
    Field in = not().distance();
    double half = grid.step(0).norm() / 2;
    return Field.of(grid, i -> inside[i] ? half - in.at(i) : out.at(i) - half);
  }

  /** The exact distance to the set's nearest voxel (Felzenszwalb and Huttenlocher 2012). */
  public Field distance() {
    Field squares = squaredSteps();
    double spacing = grid.step(0).norm();
    return Field.of(grid, i -> spacing * Math.sqrt(squares.at(i)));
  }

  private double squaredSteps(double radius) {
    return Math.pow((radius + 1e-3) / grid.step(0).norm(), 2);
  }

  /** The squared distance, in voxels, to the set's nearest voxel. */
  private Field squaredSteps() {
    float[] values = new float[inside.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = inside[i] ? 0 : FAR;
    }
    Field squares = new Field(grid, values);
    for (int axis = 0; axis < 3; axis++) {
      squares.filterLines(axis, Mask::lowerEnvelope);
    }
    return squares;
  }

  /** Replaces f(x) by the least f(y) + (x − y)². */
  private static void lowerEnvelope(float[] line, float[] result) {
    int same = 1;
    while (same < line.length && line[same] == line[0]) {
      same++;
    }
    if (same == line.length) {
      Arrays.fill(result, line[0]);
      return;
    }
    int[] apex = new int[line.length];
    float[] from = new float[line.length];
    int last = -1;
    for (int x = 0; x < line.length; x++) {
      // A zero between zeros is nearest to no other voxel.
      if (line[x] >= FAR
          || (line[x] == 0
              && x > 0
              && x + 1 < line.length
              && line[x - 1] == 0
              && line[x + 1] == 0)) {
        continue;
      }
      float crossing = -FAR;
      for (; last >= 0; last--) {
        int y = apex[last];
        crossing = (line[x] - line[y] + x * x - y * y) / (2 * (x - y));
        if (crossing > from[last]) {
          break;
        }
      }
      apex[++last] = x;
      from[last] = crossing;
    }
    for (int x = 0, k = 0; x < line.length; x++) {
      while (k < last && from[k + 1] < x) {
        k++;
      }
      result[x] =
          last < 0 || line[x] == 0 ? line[x] : line[apex[k]] + (x - apex[k]) * (x - apex[k]);
    }
  }

  /** The offsets in memory of a voxel's six neighbours. */
  static int[] neighbours(Grid grid) {
    int slice = grid.nx() * grid.ny();
    return new int[] {-1, 1, -grid.nx(), grid.nx(), -slice, slice};
  }

  public Mask largestPart() {
    return heaviestPart(i -> 1);
  }

  /**
   * The connected part with the greatest sum of weights. Opposite sides of the grid count as
   * neighbours.
   */
  Mask heaviestPart(IntToDoubleFunction weight) {
    boolean[] left = inside.clone();
    int[] queue = new int[count()];
    int[] steps = neighbours(grid);
    int end = 0;
    int bestStart = 0;
    int bestEnd = 0;
    double best = 0;
    for (int seed = 0; seed < left.length; seed++) {
      if (!left[seed]) {
        continue;
      }
      int start = end;
      double sum = 0;
      left[seed] = false;
      queue[end++] = seed;
      for (int next = start; next < end; next++) {
        sum += weight.applyAsDouble(queue[next]);
        for (int step : steps) {
          int other = queue[next] + step;
          if (other >= 0 && other < left.length && left[other]) {
            left[other] = false;
            queue[end++] = other;
          }
        }
      }
      if (sum > best) {
        best = sum;
        bestStart = start;
        bestEnd = end;
      }
    }
    boolean[] part = new boolean[inside.length];
    for (int k = bestStart; k < bestEnd; k++) {
      part[queue[k]] = true;
    }
    return new Mask(grid, part);
  }

  /** With its cavities filled. */
  public Mask filled() {
    return not().heaviestPart(i -> i == 0 ? 1 : 0).not();
  }

  /**
   * With every voxel that has the set on both sides along at least two axes, which seals open
   * cavities.
   */
  Mask spanned() {
    Field votes = Field.of(grid, i -> 0);
    for (int axis = 0; axis < 3; axis++) {
      Field between = field();
      between.filterLines(
          axis,
          (line, result) -> {
            int first = 0;
            int last = line.length - 1;
            while (first <= last && line[first] == 0) {
              first++;
            }
            while (last > first && line[last] == 0) {
              last--;
            }
            Arrays.fill(result, 0);
            Arrays.fill(result, first, last + 1, 1);
          });
      Field before = votes;
      votes = Field.of(grid, i -> before.at(i) + between.at(i));
    }
    return votes.above(1.5);
  }

  /**
   * Cubes of another size along the same axes, in a box around the set, which must not be empty.
   */
  public Grid box(double spacing, int margin) {
    int[] low = {grid.nx(), grid.ny(), grid.nz()};
    int[] high = new int[3];
    voxels()
        .forEach(
            i -> {
              int[] at = {i % grid.nx(), i / grid.nx() % grid.ny(), i / grid.nx() / grid.ny()};
              for (int axis = 0; axis < 3; axis++) {
                low[axis] = Math.min(low[axis], at[axis]);
                high[axis] = Math.max(high[axis], at[axis]);
              }
            });
    return box(grid, low, high, spacing, margin);
  }

  /** Cubes along a grid's axes, between two of its voxels and a margin of so many cubes beyond. */
  static Grid box(Grid grid, int[] low, int[] high, double spacing, int margin) {
    int[] counts = new int[3];
    Vec3[] steps = new Vec3[3];
    Vec3 origin = grid.toWorld().apply(new Vec3(low[0], low[1], low[2]));
    for (int axis = 0; axis < 3; axis++) {
      counts[axis] =
          (int) Math.ceil((high[axis] - low[axis]) * grid.step(axis).norm() / spacing - 1e-3)
              + 1
              + 2 * margin;
      steps[axis] = grid.step(axis).unit().times(spacing);
      origin = origin.minus(steps[axis].times(margin));
    }
    return new Grid(
        counts[0],
        counts[1],
        counts[2],
        new Transform(Frame.VOXEL, grid.toWorld().to(), steps[0], steps[1], steps[2], origin));
  }
}
