package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.inverse.RegionSummary;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.Manifest;
import sulcus.io.table.TableWriter;
import sulcus.render.LinePlot;
import sulcus.signal.Units;

/** Sums an estimate up by region. */
@Plugin(
    type = SulcusCommand.class,
    name = "regions",
    label = "Region Time Courses...",
    priority = 390,
    headless = true,
    description =
        "Gives each region of an atlas, an annotation or the ROI Manager its time course, peak and"
            + " latency.")
public final class RegionsCommand extends WritingCommand {
  private static final int PLOTTED = 6;

  @Parameter(
      label = "Estimate",
      description = "The result of an inverse method.",
      style = Style.INPUT,
      persist = false)
  private String estimate = "";

  @Parameter(
      label = "Atlas",
      description =
          "aal or brodmann, where MRIcron's are installed; an image of labels; a FreeSurfer"
              + " annotation; a table with the columns region and index; or in ImageJ roi-manager."
              + " FILE:NAME,NAME picks some regions.",
      style = Style.INPUT,
      persist = false)
  private String atlas = "";

  @Parameter(
      label = "Summary",
      description =
          "component is the sources' first principal component, in which opposite walls of a sulcus"
              + " do not cancel; auto takes it for signed currents, and the mean otherwise.",
      choices = {"auto", "component", "mean", "rms"},
      required = false,
      persist = false)
  private String summary = "auto";

  private record Course(String name, int[] rows, double[] values, int peak) {}

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, "regions");
    EstimateChoice choice = EstimateChoice.read(job, estimate);
    SourceEstimate map = choice.estimate();
    List<Map.Entry<String, int[]>> regions =
        List.copyOf(Regions.atlas(job, atlas, map.sources(), choice.head()).entrySet());
    RegionSummary rule =
        summary.equals("auto") ? suiting(job, map) : Values.choice(RegionSummary.class, summary);
    job.resolved("summary", Text.id(rule));
    List<Course> courses =
        Parallel.map(
            "Summing up regions",
            regions.size(),
            job,
            i -> {
              double[] values =
                  rule.of(
                      map.values().selectRows(regions.get(i).getValue()),
                      map.sources().select(regions.get(i).getValue()).normals());
              return new Course(
                  regions.get(i).getKey(),
                  regions.get(i).getValue(),
                  values,
                  IntStream.range(0, values.length)
                      .reduce(0, (a, b) -> Math.abs(values[b]) > Math.abs(values[a]) ? b : a));
            });
    report(job, folder, map, courses);
  }

  /** A group's differences of magnitudes have signs of their own, although they are currents. */
  private RegionSummary suiting(Job job, SourceEstimate map) {
    Manifest made = Manifest.read(job.path(estimate));
    return Manifest.texts(made.options().get("values")).contains("magnitude")
        ? RegionSummary.MEAN
        : RegionSummary.suiting(map);
  }

  private static void report(Job job, Path folder, SourceEstimate map, List<Course> courses) {
    double[] times = Arrays.stream(map.times()).map(t -> Math.rint(t * 1e9) / 1e9).toArray();
    TableWriter.write(
        folder.resolve("regions.tsv"),
        List.of("region", "sources", "peak", "latency", "x", "y", "z"),
        courses,
        course -> {
          Vec3 middle = map.sources().positions().select(course.rows).centroid();
          return List.of(
              course.name,
              course.rows.length,
              course.values[course.peak],
              times[course.peak],
              middle.x(),
              middle.y(),
              middle.z());
        });
    TableWriter.write(
        folder.resolve("time-courses.tsv"),
        Stream.concat(Stream.of("time"), courses.stream().map(Course::name)).toList(),
        times.length,
        t ->
            Stream.concat(Stream.of(times[t]), courses.stream().map(course -> course.values[t]))
                .toList());
    List<Course> strongest =
        courses.stream()
            .sorted(Comparator.comparingDouble(course -> -Math.abs(course.values[course.peak])))
            .limit(PLOTTED)
            .toList();
    Course first = strongest.get(0);
    job.results(
        Map.of(
            "regions",
            courses.size(),
            "unit",
            map.unit(),
            "strongest",
            first.name,
            "peak_value",
            first.values[first.peak],
            "peak_time_s",
            times[first.peak]));
    job.note(
        "The strongest of "
            + Text.count(courses.size(), "region")
            + " is "
            + first.name
            + ", with "
            + Units.format(first.values[first.peak], map.unit()).strip()
            + " at "
            + Text.number(times[first.peak])
            + " s.");
    if (times.length > 1) {
      Units.Display unit = Units.display(map.unit(), Math.abs(first.values[first.peak]));
      LinePlot.figure(
              List.of(
                  new LinePlot(
                      "The strongest regions",
                      "Time (s)",
                      map.quantity() + (unit.name().isEmpty() ? "" : " (" + unit.name() + ")"),
                      strongest.stream()
                          .map(
                              course ->
                                  new LinePlot.Curve(
                                      course.name,
                                      times,
                                      Arrays.stream(course.values)
                                          .map(v -> v / unit.factor())
                                          .toArray()))
                          .toList())),
              1)
          .save(folder.resolve("regions.png"));
    }
  }
}
