package sulcus.anatomy.segment;

import java.util.Arrays;

/** Divides an image between two sets of seeds along its darkest valleys (Meyer 1991). */
public final class Watershed {
  private static final int LEVELS = 256;

  private final int[] first = new int[LEVELS];
  private final int[] last = new int[LEVELS];
  private final int[] next;

  private Watershed(int size) {
    next = new int[size];
    Arrays.fill(first, -1);
  }

  /** The voxels that the inner seeds reach first, in an image that runs from 0 to 1. */
  public static Mask basin(Field image, Mask inner, Mask outer) {
    int size = image.grid().size();
    int[] steps = Mask.neighbours(image.grid());
    boolean[] won = inner.inside().clone();
    boolean[] reached = inner.or(outer::has).inside();
    Watershed queue = new Watershed(size);
    for (int i = 0; i < size; i++) {
      if (reached[i] && bordersOpenGround(reached, i, steps)) {
        queue.add(i, level(image.at(i)));
      }
    }
    for (int level = LEVELS - 1; level >= 0; level--) {
      for (int i = queue.first[level]; i >= 0; i = queue.next[i]) {
        for (int step : steps) {
          int other = i + step;
          if (other >= 0 && other < size && !reached[other]) {
            reached[other] = true;
            won[other] = won[i];
            queue.add(other, Math.min(level, level(image.at(other))));
          }
        }
      }
    }
    return new Mask(image.grid(), won);
  }

  private static int level(float value) {
    return (int) (Math.max(0, Math.min(1, value)) * (LEVELS - 1));
  }

  private void add(int voxel, int level) {
    if (first[level] < 0) {
      first[level] = voxel;
    } else {
      next[last[level]] = voxel;
    }
    last[level] = voxel;
    next[voxel] = -1;
  }

  private static boolean bordersOpenGround(boolean[] reached, int voxel, int[] steps) {
    for (int step : steps) {
      int other = voxel + step;
      if (other >= 0 && other < reached.length && !reached[other]) {
        return true;
      }
    }
    return false;
  }
}
