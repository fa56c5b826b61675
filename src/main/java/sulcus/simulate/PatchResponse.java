package sulcus.simulate;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;

/**
 * An evoked response in which each patch's outward current rises and falls as a bell.
 *
 * @param latencies the time of each patch's peak, in seconds
 */
public record PatchResponse(List<Patch> patches, double[] latencies) {
  static final TimeAxis TIMES = new TimeAxis(-0.2, 250, 126);

  private static final String CONDITION = "patches";
  private static final int TRIALS = 40;
  private static final double WIDTH_SECONDS = 0.025;

  /** In A·m per mm². */
  private static final double DENSITY = 0.25e-9;

  public PatchResponse {
    patches = List.copyOf(patches);
    if (patches.isEmpty() || latencies.length != patches.size()) {
      throw new IllegalArgumentException("A response needs patches, and a latency for each");
    }
  }

  /** Peaks from 0.1 s on, 50 ms apart, or closer if they would go past 0.25 s. */
  public static double[] staggered(int count) {
    return IntStream.range(0, count)
        .mapToDouble(k -> 0.1 + 0.15 * k / Math.max(3, count - 1))
        .toArray();
  }

  private Matrix densities() {
    return Matrix.of(
        patches.size(),
        TIMES.count(),
        (p, t) ->
            DENSITY * Math.exp(-Math.pow((TIMES.time(t) - latencies[p]) / WIDTH_SECONDS, 2) / 2));
  }

  /** {@code noiseLevel} is as in {@link TrueHead#trials}. */
  public Epochs trials(TrueHead head, double noiseLevel, RandomGenerator random, Monitor monitor) {
    List<double[]> fields =
        patches.stream().map(patch -> patch.field(head.gain(), monitor)).toList();
    Matrix signal =
        Matrix.of(head.sensors().size(), fields.size(), (c, p) -> fields.get(p)[c])
            .times(densities());
    return head.trials(CONDITION, signal, TIMES, TRIALS, noiseLevel, random);
  }

  /** The moments of the patches' sources; the rest of their cortex is left out. */
  public SourceEstimate truth(CorticalPatches cortex) {
    return Patch.currents(patches, cortex.sources(), densities(), TIMES, CONDITION);
  }
}
