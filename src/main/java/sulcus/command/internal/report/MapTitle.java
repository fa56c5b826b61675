package sulcus.command.internal.report;

import java.util.Arrays;
import java.util.stream.Collectors;
import sulcus.command.internal.group.LikeEstimates;
import sulcus.command.internal.rhythm.SpectraReport;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.Manifest;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.Labels;

/** The parts of a map's title that its result records. */
public final class MapTitle {
  private MapTitle() {}

  /** Those that are not empty. */
  public static String joined(String... parts) {
    return Arrays.stream(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(", "));
  }

  /** The band of a rhythm's power; empty for an amplitude, and for data that were not filtered. */
  public static String band(Manifest result) {
    String band = String.join("", result.figureTexts(LikeEstimates.BAND));
    return String.join("", result.figureTexts("measure")).contains("power") && band.contains(" to ")
        ? band.replace(" to ", "–")
        : "";
  }

  /** The times that a map of one column stands for, if it stands for any. */
  static String span(Manifest result, TimeSpan covered) {
    return result.figureTexts(SpectraReport.TIMED).contains("false") ? "" : Labels.of(covered);
  }

  /** What follows a map's own title at one of its samples: its band, and its time or span. */
  public static String details(Manifest result, SourceEstimate map, int sample) {
    return joined(
        band(result),
        map.times().length > 1
            ? Labels.of(TimeSpan.at(map.times()[sample]))
            : result.has("time_range_s")
                ? span(
                    result,
                    new TimeSpan(
                        result.numbers("time_range_s")[0], result.numbers("time_range_s")[1]))
                : "");
  }
}
