package sulcus.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.bayes.ArtifactDipoles;
import sulcus.inverse.bayes.ArtifactSite;
import sulcus.inverse.bayes.BayesianFilter;
import sulcus.io.npy.Npy;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.io.table.SourceTable;
import sulcus.io.table.Table;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.render.LinePlot;
import sulcus.signal.ChannelNames;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/** The option {@code artifacts}, and the files that show what its dipoles did. */
final class ArtifactChoice {
  private static final Map<String, List<ArtifactSite>> PAIRS =
      Map.of(
          "eyes",
          ArtifactSite.EYES,
          "carotids",
          List.of(ArtifactSite.LEFT_CAROTID, ArtifactSite.RIGHT_CAROTID));
  private static final String WORDS =
      "heart, eyes, carotids, left-shoulder, right-shoulder, left-wrist, right-wrist";
  private static final int MOST_DIPOLES = 50;

  private ArtifactChoice() {}

  /** The dipoles that the option asks for; {@code made} is the lead field's manifest. */
  static @Nullable ArtifactDipoles read(
      Job job, String option, InverseProblem problem, Manifest made) {
    if (option.isBlank() || option.equalsIgnoreCase("none")) {
      return null;
    }
    Sensors sensors = problem.data().sensors();
    SourceSpace sources = problem.leadField().sources();
    Frame frame = sources.positions().frame();
    Transform toModel = toModel(made, frame);
    List<ArtifactSite> sites = sites(option, sensors);
    List<String> names;
    Points places;
    if (sites.isEmpty()) {
      if (!Files.exists(job.path(option))) {
        throw new UsageException(
            "--artifacts is \""
                + option
                + "\", which is no file. Give none, standard, a table, or a list from "
                + WORDS
                + ".");
      }
      Table table = job.table(option);
      places = SourceTable.read(table, frame, false).positions();
      if (places.size() > MOST_DIPOLES) {
        throw InputException.in(
            table.path(),
            "it has "
                + places.size()
                + " dipoles, which would explain any data. Give --artifacts "
                + MOST_DIPOLES
                + " or fewer.");
      }
      int column = table.find("name", "label");
      List<Table.Row> rows = table.rows();
      names =
          ChannelNames.unique(
              IntStream.range(0, rows.size())
                  .mapToObj(r -> column < 0 ? "dipole" + r : rows.get(r).text(column))
                  .toList());
    } else {
      Landmarks landmarks =
          HeadFiles.landmarks(HeadFiles.in(made))
              .or(
                  () ->
                      DigitisedPoint.landmarks(sensors.digitised(), Frame.HEAD)
                          .map(own -> own.transformed(toModel)))
              .orElseThrow(
                  () ->
                      new InputException(
                          "--artifacts "
                              + option
                              + " places its dipoles from the nasion and the ear points, which"
                              + " neither the head model nor --data has. Give a table with the"
                              + " columns name, x, y and z."));
      names = sites.stream().map(Text::id).toList();
      places = new Points(frame, sites.stream().map(site -> site.place(landmarks)).toList());
    }
    for (int d = 0; d < names.size(); d++) {
      double gap =
          sources
              .positions()
              .get(sources.positions().nearest(places.get(d)))
              .distance(places.get(d));
      if (gap < 10) {
        job.warn(
            "The artefact dipole "
                + names.get(d)
                + " lies "
                + Text.number(gap, 2)
                + " mm from a source, and will take cortical activity for an artefact. Places are"
                + " in mm, in the head model's frame.");
      }
    }
    return ArtifactDipoles.of(names, places, sensors, problem.leadField(), toModel);
  }

  static Transform toModel(Manifest leadField, Frame frame) {
    return HeadFiles.transform(leadField.results(), LeadFieldFiles.TO_MODEL, Frame.HEAD, frame)
        .orElseThrow(
            () ->
                new InputException(
                    "--lead-field does not say where its sensors were, which artefact dipoles need."
                        + " Compute it again."));
  }

  /** Empty unless every word names sites. */
  private static List<ArtifactSite> sites(String option, Sensors sensors) {
    List<ArtifactSite> sites = new ArrayList<>();
    for (String word : Text.split(Text.lower(option), ",")) {
      if (word.equals("standard")) {
        // At the electrodes a far dipole looks like a deep source, and would take its activity.
        sites.addAll(
            sensors.indices(c -> c.type().isMeg()).length > 0
                ? ArtifactSite.STANDARD
                : ArtifactSite.EYES);
      } else if (PAIRS.containsKey(word)) {
        sites.addAll(PAIRS.get(word));
      } else if (!Text.constant(ArtifactSite.class, word).map(sites::add).isPresent()) {
        return List.of();
      }
    }
    return sites.stream().distinct().toList();
  }

  /** Writes the dipoles' places, and their moments in the average and in each trial. */
  static void write(Job job, Path folder, BayesianFilter filter, Contrast data) {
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
            for (int d = 0; d < courses.rows() / 3; d++) {
              largest.merge(
                  d,
                  courses.selectRows(3 * d, 3 * d + 1, 3 * d + 2),
                  (a, b) -> b.maxAbs() > a.maxAbs() ? b : a);
            }
            return courses;
          });
    }
    List<LinePlot> panels =
        IntStream.range(0, average.rows() / 3)
            .mapToObj(
                d -> {
                  String moment = dipoles.moments().get(3 * d);
                  Stream<LinePlot.Curve> single =
                      Stream.ofNullable(largest.get(d))
                          .flatMap(
                              trial ->
                                  IntStream.range(0, 3)
                                      .mapToObj(k -> curve("", times, trial.row(k))));
                  Stream<LinePlot.Curve> mean =
                      IntStream.range(0, 3)
                          .mapToObj(
                              k ->
                                  curve(
                                      "Average, " + "xyz".charAt(k),
                                      times,
                                      average.row(3 * d + k)));
                  return new LinePlot(
                      moment.substring(0, moment.length() - 2)
                          + (largest.isEmpty() ? "" : " (grey: its largest trial)"),
                      "Time (s)",
                      "Moment (µA·m)",
                      Stream.concat(single, mean).toList());
                })
            .toList();
    LinePlot.figure(panels, Math.min(panels.size(), panels.size() == 4 ? 2 : 3))
        .save(folder.resolve("artifacts.png"));
  }

  private static LinePlot.Curve curve(String name, TimeAxis times, double[] moments) {
    return new LinePlot.Curve(
        name, times.times(), Arrays.stream(moments).map(m -> 1e6 * m).toArray());
  }
}
