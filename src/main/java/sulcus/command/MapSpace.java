package sulcus.command;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.register.Registration;
import sulcus.anatomy.segment.Mask;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * How a map's world lies in a head's: the option {@code space}, as resolved.
 *
 * @param toHead from the map's world to the head's
 */
record MapSpace(String name, Transform toHead) {
  static final String HEAD = "head";
  static final String MNI = "mni";
  static final String REGISTER = "register";

  /**
   * The edges of a smoothed map, or of a head that is not the template's, reach about this far out.
   */
  private static final double USUAL_OUTSIDE = 0.15;

  /** An outline that holds less is no brain's. */
  private static final double LEAST_BRAIN_MM3 = 700e3;

  private static final int SAMPLES = 2000;

  /**
   * Settles the space, and tells it.
   *
   * @param reference an image in the map's world that shows anatomy
   * @param scans the head's labels and scan, as far as it has them
   */
  static MapSpace of(
      String option,
      Volume map,
      Optional<Volume> reference,
      HeadChoice head,
      List<Volume> scans,
      Job job) {
    MapSpace space;
    if (option.equals(REGISTER)) {
      space = new MapSpace(REGISTER, registered(map, reference, head, scans, job));
      Vec3 centre = map.grid().corners().centroid();
      job.note(
          "Space: register. The map is registered to the head's scan, "
              + (head.template() ? "with stretching" : "rigidly")
              + ", which moves its centre by "
              + Text.number(space.toHead.apply(centre).distance(centre), 2)
              + " mm.");
    } else if (option.equals(MNI) || map.space() == Volume.Space.MNI) {
      space = fromMni(head.toMni(job));
      job.note(
          "Space: mni. The map is taken to be in MNI space"
              + (option.equals(MNI) ? "." : ", as its header says."));
    } else {
      space = inHead();
      job.note(
          "Space: head. The map is taken to be in the head's own world frame"
              + (head.template() ? ", which for the template is MNI space." : "."));
    }
    job.resolved("space", space.name);
    job.result("space", space.name);
    Transform toHead = space.toHead;
    job.result(
        "map_to_head",
        IntStream.range(0, 3)
            .mapToObj(
                row ->
                    Stream.of(toHead.x(), toHead.y(), toHead.z(), toHead.shift())
                        .map(column -> column.get(row))
                        .toList())
            .toList());
    return space;
  }

  private static MapSpace inHead() {
    return new MapSpace(HEAD, Transform.identity(Frame.MRI, Frame.MRI));
  }

  private static MapSpace fromMni(Transform toMni) {
    return new MapSpace(MNI, Transform.identity(Frame.MRI, Frame.MNI).then(toMni.inverse()));
  }

  private static Transform registered(
      Volume map, Optional<Volume> reference, HeadChoice head, List<Volume> scans, Job job) {
    if (scans.isEmpty() || !(head.model() instanceof SurfaceHead real)) {
      throw new InputException(
          "--space register needs a head with a scan, but --head was built from surfaces. Build it"
              + " with --t1, or give a map in its space or in MNI space.");
    }
    Volume scan = scans.get(scans.size() - 1);
    if (reference.isPresent()) {
      return Registration.align(
          reference.get(),
          scan,
          head.template() ? Registration.Model.AFFINE : Registration.Model.RIGID,
          job);
    }
    if (filled(map).count() * map.grid().voxelMm3() < LEAST_BRAIN_MM3
        || filled(map).count() > 0.9 * map.grid().size()) {
      throw new InputException(
          "--space register needs an image that shows anatomy, which --map does not. Give"
              + " --reference, such as the mean BOLD volume.");
    }
    job.warn(
        "With no --reference, only the map's outline is registered, which may be several mm off."
            + " Check fit.png, or give the mean BOLD volume.");
    float[] outline = new float[map.grid().size()];
    filled(map).forEach(v -> outline[v] = 1);
    return Registration.align(
        map.with(map.grid(), outline),
        brain(scan, real.innerSkull()),
        Registration.Model.RIGID,
        job);
  }

  /** 1 within the skull, where the scan is brighter than fluid. */
  private static Volume brain(Volume scan, Mesh innerSkull) {
    Vec3 centre = innerSkull.vertices().centroid();
    Vec3 reach = new Vec3(110, 120, 110);
    Volume coarse =
        scan.resampled(Grid.covering(centre.minus(reach), centre.plus(reach), 3), false);
    MeshIndex skull = new MeshIndex(innerSkull);
    Mask inside =
        Mask.of(
            coarse.grid(),
            v -> coarse.values()[v] > 0 && skull.contains(coarse.grid().position(v)));
    double least = 0.6 * inside.quantile(v -> coarse.values()[v], 0.5);
    return inside.and(v -> coarse.values()[v] > least).field().volume();
  }

  private static IntStream filled(Volume map) {
    return IntStream.range(0, map.grid().size()).filter(v -> Math.abs(map.values()[v]) > 0);
  }

  /** The same voxels, where they lie in the head. */
  Volume placed(Volume image) {
    Grid grid = image.grid();
    return image.with(
        new Grid(grid.nx(), grid.ny(), grid.nz(), grid.toWorld().then(toHead)), image.values());
  }

  /** Refuses a map that misses the sources, and warns of one that sticks out of the skull. */
  void check(Volume map, HeadChoice head, SourceSpace sources, Job job) {
    Transform toVoxel = placed(map).grid().toWorld().inverse();
    long inView =
        sources.positions().list().stream()
            .map(toVoxel::apply)
            .filter(
                at ->
                    IntStream.range(0, 3)
                        .allMatch(a -> at.get(a) >= -1 && at.get(a) <= map.grid().size(a)))
            .count();
    if (inView == 0) {
      throw new InputException(
          "--map does not overlap the head: with --space "
              + name
              + " its centre is at "
              + toHead.apply(map.grid().corners().centroid())
              + " mm, and the sources' at "
              + sources.positions().centroid()
              + " mm. "
              + remedy());
    }
    int[] voxels = filled(map).toArray();
    // A map that fills its box has no outline to judge by.
    if (!(head.model() instanceof SurfaceHead real)
        || voxels.length == 0
        || voxels.length > 0.9 * map.grid().size()) {
      return;
    }
    int count = Math.min(SAMPLES, voxels.length);
    List<Vec3> places =
        IntStream.range(0, count)
            .mapToObj(k -> map.grid().position(voxels[(int) ((long) k * voxels.length / count)]))
            .toList();
    MeshIndex skull = new MeshIndex(real.innerSkull());
    ToDoubleFunction<MapSpace> outside =
        space ->
            places.stream().filter(p -> !skull.contains(space.toHead.apply(p))).count()
                / (double) count;
    double share = outside.applyAsDouble(this);
    job.result("outside_skull", share);
    MapSpace other = name.equals(HEAD) && real.toMni() != null ? fromMni(real.toMni()) : inHead();
    double otherShare = outside.applyAsDouble(other);
    boolean better = !name.equals(REGISTER) && share > 0.03 + 1.5 * otherShare;
    if (better || share > USUAL_OUTSIDE) {
      job.warn(
          "With --space "
              + name
              + ", "
              + Math.round(100 * share)
              + " % of the map lies outside the inner skull"
              + (better
                  ? ", against " + Math.round(100 * otherShare) + " % in the space " + other.name
                  : "")
              + ". Check fit.png. "
              + remedy());
    }
  }

  String remedy() {
    return name.equals(REGISTER)
        ? "Give a --reference in the map's space that shows the brain well."
        : name.equals(HEAD)
            ? "Give --space mni for a map in MNI space, or --space register for one from another"
                + " session."
            : "Give --space register for a map that is not in MNI space.";
  }
}
