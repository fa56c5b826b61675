package sulcus.command.internal.report;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import sulcus.analysis.RegionTrials;
import sulcus.analysis.TimeCourses;
import sulcus.anatomy.SourceSpace;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.inverse.Quantity;
import sulcus.io.npy.Npy;
import sulcus.io.table.TableWriter;
import sulcus.render.LinePlot;
import sulcus.signal.Trial;
import sulcus.signal.Units;

/** The tables and the plot of regions' time courses. */
public final class RegionReport {
  private static final int PLOTTED = 6;

  private RegionReport() {}

  /** Writes which sources each region has. */
  public static void members(Map<String, int[]> regions, SourceSpace sources, Path folder) {
    TableWriter.write(
        folder.resolve("sources.tsv"),
        List.of("index", "region"),
        regions.entrySet().stream()
            .flatMap(
                region ->
                    Arrays.stream(region.getValue())
                        .mapToObj(row -> Map.entry(sources.indices()[row], region.getKey())))
            .sorted(Map.Entry.comparingByKey())
            .toList(),
        member -> List.of(member.getKey(), member.getValue()));
  }

  /** Writes trials × regions × times, with tables of the trials and the times. */
  public static void trials(RegionTrials.Courses courses, Job job, Path folder) {
    List<Trial> trials = courses.trials();
    Npy.write(
        folder.resolve("trials.npy"),
        List.of(trials.size(), courses.regions().size(), courses.times().count()),
        trials.size(),
        i -> {
          job.step("Summing up single trials", i, trials.size());
          return trials.get(i).data();
        });
    TableWriter.write(
        folder.resolve("trials.tsv"),
        List.of("condition", "sample"),
        trials,
        trial -> List.of(trial.condition(), trial.sample()));
    TableWriter.write(
        folder.resolve("times.tsv"),
        List.of("time"),
        courses.times().count(),
        t -> List.of(Math.rint(courses.times().time(t) * 1e9) / 1e9));
  }

  public static void write(TimeCourses all, Job job, Path folder) {
    job.resolved("summary", Text.id(all.summary()));
    double[] times = all.times();
    TableWriter.write(
        folder.resolve("regions.tsv"),
        List.of("region", "sources", "peak", "latency", "x", "y", "z"),
        all.courses(),
        course ->
            List.of(
                course.region(),
                course.sources(),
                course.peak(),
                times[course.peakSample()],
                course.centre().x(),
                course.centre().y(),
                course.centre().z()));
    all.save(folder.resolve("time-courses.tsv"));
    TimeCourses.Course first = all.strongest().get(0);
    Quantity quantity = all.quantity();
    double latency = times[first.peakSample()];
    job.results(
        Map.of(
            "regions",
            all.courses().size(),
            "unit",
            quantity.unit(),
            "strongest",
            first.region(),
            "peak_value",
            first.peak(),
            "peak_time_s",
            latency));
    job.note(
        "The strongest of "
            + Text.count(all.courses().size(), "region")
            + " is "
            + first.region()
            + ", with "
            + Units.format(first.peak(), quantity.unit()).strip()
            + (times.length > 1 ? " at " + Text.number(latency) + " s." : "."));
    if (times.length > 1) {
      Units.Display unit = Units.display(quantity.unit(), Math.abs(first.peak()));
      LinePlot.figure(
              List.of(
                  new LinePlot(
                      "The strongest regions",
                      "Time (s)",
                      quantity.name() + (unit.name().isEmpty() ? "" : " (" + unit.name() + ")"),
                      all.strongest().stream()
                          .limit(PLOTTED)
                          .map(
                              course ->
                                  new LinePlot.Curve(
                                      course.region(),
                                      times,
                                      Arrays.stream(course.values())
                                          .map(v -> v / unit.factor())
                                          .toArray()))
                          .toList())),
              1)
          .save(folder.resolve("regions.png"));
    }
  }
}
