package sulcus.anatomy.internal.fold;

import java.util.ArrayList;
import java.util.List;
import sulcus.linalg.internal.Vectors;

/**
 * Seeks a function's least value by limited-memory BFGS (Nocedal 1980). Where it is infinite, no
 * step leads.
 */
final class Descent {
  /** Gives the value at a point, and fills in the gradient. */
  @FunctionalInterface
  interface Cost {
    double at(double[] point, double[] gradient);
  }

  private record Step(double[] move, double[] change, double product) {}

  private static final int MEMORY = 6;

  private Descent() {}

  /** {@code reach} is the most that any number changes in a step. */
  static double[] run(Cost cost, double[] start, int steps, double reach) {
    double[] point = start;
    double[] gradient = new double[point.length];
    double value = cost.at(point, gradient);
    List<Step> past = new ArrayList<>();
    for (int step = 0; step < steps; step++) {
      double[] way = uphill(gradient, past);
      double longest = 0;
      for (double part : way) {
        longest = Math.max(longest, Math.abs(part));
      }
      double[] next = point;
      double[] slope = new double[point.length];
      double lower = value;
      double share = past.isEmpty() ? reach / longest : Math.min(1, reach / longest);
      for (int tried = 0; tried < 12 && !(lower < value); tried++, share /= 3) {
        next = point.clone();
        Vectors.add(next, -share, way);
        lower = cost.at(next, slope);
      }
      if (!(lower < value)) {
        break;
      }
      double[] move = next.clone();
      double[] change = slope.clone();
      Vectors.add(move, -1, point);
      Vectors.add(change, -1, gradient);
      if (Vectors.dot(move, change) > 0) {
        past.add(new Step(move, change, Vectors.dot(move, change)));
      }
      if (past.size() > MEMORY) {
        past.remove(0);
      }
      point = next;
      gradient = slope;
      value = lower;
    }
    return point;
  }

  private static double[] uphill(double[] gradient, List<Step> past) {
    double[] way = gradient.clone();
    double[] shares = new double[past.size()];
    for (int k = past.size() - 1; k >= 0; k--) {
      shares[k] = Vectors.dot(past.get(k).move, way) / past.get(k).product;
      Vectors.add(way, -shares[k], past.get(k).change);
    }
    if (!past.isEmpty()) {
      Step last = past.get(past.size() - 1);
      Vectors.add(way, last.product / Vectors.dot(last.change, last.change) - 1, way);
    }
    for (int k = 0; k < past.size(); k++) {
      Vectors.add(
          way,
          shares[k] - Vectors.dot(past.get(k).change, way) / past.get(k).product,
          past.get(k).move);
    }
    return way;
  }
}
