package sulcus.anatomy.internal.fold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import sulcus.anatomy.Folds;
import sulcus.anatomy.internal.Demons;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Warp;

/** Gives a cortex of two hemispheres its {@link Folds}; docs/folds.md has the method. */
public final class Folding {
  /**
   * A hemisphere has about three times the area of a ball of its volume, and a smooth half of an
   * egg little more than once.
   */
  private static final double LEAST_FOLDING = 1.6;

  private static final int LEAST_VERTICES = 200;

  /**
   * Sulcal depths correlate by 0.8 to 0.9 when all is well. Below the first figure the match is
   * doubtful, and below the second there is none.
   */
  private static final double FAIR_AGREEMENT = 0.7;

  private static final double LEAST_AGREEMENT = 0.45;

  /**
   * Less of a cortex than this outside the average brain is only a crown that the warp has missed.
   */
  private static final double MOST_LEAKED = 0.002;

  /** One piece of a mesh. */
  private record Half(int[] vertices, FlatMesh mesh, int[][] rings) {}

  private Folding() {}

  /** Whether a mesh is two folded, closed hemispheres without handles, in an MRI's frame. */
  public static boolean suits(Mesh cortex) {
    return cortex.vertices().frame() == Frame.MRI && !halves(cortex).isEmpty();
  }

  /** Both hemispheres, or none. */
  private static List<Half> halves(Mesh cortex) {
    int[] pieces = cortex.pieces();
    List<Half> halves = new ArrayList<>();
    if (Arrays.stream(pieces).max().orElse(0) != 1) {
      return halves;
    }
    for (int piece : new int[] {0, 1}) {
      int[] own = IntStream.range(0, pieces.length).filter(v -> pieces[v] == piece).toArray();
      Mesh half =
          new Mesh(
              cortex.vertices().select(own),
              Arrays.stream(cortex.triangles())
                  .filter(v -> pieces[v] == piece)
                  .map(v -> Arrays.binarySearch(own, v))
                  .toArray());
      FlatMesh flat = FlatMesh.of(half);
      double ball = Math.cbrt(36 * Math.PI) * Math.pow(half.volume(), 2.0 / 3);
      if (own.length >= LEAST_VERTICES
          && Arrays.stream(flat.areas()).sum() > LEAST_FOLDING * ball) {
        flat.rings().ifPresent(rings -> halves.add(new Half(own, flat, rings)));
      }
    }
    return halves.size() == 2 ? halves : List.of();
  }

  /** Both hemispheres, the left one first. */
  private static List<Half> sided(Mesh cortex, Transform toMni) {
    return halves(cortex).stream()
        .sorted(
            Comparator.comparingDouble(
                half -> toMni.apply(cortex.vertices().select(half.vertices).centroid()).x()))
        .toList();
  }

  /** Aligns the folds; empty, with a warning, if they have nothing in common with fsaverage's. */
  public static Optional<Folds> align(Mesh cortex, Warp toMni, Monitor monitor) {
    List<Half> halves = sided(cortex, toMni.affine());
    List<HemisphereFit> fits =
        Parallel.map(
            "Aligning the folds",
            halves.size(),
            monitor,
            side -> {
              Half half = halves.get(side);
              Points own = cortex.vertices().select(half.vertices);
              return HemisphereFit.of(
                  half.mesh.with(toMni.affine().apply(own).toMatrix().data()),
                  half.rings,
                  toMni.apply(own).toMatrix().data(),
                  side == 0,
                  monitor.quiet());
            });
    double agreement = fits.stream().mapToDouble(HemisphereFit::agreement).min().orElse(0);
    String match =
        "The cortex's folds match fsaverage's with a correlation of "
            + Text.number(agreement, 2)
            + ".";
    if (!(agreement >= LEAST_AGREEMENT)) {
      monitor.warn(
          match
              + " That is too little to align them, so atlases and groups rest on MNI coordinates."
              + " Check the cortex.");
      return Optional.empty();
    }
    if (agreement < FAIR_AGREEMENT) {
      monitor.warn(
          match
              + " That is poor, so regions and groups are doubtful. Check the cortex, and the axes"
              + " of its file.");
    } else {
      monitor.note(match);
    }
    Optional<Folds> folds =
        joined(cortex, halves, fits.stream().map(HemisphereFit::sphere).toList(), monitor);
    if (!toMni.isAffine()) {
      folds.ifPresent(found -> markLeaks(cortex, toMni, found.wall(), monitor));
    }
    return folds;
  }

  /**
   * From each vertex's place on a sphere about the origin that is aligned already, as FreeSurfer's
   * sphere.reg is.
   */
  public static Optional<Folds> given(Mesh cortex, Points sphere, Monitor monitor) {
    List<Half> halves = sided(cortex, Transform.identity(Frame.MRI, Frame.MNI));
    return joined(
        cortex,
        halves,
        halves.stream()
            .map(half -> half.mesh.with(sphere.select(half.vertices).toMatrix().data()).unit())
            .toList(),
        monitor);
  }

  /** Of a mesh whose vertices are among those of a finer one. */
  public static Optional<Folds> reduced(Mesh cortex, Mesh fine, Folds fineFolds, Monitor monitor) {
    int[] homes = homes(cortex, fine);
    List<Half> halves =
        halves(cortex).stream()
            .sorted(Comparator.comparing(half -> !fineFolds.left()[homes[half.vertices[0]]]))
            .toList();
    Points sphere = fineFolds.sphere().vertices().select(homes);
    Optional<Folds> folds =
        joined(
            cortex,
            halves,
            halves.stream()
                .map(half -> half.mesh.with(sphere.select(half.vertices).toMatrix().data()).unit())
                .toList(),
            monitor);
    folds.ifPresent(
        found ->
            IntStream.range(0, homes.length)
                .forEach(v -> found.wall()[v] = fineFolds.wall()[homes[v]]));
    return folds;
  }

  /** Each vertex's number in the mesh that it was reduced from. */
  public static int[] homes(Mesh cortex, Mesh fine) {
    Map<Vec3, Integer> numbers = new HashMap<>();
    IntStream.range(0, fine.vertices().size()).forEach(v -> numbers.put(fine.vertices().get(v), v));
    return cortex.vertices().list().stream()
        .mapToInt(
            at -> Objects.requireNonNullElseGet(numbers.get(at), () -> fine.vertices().nearest(at)))
        .toArray();
  }

  private static Optional<Folds> joined(
      Mesh cortex, List<Half> halves, List<FlatMesh> spheres, Monitor monitor) {
    if (halves.isEmpty()) {
      return Optional.empty();
    }
    Vec3[] places = new Vec3[cortex.vertices().size()];
    boolean[] left = new boolean[places.length];
    boolean[] wall = new boolean[places.length];
    FoldLookup average = FoldLookup.ofFsaverage(Fsaverage.SIZE);
    for (int side = 0; side < 2; side++) {
      Half half = halves.get(side);
      if (!Untangling.apply(spheres.get(side), half.mesh, half.rings)) {
        monitor.warn(
            "The cortex's sphere keeps folding over itself, so atlases and groups rest on MNI"
                + " coordinates. Check the cortex.");
        return Optional.empty();
      }
      boolean[] marks = Fsaverage.of(side == 0).wall();
      for (int k = 0; k < half.vertices.length; k++) {
        int v = half.vertices[k];
        places[v] = spheres.get(side).at(k).times(Folds.RADIUS_MM);
        left[v] = side == 0;
        wall[v] = average.at(left[v], places[v]).vote(other -> marks[other] ? 1 : 0) == 1;
      }
    }
    return Optional.of(
        new Folds(
            new Mesh(new Points(Frame.MRI, List.of(places)), cortex.triangles()), left, wall));
  }

  private static void markLeaks(Mesh cortex, Warp toMni, boolean[] wall, Monitor monitor) {
    Predicate<Vec3> outside = Demons.outsideBrain();
    int[] leaked =
        IntStream.range(0, wall.length)
            .filter(v -> !wall[v] && outside.test(toMni.apply(cortex.vertices().get(v))))
            .toArray();
    if (leaked.length > MOST_LEAKED * wall.length) {
      Arrays.stream(leaked).forEach(v -> wall[v] = true);
      Points places = cortex.vertices().select(leaked);
      monitor.warn(
          Text.number(100.0 * leaked.length / wall.length, 2)
              + " % of the cortex lies outside the brain, as at "
              + places.get(places.nearest(places.centroid()))
              + " mm. It gets no sources. Check the outlines there, and correct the labels.");
    }
  }
}
