package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.command.Job;
import sulcus.command.internal.files.Summary;
import sulcus.command.internal.imaging.Findings;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.render.Canvas;
import sulcus.render.Drape;
import sulcus.render.Look;

/** Writes what was found in a group: its mean map, and the maps, tables and picture of its test. */
public record GroupReport(Job job, Path folder, SourceEstimate mean, double alpha, Drape drape) {
  public static final String PICTURE = "group.png";

  void write(Optional<Tested> test) {
    job.results(EstimateFiles.write(folder, mean));
    job.note("The peak is " + Summary.peak(mean) + ".");
    List<Canvas> figures =
        new ArrayList<>(List.of(Findings.figure(mean, Look.USUAL.threshold(), drape)));
    test.ifPresent(
        found -> {
          Findings findings = new Findings(mean, found.result(), alpha, found.statistic());
          findings.write(job, folder);
          if (!found.result().clusters().isEmpty()) {
            clusters(found);
          }
          figures.add(findings.figure(drape));
        });
    Canvas.stacked(figures).save(folder.resolve(PICTURE));
  }

  private void clusters(Tested found) {
    double[] times = mean.times();
    IntToDoubleFunction time = e -> times[e % times.length];
    List<Optional<String>> names = BuiltInAtlas.namesOf(mean.sources());
    IntFunction<String> region = e -> names.get(e / times.length).orElse("");
    found.write(
        folder,
        Stream.of(
            Stream.of(Tested.Column.places("vertices", times.length)),
            Tested.Column.range("start", "end", time),
            Stream.of(found.peakColumn(), Tested.Column.atPeak("peak_time", time::applyAsDouble)),
            Tested.Column.position("", e -> mean.sources().positions().get(e / times.length)),
            Stream.of(Tested.Column.atPeak("region", region::apply)),
            Tested.Column.anatomy(mean.sources(), times.length)),
        region,
        mean.unit());
  }
}
