package sulcus.spectral;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.linalg.Matrix;

/**
 * Fits a sum of Gaussians within bounds, by Levenberg and Marquardt's steps. Each is its centre,
 * height and standard deviation.
 */
final class Bumps {
  private static final int MOST_STEPS = 200;

  /**
   * Further from a centre than so many deviations, a Gaussian is 0 to the precision that matters.
   */
  private static final double REACH = 7;

  private final double[] hertz;
  private final double[] target;
  private final double[] least;
  private final double[] most;

  Bumps(double[] hertz, double[] target, double[] least, double[] most) {
    this.hertz = hertz;
    this.target = target;
    this.least = least;
    this.most = most;
  }

  /** Some values less the bumps; with {@code slopes}, the bumps' derivatives go into its rows. */
  static double[] rest(double[] hertz, double[] values, double[] bumps, @Nullable Matrix slopes) {
    double[] rest = values.clone();
    for (int at = 0; at < bumps.length; at += 3) {
      for (int f = 0; f < hertz.length; f++) {
        double away = (hertz[f] - bumps[at]) / bumps[at + 2];
        if (Math.abs(away) < REACH) {
          double shape = Math.exp(-away * away / 2);
          rest[f] -= bumps[at + 1] * shape;
          if (slopes != null) {
            double turn = bumps[at + 1] * shape * away / bumps[at + 2];
            slopes.set(at, f, turn);
            slopes.set(at + 1, f, shape);
            slopes.set(at + 2, f, turn * away);
          }
        }
      }
    }
    return rest;
  }

  private double cost(double[] bumps) {
    return Math.pow(Matrix.wrap(1, hertz.length, rest(hertz, target, bumps, null)).norm(), 2);
  }

  double[] fit(double[] guess) {
    double[] best = guess;
    double cost = cost(best);
    double damping = 1e-2;
    for (int step = 0; step < MOST_STEPS; step++) {
      Matrix slopes = Matrix.zeros(best.length, hertz.length);
      double[] rest = rest(hertz, target, best, slopes);
      double[] pull = slopes.times(rest);
      double[] now = best;
      int[] free =
          IntStream.range(0, now.length)
              .filter(k -> pull[k] > 0 ? now[k] < most[k] : now[k] > least[k])
              .toArray();
      if (free.length == 0) {
        break;
      }
      Matrix curvature = slopes.selectRows(free).gram();
      double before = cost;
      while (damping < 1e8) {
        double[] tried = moved(now, free, curvature, pull, damping);
        double reached = cost(tried);
        if (reached < cost) {
          best = tried;
          cost = reached;
          damping /= 5;
          break;
        }
        damping *= 4;
      }
      if (before - cost <= 1e-10 * before) {
        break;
      }
    }
    return best;
  }

  private double[] moved(
      double[] from, int[] free, Matrix curvature, double[] pull, double damping) {
    Matrix damped = curvature.copy();
    for (int k = 0; k < free.length; k++) {
      damped.set(k, k, damped.get(k, k) * (1 + damping) + 1e-12);
    }
    double[] change = damped.solve(Matrix.of(free.length, 1, (k, j) -> pull[free[k]])).data();
    double[] to = from.clone();
    for (int k = 0; k < free.length; k++) {
      int at = free[k];
      to[at] = Math.max(least[at], Math.min(most[at], from[at] + change[k]));
    }
    return to;
  }
}
