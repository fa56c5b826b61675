package sulcus.simulate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Monitor;
import sulcus.forward.ConcentricSpheres;
import sulcus.forward.Gain;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.patch.CorticalPatch;
import sulcus.inverse.patch.Interval;
import sulcus.inverse.patch.PatchFit;
import sulcus.inverse.patch.Sheet;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;

/**
 * A cortex under electrodes, on which patches are simulated and fitted. The data come from three
 * dipoles per triangle, not from the lead field's one.
 */
public final class PatchScene {
  /** In A·m/mm², as is usual for the cortex. */
  private static final double DENSITY = 1e-9;

  /** Data without noise still need a covariance. */
  private static final double LEAST_NOISE = 1e-4;

  private static final int BACKGROUND_DIPOLES = 1000;

  private final LeadField leadField;
  private final Sensors sensors;
  private final Sheet sheet;
  private final CorticalPatch method;

  /** The lead field is on all triangles of a cortex, and its channels are electrodes. */
  public PatchScene(LeadField leadField) {
    this.leadField = leadField;
    sensors = Sensors.of(leadField.channels());
    sheet = Sheet.of(leadField.sources());
    method = CorticalPatch.on(sheet);
  }

  /** The paper's sulcus. */
  public static PatchScene paper(Monitor monitor) {
    return inPapersHead(PaperSulcus.sources(), monitor);
  }

  static PatchScene inPapersHead(SourceSpace triangles, Monitor monitor) {
    Points electrodes = PaperSulcus.electrodes();
    return new PatchScene(
        new LeadField(
            IntStream.range(0, electrodes.size())
                .mapToObj(
                    i -> Channel.of("E" + (i + 1), ChannelType.EEG).withPosition(electrodes.get(i)))
                .toList(),
            triangles,
            Orientation.NORMAL,
            paperGain().of(triangles, Orientation.NORMAL, monitor)));
  }

  public static Gain paperGain() {
    return ConcentricSpheres.of(PaperSulcus.head()).eeg(PaperSulcus.electrodes());
  }

  public LeadField leadField() {
    return leadField;
  }

  public Sensors sensors() {
    return sensors;
  }

  public Sheet sheet() {
    return sheet;
  }

  /** The moment of each triangle in A·m, for densities in nA·m/mm². */
  Matrix moments(double[] density) {
    return Matrix.of(density.length, 1, (t, j) -> DENSITY * density[t] * sheet.areaMm2(t));
  }

  /** The potentials of such densities against their mean, channels × 1. */
  public Matrix potentials(double[] density, Gain gain) {
    Mesh mesh = Sheet.surfaceOf(leadField.sources());
    int[] thirds =
        IntStream.range(0, 3 * density.length).filter(k -> density[k / 3] != 0).toArray();
    SourceSpace dipoles =
        SourceSpace.of(
            new Points(
                mesh.vertices().frame(),
                Arrays.stream(thirds)
                    .mapToObj(k -> mesh.centroid(k / 3).plus(mesh.corner(k / 3, k % 3)).times(0.5))
                    .toList()),
            Arrays.stream(thirds).mapToObj(k -> leadField.sources().normals().get(k / 3)).toList());
    return referenced(
        gain.of(dipoles, Orientation.NORMAL, Monitor.SILENT)
            .times(
                moments(density)
                    .selectRows(Arrays.stream(thirds).map(k -> k / 3).toArray())
                    .times(1.0 / 3)));
  }

  private static Matrix referenced(Matrix columns) {
    Matrix rows = columns.transpose();
    return rows.minusPerRow(rows.rowMeans()).transpose();
  }

  /**
   * Channels × dipoles: the paper's correlated noise, from dipoles of any direction at a radius of
   * 70 mm.
   */
  static Matrix background(SplittableRandom random) {
    List<Vec3> places =
        Stream.generate(() -> direction(random).times(70)).limit(BACKGROUND_DIPOLES).toList();
    return referenced(
        paperGain()
            .of(
                SourceSpace.of(
                    new Points(Frame.MRI, places),
                    Stream.generate(() -> direction(random)).limit(BACKGROUND_DIPOLES).toList()),
                Orientation.NORMAL,
                Monitor.SILENT));
  }

  static Vec3 direction(SplittableRandom random) {
    return new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).unit();
  }

  /** Electrodes moved along a scalp, by distances with this root mean square. */
  public static Points misplaced(Points electrodes, double distanceMm, SplittableRandom random) {
    Sphere scalp = SphericalHead.fitScalp(electrodes);
    return electrodes.map(
        place ->
            place.plus(
                new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                    .cross(scalp.direction(place))
                    .times(distanceMm / Math.sqrt(2))));
  }

  /** One sample, and the covariance of its noise. */
  public record Data(Evoked average, Covariance noise) {}

  /** Adds white noise, whose root mean square is a share of the signal's. */
  public Data withNoise(Matrix signal, double level, SplittableRandom random) {
    Matrix white = referenced(Matrix.identity(signal.rows()));
    return withNoise(signal, level, white, white, random);
  }

  /**
   * The noise mixes normal numbers through {@code mixing}; the covariance that is handed on is that
   * of {@code assumed}.
   */
  Data withNoise(
      Matrix signal, double level, Matrix mixing, Matrix assumed, SplittableRandom random) {
    Matrix noise = mixing.times(Matrix.of(mixing.columns(), 1, (i, j) -> random.nextGaussian()));
    double energy = Math.pow(Math.max(level, LEAST_NOISE) * signal.norm(), 2);
    return new Data(
        new Evoked(
            "patch",
            sensors,
            new TimeAxis(0, 1000, 1),
            signal.plus(noise.times(level * signal.norm() / noise.norm())),
            1,
            Band.ALL),
        Covariance.of(sensors, assumed.gram().times(energy / Math.pow(assumed.norm(), 2)), 0));
  }

  public PatchFit fit(Data data, CorticalPatch.Settings settings, Monitor monitor) {
    return method.fit(
        InverseProblem.of(Contrast.of(Condition.of(data.average)), leadField, data.noise, monitor),
        settings,
        monitor);
  }

  /**
   * A ragged patch of about this area, by a rule that the refined search does not know. It spreads
   * from a random walk of up to 12 steps, at a random pace over each edge and up to 2.5 times as
   * fast along one direction in space.
   */
  public double[] randomPatch(double areaMm2, SplittableRandom random) {
    record Arrival(int triangle, double time) {}
    PriorityQueue<Arrival> front = new PriorityQueue<>(Comparator.comparingDouble(Arrival::time));
    int walker = random.nextInt(sheet.size());
    for (int steps = random.nextInt(13); steps >= 0; steps--) {
      front.add(new Arrival(walker, 0));
      int next = sheet.neighbour(walker, random.nextInt(3));
      walker = next < 0 ? walker : next;
    }
    Vec3 axis = direction(random);
    double shrink = 1 - 1 / random.nextDouble(1, 2.5);
    double[] density = new double[sheet.size()];
    for (double area = 0; area < areaMm2 && !front.isEmpty(); ) {
      Arrival here = front.remove();
      if (density[here.triangle] == 0) {
        density[here.triangle] = 1;
        area += sheet.areaMm2(here.triangle);
        for (int edge = 0; edge < 3; edge++) {
          int next = sheet.neighbour(here.triangle, edge);
          if (next >= 0) {
            Vec3 step = sheet.centroid(next).minus(sheet.centroid(here.triangle));
            front.add(
                new Arrival(
                    next,
                    here.time
                        + step.minus(axis.times(shrink * step.dot(axis))).norm()
                            * Math.exp(0.5 * random.nextGaussian())));
          }
        }
      }
    }
    return density;
  }

  /**
   * A fit against the truth.
   *
   * @param cancelled the share of the true moment that is lost between opposite walls
   * @param distanceMm between the centres
   */
  public record Score(
      double trueAreaMm2,
      double cancelled,
      double dice,
      double distanceMm,
      int triangles,
      double areaMm2,
      Interval intervalMm2,
      double residualVariance,
      PatchFit.Verdict verdict) {
    public boolean covered() {
      // A sum of areas depends on its order in the last digit.
      return intervalMm2.contains(trueAreaMm2) || Math.abs(areaMm2 - trueAreaMm2) < 1e-6;
    }
  }

  public Score score(PatchFit fit, double[] density) {
    int[] truth = IntStream.range(0, density.length).filter(t -> density[t] != 0).toArray();
    double area = sheet.areaMm2(truth);
    Function<IntFunction<Vec3>, Vec3> mean =
        value ->
            Arrays.stream(truth)
                .mapToObj(t -> value.apply(t).times(sheet.areaMm2(t) / area))
                .reduce(Vec3.ZERO, Vec3::plus);
    return new Score(
        area,
        1 - mean.apply(leadField.sources().normals()::get).norm(),
        Scores.dice(fit.rows(), truth),
        mean.apply(sheet::centroid).distance(fit.patches().get(0).centre()),
        fit.rows().length,
        fit.areaMm2(),
        fit.areaIntervalMm2(),
        fit.residualVariance(),
        fit.verdict());
  }
}
