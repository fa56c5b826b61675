package sulcus.command.internal.decode;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.decode.LagCourse;
import sulcus.decode.Regression;
import sulcus.decode.Training;
import sulcus.inverse.Contrast;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.render.Canvas;
import sulcus.render.DecoderFigures;
import sulcus.render.EstimateFigure;
import sulcus.render.LinePlot;
import sulcus.render.Look;
import sulcus.signal.Sensors;

/** The tables and pictures of a decoder's weights. */
public record WeightReport(Job job, Path folder, Training.Fit fit) {
  private static final int REGIONS_DRAWN = 6;

  /** A region's part in one target. */
  private record Share(String target, String region, double sum, double share, LagCourse course) {}

  /** Writes them for sources if there is a filter, and else for the sensors. */
  public void write(
      Optional<MovementOptions.Inverse> inverse, Sensors sensors, Map<String, int[]> regions) {
    List<String> targets = fit.decoder().targets();
    int components = inverse.map(own -> own.filter().components()).orElse(1);
    Map<String, Object> figures = new LinkedHashMap<>();
    List<Canvas> maps = new ArrayList<>();
    List<Share> shares = new ArrayList<>();
    List<LinePlot> courses = new ArrayList<>();
    for (int k = 0; k < targets.size(); k++) {
      String target = targets.get(k);
      Regression regression = fit.regressions().get(k);
      Matrix weights = Contrast.magnitudes(regression.weights().transpose(), components);
      Share whole = share(target, "all", weights, IntStream.range(0, weights.rows()).toArray());
      List<Share> ranked =
          regions.entrySet().stream()
              .map(entry -> share(target, entry.getKey(), weights, entry.getValue()))
              .sorted(Comparator.comparingDouble(share -> -share.sum()))
              .toList();
      shares.addAll(ranked);
      Stream.concat(
              Stream.of(whole),
              ranked.stream().filter(share -> share.sum() > 0).limit(REGIONS_DRAWN - 1))
          .forEach(
              share ->
                  courses.add(
                      DecoderFigures.course(target + ", " + share.region(), share.course())));
      double[] sums = weights.map(Math::abs).rowMeans();
      double greatest = Math.max(Double.MIN_NORMAL, Arrays.stream(sums).max().orElseThrow());
      double[] relative = Arrays.stream(sums).map(sum -> sum / greatest).toArray();
      maps.add(
          inverse.isPresent()
              ? onCortex(inverse.get(), k, weights, whole.course().times(), relative)
              : DecoderFigures.sensors("Weights for " + target, sensors, relative));
      if (!ranked.isEmpty()) {
        maps.add(
            DecoderFigures.bars(
                "Share of the weights for " + target + " (%)",
                ranked.stream().map(Share::region).toList(),
                ranked.stream().mapToDouble(share -> 100 * share.share()).toArray()));
      }
      Map<String, Object> own = new TreeMap<>(regression.figures());
      own.put("inputs_used", regression.inputsUsed());
      if (Double.isFinite(whole.course().timeConstant())) {
        own.put("time_constant_s", whole.course().timeConstant());
      }
      figures.put(target, own);
      job.note(
          target
              + " is decoded from "
              + regression.inputsUsed()
              + " of "
              + Text.count(fit.inputs(), "input")
              + (own.get("penalty") instanceof Double penalty
                  ? ", with a penalty of " + Text.number(penalty, 2)
                  : "")
              + ".");
    }
    job.result("fits", figures);
    Canvas.stacked(maps).save(folder.resolve("weights.png"));
    LinePlot.figure(courses, Math.min(3, courses.size())).save(folder.resolve("lags.png"));
    if (!shares.isEmpty()) {
      TableWriter.write(
          folder.resolve("regions.tsv"),
          List.of("target", "region", "weight_sum", "share", "time_constant"),
          shares,
          share ->
              List.of(
                  share.target(),
                  share.region(),
                  share.sum(),
                  share.share(),
                  share.course().timeConstant()));
    }
  }

  private Share share(String target, String region, Matrix weights, int[] rows) {
    Matrix own = weights.selectRows(rows);
    double sum = Arrays.stream(own.data()).map(Math::abs).sum();
    return new Share(
        target,
        region,
        sum,
        sum == 0 ? 0 : sum / Arrays.stream(weights.data()).map(Math::abs).sum(),
        LagCourse.of(own, fit.decoder().terms().bins().seconds()));
  }

  /** Keeps a target's weights as an estimate over the lags, and draws their mean size. */
  private Canvas onCortex(
      MovementOptions.Inverse inverse,
      int target,
      Matrix weights,
      double[] times,
      double[] relative) {
    String title = "Weights for " + fit.decoder().targets().get(target);
    SourceSpace sources = inverse.filter().sources();
    job.nested(
        "weights-" + (target + 1),
        EstimateFiles.KIND,
        own -> {
          Map<String, Object> results =
              EstimateFiles.write(
                  own,
                  new SourceEstimate(
                      sources,
                      times,
                      weights,
                      new Quantity(Quantity.Kind.CURRENT, "Weight", ""),
                      title));
          results.put("head", inverse.manifest().figureGroup("head"));
          return results;
        });
    return EstimateFigure.draw(
        new SourceEstimate(
            sources,
            new double[] {0},
            Matrix.wrap(relative.length, 1, relative),
            Quantity.weight("Mean magnitude over the lags, relative to the greatest"),
            title),
        Optional.empty(),
        0,
        "",
        new Look(Look.ALL_ROUND, 1, 0.02, false));
  }
}
