package sulcus.group;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Which entries of a map of vertices × times touch: along the edges of the mesh, and from one time
 * to the next.
 */
public record Neighbourhood(int[][] neighbours, int times) {
  /**
   * Finds the connected sets of entries beyond a threshold, each of one sign.
   *
   * @param labels gets each entry's set, counted from 1, or 0
   * @param stack has room for all entries
   * @return each set's sum
   */
  double[] clusters(double[] t, double threshold, int[] labels, int[] stack) {
    Arrays.fill(labels, 0);
    DoubleStream.Builder masses = DoubleStream.builder();
    int label = 0;
    for (int seed = 0; seed < t.length; seed++) {
      if (labels[seed] != 0 || !(Math.abs(t[seed]) > threshold)) {
        continue;
      }
      double sign = Math.signum(t[seed]);
      double mass = 0;
      labels[seed] = ++label;
      stack[0] = seed;
      for (int top = 1; top > 0; ) {
        int here = stack[--top];
        mass += t[here];
        int[] around = neighbours[here / times];
        int time = here % times;
        for (int k = time > 0 ? -1 : 0; k < around.length + (time + 1 < times ? 1 : 0); k++) {
          int other = k < 0 ? here - 1 : k == around.length ? here + 1 : around[k] * times + time;
          if (labels[other] == 0 && sign * t[other] > threshold) {
            labels[other] = label;
            stack[top++] = other;
          }
        }
      }
      masses.add(mass);
    }
    return masses.build().toArray();
  }
}
