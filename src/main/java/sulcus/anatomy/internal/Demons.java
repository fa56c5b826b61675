package sulcus.anatomy.internal;

import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.segment.Field;
import sulcus.anatomy.segment.Mask;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;

/**
 * Warps a labelled brain to the ICBM152 average by diffeomorphic demons (Vercauteren et al. 2009).
 * It matches the shares of brain and of white matter, so the scan's contrast has no say.
 */
public final class Demons {
  /** That of the average's file, which src/data/standard.py writes. */
  public static final Grid GRID = Grid.covering(new Vec3(-88, -122, -70), new Vec3(88, 90, 100), 2);

  /** The shifts are kept at every other voxel. */
  public static final Grid NODES =
      Grid.covering(new Vec3(-88, -122, -70), new Vec3(88, 90, 102), 4);

  /**
   * How both brains are blurred, which voxels are read, and how each step and then the whole are
   * smoothed.
   */
  private record Stage(double blurMm, int stride, int steps, double stepMm, double wholeMm) {}

  private static final List<Stage> STAGES =
      List.of(new Stage(3, 2, 12, 10, 2.5), new Stage(0, 1, 12, 6, 2.5));

  /** A step is at most half of this. */
  private static final double REACH_MM = 3;

  /** No place may shrink to less of its volume. */
  private static final double LEAST_JACOBIAN = 0.2;

  private final List<Field> own;
  private final List<Field> average;
  private List<Field> shifts = Collections.nCopies(3, Field.of(NODES, i -> 0));

  private Demons(Volume labels, Transform affine) {
    Grid grid = labels.grid();
    Volume placed =
        labels
            .with(
                new Grid(
                    grid.nx(),
                    grid.ny(),
                    grid.nz(),
                    grid.toWorld().then(affine).then(Transform.identity(Frame.MNI, Frame.MRI))),
                labels.values())
            .resampled(Grid.covering(GRID.position(0), GRID.position(GRID.size() - 1), 1), true);
    own =
        Stream.of(Tissue.GREY_MATTER, Tissue.WHITE_MATTER)
            .map(
                tissue ->
                    Field.of(placed.grid(), i -> placed.values()[i] >= tissue.label() ? 1 : 0)
                        .blurred(1)
                        .on(GRID))
            .toList();
    byte[] bytes = Packed.bytes("icbm152.gz");
    average =
        Stream.of(0, GRID.size())
            .map(start -> Field.of(GRID, i -> bytes[start + i] / 63.0))
            .toList();
  }

  /** {@code affine} lays the labels, which are of {@link Tissue}, roughly into MNI space. */
  public static Warp warp(Volume labels, Transform affine, Monitor monitor) {
    return new Warp(affine, new Demons(labels, affine).run(monitor));
  }

  /** Whether a place in MNI space is clearly beyond the average brain, whose edge is blurred. */
  public static Predicate<Vec3> outsideBrain() {
    byte[] bytes = Packed.bytes("icbm152.gz");
    ToDoubleFunction<Vec3> inside =
        Mask.of(GRID, i -> bytes[i] > 0.25 * 63).filled().dilated(4).field().volume().sampler();
    return place -> inside.applyAsDouble(place) < 0.5;
  }

  /** Whether a place in MNI space is grey or white matter in most people. */
  public static Predicate<Vec3> inBrain() {
    byte[] bytes = Packed.bytes("icbm152.gz");
    ToDoubleFunction<Vec3> share = Field.of(GRID, i -> bytes[i] / 63.0).volume().sampler();
    return place -> share.applyAsDouble(place) > 0.5;
  }

  private Volume run(Monitor monitor) {
    int done = 0;
    for (Stage stage : STAGES) {
      List<Field> fixed = own.stream().map(share -> share.blurred(stage.blurMm)).toList();
      List<Volume> moving =
          average.stream().map(share -> share.blurred(stage.blurMm).volume()).toList();
      for (int step = 0; step < stage.steps; step++) {
        monitor.step("Warping to MNI space", done++, STAGES.stream().mapToInt(Stage::steps).sum());
        follow(
            forces(fixed, moving, stage.stride).stream()
                .map(force -> force.blurred(stage.stepMm))
                .toList());
        shifts = shifts.stream().map(shift -> shift.blurred(stage.wholeMm)).toList();
      }
    }
    while (IntStream.range(0, NODES.size()).anyMatch(i -> jacobian(i) < LEAST_JACOBIAN)) {
      shifts = shifts.stream().map(shift -> shift.blurred(2)).toList();
    }
    return stacked();
  }

  /** In sixteenths of a millimetre, which pack well. */
  private Volume stacked() {
    float[] values = new float[3 * NODES.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.round(16 * shifts.get(i / NODES.size()).at(i % NODES.size())) / 16f;
    }
    return new Volume(NODES, values, Volume.Space.MNI, Vec3.ZERO, 0);
  }

  /**
   * At each node, the three sums of difference times gradient, and then the sum by which they are
   * divided.
   */
  private List<Field> forces(List<Field> fixed, List<Volume> moving, int stride) {
    Grid read = stride == 1 ? GRID : NODES;
    List<Field> at = shifts.stream().map(shift -> shift.on(read)).toList();
    List<Field> sums =
        Stream.generate(() -> new Field(NODES, new float[NODES.size()])).limit(4).toList();
    int row = GRID.nx();
    int slice = row * GRID.ny();
    Parallel.loop(
        NODES.nz() - 2,
        layer -> {
          for (int z = 2 * layer + 2; z < 2 * layer + 4 && z < GRID.nz() - 1; z += stride) {
            for (int y = 2; y < GRID.ny() - 1; y += stride) {
              for (int x = 2; x < GRID.nx() - 1; x += stride) {
                int i = GRID.index(x, y, z);
                int s = read.index(x / stride, y / stride, z / stride);
                int node = NODES.index(x / 2, y / 2, z / 2);
                for (int c = 0; c < fixed.size(); c++) {
                  float[] image = fixed.get(c).values();
                  float gx = (image[i + 1] - image[i - 1]) / 4;
                  float gy = (image[i + row] - image[i - row]) / 4;
                  float gz = (image[i + slice] - image[i - slice]) / 4;
                  float steepness = gx * gx + gy * gy + gz * gz;
                  if (steepness > 1e-6) {
                    float off =
                        image[i]
                            - moving
                                .get(c)
                                .interpolate(
                                    x + at.get(0).at(s) / 2,
                                    y + at.get(1).at(s) / 2,
                                    z + at.get(2).at(s) / 2);
                    sums.get(0).values()[node] += off * gx;
                    sums.get(1).values()[node] += off * gy;
                    sums.get(2).values()[node] += off * gz;
                    sums.get(3).values()[node] +=
                        (float) (steepness / 3 + off * off / (REACH_MM * REACH_MM));
                  }
                }
              }
            }
          }
        });
    return sums;
  }

  /** Takes a small step first and the warp so far after it, which keeps it invertible. */
  private void follow(List<Field> forces) {
    Field weights = forces.get(3);
    double floor = 0.1 * weights.above(0).quantile(weights::at, 0.75);
    shifts =
        IntStream.range(0, 3)
            .mapToObj(
                axis -> {
                  Volume before = shifts.get(axis).volume();
                  return Field.of(
                      NODES,
                      i -> {
                        double per = 1 / (weights.at(i) + floor);
                        int y = i / NODES.nx() % NODES.ny();
                        int z = i / NODES.nx() / NODES.ny();
                        return per * forces.get(axis).at(i)
                            + before.interpolate(
                                i % NODES.nx() + per * forces.get(0).at(i) / 4,
                                y + per * forces.get(1).at(i) / 4,
                                z + per * forces.get(2).at(i) / 4);
                      });
                })
            .toList();
  }

  private double jacobian(int node) {
    int[] steps = {1, NODES.nx(), NODES.nx() * NODES.ny()};
    if (node % steps[1] == NODES.nx() - 1
        || node / steps[1] % NODES.ny() == NODES.ny() - 1
        || node + steps[2] >= NODES.size()) {
      return 1;
    }
    return Vec3.X.plus(slope(node, steps[0]))
        .dot(Vec3.Y.plus(slope(node, steps[1])).cross(Vec3.Z.plus(slope(node, steps[2]))));
  }

  private Vec3 slope(int node, int step) {
    return shift(node + step).minus(shift(node)).times(0.25);
  }

  private Vec3 shift(int node) {
    return new Vec3(shifts.get(0).at(node), shifts.get(1).at(node), shifts.get(2).at(node));
  }
}
