package sulcus.forward.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.core.Monitor;

/**
 * The conductances between the elements' unknowns, in S/m × mm: the lowest-order mixed finite
 * elements, with their currents eliminated. Tissue that conducts well adds up side by side, which
 * is right for current along a border. Bone adds up in series, which is right for current across
 * it.
 */
final class Network {
  /** Takes a link from an unknown to one of the next element along an axis. */
  @FunctionalInterface
  interface Visitor {
    void link(int element, int axis, int from, int to, double conductance);
  }

  private final Elements elements;
  private final Tissues tissues;

  /** For each link: its element times 3 plus its axis, and its two unknowns. */
  private int[] links = new int[3 << 16];

  private float[] conductances = new float[1 << 16];
  private int count;

  /** Each unknown's row in the equations; -1 for an island, which carries no current. */
  private final int[] rows;

  private final int size;

  Network(Elements elements, Monitor monitor) {
    this.elements = elements;
    tissues = elements.tissues;
    for (int e = 0; e < elements.grid.size(); e++) {
      if (e % elements.step(2) == 0) {
        monitor.step("Building the elements", e, elements.grid.size());
      }
      for (int axis = 0; axis < 3 && elements.centre(e) >= 0; axis++) {
        if (elements.centre(e + elements.step(axis)) >= 0) {
          join(e, axis);
        }
      }
    }
    rows = mainland();
    size = Arrays.stream(rows).max().orElseThrow() + 1;
  }

  private void join(int element, int axis) {
    int next = element + elements.step(axis);
    int bit = 1 << axis;
    int first = count;
    double resistivity = 0;
    int filled = 0;
    for (int corner = 0; corner < 8; corner++) {
      double sigma = tissues.sigma(elements.cube((corner & bit) == 0 ? next : element, corner));
      resistivity += sigma > 0 ? 1 / sigma : 0;
      filled += sigma > 0 ? 1 : 0;
      int from = elements.piece(element, corner);
      int to = elements.piece(next, corner ^ bit);
      if ((corner & bit) != 0 && from >= 0 && to >= 0 && !isLinked(first, from, to)) {
        add(
            element,
            axis,
            from,
            to,
            elements.sizeMm()
                / 8
                * (share(element, axis, 1, from, to) + share(next, axis, 0, to, from)));
      }
    }
    int from = elements.centre(element);
    int to = elements.centre(next);
    boolean bone =
        IntStream.range(0, 8)
            .anyMatch(
                corner -> {
                  int cube = elements.cube((corner & bit) == 0 ? next : element, corner);
                  return tissues.sigma(cube) > 0 && !tissues.conducts(cube);
                });
    if (filled > 0
        && (elements.isBony(element)
            || elements.isBony(next)
            || (bone && !isLinked(first, from, to)))) {
      add(element, axis, from, to, elements.sizeMm() * filled * filled / (8 * resistivity));
    }
  }

  private boolean isLinked(int first, int from, int to) {
    for (int k = first; k < count; k++) {
      if (links[3 * k + 1] == from && links[3 * k + 2] == to) {
        return true;
      }
    }
    return false;
  }

  /**
   * The summed conductivity that a piece gives to its link with a piece beyond one face. If it has
   * no link through the opposite face, its cubes on that side count here too, so that no tissue is
   * lost at a slanting border.
   */
  private double share(int element, int axis, int side, int piece, int other) {
    double[] halves = new double[2];
    int[] touching = new int[2];
    int meeting = 0;
    for (int corner = 0; corner < 8; corner++) {
      if (elements.piece(element, corner) == piece) {
        int half = corner >> axis & 1;
        int beyond =
            elements.piece(element + (2 * half - 1) * elements.step(axis), corner ^ 1 << axis);
        halves[half] += tissues.sigma(elements.cube(element, corner));
        touching[half] += beyond < 0 ? 0 : 1;
        meeting += beyond == other ? 1 : 0;
      }
    }
    return (halves[side] + (touching[1 - side] == 0 ? halves[1 - side] : 0))
        * meeting
        / touching[side];
  }

  private void add(int element, int axis, int from, int to, double conductance) {
    if (count == conductances.length) {
      conductances = Arrays.copyOf(conductances, count + count / 2);
      links = Arrays.copyOf(links, 3 * conductances.length);
    }
    links[3 * count] = 3 * element + axis;
    links[3 * count + 1] = from;
    links[3 * count + 2] = to;
    conductances[count++] = (float) conductance;
  }

  private int[] mainland() {
    int[] roots = IntStream.range(0, elements.unknowns()).toArray();
    for (int k = 0; k < count; k++) {
      int a = root(roots, links[3 * k + 1]);
      int b = root(roots, links[3 * k + 2]);
      roots[Math.max(a, b)] = Math.min(a, b);
    }
    int[] sizes = new int[roots.length];
    IntStream.range(0, roots.length).forEach(u -> sizes[root(roots, u)]++);
    int largest =
        IntStream.range(0, sizes.length)
            .reduce((a, b) -> sizes[b] > sizes[a] ? b : a)
            .orElseThrow();
    int[] numbers = new int[roots.length];
    for (int u = 0, row = 0; u < numbers.length; u++) {
      numbers[u] = root(roots, u) == largest ? row++ : -1;
    }
    return numbers;
  }

  private static int root(int[] roots, int unknown) {
    int at = unknown;
    while (roots[at] != at) {
      roots[at] = roots[roots[at]];
      at = roots[at];
    }
    return at;
  }

  int size() {
    return size;
  }

  /** The row of an unknown, or -1 for none. */
  int row(int unknown) {
    return unknown < 0 ? -1 : rows[unknown];
  }

  /** Goes through the links, with their ends as rows. */
  void forEachLink(Visitor visitor) {
    for (int k = 0; k < count; k++) {
      if (rows[links[3 * k + 1]] >= 0) {
        visitor.link(
            links[3 * k] / 3,
            links[3 * k] % 3,
            rows[links[3 * k + 1]],
            rows[links[3 * k + 2]],
            conductances[k]);
      }
    }
  }

  /** Kirchhoff's matrix. */
  SparseRows matrix() {
    int[] starts = new int[size + 1];
    forEachLink(
        (element, axis, from, to, conductance) -> {
          starts[from + 1]++;
          starts[to + 1]++;
        });
    for (int i = 0; i < size; i++) {
      starts[i + 1] += starts[i] + 1;
    }
    SparseRows matrix =
        new SparseRows(size, starts, new int[starts[size]], new float[starts[size]]);
    int[] ends = starts.clone();
    double[] diagonal = new double[size];
    forEachLink(
        (element, axis, from, to, conductance) -> {
          for (int end = 0; end < 2; end++) {
            int row = end == 0 ? from : to;
            matrix.columns()[ends[row]] = from + to - row;
            matrix.values()[ends[row]++] = (float) -conductance;
            diagonal[row] += conductance;
          }
        });
    for (int i = 0; i < size; i++) {
      matrix.columns()[ends[i]] = i;
      matrix.values()[ends[i]] = (float) diagonal[i];
    }
    return matrix;
  }
}
