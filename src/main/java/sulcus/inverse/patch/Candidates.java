package sulcus.inverse.patch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;

/**
 * What a search leaves: its best patches, and the others that the data allow.
 *
 * @param areas patches × candidates, in mm²
 * @param fields each candidate's whitened fields, rank × patches, per nA·m/mm²
 * @param probability per triangle of the sheet
 * @param curveAreas the total areas to plot
 * @param curveResiduals the share of the maps' energy that each of those leaves
 * @param score the logarithm of the evidence, or what stands for it
 */
record Candidates(
    List<BitSet> best,
    double[][] areas,
    List<Matrix> fields,
    double[] probability,
    double[] curveAreas,
    double[] curveResiduals,
    double score) {
  static Candidates sampled(
      ChartCover atlas,
      ShapePrior prior,
      Likelihood likelihood,
      int count,
      long seed,
      Monitor monitor) {
    Sampler.Posterior posterior = new Sampler(atlas, prior, likelihood, count).run(seed, monitor);
    Draws draws = new Draws(atlas, posterior.draws());
    List<Matrix> fields =
        draws.outlines().stream()
            .map(
                outlines ->
                    likelihood.columns(
                        Arrays.stream(outlines)
                            .map(o -> likelihood.field(o, atlas))
                            .toArray(float[][]::new)))
            .toList();
    double[][] areas = IntStream.range(0, count).mapToObj(draws::areasMm2).toArray(double[][]::new);
    Observation observation = likelihood.observation();
    double[] probability = new double[atlas.sheet().size()];
    for (int k = 0; k < count; k++) {
      double[] own = draws.probability(k);
      Arrays.setAll(probability, t -> Math.min(1, probability[t] + own[t]));
    }
    return new Candidates(
        new Flips(atlas.sheet(), likelihood, draws).anneal(seed, monitor),
        areas,
        fields,
        probability,
        totals(areas),
        fields.stream().mapToDouble(f -> observation.residual(f) / observation.energy()).toArray(),
        posterior.logEvidence());
  }

  static Candidates grown(
      Sheet sheet,
      Likelihood likelihood,
      int count,
      int[] seeds,
      double greatestMm2,
      Monitor monitor) {
    Growth growth = new Growth(sheet, likelihood);
    List<Growth.Step> steps = growth.run(count, seeds, greatestMm2, monitor);
    Growth.Step best = Collections.min(steps, Comparator.comparingDouble(Growth.Step::residual));
    List<Growth.Step> fitting =
        steps.stream()
            .filter(step -> step.residual() <= growth.tolerated(best.residual()))
            .toList();
    double[] held = new double[sheet.size()];
    fitting.forEach(
        step -> step.patches().forEach(patch -> patch.stream().forEach(t -> held[t]++)));
    Observation observation = likelihood.observation();
    // Schwarz's criterion, with a patch counted as a dipole's five parameters, an area and its
    // amplitudes.
    double score =
        -(observation.count() * Math.log(Math.max(1, best.residual() / observation.count()))
                + count * (6 + observation.maps().rows()) * Math.log(observation.count()))
            / 2;
    return new Candidates(
        best.patches(),
        areas(sheet, fitting),
        fitting.stream()
            .map(
                step ->
                    likelihood.columns(
                        step.patches().stream().map(likelihood::field).toArray(float[][]::new)))
            .toList(),
        Arrays.stream(held).map(n -> n / fitting.size()).toArray(),
        totals(areas(sheet, steps)),
        steps.stream().mapToDouble(step -> step.residual() / observation.energy()).toArray(),
        score);
  }

  private static double[][] areas(Sheet sheet, List<Growth.Step> steps) {
    return IntStream.range(0, steps.get(0).patches().size())
        .mapToObj(
            k ->
                steps.stream()
                    .mapToDouble(step -> sheet.areaMm2(step.patches().get(k).stream().toArray()))
                    .toArray())
        .toArray(double[][]::new);
  }

  static double[] totals(double[][] areas) {
    return IntStream.range(0, areas[0].length)
        .mapToDouble(d -> Arrays.stream(areas).mapToDouble(own -> own[d]).sum())
        .toArray();
  }
}
