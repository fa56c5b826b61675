package sulcus.command.internal.evaluate;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.command.Job;
import sulcus.command.internal.options.Values;
import sulcus.command.internal.simulate.Study;
import sulcus.core.InputException;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.LeadField;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.FilterFiles;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.simulate.Resolution;

/** Maps the point spread and cross-talk of the filter that an estimate keeps. */
public record ResolutionEvaluation(String estimate, String leadField, String source)
    implements Study {
  private static final double FURTHEST_MM = 20;

  public ResolutionEvaluation {
    if (estimate.isBlank() || leadField.isBlank()) {
      throw new UsageException(
          "--study resolution needs an --estimate and its --lead-field. Give both.");
    }
  }

  @Override
  public void run(Job job, Path folder) {
    Optional<Vec3> place =
        source.isBlank()
            ? Optional.empty()
            : Optional.of(Vec3.of(Values.numbers("--source", source, 3, "-38,-22,56"), 0));
    double peakTime =
        peakTime(job.require("--estimate", estimate, SourceEstimate.class, "an estimate"));
    KeptFilter filter =
        FilterFiles.read(job.path(estimate), job)
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(estimate),
                        "this estimate keeps no filter. Give the result of a linear method, such as"
                            + " linear-inverse."));
    SourceSpace sources = filter.sources();
    if (filter.pieces() > 1) {
      job.note(
          "The filter changes with time; that of the estimate's peak, at "
              + Text.number(peakTime)
              + " s, is used.");
    }
    Matrix kernel = filter.kernel(filter.pieceAt(peakTime));
    LeadField field = matched(job, filter, sources);
    Optional<Integer> chosen = place.map(p -> nearest(sources.positions(), p));
    for (String name : List.of("Point-spread", "Cross-talk")) {
      Resolution resolution =
          name.equals("Cross-talk")
              ? Resolution.crossTalk(kernel, field)
              : Resolution.pointSpread(kernel, field);
      String id = Text.lower(name);
      chosen.ifPresent(
          s -> {
            Matrix map = Matrix.wrap(sources.size(), 1, resolution.map(s));
            job.result("source_mm", sources.positions().get(s).toArray());
            write(
                job,
                id,
                sources,
                map.maxAbs() > 0 ? map.times(1 / map.maxAbs()).data() : map.data(),
                name + " function",
                "",
                "source at " + sources.positions().get(s) + " mm");
          });
      Resolution.Widths widths = resolution.widths(job);
      write(job, id + "-error", sources, widths.errorsMm(), name + " error", "mm", "each source");
      write(job, id + "-spread", sources, widths.spreadsMm(), name + " width", "mm", "each source");
      double error = Statistics.median(widths.errorsMm());
      double spread = Statistics.median(widths.spreadsMm());
      job.result(id.replace('-', '_') + "_median_error_mm", error);
      job.result(id.replace('-', '_') + "_median_spread_mm", spread);
      job.note(
          name
              + " functions have a median error of "
              + Text.number(error, 3)
              + " mm, and a median spread of "
              + Text.number(spread, 3)
              + " mm.");
    }
  }

  private static double peakTime(SourceEstimate values) {
    return values.times()[values.peak().sample()];
  }

  private LeadField matched(Job job, KeptFilter filter, SourceSpace sources) {
    LeadField field = job.require("--lead-field", leadField, LeadField.class, "a lead field");
    int[] rows = field.rowsOf(filter.channels().stream().map(Channel::name).toList());
    Points places = field.sources().positions();
    if (Arrays.stream(rows).anyMatch(row -> row < 0)
        || places.size() != sources.size()
        || IntStream.range(0, places.size())
            .anyMatch(s -> places.get(s).distance(sources.positions().get(s)) > 0.01)) {
      throw InputException.in(
          job.path(leadField),
          "its channels or sources are not those of --estimate. Give the --lead-field that the"
              + " estimate was made with.");
    }
    return field.select(rows);
  }

  private static int nearest(Points places, Vec3 place) {
    int nearest = places.nearest(place);
    double gap = places.get(nearest).distance(place);
    if (gap > FURTHEST_MM) {
      throw new InputException(
          "--source lies "
              + Text.number(gap, 3)
              + " mm from the nearest source. Give it in mm, in the head model's frame.");
    }
    return nearest;
  }

  private static void write(
      Job job,
      String name,
      SourceSpace sources,
      double[] values,
      String quantity,
      String unit,
      String title) {
    job.nested(
        name,
        EstimateFiles.KIND,
        inner ->
            EstimateFiles.write(
                inner,
                new SourceEstimate(
                    sources,
                    new double[] {0},
                    Matrix.wrap(values.length, 1, values),
                    quantity,
                    unit,
                    title)));
  }
}
