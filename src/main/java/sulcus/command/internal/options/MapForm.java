package sulcus.command.internal.options;

import java.util.Collections;
import java.util.Optional;
import sulcus.anatomy.SourceSpace;
import sulcus.core.UsageException;
import sulcus.geometry.Vec3;
import sulcus.inverse.Estimate;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;

/** What the options {@code density}, {@code average} and {@code band} make of an estimate. */
public record MapForm(boolean density, Optional<TimeSpan> average, Optional<Band> band) {
  public static final MapForm PLAIN = new MapForm(false, Optional.empty(), Optional.empty());

  public static final String BAND_HELP =
      "For a spectrum or a time-frequency result, the band to map, such as 8,13. Empty for all its"
          + " frequencies.";
  public static final String DENSITY_HELP =
      "Give each moment per mm² of cortex, which does not depend on the number of sources.";
  public static final String AVERAGE_HELP =
      "A span such as 0.05,0.1, over which each source is averaged. Empty for none.";

  /** Refuses a time beside the span. */
  public static MapForm of(
      boolean density, Optional<TimeSpan> average, Optional<Band> band, boolean timeGiven) {
    if (timeGiven && average.isPresent()) {
      throw new UsageException("--time and --average both say which times to take. Give one.");
    }
    return new MapForm(density, average, band);
  }

  public boolean isPlain() {
    return !density && average.isEmpty();
  }

  public SourceEstimate of(EstimateChoice choice) {
    if (isPlain()) {
      return choice.estimate();
    }
    Estimate whole = Estimate.of(choice.estimate(), choice.head());
    return averaged(density ? whole.density() : whole).inMemory();
  }

  /** The sensors' map over the same times. */
  public Optional<ScalpData> scalp(EstimateChoice choice) {
    return choice
        .contents()
        .first(ScalpData.class)
        .map(
            own -> {
              if (average.isEmpty()) {
                return own;
              }
              SourceEstimate asMap =
                  new SourceEstimate(
                      SourceSpace.of(
                          own.positions(), Collections.nCopies(own.names().size(), Vec3.Z)),
                      choice.estimate().times(),
                      own.values(),
                      "",
                      own.unit(),
                      "");
              return new ScalpData(
                  own.names(),
                  own.positions(),
                  averaged(Estimate.of(asMap, choice.head())).inMemory().values(),
                  own.unit());
            });
  }

  private Estimate averaged(Estimate map) {
    return average.map(span -> map.averaged(span.from(), span.to())).orElse(map);
  }
}
