package sulcus.analysis;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.Sources;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.inverse.Axis;
import sulcus.inverse.Estimate;
import sulcus.inverse.RegionSummary;
import sulcus.io.result.InputReader;

/** Named regions, which can be laid on any sources. */
public final class Atlas extends Settings<Atlas> {
  private final String text;
  private final InputReader reader;
  private @Nullable RegionSummary summary;

  /**
   * {@code aal} or {@code brodmann}; an image of labels or a mask; an annotation or a label, of
   * fsaverage or of the person; a table with the columns region and index; or a ball, as
   * x,y,z,radius in mm. {@code FILE:NAME,NAME} picks some regions.
   */
  public Atlas(String text, InputReader reader) {
    this.text = text;
    this.reader = reader;
  }

  /** By default the first component of signed currents, and the mean of anything else. */
  public Atlas summary(RegionSummary rule) {
    return with(copy -> copy.summary = rule);
  }

  /** What a title calls it: the regions that it picks, or else its file or its numbers. */
  String name() {
    return text.substring(
        Math.max(text.lastIndexOf(':'), Math.max(text.lastIndexOf('/'), text.lastIndexOf('\\')))
            + 1);
  }

  /** The rows of each region's sources, by name. */
  public Map<String, int[]> regions(Sources sources) {
    Map<String, int[]> named = new LinkedHashMap<>();
    new AtlasReader(reader, "‘atlas’", sources)
        .read(text)
        .forEach(
            region ->
                named.merge(
                    region.name(),
                    region.rows(),
                    (a, b) ->
                        IntStream.concat(Arrays.stream(a), Arrays.stream(b)).distinct().toArray()));
    return named;
  }

  /** The rows of all its regions together. */
  public int[] union(Sources sources) {
    int[] rows =
        new AtlasReader(reader, "‘region’", sources)
            .read(text).stream()
                .flatMapToInt(region -> Arrays.stream(region.rows()))
                .distinct()
                .sorted()
                .toArray();
    reader.note(
        "The region has "
            + Text.count(rows.length, "source")
            + " around "
            + sources.space().positions().select(rows).centroid()
            + " mm.");
    return rows;
  }

  /** Sums up an estimate of sources × times, of which only a region is in memory at a time. */
  public TimeCourses timeCourses(Estimate map) {
    return timeCourses(map, regions(map.sources()));
  }

  /** The same for {@link #regions} that have been found already. */
  public TimeCourses timeCourses(Estimate map, Map<String, int[]> found) {
    double[] times = map.axis(Axis.Kind.TIME).values();
    if (map.axes().size() > 2) {
      throw new InputException(
          "‘estimate’ has more axes than sources and times. Pick one entry of each other axis.");
    }
    List<Map.Entry<String, int[]>> regions = List.copyOf(found.entrySet());
    RegionSummary rule = summary != null ? summary : RegionSummary.suiting(map);
    return new TimeCourses(
        times,
        map.quantity(),
        rule,
        Parallel.map(
            "Summing up regions",
            regions.size(),
            reader,
            i -> {
              int[] rows = regions.get(i).getValue();
              SourceSpace own = map.sources().space().select(rows);
              return new TimeCourses.Course(
                  regions.get(i).getKey(),
                  rows.length,
                  own.positions().centroid(),
                  rule.of(map.rows(rows), own.normals()));
            }));
  }
}
