package sulcus.inverse.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.fmri.Prior;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Vec3;
import sulcus.inverse.Conditioning;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/**
 * Fits patches on a sheet. One object serves many fits, also from several threads.
 *
 * <pre>
 * PatchFit fit = CorticalPatch.on(Sheet.of(sources)).fit(problem, Settings.of(Search.REFINED), monitor);
 * </pre>
 */
public final class CorticalPatch {
  public static final int MOST_PATCHES = 4;

  /** The share by which a ragged edge changes the area of a smooth outline with the same field. */
  static final double RAGGED = 0.05;

  /** A further patch must raise the logarithm of the evidence by this much. */
  private static final double DECISIVE = 5;

  /** The best patch for pure noise explains about 4 standard deviations of it. */
  private static final double CHANCE = 5;

  /** The share of the energy, beyond the noise's, that a fit may leave. */
  private static final double MOST_UNEXPLAINED = 0.1;

  /** An unknown noise is found from the residual, but is at least this share of the data. */
  private static final double LEAST_NOISE = 1e-3;

  /** The paper's search, or the sampling of a posterior. */
  public enum Search {
    REFINED,
    GROWTH;

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /**
   * What to fit.
   *
   * @param patches their number; 0 leaves it to the data
   * @param areaMm2 the range of the prior on each patch's area; growth stops at its upper end
   * @param noiseKnown false if the noise covariance has an arbitrary scale
   */
  public record Settings(
      Search search,
      int patches,
      Interval areaMm2,
      ModelError error,
      boolean noiseKnown,
      long seed) {
    public Settings {
      if (patches < 0
          || patches > MOST_PATCHES
          || !(areaMm2.low() > 0 && areaMm2.high() > areaMm2.low())) {
        throw new IllegalArgumentException("The number of patches or their areas are out of range");
      }
    }

    /** One patch of 10 to 2000 mm², with an exact forward model. */
    public static Settings of(Search search) {
      return new Settings(search, 1, new Interval(10, 2000), ModelError.NONE, true, 1);
    }

    public Settings allowing(ModelError other) {
      return new Settings(search, patches, areaMm2, other, noiseKnown, seed);
    }
  }

  private final Sheet sheet;
  private final double[] activation;
  private @Nullable ChartCover atlas;

  private CorticalPatch(Sheet sheet, double[] activation) {
    this.sheet = sheet;
    this.activation = activation;
  }

  public static CorticalPatch on(Sheet sheet) {
    return new CorticalPatch(sheet, new double[sheet.size()]);
  }

  /**
   * The refined search then favours centres by their activation, and growth starts on an active
   * triangle.
   */
  public CorticalPatch steeredBy(Prior prior) {
    double[] values = prior.on(sheet.sources()).values();
    double[] own =
        IntStream.range(0, sheet.size()).mapToDouble(t -> values[sheet.row(t)]).toArray();
    if (Arrays.stream(own).allMatch(value -> value == 0)) {
      throw new InputException(
          "‘prior’ is zero on all the triangles that are searched. Give another ‘region’, or run"
              + " fmri-prior with a lower ‘threshold’.");
    }
    return new CorticalPatch(sheet, own);
  }

  /** Refuses a lead field that has not one dipole along the normal of each triangle. */
  public static void check(LeadField leadField) {
    if (leadField.orientation() != Orientation.NORMAL) {
      throw new InputException(
          "‘lead field’ has free orientations, but a patch's currents follow the cortex's normals."
              + " Run lead-field with ‘orientation’ normal ‘placement’ triangles.");
    }
    Sheet.surfaceOf(leadField.sources());
  }

  private synchronized ChartCover atlas() {
    if (atlas == null) {
      atlas = new ChartCover(sheet);
    }
    return atlas;
  }

  /** Fits the amplitude of the problem's contrast, over its time range. */
  public PatchFit fit(InverseProblem problem, Settings settings, Monitor monitor) {
    return fit(problem, Matrix.zeros(problem.whitener().columns(), 0), settings, monitor);
  }

  /**
   * The same beside nuisance maps, channels × maps, each of which may be in the data at any
   * strength. They count as samples of the same average, with its noise.
   */
  public PatchFit fit(InverseProblem problem, Matrix nuisance, Settings settings, Monitor monitor) {
    check(problem.leadField());
    Contrast data = problem.data();
    Matrix measured = data.amplitude(data.range());
    double size =
        problem.whitener().times(measured).norm()
            / Math.sqrt((double) problem.rank() * measured.columns());
    if (!(Conditioning.of(data.sensors()).projection().times(measured).norm()
        > 1e-12 * measured.norm())) {
      throw new InputException(
          "‘data’ is flat over the time that is fitted. Choose another ‘time range’.");
    }
    double scale =
        settings.noiseKnown
            ? 1
                / Math.sqrt(
                    data.averageNoiseShare()
                        * (1 + broughtIn(nuisance, measured, problem.whitener())))
            : 1 / (LEAST_NOISE * size);
    Matrix whole = problem.whitener().times(scale);
    Observation white = Observation.of(data, blindTo(nuisance, whole));
    Matrix plain = blindTo(nuisance, plainWhitener(problem).times(scale));
    if (!(plain.times(measured).norm()
        > 1e-6 * scale * plainWhitener(problem).times(measured).norm())) {
      throw new InputException(
          "The ‘nuisance’ maps leave nothing of the data. Take them from other times than ‘time"
              + " range’.");
    }
    Observation observation =
        Observation.of(
            data,
            settings.search == Search.GROWTH
                ? plain
                : blindTo(
                    nuisance,
                    settings.error.whitener(problem, Observation.of(data, whole), monitor)));
    Likelihood likelihood = new Likelihood(observation, sheet, problem.leadField());
    List<Double> scores = new ArrayList<>();
    Candidates found = search(likelihood, Math.max(1, settings.patches), settings, monitor);
    if (settings.patches == 0) {
      scores.add(found.score());
      while (scores.size() < MOST_PATCHES
          && exceedsNoise(
              observation.residual(found.fields().get(found.fields().size() / 2)),
              observation.count())) {
        Candidates more = search(likelihood, scores.size() + 1, settings, monitor);
        scores.add(more.score());
        if (more.score() < found.score() + DECISIVE) {
          break;
        }
        found = more;
      }
    }
    Matrix gain = gainOf(problem.leadField(), found.best());
    Matrix fields = observation.whitener().times(gain);
    Matrix densities = Observation.regress(fields, observation.samples());
    Matrix fitted = gain.times(densities);
    List<Patch> patches = patches(found, observation, fields, densities, settings.search);
    double[] probability = new double[sheet.sources().size()];
    for (int t = 0; t < sheet.size(); t++) {
      probability[sheet.row(t)] = found.probability()[t];
    }
    return new PatchFit(
        settings.search,
        patches,
        estimate(data, found.best(), densities),
        probability,
        nuisance.columns() == 0
            ? fitted
            : fitted.plus(
                nuisance.times(
                    Observation.regress(
                        whole.times(nuisance), whole.times(measured.minus(fitted))))),
        Math.pow(plain.times(measured.minus(fitted)).norm() / plain.times(measured).norm(), 2),
        Math.sqrt(observation.residual(fields) / observation.count()),
        verdict(settings.search == Search.GROWTH ? white : observation, observation, gain),
        interval(Candidates.totals(found.areas()), settings.search)
            .including(patches.stream().mapToDouble(Patch::areaMm2).sum()),
        found.curveAreas(),
        found.curveResiduals(),
        scores);
  }

  /** The noise's variance that taking out the maps adds to a sample, over its own. */
  private static double broughtIn(Matrix maps, Matrix measured, Matrix whitener) {
    return maps.columns() == 0
        ? 0
        : Math.pow(Observation.regress(whitener.times(maps), whitener.times(measured)).norm(), 2)
            / measured.columns();
  }

  /** A whitener with fewer rows, which passes nothing of some maps. */
  private static Matrix blindTo(Matrix maps, Matrix whitener) {
    if (maps.columns() == 0) {
      return whitener;
    }
    Eigen eigen = whitener.times(maps).gram().eigen();
    int seen = eigen.countAbove(1e-10 * eigen.values()[0]);
    if (2 * seen > whitener.rows()) {
      throw new InputException(
          "‘nuisance’ takes "
              + seen
              + " of the data's "
              + whitener.rows()
              + " dimensions, which leaves too few for a patch. Give fewer times.");
    }
    return eigen.vectors().columnRange(seen, whitener.rows()).transposedTimes(whitener);
  }

  private Candidates search(Likelihood likelihood, int count, Settings settings, Monitor monitor) {
    if (sheet.size() < 10 * count && count > 1) {
      throw new InputException(
          "‘region’ is too small for "
              + count
              + " patches. Give a larger one, or fewer ‘patches’.");
    }
    if (settings.search == Search.REFINED) {
      return Candidates.sampled(
          atlas(),
          new ShapePrior(atlas(), activation, settings.areaMm2.low(), settings.areaMm2.high()),
          likelihood,
          count,
          settings.seed,
          monitor);
    }
    boolean steered = Arrays.stream(activation).anyMatch(value -> value > 0);
    return Candidates.grown(
        sheet,
        likelihood,
        count,
        IntStream.range(0, sheet.size()).filter(t -> !steered || activation[t] > 0).toArray(),
        settings.areaMm2.high(),
        monitor);
  }

  /**
   * Reference and projectors alone, as in the paper, with each type of sensor in units of its mean
   * noise.
   */
  private static Matrix plainWhitener(InverseProblem problem) {
    Sensors sensors = problem.data().sensors();
    Conditioning conditioning = Conditioning.of(sensors);
    Matrix projection = conditioning.projection();
    Matrix noise = projection.sandwich(problem.noise());
    Map<ChannelType, Double> variances = new EnumMap<>(ChannelType.class);
    Matrix diagonal =
        Matrix.diagonalOf(
            sensors.channels().stream()
                .mapToDouble(
                    channel ->
                        variances.computeIfAbsent(
                            channel.type(),
                            type -> {
                              int[] rows = sensors.indices(c -> c.type() == type);
                              return noise.select(rows).trace() / projection.select(rows).trace();
                            }))
                .toArray());
    return conditioning.whiten(diagonal, diagonal).whitener();
  }

  /** Channels × patches, per A·m/mm². */
  private Matrix gainOf(LeadField leadField, List<BitSet> patches) {
    return Matrix.of(
        leadField.gain().rows(),
        patches.size(),
        (c, k) ->
            patches.get(k).stream()
                .mapToDouble(
                    t ->
                        leadField.gain().get(/* row= */ c, /* column= */ sheet.row(t))
                            * sheet.areaMm2(t))
                .sum());
  }

  private static Interval interval(double[] values, Search search) {
    return search == Search.GROWTH
        ? Interval.spanning(values)
        : Interval.central(values).widened(1 + RAGGED);
  }

  private List<Patch> patches(
      Candidates found, Observation observation, Matrix fields, Matrix densities, Search search) {
    double[] strengths = fields.transposedTimes(fields).diagonal();
    double[] energies = densities.rowDots(densities);
    return IntStream.range(0, strengths.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -strengths[k] * energies[k]))
        .map(
            k -> {
              int[] triangles = found.best().get(k).stream().toArray();
              double area = sheet.areaMm2(triangles);
              double[] course = densities.row(k);
              Matrix peak = observation.samples().selectColumns(Patch.peakOf(course));
              double[] others =
                  found.fields().stream()
                      .mapToDouble(own -> 1e-9 * Math.abs(Observation.regress(own, peak).get(k, 0)))
                      .toArray();
              return new Patch(
                  Arrays.stream(triangles).map(sheet::row).toArray(),
                  Arrays.stream(triangles)
                      .mapToObj(t -> sheet.centroid(t).times(sheet.areaMm2(t) / area))
                      .reduce(Vec3.ZERO, Vec3::plus),
                  area,
                  interval(found.areas()[k], search).including(area),
                  course,
                  interval(others, search).including(Math.abs(course[Patch.peakOf(course)])));
            })
        .toList();
  }

  private SourceEstimate estimate(Contrast data, List<BitSet> patches, Matrix densities) {
    Matrix values = Matrix.zeros(sheet.sources().size(), densities.columns());
    for (int k = 0; k < patches.size(); k++) {
      Matrix course = densities.selectRows(k);
      patches.get(k).stream()
          .forEach(t -> values.set(sheet.row(t), 0, course.times(sheet.areaMm2(t))));
    }
    return new SourceEstimate(
        sheet.sources(),
        data.times(),
        values,
        new Quantity(Quantity.Kind.CURRENT, "Patch current", "A·m"),
        data.title());
  }

  private static boolean exceedsNoise(double residual, int count) {
    return residual > count + 2 * Math.sqrt(2.0 * count);
  }

  private static PatchFit.Verdict verdict(Observation white, Observation searched, Matrix gain) {
    double left = white.residual(white.whitener().times(gain));
    double chance = gain.columns() * Math.pow(CHANCE + Math.sqrt(white.independent()), 2);
    if (white.energy() - left < chance) {
      return PatchFit.Verdict.NOISE;
    }
    double residual = searched.residual(searched.whitener().times(gain));
    return exceedsNoise(left / 1.2, white.count())
            && residual - searched.count() > MOST_UNEXPLAINED * searched.energy()
        ? PatchFit.Verdict.UNEXPLAINED
        : PatchFit.Verdict.FITS;
  }
}
