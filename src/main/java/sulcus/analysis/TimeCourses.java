package sulcus.analysis;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.inverse.Quantity;
import sulcus.inverse.RegionSummary;
import sulcus.io.result.Staging;
import sulcus.io.table.TableWriter;

/** An estimate summed up by region. */
public record TimeCourses(
    double[] times, Quantity quantity, RegionSummary summary, List<Course> courses) {
  /**
   * One region's values over time.
   *
   * @param sources how many it has
   * @param centre their mean position, in mm
   */
  public record Course(String region, int sources, Vec3 centre, double[] values) {
    /** The sample of greatest magnitude. */
    public int peakSample() {
      return IntStream.range(0, values.length)
          .reduce(0, (a, b) -> Math.abs(values[b]) > Math.abs(values[a]) ? b : a);
    }

    public double peak() {
      return values[peakSample()];
    }
  }

  public TimeCourses {
    courses = List.copyOf(courses);
  }

  public List<String> regions() {
    return courses.stream().map(Course::region).toList();
  }

  public Course of(String region) {
    return courses.stream()
        .filter(course -> course.region.equalsIgnoreCase(region))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "There is no region \""
                        + region
                        + "\". Those with sources are "
                        + Text.list(regions())
                        + "."));
  }

  /** The courses by the magnitude of their peaks, the greatest first. */
  public List<Course> strongest() {
    return courses.stream()
        .sorted(Comparator.comparingDouble(course -> -Math.abs(course.peak())))
        .toList();
  }

  /** Writes a new table with a column of times and one for each region. */
  public void save(Path file) {
    try (Staging staging = Staging.file(file, false)) {
      TableWriter.write(
          staging.path(),
          Stream.concat(Stream.of("time"), regions().stream()).toList(),
          times.length,
          t ->
              Stream.concat(
                      Stream.of(Math.rint(times[t] * 1e9) / 1e9),
                      courses.stream().map(course -> course.values[t]))
                  .toList());
      staging.commit();
    }
  }
}
