package sulcus.fmri;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import sulcus.core.Text;

/** How the BOLD signal follows a stimulus. A long block of amplitude 1 settles at 1. */
public enum Response {
  /** The gamma density of shape 6, less a sixth of that of shape 16, with time in seconds. */
  CANONICAL,
  /** The stimulus itself, without delay. */
  NONE;

  /** The canonical response is below a millionth of its peak by then. */
  private static final double OVER_SECONDS = 50;

  double at(Stimulus stimulus, double time, double tr) {
    double since = time - stimulus.onset();
    double duration = stimulus.duration();
    if (since < -1e-9 || since > duration + OVER_SECONDS) {
      return 0;
    }
    if (this == NONE) {
      return since < Math.max(duration, tr) - 1e-9 ? stimulus.amplitude() : 0;
    }
    return stimulus.amplitude()
        * (duration == 0
            ? (6 * density(6, since) - density(16, since)) / 5
            : step(since) - step(since - duration));
  }

  /** How high one event rises, or where a block settles. */
  double height(double duration) {
    Stimulus one = new Stimulus("", 0, duration, 1);
    return Math.min(
        1, IntStream.range(0, 300).mapToDouble(k -> at(one, k / 20.0, 1)).max().orElseThrow());
  }

  private static double density(int shape, double time) {
    return time <= 0 ? 0 : Math.exp((shape - 1) * Math.log(time) - time - Gamma.logGamma(shape));
  }

  private static double step(double time) {
    return time <= 0
        ? 0
        : (6 * Gamma.regularizedGammaP(6, time) - Gamma.regularizedGammaP(16, time)) / 5;
  }

  /** As options spell it. */
  @Override
  public String toString() {
    return Text.id(this);
  }
}
