package sulcus.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.fmri.Prior;
import sulcus.forward.ForwardModel;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.Measure;
import sulcus.inverse.Regularisation;
import sulcus.inverse.bayes.ArtifactDipoles;
import sulcus.inverse.bayes.ArtifactSite;
import sulcus.inverse.bayes.BayesSettings;
import sulcus.inverse.bayes.HierarchicalBayes;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/**
 * Scores the hierarchical Bayesian inverse, at its default settings, beside the minimum norm. Two
 * small patches on the fine cortex of a {@link TrueHead} oscillate for 0.1 s, and give the sensors
 * equal power. The inverse has the coarse cortex, and a noise covariance from the trials' baseline.
 */
public final class BayesStudy {
  private static final TimeAxis TIMES = new TimeAxis(-0.3, 200, 81);
  private static final TimeAxis.Range ACTIVE = new TimeAxis.Range(60, 81);
  private static final int TRIALS = 40;
  private static final double RADIUS_MM = 5;
  private static final double NEAR_MM = 12;
  private static final double SPOT_MM = 8;

  /** The sensors' RMS signal, in T or T/m, for axial and for planar gradiometers. */
  private static final double AXIAL_SIGNAL = 1e-14;

  private static final double PLANAR_SIGNAL = 5e-13;

  /**
   * Where one estimate's power lies.
   *
   * @param shares of the power, within 12 mm of the first patch, the second, and the false fMRI
   *     spot
   * @param errorsMm for each patch, from its nearest point to the strongest source on its side
   */
  public record Row(int draw, String method, double[] shares, double[] errorsMm) {
    /** The share near either patch. */
    public double near() {
      return shares[0] + shares[1];
    }
  }

  /**
   * What the artefact dipoles change.
   *
   * @param left the artefacts' power in the cortex with the dipoles, over that without
   * @param nearWithout the share of the power near the patches, without dipoles
   */
  public record ArtifactRow(int draw, double left, double nearWithout, double nearWith) {}

  private record Draw(List<Patch> patches, Epochs trials) {}

  private final Helmet helmet;
  private final Sensors sensors;
  private final Landmarks landmarks;
  private final TrueHead head;
  private final LeadField leadField;
  private final double noiseLevel;
  private final long seed;

  /** {@code noiseLevel} is the RMS of the average's noise over that of its signal. */
  public BayesStudy(HeadModel model, Helmet helmet, double noiseLevel, long seed, Monitor monitor) {
    this.helmet = helmet;
    this.noiseLevel = noiseLevel;
    this.seed = seed;
    sensors = helmet.around(model);
    landmarks = Helmet.landmarks(model);
    Transform toModel = landmarks.toHead().inverse();
    int[] rows = IntStream.range(0, sensors.size()).toArray();
    head = new TrueHead(model, sensors, rows, sensors.montage(), toModel, seed, monitor);
    leadField =
        ForwardModel.of(
                model,
                sensors,
                rows,
                sensors.montage(),
                toModel,
                ForwardModel.MegModel.INNER_SKULL,
                monitor)
            .leadField(
                SourceSpace.on(
                    Objects.requireNonNull(model.cortex()).mesh(), SourceSpace.Placement.VERTICES),
                Orientation.NORMAL,
                monitor);
  }

  /** The first two patches are active, and the third is not. */
  private Draw draw(int draw, Monitor monitor) {
    SplittableRandom random = new SplittableRandom(1000 * seed + draw);
    List<Patch> patches = head.cortex().scattered(head.visible(), 3, RADIUS_MM, random);
    Matrix signal = Matrix.zeros(sensors.size(), TIMES.count());
    for (int p = 0; p < 2; p++) {
      double hertz = 10 + 7 * p;
      Matrix part =
          Matrix.wrap(sensors.size(), 1, patches.get(p).field(head.gain(), monitor))
              .times(
                  Matrix.of(
                      1,
                      TIMES.count(),
                      (i, t) -> Math.sin(2 * Math.PI * hertz * Math.max(0, TIMES.time(t)))));
      signal.add(
          (helmet == Helmet.AXIAL ? AXIAL_SIGNAL : PLANAR_SIGNAL)
              * Math.sqrt(sensors.size() * ACTIVE.count() / 2.0)
              / part.norm(),
          part);
    }
    return new Draw(patches, head.trials("patches", signal, TIMES, TRIALS, noiseLevel, random));
  }

  private InverseProblem problem(Epochs trials, Monitor monitor) {
    return InverseProblem.of(
        Contrast.of(Condition.of(trials, monitor)).over(ACTIVE),
        leadField,
        new NoiseEstimator(List.of(trials), monitor).fromBaseline(TIMES.beforeZero()),
        monitor);
  }

  private static InverseProblem averaged(InverseProblem problem) {
    return problem.with(
        Contrast.of(Condition.of(problem.data().conditions().get(0).average())).over(ACTIVE));
  }

  private static Matrix bayes(InverseProblem problem, @Nullable Prior prior, Monitor monitor) {
    return HierarchicalBayes.of(BayesSettings.DEFAULT)
        .with(prior)
        .fit(problem, monitor)
        .filter()
        .estimate(problem.data(), monitor)
        .values();
  }

  private static Matrix minimumNorm(
      InverseProblem problem, @Nullable Prior prior, Monitor monitor) {
    Regularisation rule = Regularisation.by(Regularisation.Rule.L_CURVE);
    LinearInverse inverse = LinearInverse.of(problem, LinearInverse.Method.MNE, 0, rule, monitor);
    return (prior == null
            ? inverse.solve(1, rule)
            : inverse.with(prior, LinearInverse.Metric.DIAG).solve(10, rule))
        .estimate(monitor)
        .values();
  }

  /** With no fMRI: the Bayesian fit to the average, that to the trials, and the minimum norm. */
  public List<Row> withoutFmri(int number, Monitor monitor) {
    Draw draw = draw(number, monitor);
    InverseProblem problem = problem(draw.trials, monitor);
    return List.of(
        score(number, "Bayes, average", draw, bayes(averaged(problem), null, monitor)),
        score(number, "Bayes, trials", draw, bayes(problem, null, monitor)),
        score(number, "Minimum norm", draw, minimumNorm(problem, null, monitor)));
  }

  /** With an fMRI map that shows the first patch, misses the second, and has a false spot. */
  public List<Row> withWrongFmri(int number, Monitor monitor) {
    Draw draw = draw(number, monitor);
    InverseProblem problem = averaged(problem(draw.trials, monitor));
    Prior prior =
        new Prior(
            leadField.sources(),
            leadField.sources().positions().list().stream()
                .mapToDouble(
                    p ->
                        Math.min(
                                    p.distance(draw.patches.get(0).centre()),
                                    p.distance(draw.patches.get(2).centre()))
                                <= SPOT_MM
                            ? 1
                            : 0)
                .toArray(),
            null);
    return List.of(
        score(number, "Bayes, average, wrong fMRI", draw, bayes(problem, prior, monitor)),
        score(number, "Minimum norm, wrong fMRI", draw, minimumNorm(problem, prior, monitor)));
  }

  /**
   * Adds {@link BodyArtifacts} to each trial, and passes them alone through the filters that were
   * fitted to the sum. For the axial helmet.
   */
  public ArtifactRow withArtifacts(int number, Monitor monitor) {
    Draw draw = draw(number, monitor);
    BodyArtifacts body = new BodyArtifacts(sensors, landmarks);
    SplittableRandom random = new SplittableRandom(1000 * seed + number).split();
    List<Matrix> fields =
        Stream.generate(() -> body.draw(TIMES, random).field()).limit(TRIALS).toList();
    Epochs mixed =
        new Epochs(
            sensors,
            TIMES,
            IntStream.range(0, TRIALS)
                .mapToObj(
                    i ->
                        new Trial(
                            "patches",
                            i,
                            () -> draw.trials.trials().get(i).data().plus(fields.get(i))))
                .toList(),
            Band.ALL);
    InverseProblem problem = problem(mixed, monitor);
    ArtifactDipoles dipoles =
        ArtifactDipoles.of(
            ArtifactSite.STANDARD.stream().map(Text::id).toList(),
            new Points(
                landmarks.frame(),
                ArtifactSite.STANDARD.stream().map(site -> site.place(landmarks)).toList()),
            sensors,
            leadField,
            landmarks.toHead().inverse());
    Contrast alone =
        new Contrast(
            List.of(
                Condition.of(
                    new Epochs(
                        sensors,
                        TIMES,
                        fields.stream().map(f -> new Trial("artefacts", 0, () -> f)).toList(),
                        Band.ALL),
                    monitor)),
            Measure.POWER,
            problem.data().rows(),
            ACTIVE);
    double[] power = new double[2];
    double[] near = new double[2];
    for (int k = 0; k < 2; k++) {
      KeptFilter filter =
          HierarchicalBayes.of(BayesSettings.DEFAULT)
              .withArtifacts(k == 0 ? null : dipoles)
              .fit(problem, monitor)
              .filter();
      power[k] = Arrays.stream(filter.estimate(alone, monitor).values().data()).sum();
      near[k] = score(number, "", draw, filter.estimate(problem.data(), monitor).values()).near();
    }
    return new ArtifactRow(number, power[1] / power[0], near[0], near[1]);
  }

  private Row score(int number, String method, Draw draw, Matrix currents) {
    double[] power = currents.rowDots(currents);
    double total = Arrays.stream(power).sum();
    double[] shares = new double[3];
    double[] peaks = new double[2];
    double[] errors = new double[2];
    for (int s = 0; s < power.length; s++) {
      Vec3 place = leadField.sources().positions().get(s);
      double[] gaps =
          draw.patches.stream()
              .map(p -> p.sources().positions())
              .mapToDouble(points -> points.get(points.nearest(place)).distance(place))
              .toArray();
      for (int p = 0; p < gaps.length; p++) {
        shares[p] += gaps[p] <= NEAR_MM ? power[s] / total : 0;
      }
      int side = gaps[0] <= gaps[1] ? 0 : 1;
      if (power[s] > peaks[side]) {
        peaks[side] = power[s];
        errors[side] = gaps[side];
      }
    }
    return new Row(number, method, shares, errors);
  }
}
