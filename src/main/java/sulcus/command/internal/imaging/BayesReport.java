package sulcus.command.internal.imaging;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.analysis.BayesianImaging;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.inverse.bayes.Extent;
import sulcus.inverse.bayes.HierarchicalBayes;
import sulcus.inverse.bayes.SourceModel;
import sulcus.inverse.bayes.WindowFit;
import sulcus.io.table.TableWriter;
import sulcus.render.Canvas;
import sulcus.render.LinePlot;
import sulcus.signal.TimeSpan;

/** The tables and plots of how a hierarchical Bayesian filter was fitted. */
public final class BayesReport {
  /** A prior of less weight than this has hardly any say against the data. */
  private static final double FAINT_WEIGHT = 0.01;

  private BayesReport() {}

  public static void write(BayesianImaging.Fit found, boolean withPrior, Job job, Path folder) {
    job.resolved("window", found.settings().windowSeconds());
    job.resolved("overlap", Text.number(found.settings().overlapSeconds(), 15));
    HierarchicalBayes.Fit fit = found.variances();
    ArtifactReport.write(job, folder, fit.filter(), found.map().data());
    List<WindowFit> windows = fit.windows();
    extents(fit, job, folder);
    TableWriter.write(
        folder.resolve("windows.tsv"),
        List.of("start", "end", "samples", "gamma0", "beta", "passes", "free_energy", "converged"),
        windows,
        w ->
            List.of(
                Math.rint(w.span().from() * 1e9) / 1e9,
                Math.rint(w.span().to() * 1e9) / 1e9,
                w.samples(),
                w.gamma0(),
                w.beta(),
                w.passes(),
                w.energies()[w.passes()],
                w.converged()));
    TableWriter.write(
        folder.resolve("free-energy.tsv"),
        List.of("window", "pass", "free_energy"),
        IntStream.range(0, windows.size())
            .boxed()
            .<List<?>>flatMap(
                w ->
                    IntStream.rangeClosed(0, windows.get(w).passes())
                        .mapToObj(p -> List.of(w, p, windows.get(w).energies()[p])))
            .toList(),
        row -> row);
    plot(windows).save(folder.resolve("free-energy.png"));
    double weight = windows.get(0).priorWeight();
    job.results(
        Map.of(
            "windows",
            windows.size(),
            "converged",
            windows.stream().allMatch(WindowFit::converged),
            "prior_weight",
            weight,
            "baseline_variance",
            fit.baselineVariance(),
            "baseline_variance_floored",
            fit.floored(),
            "fitted_to",
            fit.toTrials() ? "trials" : "average"));
    job.note(
        "Fitted "
            + Text.count(windows.size(), "window")
            + " to the "
            + (fit.toTrials() ? "single trials" : "average")
            + " in up to "
            + windows.stream().mapToInt(WindowFit::passes).max().orElseThrow()
            + " passes. The prior has a weight of "
            + Text.number(100 * weight, 2)
            + " % against the data"
            + (withPrior && weight < FAINT_WEIGHT
                ? "; --gamma0 10% gives the fMRI more say."
                : "."));
  }

  private static void extents(HierarchicalBayes.Fit fit, Job job, Path folder) {
    List<Extent> all = fit.filter().extents();
    if (all.isEmpty()) {
      return;
    }
    SourceModel model = fit.filter().model();
    ToDoubleFunction<Extent> moment =
        extent -> Math.sqrt(extent.variance() / fit.windows().get(extent.window()).beta());
    TableWriter.write(
        folder.resolve("extents.tsv"),
        List.of("start", "end", "x", "y", "z", "area_mm2", "least_mm2", "most_mm2", "rms_moment"),
        all,
        extent -> {
          TimeSpan span = fit.windows().get(extent.window()).span();
          Vec3 at = model.leadField().sources().positions().get(extent.centre());
          return DoubleStream.of(
                  Math.rint(span.from() * 1e9) / 1e9,
                  Math.rint(span.to() * 1e9) / 1e9,
                  at.x(),
                  at.y(),
                  at.z(),
                  extent.areaMm2(),
                  extent.leastMm2(),
                  extent.mostMm2(),
                  moment.applyAsDouble(extent))
              .mapToObj(value -> (float) value)
              .toList();
        });
    Extent strongest = fit.filter().strongestExtent().orElseThrow();
    job.results(
        Map.of(
            "area_mm2",
            strongest.areaMm2(),
            "area_interval_mm2",
            List.of(strongest.leastMm2(), strongest.mostMm2())));
    job.note(
        "The strongest source covers about "
            + Text.number(strongest.areaMm2() / 100, 2)
            + " cm² ("
            + Text.number(strongest.leastMm2() / 100, 2)
            + " to "
            + Text.number(strongest.mostMm2() / 100, 2)
            + "), from "
            + fit.windows().get(strongest.window()).span()
            + ".");
  }

  private static Canvas plot(List<WindowFit> windows) {
    List<LinePlot.Curve> climbs =
        windows.stream()
            .map(
                w ->
                    new LinePlot.Curve(
                        w.converged() ? "Converged" : "Not converged",
                        IntStream.rangeClosed(0, w.passes()).asDoubleStream().toArray(),
                        Arrays.stream(w.energies())
                            .map(f -> (f - w.energies()[0]) / w.samples())
                            .toArray()))
            .toList();
    LinePlot.Curve noise =
        new LinePlot.Curve(
            "Each window",
            windows.stream().mapToDouble(w -> (w.span().from() + w.span().to()) / 2).toArray(),
            windows.stream().mapToDouble(w -> 1 / w.beta()).toArray());
    return LinePlot.figure(
        List.of(
            new LinePlot("Free energy of each window", "Pass", "Gain per sample (nats)", climbs),
            new LinePlot(
                "Noise that is left",
                "Time (s)",
                "Variance over the given noise's",
                List.of(noise))),
        2);
  }
}
