package sulcus.inverse;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.DipoleLayer;
import sulcus.geometry.Points;
import sulcus.inverse.internal.AverageCheck;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;

/** Images a contrast on a dipole layer, or as the potential that the layer makes on the brain. */
public record DipoleLayerImaging(DipoleLayer layer, ParametricFilter filter, Image image) {
  /** A sliding filter is fitted anew this many times per window width. */
  private static final int FITS_PER_WINDOW = 4;

  /** A sliding filter of more entries than this (128 MB) is not kept. */
  private static final long MOST_KEPT = 1 << 24;

  /** What is drawn. */
  public enum Image {
    DIPOLES,
    POTENTIAL;

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** The regularisation over one span of time. */
  public record Step(TimeSpan span, double gamma, boolean capped, int rank) {}

  /**
   * The estimate and the γ of each of its filters; and those filters, unless they are too large to
   * keep.
   */
  public record Result(SourceEstimate estimate, List<Step> steps, Optional<KeptFilter> filter) {}

  private record Fitted(InverseFilter filter, Step step) {}

  /** {@code electrodes} are the positions of the contrast's channels, in the head model's frame. */
  public Result run(Contrast contrast, Points electrodes, Noise noise, Monitor monitor) {
    Matrix gain = layer.gain(electrodes, monitor);
    List<String> names = contrast.sensors().names();
    Conditioning conditioning = Conditioning.of(contrast.sensors());
    List<Fitted> fits;
    if (noise instanceof Noise.Sliding sliding) {
      TimeAxis axis = contrast.axis();
      int width =
          (int)
              Math.max(
                  1, Math.min(axis.count(), Math.round(sliding.widthSeconds() * axis.rateHz())));
      int hop = Math.max(1, width / FITS_PER_WINDOW);
      // Steps lie on a grid over the whole epoch, so that the range asked for changes no value.
      TimeAxis.Range wanted = contrast.range();
      int first = wanted.from() / hop;
      fits =
          Parallel.map(
              "Fitting filters over time",
              (wanted.to() - 1) / hop - first + 1,
              monitor,
              i -> {
                int start = (first + i) * hop;
                int from = Math.max(0, Math.min(axis.count() - width, start - (width - hop) / 2));
                TimeAxis.Range window = new TimeAxis.Range(from, from + width);
                Matrix covariance = sliding.estimator().fromResiduals(window).of(names);
                return fitted(
                    filter.fit(gain, conditioning, contrast, window, covariance, monitor.quiet()),
                    axis,
                    new TimeAxis.Range(
                        Math.max(start, wanted.from()), Math.min(start + hop, wanted.to())));
              });
    } else {
      Matrix covariance = noise instanceof Noise.Fixed fixed ? fixed.covariance().of(names) : null;
      fits =
          List.of(
              fitted(
                  filter.fit(gain, conditioning, contrast, contrast.range(), covariance, monitor),
                  contrast.axis(),
                  contrast.range()));
    }
    List<Step> steps = fits.stream().map(Fitted::step).toList();
    if (noise instanceof Noise.Fixed fixed && contrast.measure() == Measure.AMPLITUDE) {
      Matrix whitener =
          conditioning
              .whiten(
                  fixed.covariance().of(names),
                  contrast.imagedMoment(contrast.range(), monitor).matrix())
              .whitener();
      new AverageCheck(contrast, whitener).run(gain, monitor);
    }
    List<InverseFilter> filters = fits.stream().map(Fitted::filter).toList();
    SourceSpace sources = image == Image.DIPOLES ? layer.dipoles() : layer.cortex();
    if (filters.size() > 1 && (long) filters.size() * sources.size() * names.size() > MOST_KEPT) {
      return new Result(estimate(contrast, filters, monitor), steps, Optional.empty());
    }
    KeptFilter kept = kept(contrast, filters, sources, monitor);
    return new Result(kept.estimate(contrast, monitor), steps, Optional.of(kept));
  }

  private KeptFilter kept(
      Contrast contrast, List<InverseFilter> filters, SourceSpace sources, Monitor monitor) {
    TimeAxis axis = contrast.axis();
    boolean dipoles = image == Image.DIPOLES;
    UnaryOperator<Matrix> carry =
        dipoles ? UnaryOperator.identity() : layer.toCortex(monitor)::times;
    return new KernelFilter(
        contrast.sensors().channels(),
        sources,
        1,
        dipoles ? "Dipole layer" : "Cortical potential",
        dipoles ? "A·m" : "V",
        filters.stream()
            .skip(1)
            .mapToDouble(f -> axis.time(f.range().from()) - 0.5 / axis.rateHz())
            .toArray(),
        filters.stream().map(InverseFilter::kernel).map(carry).toList());
  }

  private static Fitted fitted(ParametricFilter.Fit fit, TimeAxis axis, TimeAxis.Range range) {
    return new Fitted(
        new InverseFilter(fit.kernel(), range),
        new Step(axis.slice(range).span(), fit.gamma(), fit.capped(), fit.rank()));
  }

  private SourceEstimate estimate(Contrast contrast, List<InverseFilter> filters, Monitor monitor) {
    boolean amplitude = contrast.measure() == Measure.AMPLITUDE;

    if (image == Image.DIPOLES) {
      return contrast.estimate(
          layer.dipoles(),
          contrast.image(filters, monitor),
          new Quantity(Quantity.Kind.CURRENT, "Dipole layer", "A·m"));
    }
    Matrix transfer = layer.toCortex(monitor);
    // Power is not linear, so there the filters themselves must be carried to the cortex.
    Matrix values =
        amplitude
            ? transfer.times(contrast.image(filters, monitor))
            : contrast.image(
                filters.stream()
                    .map(f -> new InverseFilter(transfer.times(f.kernel()), f.range()))
                    .toList(),
                monitor);
    return contrast.estimate(
        layer.cortex(), values, new Quantity(Quantity.Kind.POTENTIAL, "Cortical potential", "V"));
  }
}
