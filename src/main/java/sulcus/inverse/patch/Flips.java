package sulcus.inverse.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import sulcus.core.Monitor;

/**
 * Turns the posterior's most typical draw into the best patches of whole triangles. Annealing adds
 * and drops triangles at the edge, for a good fit, probable triangles and a short boundary.
 */
final class Flips {
  /**
   * In units of the likelihood's logarithm: a certain triangle over an impossible one, and an edge
   * of the boundary.
   */
  private static final double PROBABLE = 4;

  private static final double EDGE = 0.5;
  private static final int STEPS_PER_TRIANGLE = 1500;

  private final Sheet sheet;
  private final Likelihood likelihood;
  private final Draws draws;
  private final BitSet[] patches;
  private final BitSet taken = new BitSet();
  private final List<Integer> members = new ArrayList<>();
  private final double[] levels;

  Flips(Sheet sheet, Likelihood likelihood, Draws draws) {
    this.sheet = sheet;
    this.likelihood = likelihood;
    this.draws = draws;
    int draw = draws.typical();
    patches = new BitSet[draws.outlines().get(draw).length];
    levels = new double[patches.length];
    for (int k = 0; k < patches.length; k++) {
      patches[k] = draws.triangles(draw, k, taken);
      taken.or(patches[k]);
      // A triangle raises the expected Dice coefficient if its probability exceeds half of that.
      levels[k] = draws.overlap(draw, k) / 2;
    }
    taken.stream().forEach(members::add);
  }

  List<BitSet> anneal(long seed, Monitor monitor) {
    SplittableRandom random = new SplittableRandom(seed);
    float[][] fields = Arrays.stream(patches).map(likelihood::field).toArray(float[][]::new);
    // Where one triangle outweighs the noise, no flip would pass unless the noise began larger.
    double rough =
        Math.max(1, 0.3 * likelihood.observation().energy() / Math.pow(members.size(), 2));
    int stages = 50;
    int steps = STEPS_PER_TRIANGLE * Math.max(30, members.size()) / stages;
    for (int stage = 0; stage < stages; stage++) {
      monitor.step("Shaping the best patch", stage, stages);
      double left = 1 - stage / (stages - 1.0);
      double floor = Math.pow(rough, left);
      double temperature = 0.1 + 0.9 * Math.min(1, 3 * left);
      double log = likelihood.log(fields, floor);
      for (int step = 0; step < steps; step++) {
        log = flip(fields, log, floor, temperature, random);
      }
    }
    for (BitSet patch : patches) {
      BitSet holes = sheet.holes(patch);
      if (!holes.intersects(taken)) {
        patch.or(holes);
      }
    }
    return List.of(patches);
  }

  private double flip(
      float[][] fields, double log, double floor, double temperature, SplittableRandom random) {
    int member = members.get(random.nextInt(members.size()));
    int beyond = sheet.neighbour(member, random.nextInt(3));
    int k = 0;
    while (!patches[k].get(member)) {
      k++;
    }
    BitSet patch = patches[k];
    boolean adds = random.nextBoolean();
    if (beyond < 0 ? adds : (adds ? taken : patch).get(beyond)) {
      return log;
    }
    int triangle = adds ? beyond : member;
    double worth = PROBABLE * (draws.probability(k)[triangle] - levels[k]);
    for (int edge = 0; edge < 3; edge++) {
      int other = sheet.neighbour(triangle, edge);
      worth += other >= 0 && patch.get(other) ? EDGE : -EDGE;
    }
    float[] before = fields[k];
    fields[k] = before.clone();
    likelihood.add(fields[k], triangle, adds ? 1 : -1);
    double next = likelihood.log(fields, floor);
    if (next - log + (adds ? worth : -worth) > temperature * Math.log(random.nextDouble())
        && (adds || staysWhole(patch, triangle))) {
      patch.flip(triangle);
      taken.flip(triangle);
      if (adds) {
        members.add(triangle);
      } else {
        members.remove(Integer.valueOf(triangle));
      }
      return next;
    }
    fields[k] = before;
    return log;
  }

  private boolean staysWhole(BitSet patch, int dropped) {
    int[] beside =
        IntStream.range(0, 3)
            .map(edge -> sheet.neighbour(dropped, edge))
            .filter(t -> t >= 0 && patch.get(t))
            .toArray();
    return beside.length == 1
        || (beside.length == 2
            && sheet.piece(beside[0], t -> t != dropped && patch.get(t), 40).get(beside[1]));
  }
}
