package sulcus.decode.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.decode.Decoder;
import sulcus.decode.MovementTrial;
import sulcus.decode.Readout;
import sulcus.decode.Trajectory;
import sulcus.linalg.Matrix;

/**
 * Toda's control for artefacts: a group of sensors comes from another trial, so that it tells
 * nothing of this one's movement.
 */
public final class ShuffleControl {
  private static final int SHUFFLES = 20;

  private ShuffleControl() {}

  /**
   * The paths of each of some shuffles, which are always the same. Two trials are joined for as
   * long as both last, so compare with an empty group.
   */
  public static List<Trajectory> paths(
      Decoder decoder,
      List<MovementTrial> trials,
      List<Trajectory> whole,
      int[] group,
      Monitor monitor) {
    double[] chosen = new double[decoder.channels().size()];
    Arrays.stream(group).forEach(c -> chosen[c] = 1);
    Decoder part =
        new Decoder(
            decoder.channels(),
            decoder.targets(),
            new Readout(
                decoder.terms().bins(),
                decoder.terms().kernels().stream()
                    .map(kernel -> kernel.scaleColumns(chosen))
                    .toList()),
            new double[decoder.targets().size()]);
    List<Matrix> parts =
        Parallel.map(
            "Shuffling sensors",
            trials.size(),
            monitor,
            i -> part.decode(trials.get(i), Integer.MAX_VALUE, monitor.quiet()).decoded());
    Random random = new Random(1);
    List<Integer> order = new ArrayList<>(IntStream.range(0, trials.size()).boxed().toList());
    List<Trajectory> mixed = new ArrayList<>();
    for (int shuffle = 0; shuffle < SHUFFLES; shuffle++) {
      Collections.shuffle(order, random);
      for (int k = 0; k < order.size(); k++) {
        Trajectory own = whole.get(order.get(k));
        Matrix other = parts.get(order.get((k + 1) % order.size()));
        int count = Math.min(own.times().length, other.columns());
        mixed.add(
            new Trajectory(
                own.trial(),
                Arrays.copyOf(own.times(), count),
                own.decoded()
                    .minus(parts.get(order.get(k)))
                    .columnRange(0, count)
                    .plus(other.columnRange(0, count)),
                own.measured().columnRange(0, count)));
      }
    }
    return mixed;
  }
}
