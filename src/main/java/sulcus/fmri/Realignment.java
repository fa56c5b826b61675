package sulcus.fmri;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sulcus.anatomy.segment.Field;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.linalg.Matrix;

/**
 * Lays volumes on a reference by least squares, with Gauss-Newton steps. The derivatives are the
 * reference's, so they are found once, and a step costs one interpolation per point. Brightness and
 * offset are fitted too.
 */
final class Realignment {
  private static final double BLUR_MM = 6;
  private static final int MOST_POINTS = 12_000;
  private static final int LEAST_POINTS = 50;
  private static final int MOST_STEPS = 60;
  private static final double SETTLED_MM = 0.005;

  /** Each volume of a batch starts from the pose of the one before. */
  private static final int BATCH = 16;

  /** With fewer voxels than this along an axis, nothing is known of motion along it. */
  private static final int LEAST_SLICES = 4;

  /** A motion must change the image this many times as much, in power, as it changes the noise. */
  private static final double LEAST_SIGNAL = 4;

  /** Masked data that fill less of their image are regions, not a brain. */
  private static final double LEAST_FILL = 0.05;

  /** The share of the blur around a point that must fall on data. */
  private static final double LEAST_SUPPORT = 0.85;

  private static final Transform STILL = Transform.identity(Frame.MRI, Frame.MRI);

  private final Grid grid;
  private final Vec3 centre;

  /** The image's own axes, made perpendicular, with the thinnest one exact. */
  private final Vec3[] axes = new Vec3[3];

  private final List<Vec3> points = new ArrayList<>();
  private int[] free = new int[0];

  /** For each point: the change per mm of each free motion, the reference's value, and 1. */
  private Matrix columns = Matrix.zeros(0, 0);

  /** Takes a run's first volume as the reference. */
  Realignment(Volume bold, int skipped, Coverage coverage, Monitor monitor) {
    grid = bold.grid();
    centre = grid.corners().centroid();
    int thin = IntStream.of(2, 1, 0).boxed().min(Comparator.comparingInt(grid::size)).orElseThrow();
    axes[(thin + 1) % 3] = grid.step((thin + 1) % 3).unit();
    axes[thin] = axes[(thin + 1) % 3].cross(grid.step((thin + 2) % 3)).unit();
    axes[(thin + 2) % 3] = axes[thin].cross(axes[(thin + 1) % 3]);
    int[] measured = coverage.measuredVoxels();
    if (coverage.masked() && measured.length < LEAST_FILL * grid.size()) {
      monitor.warn(
          "Motion is not corrected: the run is zero outside regions that fill "
              + Text.number(100.0 * measured.length / grid.size(), 2)
              + " % of the image, and these do not show how the head moved.");
      return;
    }
    IntFunction<Volume> blurred = blurred(bold, coverage);
    float[] reference = blurred.apply(skipped).values();
    int[] voxels = steepest(reference, measured);
    if (coverage.hasBaseline() && voxels.length >= LEAST_POINTS) {
      Matrix slopes = slopes(reference, voxels);
      double[] signal = slopes.transposedTimes(slopes).diagonal();
      boolean flat = grid.size(thin) < LEAST_SLICES;
      double most = Arrays.stream(signal).max().orElseThrow();
      Arrays.stream(voxels).mapToObj(grid::position).forEach(points::add);
      Matrix brightness = Matrix.of(voxels.length, 2, (p, c) -> c == 0 ? reference[voxels[p]] : 1);
      free =
          IntStream.range(0, 6)
              .filter(k -> (!flat || (k < 3) != (k % 3 == thin)) && signal[k] > 1e-4 * most)
              .toArray();
      columns = Design.beside(slopes.selectColumns(free), brightness);
      Matrix noiseSlopes = slopes(noise(reference, blurred, skipped, voxels), voxels);
      double[] noise = noiseSlopes.transposedTimes(noiseSlopes).diagonal();
      free = Arrays.stream(free).filter(k -> signal[k] > LEAST_SIGNAL * noise[k]).toArray();
      columns = Design.beside(slopes.selectColumns(free), brightness);
    }
    if (free.length == 0) {
      monitor.warn(
          "Motion is not corrected: the volumes show too little anatomy to be aligned by.");
    } else if (free.length < 6) {
      monitor.warn(
          "Only "
              + free.length
              + " of the 6 motions are corrected: "
              + (grid.size(thin) < LEAST_SLICES
                  ? "with "
                      + Text.count(grid.size(thin), "slice")
                      + ", motion out of the plane cannot be estimated."
                  : "the others change the image no more than noise does."));
    }
  }

  /** Whether any motion can be estimated. */
  boolean isPossible() {
    return free.length > 0;
  }

  Motion estimate(Volume bold, int skipped, Coverage coverage, Monitor monitor) {
    IntFunction<Volume> blurred = blurred(bold, coverage);
    Transform[] poses = new Transform[bold.frames() - skipped];
    Transform start = fit(blurred.apply(skipped), STILL);
    Parallel.loop(
        "Correcting motion",
        (poses.length + BATCH - 1) / BATCH,
        monitor,
        batch -> {
          Transform pose = start;
          for (int t = batch * BATCH; t < Math.min(poses.length, (batch + 1) * BATCH); t++) {
            pose = fit(blurred.apply(skipped + t), pose);
            poses[t] = pose;
          }
        });
    return new Motion(List.of(poses), centre);
  }

  /** Each volume blurred, and not a number where nothing was measured. */
  private static IntFunction<Volume> blurred(Volume bold, Coverage coverage) {
    int[] voxels = coverage.measuredVoxels();
    int size = bold.grid().size();
    double coarsest =
        IntStream.range(0, 3)
            .filter(a -> bold.grid().size(a) > 1)
            .mapToDouble(a -> bold.grid().step(a).norm())
            .max()
            .orElse(0);
    double width = Math.max(BLUR_MM, 1.5 * coarsest);
    Smoothing smoothing = new Smoothing(bold.grid(), voxels, width);
    // Near a mask's edge the blur takes in one side only, and that does not move with the head.
    Field support =
        Field.of(bold.grid(), v -> coverage.measured()[v] ? 1 : 0)
            .blurred(width / Smoothing.FWHM_PER_SIGMA);
    return t -> {
      float[] some = new float[voxels.length];
      for (int v = 0; v < some.length; v++) {
        some[v] = bold.values()[t * size + voxels[v]];
      }
      some = smoothing.apply(some);
      float[] all = new float[size];
      Arrays.fill(all, Float.NaN);
      for (int v = 0; v < some.length; v++) {
        all[voxels[v]] = support.at(voxels[v]) > LEAST_SUPPORT ? some[v] : Float.NaN;
      }
      return bold.with(bold.grid(), all);
    };
  }

  /**
   * One volume's noise, from the best match to the reference among the next three, once they are
   * aligned.
   */
  private float[] noise(float[] reference, IntFunction<Volume> blurred, int first, int[] voxels) {
    return IntStream.rangeClosed(first + 1, first + 3)
        .mapToObj(blurred)
        .map(
            volume -> {
              Transform map = grid.toWorld().then(fit(volume, STILL));
              float[] difference =
                  volume.resampled(new Grid(grid.nx(), grid.ny(), grid.nz(), map), false).values();
              for (int v = 0; v < difference.length; v++) {
                float value = Math.abs(difference[v]) > 0 ? difference[v] : volume.values()[v];
                difference[v] = (float) ((value - reference[v]) / Math.sqrt(2));
              }
              return difference;
            })
        .min(
            Comparator.comparingDouble(
                d -> Arrays.stream(voxels).mapToDouble(v -> d[v] * d[v]).sum()))
        .orElseThrow();
  }

  /** An even sample of the steeper half of the voxels, which say most about motion. */
  private int[] steepest(float[] image, int[] voxels) {
    // A flat image has slopes from rounding alone.
    double[] steepness =
        Arrays.stream(voxels)
            .mapToDouble(v -> gradient(image, v).norm() - 1e-5 * Math.abs(image[v]))
            .toArray();
    double[] known = Arrays.stream(steepness).filter(s -> s > 0).toArray();
    double least = known.length > 2 * MOST_POINTS ? Statistics.median(known) : 0;
    int[] steep =
        IntStream.range(0, voxels.length)
            .filter(v -> steepness[v] > least)
            .map(v -> voxels[v])
            .toArray();
    int count = Math.min(MOST_POINTS, steep.length);
    return IntStream.range(0, count)
        .map(k -> steep[(int) ((long) k * steep.length / count)])
        .toArray();
  }

  /** In the world, per mm; not a number at an edge of the data. */
  private Vec3 gradient(float[] image, int voxel) {
    Vec3 sum = Vec3.ZERO;
    for (int axis = 0, stride = 1; axis < 3; stride *= grid.size(axis), axis++) {
      int at = voxel / stride % grid.size(axis);
      if (grid.size(axis) >= LEAST_SLICES) {
        double change =
            at == 0 || at == grid.size(axis) - 1
                ? Double.NaN
                : (image[voxel + stride] - image[voxel - stride]) / 2.0;
        Vec3 across = grid.step((axis + 1) % 3).cross(grid.step((axis + 2) % 3));
        sum = sum.plus(across.times(change / across.dot(grid.step(axis))));
      }
    }
    return sum;
  }

  private Matrix slopes(float[] image, int[] voxels) {
    Matrix slopes = Matrix.zeros(voxels.length, 6);
    for (int p = 0; p < voxels.length; p++) {
      Vec3 gradient = gradient(image, voxels[p]);
      Vec3 torque =
          grid.position(voxels[p]).minus(centre).cross(gradient).times(1 / Motion.RADIUS_MM);
      for (int k = 0; k < 6; k++) {
        slopes.set(p, k, axes[k % 3].dot(k < 3 ? gradient : torque));
      }
    }
    return slopes;
  }

  private Transform fit(Volume volume, Transform start) {
    Transform toVoxel = volume.grid().toWorld().inverse();
    Transform pose = start;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] change = change(volume, pose.then(toVoxel));
      Vec3[] parts = {Vec3.ZERO, Vec3.ZERO};
      for (int k = 0; k < change.length; k++) {
        parts[free[k] / 3] = parts[free[k] / 3].plus(axes[free[k] % 3].times(change[k]));
      }
      pose =
          RigidMotion.of(Frame.MRI, centre, parts[1].times(1 / Motion.RADIUS_MM), parts[0])
              .inverse()
              .then(pose);
      if (parts[0].norm() + parts[1].norm() < SETTLED_MM) {
        break;
      }
    }
    return pose;
  }

  /**
   * How far the reference must move to look like the volume; empty if the volume is blank or out of
   * reach.
   */
  private double[] change(Volume volume, Transform toVoxel) {
    int width = columns.columns();
    double[] rows = columns.data();
    double[] normal = new double[width * width];
    double[] right = new double[width];
    int used = 0;
    for (int p = 0; p < points.size(); p++) {
      Vec3 at = toVoxel.apply(points.get(p));
      double weight = inside(volume.grid(), at);
      double value = weight > 0 ? volume.interpolate(at.x(), at.y(), at.z()) : Double.NaN;
      if (!Double.isNaN(value)) {
        used++;
        for (int i = 0; i < width; i++) {
          double weighted = weight * rows[p * width + i];
          right[i] += weighted * value;
          for (int j = 0; j <= i; j++) {
            normal[i * width + j] += weighted * rows[p * width + j];
          }
        }
      }
    }
    if (used < LEAST_POINTS / 2) {
      return new double[0];
    }
    // The slight ridge keeps still a motion that others can mimic, as on a ball.
    double[] solution =
        Matrix.of(
                width,
                width,
                (i, j) ->
                    i != j
                        ? normal[Math.max(i, j) * width + Math.min(i, j)]
                        : normal[i * width + i] * (i < free.length ? 1.001 : 1 + 1e-9) + 1e-30)
            .solve(Matrix.wrap(width, 1, right))
            .data();
    // The fitted gain is too low while the images are apart, and would make the step overshoot.
    double gain = Math.max(solution[free.length], right[width - 1] / normal[width * width - 2]);
    return gain > 1e-3
        ? Arrays.stream(solution, 0, free.length).map(v -> v / gain).toArray()
        : new double[0];
  }

  /** Fades from 1 to 0 over the outermost voxel, so that points leave the fit without a jolt. */
  private static double inside(Grid grid, Vec3 at) {
    double weight = 1;
    for (int axis = 0; axis < 3; axis++) {
      double depth = Math.min(at.get(axis), grid.size(axis) - 1 - at.get(axis));
      weight = Math.min(weight, grid.size(axis) >= LEAST_SLICES ? depth : depth > -0.5 ? 1 : 0);
    }
    return weight;
  }
}
