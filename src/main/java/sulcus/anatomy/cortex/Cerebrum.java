package sulcus.anatomy.cortex;

import java.util.List;
import sulcus.anatomy.segment.Field;
import sulcus.anatomy.segment.Mask;
import sulcus.anatomy.segment.Watershed;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * Finds what the cortex of each hemisphere encloses. MNI space gives only seeds, well within their
 * structures; the borders are the watersheds between them in the person's own tissue.
 */
final class Cerebrum {
  /**
   * The cerebellum's core, the medulla and pons, the midbrain with its peduncles, and the tectum.
   */
  private static final List<Chain> HIND =
      List.of(
          new Chain(11, 0, -56, -30, 26, -58, -38),
          new Chain(11, 0, -42, -62, 3, -27, -35, 4, -25, -22),
          new Chain(7, 10, -20, -19, 10, -17, -17),
          new Chain(7, 2, -31, -9, 2, -31, -18));

  /**
   * Thalamus, third ventricle, hypothalamus, caudate, putamen, pallidum, lateral ventricle, and
   * hippocampus with amygdala.
   */
  private static final List<Chain> DEEP =
      List.of(
          new Chain(8, 7, -10, 7, 14, -25, 7),
          new Chain(7, 0, -6, 3, 0, -20, 6),
          new Chain(5, 3, -2, -5, 7, -18, -3),
          new Chain(6, 10, 13, 2, 13, 2, 16),
          new Chain(5, 21, 9, -2, 27, -9, 3),
          new Chain(6, 14, 2, 0, 20, -8, 0),
          new Chain(4, 3, 17, 6, 3, 2, 16, 4, -20, 19, 23, -37, 13),
          new Chain(4, 23, -4, -17, 29, -20, -14, 29, -35, -4));

  /**
   * The insula, the cingulate sulcus's side of the callosum, and the cisterns behind and beside the
   * midbrain.
   */
  private static final List<Chain> OUTER =
      List.of(
          new Chain(4, 39, 18, 2, 42, 2, -2, 42, -16, 6),
          new Chain(4, 0, 20, -10, 0, 38, 6, 0, 22, 29, 0, -15, 37, 0, -50, 24, 0, -48, 4),
          new Chain(3, 0, -40, 0, 14, -38, -4, 18, -28, -14));

  /** How far deep grey may reach beyond its seeds, in mm. Ventricles may reach any distance. */
  private static final double DEEP_REACH_MM = 7;

  /** Within this distance of the deep seeds the hemispheres are joined, and a plane parts them. */
  private static final double JOINED_MM = 14;

  private final Grid grid;
  private final Transform toMni;
  private final Mask tissue;
  private final Mask white;
  private final Field deep;

  /** 0 in CSF and 1 in white matter, blurred so that thin bridges are dark. */
  private final Field brightness;

  /** The brain and its white matter are on cubes of 1 mm, with a margin. */
  Cerebrum(Mask tissue, Mask white, Transform toMni) {
    this.tissue = tissue;
    this.white = white;
    grid = tissue.grid();
    this.toMni = toMni;
    deep = distanceTo(DEEP);
    brightness = Field.of(grid, i -> white.has(i) ? 1 : tissue.has(i) ? 0.5 : 0).blurred(1.2);
  }

  private Vec3 mni(int voxel) {
    return toMni.apply(grid.position(voxel));
  }

  private Field distanceTo(List<Chain> chains) {
    Grid coarse = Mask.of(grid, i -> i == 0 || i == grid.size() - 1).box(2, 1);
    return Field.of(coarse, i -> Chain.distance(chains, toMni.apply(coarse.position(i)))).on(grid);
  }

  /** The white matter of both hemispheres, with the ventricles and the deep grey. */
  Mask solid() {
    Field hind = distanceTo(HIND);
    Mask hindSeeds = Mask.of(grid, i -> hind.at(i) < 0);
    Mask foreSeeds =
        white.and(i -> isAboveTentorium(mni(i))).or(i -> deep.at(i) < 0).and(i -> hind.at(i) > 1);
    Mask fore = Watershed.basin(brightness, foreSeeds, hindSeeds);
    Mask filled = white.or(filling(fore)::has);
    // Thin white sheets divide the deep grey, and leave crannies that the flood does not enter.
    Field around = filled.field().blurred(2);
    return filled.or(i -> deep.at(i) < DEEP_REACH_MM && around.at(i) > 0.55).and(fore::has);
  }

  private static boolean isAboveTentorium(Vec3 mni) {
    return mni.z() > (mni.y() > -36 ? -7 : 10)
        || (mni.y() > -15 && mni.z() > -40 && Math.abs(mni.x()) > 28);
  }

  /**
   * The ventricles and deep grey, which meet the space around the white matter only at narrow
   * necks.
   */
  private Mask filling(Mask fore) {
    Field outer = distanceTo(OUTER);
    Mask interior = tissue.dilated(5).filled().eroded(12);
    Mask seeds = Mask.of(grid, i -> deep.at(i) < 0);
    Mask outside =
        Mask.of(
            grid,
            i ->
                !white.has(i)
                    && deep.at(i) > 2
                    && (outer.at(i) < 0 || !interior.has(i) || !fore.has(i)));
    Field room = white.distance();
    Mask basin =
        Watershed.basin(Field.of(grid, i -> room.at(i) / 10), seeds, outside)
            .and(i -> !white.has(i))
            .or(seeds::has)
            .largestPart();
    Mask ventricles = basin.and(i -> !tissue.has(i)).dilated(2);
    return basin.and(i -> deep.at(i) < DEEP_REACH_MM || ventricles.has(i));
  }

  /** The voxels that are on the left hemisphere's side of the fissure. */
  Mask left() {
    Vec3 plane = midline();
    Field side =
        Field.of(
            grid,
            i -> {
              Vec3 at = mni(i);
              double x = at.x() - plane.dot(new Vec3(1, at.y(), at.z()));
              return deep.at(i) < JOINED_MM || Math.abs(x) > 12 ? x : Double.NaN;
            });
    return Watershed.basin(
        brightness, Mask.of(grid, i -> side.at(i) < 0), Mask.of(grid, i -> side.at(i) >= 0));
  }

  /** The darkest plane x = a + b y + c z of MNI space around the callosum, as (a, b, c). */
  private Vec3 midline() {
    Volume image = brightness.volume();
    Transform toVoxel = grid.toWorld().then(toMni).inverse();
    Vec3 best = Vec3.ZERO;
    double least = Double.MAX_VALUE;
    for (int tried = 0; tried < 17 * 25; tried++) {
      int offset = tried / 25 - 8;
      int yaw = tried / 5 % 5 - 2;
      Vec3 plane = new Vec3(0.5 * offset, 0.015 * yaw, 0.015 * (tried % 5 - 2));
      // Of equally dark planes, the nearest to x = 0 wins.
      double sum = 0.1 * Math.abs(offset) + Math.abs(plane.y()) + Math.abs(plane.z());
      for (int y = -60; y <= 50; y += 2) {
        for (int z = -6; z <= 50; z += 2) {
          Vec3 at = toVoxel.apply(new Vec3(plane.dot(new Vec3(1, y, z)), y, z));
          sum += image.interpolate(at.x(), at.y(), at.z());
        }
      }
      if (sum < least) {
        least = sum;
        best = plane;
      }
    }
    return best;
  }
}
