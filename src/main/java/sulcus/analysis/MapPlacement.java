package sulcus.analysis;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.register.Registration;
import sulcus.anatomy.segment.Mask;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.geometry.Warp;

/**
 * How a map's world lies in a head's.
 *
 * @param toHead from the map's world to the head's
 * @param warp what bends a map of MNI space beyond that, to fit the head
 */
record MapPlacement(FmriMap.Space space, Transform toHead, @Nullable Warp warp) {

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
  static MapPlacement of(
      FmriMap.Space option,
      Volume map,
      Optional<Volume> reference,
      Head head,
      List<Volume> scans,
      Monitor monitor) {
    MapPlacement space;
    if (option == FmriMap.Space.REGISTER) {
      space =
          new MapPlacement(
              FmriMap.Space.REGISTER, registered(map, reference, head, scans, monitor), null);
      Vec3 centre = map.grid().corners().centroid();
      monitor.note(
          "Space: register. The map is registered to the head's scan, "
              + (head.isTemplate() ? "with stretching" : "rigidly")
              + ", which moves its centre by "
              + Text.number(space.toHead.apply(centre).distance(centre), 2)
              + " mm.");
    } else if (option == FmriMap.Space.MNI || map.space() == Volume.Space.MNI) {
      space = fromMni(head.warp());
      monitor.note(
          "Space: mni. The map is taken to be in MNI space"
              + (option == FmriMap.Space.MNI ? "." : ", as its header says."));
    } else {
      space = inHead();
      monitor.note(
          "Space: head. The map is taken to be in the head's own world frame"
              + (head.isTemplate() ? ", which for the template is MNI space." : "."));
    }
    return space;
  }

  private static MapPlacement inHead() {
    return new MapPlacement(FmriMap.Space.HEAD, Transform.identity(Frame.MRI, Frame.MRI), null);
  }

  private static MapPlacement fromMni(Warp toMni) {
    return new MapPlacement(
        FmriMap.Space.MNI,
        Transform.identity(Frame.MRI, Frame.MNI).then(toMni.affine().inverse()),
        toMni.isAffine() ? null : toMni);
  }

  private static Transform registered(
      Volume map, Optional<Volume> reference, Head head, List<Volume> scans, Monitor monitor) {
    if (scans.isEmpty() || !(head.model() instanceof SurfaceHead real)) {
      throw new InputException(
          "‘space’ register needs a head with a scan, but ‘head’ was built from surfaces. Build it"
              + " with ‘T1 scan’, or give a map in its space or in MNI space.");
    }
    Volume scan = scans.get(scans.size() - 1);
    if (reference.isPresent()) {
      return Registration.align(
          reference.get(),
          scan,
          head.isTemplate() ? Registration.Model.AFFINE : Registration.Model.RIGID,
          monitor);
    }
    if (filled(map).count() * map.grid().voxelMm3() < LEAST_BRAIN_MM3
        || filled(map).count() > 0.9 * map.grid().size()) {
      throw new InputException(
          "‘space’ register needs an image that shows anatomy, which ‘map’ does not. Give"
              + " ‘reference’, such as the mean BOLD volume.");
    }
    monitor.warn(
        "With no ‘reference’, only the map's outline is registered, which may be several mm off."
            + " Check fit.png, or give the mean BOLD volume.");
    float[] outline = new float[map.grid().size()];
    filled(map).forEach(v -> outline[v] = 1);
    return Registration.align(
        map.with(map.grid(), outline),
        brain(scan, real.innerSkull()),
        Registration.Model.RIGID,
        monitor);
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

  /** The same voxels, where they lie in the head. A warp moves their values, and mixes none. */
  Volume placed(Volume image) {
    Grid grid = placed(image.grid());
    return warp == null ? image.with(grid, image.values()) : warp.toHead(image, grid, true);
  }

  private Grid placed(Grid grid) {
    return new Grid(grid.nx(), grid.ny(), grid.nz(), grid.toWorld().then(toHead));
  }

  /**
   * Refuses a map that misses the sources, and warns of one that sticks out of the skull. Gives the
   * share that does, if the map has an outline.
   */
  OptionalDouble check(Volume map, Head head, SourceSpace sources, Monitor monitor) {
    Transform toVoxel = placed(map.grid()).toWorld().inverse();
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
          "‘map’ does not overlap the head: with ‘space’ "
              + Text.id(space)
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
      return OptionalDouble.empty();
    }
    int count = Math.min(SAMPLES, voxels.length);
    List<Vec3> places =
        IntStream.range(0, count)
            .mapToObj(k -> map.grid().position(voxels[(int) ((long) k * voxels.length / count)]))
            .toList();
    MeshIndex skull = new MeshIndex(real.innerSkull());
    ToDoubleFunction<MapPlacement> outside =
        way ->
            places.stream().filter(p -> !skull.contains(way.toHead.apply(p))).count()
                / (double) count;
    double share = outside.applyAsDouble(this);

    MapPlacement other =
        space == FmriMap.Space.HEAD && real.toMni() != null
            ? fromMni(Warp.of(real.toMni()))
            : inHead();
    double otherShare = outside.applyAsDouble(other);
    boolean better = space != FmriMap.Space.REGISTER && share > 0.03 + 1.5 * otherShare;
    if (better || share > USUAL_OUTSIDE) {
      monitor.warn(
          "With ‘space’ "
              + Text.id(space)
              + ", "
              + Math.round(100 * share)
              + " % of the map lies outside the inner skull"
              + (better
                  ? ", against "
                      + Math.round(100 * otherShare)
                      + " % in the space "
                      + Text.id(other.space)
                  : "")
              + ". Check fit.png. "
              + remedy());
    }
    return OptionalDouble.of(share);
  }

  String remedy() {
    return space == FmriMap.Space.REGISTER
        ? "Give a ‘reference’ in the map's space that shows the brain well."
        : space == FmriMap.Space.HEAD
            ? "Give ‘space’ mni for a map in MNI space, or ‘space’ register for one from another"
                + " session."
            : "Give ‘space’ register for a map that is not in MNI space.";
  }
}
