package sulcus.analysis;

import org.jspecify.annotations.Nullable;
import sulcus.inverse.Contrast;
import sulcus.signal.Covariance;

/**
 * A way from data to sources.
 *
 * @param <S> its own class
 */
public abstract class InverseMethod<S extends InverseMethod<S>> extends Step<S> {
  @Nullable Covariance noise;

  InverseMethod() {}

  /** The covariance to whiten by, as {@link Selection#noise} takes it. */
  public final S noise(Covariance covariance) {
    return with(copy -> copy.noise = covariance);
  }

  final InverseInputs inputs(Selection data) {
    return (noise == null ? data : data.noise(noise)).resolve(monitor);
  }

  /** Warns of a prior that cannot act on what is imaged. */
  final void warnOfCancelledPrior(Contrast data) {
    if (data.isRatio()) {
      monitor.warn(
          "The fMRI prior has next to no effect on this map: it weighs each source, and a weight"
              + " cancels in a ratio of powers. It acts with ‘measure’ power-difference.");
    }
  }
}
