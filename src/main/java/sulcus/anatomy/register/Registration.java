package sulcus.anatomy.register;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * Aligns two images of a head, of any contrasts, by normalised mutual information from coarse to
 * fine.
 */
public final class Registration {
  private static final String TASK = "Registering";

  /** Turns and stretches are measured by how far they move a point at this radius. */
  private static final double RADIUS_MM = 60;

  private static final double START_TILT = Math.toRadians(25);

  /** Images differ in how much neck they show, which moves their centres. */
  private static final double START_LIFT_MM = 30;

  /** A field of view that is thinner cannot hold a whole brain. */
  private static final double SLAB_MM = 100;

  private static final double SAME_POSE_MM = 8;
  private static final int MOST_SWEEPS = 40;

  /** Unrelated images reach this by chance. */
  private static final double LEAST_SCORE = 1.02;

  /** What the map may do. */
  public enum Model {
    /** Turn and shift: for two images of one person. */
    RIGID,
    /** Also stretch and shear. */
    AFFINE
  }

  private record Pose(Transform map, double score) {}

  private Registration() {}

  /**
   * The map from the moving volume's world to the fixed one's. Of a series, the first frame is
   * used.
   */
  public static Transform align(Volume moving, Volume fixed, Model model, Monitor monitor) {
    return align(moving, fixed, model, false, monitor);
  }

  /** With {@code halfTurns}, a head that lies back to front or upside down is found too. */
  static Transform align(
      Volume moving, Volume fixed, Model model, boolean halfTurns, Monitor monitor) {
    // Sampling the smaller field of view wastes the fewest points.
    boolean sampleMoving = fieldMm3(moving) < fieldMm3(fixed);
    Pose pose =
        search(
            prepared(sampleMoving ? moving : fixed),
            prepared(sampleMoving ? fixed : moving),
            model,
            halfTurns,
            monitor);
    if (pose.score < LEAST_SCORE) {
      monitor.warn(
          "The two images have little in common, so their registration is doubtful. Check that both"
              + " show a head.");
    }
    return sampleMoving ? pose.map : pose.map.inverse();
  }

  private static double fieldMm3(Volume volume) {
    return volume.grid().size() * volume.grid().voxelMm3();
  }

  private static Volume prepared(Volume volume) {
    if (volume.space() == Volume.Space.UNKNOWN) {
      throw new InputException(
          "An image with no known orientation cannot be registered, since left and right are"
              + " unknown. Export it again as NIfTI with its geometry.");
    }
    Volume copy = volume.canonical();
    float[] values = copy.values();
    boolean varies = false;
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.isFinite(values[i]) ? values[i] : 0;
      varies |= values[i] != values[0];
    }
    if (!varies || IntStream.range(0, 3).anyMatch(axis -> volume.grid().size(axis) < 4)) {
      throw new InputException(
          "An image that is blank or has fewer than four slices cannot be registered. Give a volume"
              + " of the head.");
    }
    return Pyramid.reduced(copy, 2);
  }

  private static Pose search(
      Volume sampled, Volume other, Model model, boolean halfTurns, Monitor monitor) {
    Volume sampledMiddle = Pyramid.reduced(sampled, 4);
    Volume otherMiddle = Pyramid.reduced(other, 4);
    Volume sampledCoarse = Pyramid.reduced(sampledMiddle, 8);
    Volume otherCoarse = Pyramid.reduced(otherMiddle, 8);
    Vec3 centre = Pyramid.centre(sampledCoarse);
    // The brain's outline in a slab also fits the scalp higher up, so a slab is placed by its
    // tissue
    // alone, from more starts.
    Grid grid = sampled.grid();
    boolean slab =
        IntStream.range(0, 3).anyMatch(axis -> grid.size(axis) * grid.step(axis).norm() < SLAB_MM);
    List<Pose> poses =
        starts(centre, Pyramid.centre(otherCoarse), slab ? 2 : 1, halfTurns).stream()
            .map(map -> new Pose(map, 0))
            .toList();
    int free = model == Model.RIGID ? 6 : 12;
    MutualInformation coarse =
        slab
            ? new MutualInformation(sampledMiddle, otherMiddle, 3000, 16, true)
            : new MutualInformation(sampledCoarse, otherCoarse, 3000, 16, false);
    poses =
        best(
            slab ? 8 : 3,
            poses,
            centre,
            map -> climb(coarse, map, centre, 6, 8, 2, monitor),
            monitor);
    MutualInformation middle = new MutualInformation(sampledMiddle, otherMiddle, 12_000, 24, slab);
    poses =
        best(
            slab ? 3 : 1,
            poses,
            centre,
            map -> climb(middle, map, centre, free, 4, 1, monitor),
            monitor);
    MutualInformation fine = new MutualInformation(sampled, other, 50_000, 32, slab);
    return best(1, poses, centre, map -> climb(fine, map, centre, free, 1, 0.25, monitor), monitor)
        .get(0);
  }

  /** The best poses that some starts lead to, leaving out any that is nearly a better one. */
  private static List<Pose> best(
      int count, List<Pose> starts, Vec3 centre, Function<Transform, Pose> climb, Monitor monitor) {
    List<Vec3> probes =
        Stream.of(Vec3.X, Vec3.Y, Vec3.Z).map(axis -> centre.plus(axis.times(RADIUS_MM))).toList();
    List<Pose> ends =
        new ArrayList<>(
            Parallel.map(TASK, starts.size(), monitor, i -> climb.apply(starts.get(i).map)));
    ends.sort(Comparator.comparingDouble(Pose::score).reversed());
    List<Pose> kept = new ArrayList<>();
    for (Pose end : ends) {
      if (kept.size() < count
          && kept.stream()
              .noneMatch(
                  pose ->
                      probes.stream()
                          .allMatch(
                              p -> pose.map.apply(p).distance(end.map.apply(p)) < SAME_POSE_MM))) {
        kept.add(end);
      }
    }
    return kept;
  }

  /** The headers' own alignment, and centre on centre at several heights and seven tilts. */
  private static List<Transform> starts(Vec3 from, Vec3 to, int lifts, boolean halfTurns) {
    List<Transform> starts = new ArrayList<>(List.of(Transform.identity(Frame.MRI, Frame.MRI)));
    for (int lift = -lifts; lift <= lifts; lift++) {
      Vec3 shift = to.minus(from).plus(Vec3.Z.times(lift * START_LIFT_MM));
      starts.add(Transform.translation(Frame.MRI, Frame.MRI, shift));
      for (Vec3 axis : List.of(Vec3.X, Vec3.Y, Vec3.Z)) {
        starts.add(RigidMotion.of(Frame.MRI, from, axis.times(START_TILT), shift));
        starts.add(RigidMotion.of(Frame.MRI, from, axis.times(-START_TILT), shift));
        if (halfTurns && lift == 0) {
          starts.add(RigidMotion.of(Frame.MRI, from, axis.times(Math.PI), shift));
        }
      }
    }
    return starts;
  }

  /**
   * Moves each parameter in turn to the top of a parabola, and halves the step once none goes far.
   */
  private static Pose climb(
      MutualInformation measure,
      Transform start,
      Vec3 centre,
      int free,
      double firstMm,
      double lastMm,
      Monitor monitor) {
    Pose pose = new Pose(start, measure.of(start));
    double step = firstMm;
    for (int sweep = 0; sweep < MOST_SWEEPS && step >= lastMm; sweep++) {
      monitor.quiet().step(TASK, sweep, MOST_SWEEPS);
      double furthest = 0;
      for (int k = 0; k < free; k++) {
        double up = measure.of(nudge(centre, k, step).then(pose.map));
        double down = measure.of(nudge(centre, k, -step).then(pose.map));
        double bend = 2 * pose.score - up - down;
        double move =
            step
                * (bend > 0
                    ? Math.max(-2, Math.min(2, (up - down) / (2 * bend)))
                    : Math.signum(up - down));
        Transform map = nudge(centre, k, move).then(pose.map);
        double score = measure.of(map);
        if (score > pose.score) {
          pose = new Pose(map, score);
          furthest = Math.max(furthest, Math.abs(move));
        }
      }
      step = furthest < step / 4 ? step / 2 : step;
    }
    return pose;
  }

  /** One of three shifts, three turns, three stretches and three shears, about a centre. */
  private static Transform nudge(Vec3 centre, int parameter, double mm) {
    Vec3[] axes = {Vec3.X, Vec3.Y, Vec3.Z};
    int axis = parameter % 3;
    if (parameter < 3) {
      return Transform.translation(Frame.MRI, Frame.MRI, axes[axis].times(mm));
    }
    double share = mm / RADIUS_MM;
    if (parameter < 6) {
      return RigidMotion.of(Frame.MRI, centre, axes[axis].times(share), Vec3.ZERO);
    }
    // A symmetric strain has no part of a turn in it, so the parameters hardly interact.
    int second = parameter < 9 ? axis : (axis + 1) % 3;
    Vec3[] columns = axes.clone();
    columns[axis] = columns[axis].plus(axes[second].times(share / 2));
    columns[second] = columns[second].plus(axes[axis].times(share / 2));
    Transform strain =
        new Transform(Frame.MRI, Frame.MRI, columns[0], columns[1], columns[2], Vec3.ZERO);
    return strain.then(
        Transform.translation(Frame.MRI, Frame.MRI, centre.minus(strain.apply(centre))));
  }
}
