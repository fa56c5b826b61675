package sulcus.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.TimeAxis;

/**
 * Two conditions on the paper's sulcus, large and small, whose patches peak at 20 ms with the same
 * density and in the same white noise.
 */
public record SulcusResponses(
    List<Evoked> averages, Covariance noise, List<SourceEstimate> truths) {
  private static final TimeAxis TIMES = new TimeAxis(-0.05, 1000, 101);

  /** The noise level is a share of the large patch's map at its peak. */
  public static SulcusResponses of(PatchScene scene, double noiseLevel, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Matrix course =
        Matrix.of(
            1, TIMES.count(), (i, t) -> Math.exp(-Math.pow((TIMES.time(t) - 0.02) / 0.005, 2) / 2));
    List<double[]> densities = List.of(PaperSulcus.bothWalls(), PaperSulcus.rings(false));
    List<Matrix> maps =
        densities.stream()
            .map(density -> scene.potentials(density, PatchScene.paperGain()))
            .toList();
    int channels = scene.sensors().size();
    double deviation = noiseLevel * maps.get(0).norm() / Math.sqrt(channels);
    List<Evoked> averages = new ArrayList<>();
    List<SourceEstimate> truths = new ArrayList<>();
    for (String name : List.of("large", "small")) {
      int i = averages.size();
      averages.add(
          new Evoked(
              name,
              scene.sensors(),
              TIMES,
              maps.get(i)
                  .times(course)
                  .plus(
                      Matrix.of(
                          channels, TIMES.count(), (c, t) -> deviation * random.nextGaussian())),
              1,
              Band.ALL));
      truths.add(
          new SourceEstimate(
              scene.leadField().sources(),
              TIMES.times(),
              scene.moments(densities.get(i)).times(course),
              new Quantity(Quantity.Kind.CURRENT, "True current", "A·m"),
              name));
    }
    return new SulcusResponses(
        averages,
        Covariance.of(scene.sensors(), Matrix.identity(channels).times(deviation * deviation), 0),
        truths);
  }
}
