package sulcus.command.internal.imaging;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.analysis.MinimumNorm;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.PriorChoice;
import sulcus.io.table.TableWriter;
import sulcus.render.LinePlot;

/** The figures, table and plots of how a minimum norm was chosen. */
public final class LinearReport {
  public static final String BLUR = "blur_mm";
  public static final String COUPLED_SHARE = "coupled_share";

  private LinearReport() {}

  public static void write(MinimumNorm.Fit fit, Job job, Path folder) {
    job.resolved(
        "depth",
        fit.depth().equals(MinimumNorm.Depth.MNE)
            ? "mne"
            : fit.depth().whitened() ? "whitened" : Text.number(fit.depth().exponent(), 15));
    List<LinePlot> plots = new ArrayList<>(List.of(reportLambda(job, fit.solution())));
    fit.prior().ifPresent(choice -> plots.add(reportEvidence(job, folder, choice)));
    LinePlot.figure(plots, plots.size()).save(folder.resolve("l-curve.png"));
  }

  private static LinePlot reportEvidence(Job job, Path folder, PriorChoice choice) {
    double[] evidence = choice.evidence();
    List<Double> strengths = LinearInverse.STRENGTHS;
    double best = LinearInverse.bestStrength(evidence);
    double gain = evidence[strengths.indexOf(best)];
    TableWriter.write(
        folder.resolve("evidence.tsv"),
        List.of("k", "log_evidence"),
        evidence.length,
        i -> List.of(strengths.get(i), evidence[i]));
    job.results(
        Map.of(
            "k",
            choice.strength(),
            "best_k",
            best,
            "log_evidence",
            gain,
            BLUR,
            choice.blurMm(),
            COUPLED_SHARE,
            choice.coupledShare()));
    choice
        .misfit()
        .ifPresent(
            misfit ->
                job.results(
                    Map.of(
                        "unexplained_share",
                        misfit.share(),
                        "unexplained_position_mm",
                        misfit.position().toArray())));

    return new LinePlot(
        "Evidence for the fMRI prior",
        "log₁₀ K",
        "ln of the odds over no prior",
        List.of(
            new LinePlot.Curve(
                "Evidence", strengths.stream().mapToDouble(Math::log10).toArray(), evidence)));
  }

  private static LinePlot reportLambda(Job job, LinearInverse.Solution solution) {
    double chosen = solution.lambda();
    job.results(Map.of("lambda", chosen, "explained", solution.explained()));
    job.note(
        "Lambda is "
            + Text.number(chosen, 3)
            + ", and the currents explain "
            + Math.round(100 * solution.explained())
            + " % of the whitened data.");

    BiFunction<String, DoubleStream, LinePlot.Curve> curve =
        (name, values) -> {
          List<double[]> norms = values.mapToObj(solution::norms).toList();
          return new LinePlot.Curve(
              name,
              norms.stream().mapToDouble(n -> Math.log10(n[0])).toArray(),
              norms.stream().mapToDouble(n -> Math.log10(n[1])).toArray());
        };
    return new LinePlot(
        "L-curve",
        "log₁₀ of the residual's norm",
        "log₁₀ of the solution's norm",
        List.of(
            curve.apply(
                "λ from a thousandth to a thousand times that",
                IntStream.rangeClosed(-30, 30)
                    .mapToDouble(step -> chosen * Math.pow(10, step / 10.0))),
            curve.apply("λ = " + Text.number(chosen, 3), DoubleStream.of(chosen))));
  }
}
