package sulcus.anatomy.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import sulcus.anatomy.Sources;

/** Changes a set of sources along their surface. Rows come back rising. */
public final class Patches {
  private Patches() {}

  /** With one more ring of neighbours. */
  public static int[] grown(Sources sources, int[] rows) {
    return joined(
        rows, Arrays.stream(rows).flatMap(row -> Arrays.stream(sources.neighbours(row))).toArray());
  }

  /** Without its rim. */
  public static int[] shrunk(Sources sources, int[] rows) {
    BitSet inside = set(rows);
    return inside.stream()
        .filter(row -> Arrays.stream(sources.neighbours(row)).allMatch(inside::get))
        .toArray();
  }

  /** All that can be reached from a source through those that pass a test; none if it fails it. */
  public static int[] flooded(Sources sources, int seed, IntPredicate passes) {
    BitSet reached = new BitSet();
    Deque<Integer> front = new ArrayDeque<>(List.of(seed));
    while (!front.isEmpty()) {
      int row = front.remove();
      if (!reached.get(row) && passes.test(row)) {
        reached.set(row);
        Arrays.stream(sources.neighbours(row)).forEach(front::add);
      }
    }
    return reached.stream().toArray();
  }

  public static int[] joined(int[] rows, int[] more) {
    return IntStream.concat(Arrays.stream(rows), Arrays.stream(more)).distinct().sorted().toArray();
  }

  public static int[] without(int[] rows, int[] others) {
    BitSet left = set(rows);
    left.andNot(set(others));
    return left.stream().toArray();
  }

  private static BitSet set(int[] rows) {
    BitSet set = new BitSet();
    Arrays.stream(rows).forEach(set::set);
    return set;
  }
}
