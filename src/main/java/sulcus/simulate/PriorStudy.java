package sulcus.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.fmri.Prior;
import sulcus.forward.LeadField;
import sulcus.geometry.Vec3;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.PriorChoice;
import sulcus.inverse.Regularisation;
import sulcus.signal.Epochs;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.TimeSpan;

/**
 * The study that Babiloni and colleagues call for: two patches at random, imaged under right and
 * wrong fMRI priors. Within a draw, all priors, metrics and strengths see the same EEG.
 *
 * @param field the model that inverts, for the true head's sensors
 */
public record PriorStudy(TrueHead head, LeadField field, double noiseLevel) {
  /** The values of K that are tried, beside the K, blur and coupled share of greatest evidence. */
  public static final List<String> STRENGTHS = List.of("1", "3", "10", "100", "auto");

  private static final double RADIUS_MM = 10;
  private static final double LEAST_SHIFT_MM = 15;
  private static final double MOST_SHIFT_MM = 20;
  private static final TimeSpan IMAGED = new TimeSpan(0.05, 0.2);
  private static final Regularisation LAMBDA = Regularisation.by(Regularisation.Rule.L_CURVE);

  /** What the fMRI shows. */
  public enum Kind {
    RIGHT,
    EXTRA,
    MISSED,
    DISPLACED
  }

  /** What is varied; {@code strength} is one of {@link #STRENGTHS}. */
  public record Setting(Kind prior, LinearInverse.Metric metric, String strength) {}

  /** One estimate, with the K, λ, blur and coupled share that it came to. */
  public record Row(
      int draw,
      Setting setting,
      double strength,
      double lambda,
      boolean warned,
      Localisation.Score score,
      double blurMm,
      double coupledShare) {
    /** With the prior in the paper's form. */
    public Row(
        int draw,
        Setting setting,
        double strength,
        double lambda,
        boolean warned,
        Localisation.Score score) {
      this(
          draw,
          setting,
          strength,
          lambda,
          warned,
          score,
          0,
          setting.metric == LinearInverse.Metric.CORR ? 1 : 0);
    }
  }

  public List<Row> run(int draws, long seed, Monitor monitor) {
    long[] seeds = new SplittableRandom(seed).longs(draws).toArray();
    return Parallel.map(
            "Simulating and imaging",
            draws,
            monitor,
            d -> draw(d + 1, new SplittableRandom(seeds[d])))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private List<Row> draw(int draw, RandomGenerator random) {
    Monitor quiet = Monitor.SILENT;
    List<Patch> spots = head.cortex().scattered(head.visible(), 3, RADIUS_MM, random);
    PatchResponse response = new PatchResponse(spots.subList(0, 2), PatchResponse.staggered(2));
    Epochs trials = response.trials(head, noiseLevel, random, quiet);
    InverseProblem problem =
        InverseProblem.of(
            Contrast.of(Condition.of(trials.average(quiet))).over(trials.times().range(IMAGED, "")),
                field,
            new NoiseEstimator(List.of(trials), quiet).fromBaseline(trials.times().beforeZero()),
                quiet);
    Localisation truth = new Localisation(field.sources(), response.truth(head.cortex()), IMAGED);
    LinearInverse plain =
        LinearInverse.of(problem, LinearInverse.Method.WEIGHTED, 1, LAMBDA, quiet);
    LinearInverse.Solution without = plain.solve(1, LAMBDA);
    Localisation.Score unaided = truth.score(without.estimate(quiet));
    List<Row> rows = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      Prior prior =
          new BoldResponse(shown(kind, spots, random), random).prior(field.sources(), random);
      rows.add(
          new Row(
              draw,
              new Setting(kind, LinearInverse.Metric.NONE, "1"),
              1,
              without.lambda(),
              false,
              unaided));
      for (LinearInverse.Metric metric :
          List.of(LinearInverse.Metric.DIAG, LinearInverse.Metric.CORR)) {
        PriorChoice paper =
            PriorChoice.of(plain, prior, metric, PriorChoice.Given.paper(1), true, quiet);
        for (String name : STRENGTHS) {
          PriorChoice choice =
              name.equals("auto")
                  ? PriorChoice.of(plain, prior, metric, PriorChoice.Given.NOTHING, true, quiet)
                  : paper;
          double strength = Text.parse(name).orElse(choice.strength());
          LinearInverse.Solution solution =
              strength == 1 ? without : choice.inverse().solve(strength, LAMBDA);
          rows.add(
              new Row(
                  draw,
                  new Setting(kind, metric, name),
                  strength,
                  solution.lambda(),
                  choice.misfit().isPresent()
                      || LinearInverse.verdict(choice.evidence()) == LinearInverse.Verdict.AGAINST,
                  strength == 1 ? unaided : truth.score(solution.estimate(quiet)),
                  choice.blurMm(),
                  choice.coupledShare()));
        }
      }
    }
    return rows;
  }

  /** The first two spots are the true patches. */
  private List<Patch> shown(Kind kind, List<Patch> spots, RandomGenerator random) {
    return switch (kind) {
      case RIGHT -> spots.subList(0, 2);
      case EXTRA -> spots;
      case MISSED -> List.of(spots.get(random.nextInt(2)));
      case DISPLACED ->
          spots.subList(0, 2).stream().map(patch -> displaced(patch, random)).toList();
    };
  }

  private Patch displaced(Patch patch, RandomGenerator random) {
    List<Vec3> ring =
        head.cortex().sources().positions().list().stream()
            .filter(
                p ->
                    p.distance(patch.centre()) >= LEAST_SHIFT_MM
                        && p.distance(patch.centre()) <= MOST_SHIFT_MM)
            .toList();
    return head.cortex().scattered(ring, 1, RADIUS_MM, random).get(0);
  }
}
