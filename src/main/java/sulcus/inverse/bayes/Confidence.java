package sulcus.inverse.bayes;

import sulcus.core.UsageException;

/** How firmly the variances are held to their prior. */
public sealed interface Confidence {
  /** γ₀ for a window of this many samples. */
  double gamma0(long samples);

  /** The paper's γ₀. It counts as 2 γ₀ samples, and so fades as trials are added. */
  record Gamma(double value) implements Confidence {
    public Gamma {
      if (!(value > 0 && Double.isFinite(value))) {
        throw new UsageException("‘gamma0’ must be above 0. The paper's is 10.");
      }
    }

    @Override
    public double gamma0(long samples) {
      return value;
    }
  }

  /** The prior's share 2 γ₀ / (T + 2 γ₀), whatever the number of samples T. */
  record Weight(double share) implements Confidence {
    public Weight {
      if (!(share > 0 && share < 1)) {
        throw new UsageException("‘gamma0’ as a weight must be above 0% and below 100%. Try 10%.");
      }
    }

    @Override
    public double gamma0(long samples) {
      return samples * share / (2 * (1 - share));
    }
  }
}
