package sulcus.command.internal.imaging;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.geometry.Vec3;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.bayes.ArtifactDipoles;
import sulcus.inverse.bayes.BayesianFilter;
import sulcus.io.npy.Npy;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.render.Canvas;
import sulcus.render.LinePlot;
import sulcus.signal.ChannelType;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/** The files that show what the artefact dipoles did. */
public final class ArtifactReport {

  private ArtifactReport() {}

  /** Writes the dipoles' places, and their moments in the average and in each trial. */
  public static void write(Job job, Path folder, BayesianFilter filter, Contrast data) {
    ArtifactDipoles dipoles = filter.model().artifacts();
    if (dipoles == null) {
      return;
    }
    TableWriter.write(
        folder.resolve("artifact-dipoles.tsv"),
        List.of("name", "x", "y", "z"),
        dipoles.names().size(),
        d -> {
          Vec3 at = dipoles.positions().get(d);
          return List.of(dipoles.names().get(d), at.x(), at.y(), at.z());
        });
    TimeAxis times = data.axis().slice(data.range());
    UnaryOperator<Matrix> reader = filter.artifactCourses(times);
    Matrix average = reader.apply(data.amplitude(data.range()));
    TableWriter.write(
        folder.resolve("artifacts.tsv"),
        Stream.concat(Stream.of("time"), dipoles.moments().stream()).toList(),
        times.count(),
        t ->
            DoubleStream.concat(
                    DoubleStream.of(Math.rint(times.time(t) * 1e9) / 1e9),
                    Arrays.stream(average.column(t)))
                .boxed()
                .toList());
    List<Trial> trials =
        data.conditions().stream()
            .map(Condition::trials)
            .filter(Objects::nonNull)
            .flatMap(epochs -> epochs.trials().stream())
            .toList();
    // A dipole has three moments, and a learnt pattern one course.
    int moments = average.rows() - dipoles.learnt();
    List<int[]> groups =
        IntStream.iterate(0, m -> m < average.rows(), m -> m + (m < moments ? 3 : 1))
            .mapToObj(m -> IntStream.range(m, m + (m < moments ? 3 : 1)).toArray())
            .toList();
    Map<Integer, Matrix> largest = new HashMap<>();
    if (!trials.isEmpty()) {
      Npy.write(
          folder.resolve("artifact-trials.npy"),
          List.of(trials.size(), average.rows(), times.count()),
          trials.size(),
          i -> {
            job.step("Tracing the artefacts", i, trials.size());
            Matrix courses =
                reader.apply(data.range().of(trials.get(i).data()).selectRows(data.rows()));
            for (int d = 0; d < groups.size(); d++) {
              largest.merge(
                  d, courses.selectRows(groups.get(d)), (a, b) -> b.maxAbs() > a.maxAbs() ? b : a);
            }
            return courses;
          });
    }
    plot(dipoles, data, groups, average, largest).save(folder.resolve("artifacts.png"));
  }

  private static Canvas plot(
      ArtifactDipoles dipoles,
      Contrast data,
      List<int[]> groups,
      Matrix average,
      Map<Integer, Matrix> largest) {
    TimeAxis times = data.axis().slice(data.range());
    List<LinePlot> panels =
        IntStream.range(0, groups.size())
            .mapToObj(
                d -> {
                  int[] rows = groups.get(d);
                  String moment = dipoles.moments().get(rows[0]);
                  boolean dipole = rows.length > 1;
                  boolean volts = data.sensors().good(ChannelType.EEG).length > 0;
                  double scale = dipole || volts ? 1e6 : 1e12;
                  Stream<LinePlot.Curve> single =
                      Stream.ofNullable(largest.get(d))
                          .flatMap(
                              trial ->
                                  IntStream.range(0, rows.length)
                                      .mapToObj(k -> curve("", times, trial.row(k), scale)));
                  Stream<LinePlot.Curve> mean =
                      IntStream.range(0, rows.length)
                          .mapToObj(
                              k ->
                                  curve(
                                      "Average" + (dipole ? ", " + "xyz".charAt(k) : ""),
                                      times,
                                      average.row(rows[k]),
                                      scale));
                  return new LinePlot(
                      moment.substring(0, moment.length() - (dipole ? 2 : 0))
                          + (largest.isEmpty() ? "" : " (grey: its largest trial)"),
                      "Time (s)",
                      dipole
                          ? "Moment (µA·m)"
                          : "At its strongest sensor (" + (volts ? "µV" : "pT or pT/m") + ")",
                      Stream.concat(single, mean).toList());
                })
            .toList();
    return LinePlot.figure(panels, Math.min(panels.size(), panels.size() == 4 ? 2 : 3));
  }

  private static LinePlot.Curve curve(String name, TimeAxis times, double[] moments, double scale) {
    return new LinePlot.Curve(
        name, times.times(), Arrays.stream(moments).map(m -> scale * m).toArray());
  }
}
