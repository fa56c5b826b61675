package sulcus.inverse.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;

/**
 * Draws outlines from their posterior by tempering. A population drawn from the prior is weighted
 * by ever higher powers of the likelihood. At each power some of it start Metropolis chains, whose
 * states are all kept as the next population (waste-free sequential Monte Carlo).
 */
final class Sampler {
  private static final int DRAWS = 1500;
  private static final int CHAIN = 100;

  /** The share of the population that each rise of the power leaves effective. */
  private static final double SURVIVING = 0.4;

  /** No smooth outline gives a real patch's field more closely than this share of it. */
  private static final double LEAST_NOISE = 0.01;

  /** One outline per patch. */
  record State(RippledEllipse[] outlines, double logLikelihood) {}

  /** Draws of equal weight, and the logarithm of the evidence for this number of patches. */
  record Posterior(List<State> draws, double logEvidence) {}

  private final ChartCover atlas;
  private final ShapePrior prior;
  private final Likelihood likelihood;
  private final int patches;
  private final int chains;
  private final double floor;
  private final Queue<float[]> scratches = new ConcurrentLinkedQueue<>();

  Sampler(ChartCover atlas, ShapePrior prior, Likelihood likelihood, int patches) {
    this.atlas = atlas;
    this.prior = prior;
    this.likelihood = likelihood;
    this.patches = patches;
    floor =
        Math.max(
            1,
            LEAST_NOISE
                * LEAST_NOISE
                * likelihood.observation().energy()
                / likelihood.observation().count());
    // A larger cortex has more places that give a like field, and each needs chains of its own.
    chains = Math.max(64, Math.min(400, atlas.size() / 8));
  }

  Posterior run(long seed, Monitor monitor) {
    SplittableRandom random = new SplittableRandom(seed);
    List<State> population =
        inParallel(
            random,
            monitor,
            (chain, own) -> Stream.generate(() -> fromPrior(own)).limit(CHAIN).toList());
    double logEvidence = 0;
    double power = 0;
    double first = 0;
    while (power < 1) {
      double[] logs = population.stream().mapToDouble(State::logLikelihood).toArray();
      double best = Arrays.stream(logs).max().orElseThrow();
      if (!Double.isFinite(best)) {
        throw new InputException(
            "‘lead field’ is zero on the triangles that are searched. Give another ‘region’, or"
                + " other ‘channels’.");
      }
      double rise = rise(logs, best, 1 - power);
      double[] weights = Arrays.stream(logs).map(log -> Math.exp(rise * (log - best))).toArray();
      logEvidence += rise * best + Math.log(Arrays.stream(weights).average().orElseThrow());
      power = rise == 1 - power ? 1 : power + rise;
      first = first == 0 ? power / 2 : first;
      monitor.step(
          "Sampling patches", Math.round(90 * Math.log(power / first) / -Math.log(first)), 100);
      population = moved(population, weights, power, CHAIN * patches, random, monitor);
    }
    for (int pass = 0; pass < 2; pass++) {
      population =
          moved(
              population,
              population.stream().mapToDouble(s -> 1).toArray(),
              1,
              2 * CHAIN * patches,
              random,
              monitor);
    }
    List<State> last = population;
    return new Posterior(
        IntStream.range(0, DRAWS)
            .mapToObj(i -> last.get((int) ((i + 0.5) * last.size() / DRAWS)))
            .toList(),
        logEvidence);
  }

  private State fromPrior(SplittableRandom random) {
    RippledEllipse[] outlines =
        Stream.generate(() -> prior.draw(random)).limit(patches).toArray(RippledEllipse[]::new);
    return new State(outlines, likelihood.log(fields(outlines), floor));
  }

  private float[][] fields(RippledEllipse[] outlines) {
    return Arrays.stream(outlines)
        .map(outline -> likelihood.field(outline, atlas))
        .toArray(float[][]::new);
  }

  /** Each chain has its own random numbers, so the number of threads does not matter. */
  private List<State> inParallel(
      SplittableRandom random,
      Monitor monitor,
      BiFunction<Integer, SplittableRandom, List<State>> chain) {
    List<SplittableRandom> own = Stream.generate(random::split).limit(chains).toList();
    return Parallel.map("", chains, monitor.quiet(), c -> chain.apply(c, own.get(c))).stream()
        .flatMap(List::stream)
        .toList();
  }

  private static double rise(double[] logs, double best, double most) {
    double wanted = SURVIVING * Arrays.stream(logs).filter(Double::isFinite).count();
    if (effective(logs, best, most) >= wanted) {
      return most;
    }
    double low = 1e-6 * most;
    double high = most;
    while (high > 1.1 * low) {
      double middle = Math.sqrt(low * high);
      if (effective(logs, best, middle) >= wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static double effective(double[] logs, double best, double rise) {
    double sum = 0;
    double squares = 0;
    for (double log : logs) {
      double weight = Math.exp(rise * (log - best));
      sum += weight;
      squares += weight * weight;
    }
    return sum * sum / squares;
  }

  private List<State> moved(
      List<State> population,
      double[] weights,
      double power,
      int length,
      SplittableRandom random,
      Monitor monitor) {
    List<State> starts = resample(population, weights, chains, random);
    Map<Integer, List<RippledEllipse>> peers =
        resample(population, weights, 20 * chains, random).stream()
            .flatMap(state -> Arrays.stream(state.outlines))
            .collect(Collectors.groupingBy(RippledEllipse::anchor));
    return inParallel(random, monitor, (c, own) -> chain(starts.get(c), peers, power, length, own));
  }

  private static List<State> resample(
      List<State> population, double[] weights, int count, SplittableRandom random) {
    double stride = Arrays.stream(weights).sum() / count;
    double offset = random.nextDouble(0.001, 0.999);
    List<State> picked = new ArrayList<>();
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i];
      while (picked.size() < count && (picked.size() + offset) * stride < sum) {
        picked.add(population.get(i));
      }
    }
    return picked;
  }

  private record Proposal(RippledEllipse outline, double logRatio) {}

  private List<State> chain(
      State start,
      Map<Integer, List<RippledEllipse>> peers,
      double power,
      int length,
      SplittableRandom random) {
    List<State> states = new ArrayList<>(length);
    State state = start;
    float[][] fields = fields(start.outlines);
    Footprint[] covered =
        Arrays.stream(start.outlines)
            .map(outline -> new Footprint().of(outline, atlas))
            .toArray(Footprint[]::new);
    Footprint tried = new Footprint();
    Footprint change = new Footprint();
    float[] scratch =
        Objects.requireNonNullElseGet(scratches.poll(), () -> new float[atlas.sheet().size()]);
    for (int step = 0; step < length; step++) {
      int k = step % patches;
      RippledEllipse old = state.outlines[k];
      Proposal proposal = propose(old, peers.getOrDefault(old.anchor(), List.of()), random);
      double needed =
          Math.log(random.nextDouble())
              - proposal.logRatio
              - prior.logDensity(proposal.outline)
              + prior.logDensity(old);
      // A shape that the prior all but forbids is not worth its chart.
      if (needed < 30) {
        float[] before = fields[k];
        change.between(covered[k], tried.of(proposal.outline, atlas), scratch);
        fields[k] =
            change.count() < tried.count()
                ? likelihood.plus(before, change)
                : likelihood.plus(new float[before.length], tried);
        double log = likelihood.log(fields, floor);
        if (power * (log - state.logLikelihood) > needed) {
          RippledEllipse[] outlines = state.outlines.clone();
          outlines[k] = proposal.outline;
          state = new State(outlines, log);
          Footprint spare = covered[k];
          covered[k] = tried;
          tried = spare;
        } else {
          fields[k] = before;
        }
      }
      states.add(state);
    }
    scratches.add(scratch);
    return states;
  }

  private Proposal propose(
      RippledEllipse old, List<RippledEllipse> peers, SplittableRandom random) {
    double kind = random.nextDouble();
    List<ChartCover.Link> links = atlas.links(old.anchor());
    if (kind < 0.12) {
      if (links.isEmpty()) {
        return new Proposal(old, Double.NEGATIVE_INFINITY);
      }
      ChartCover.Link link = links.get(random.nextInt(links.size()));
      return new Proposal(
          old.through(link), Math.log((double) links.size() / atlas.links(link.anchor()).size()));
    }
    if (kind < 0.17) {
      int[] nearby = atlas.nearby(old.anchor());
      int anchor = nearby[random.nextInt(nearby.length)];
      return new Proposal(
          new RippledEllipse(anchor, old.terms()),
          Math.log((double) nearby.length / atlas.nearby(anchor).length));
    }
    double[] terms = old.terms().clone();
    if (kind < 0.7 && peers.size() >= 8) {
      // The difference of two peers lies along the narrow ridge of shapes that fit.
      double[] a = peers.get(random.nextInt(peers.size())).terms();
      double[] b = peers.get(random.nextInt(peers.size())).terms();
      double scale = Math.exp(random.nextDouble(-2, -0.2));
      Arrays.setAll(terms, i -> terms[i] + scale * (a[i] - b[i] + 0.02 * random.nextGaussian()));
    } else {
      int pair = random.nextInt(RippledEllipse.TERMS / 2 + 1);
      double scale = Math.exp(random.nextDouble(pair < 3 ? -3 : -1.5, 0.3));
      for (int i = Math.max(0, 2 * pair - 1); i <= 2 * pair; i++) {
        terms[i] += scale * random.nextGaussian();
      }
    }
    return new Proposal(new RippledEllipse(old.anchor(), terms), 0);
  }
}
