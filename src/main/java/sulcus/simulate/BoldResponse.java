package sulcus.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.SourceAreas;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.fmri.Coupling;
import sulcus.fmri.Design;
import sulcus.fmri.Prior;
import sulcus.fmri.Response;
import sulcus.fmri.Stimulus;
import sulcus.fmri.Timing;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.linalg.Matrix;

/**
 * What an fMRI sees of some patches. Each answers the same ten events by up to 3 %, up to a second
 * early or late, and blurred over 6 mm. The noise is 1 %, and autocorrelated.
 */
public final class BoldResponse {
  private static final String CONDITION = "task";

  /** The onsets fall at changing phases of the volumes. */
  public static final Timing TIMING =
      new Timing(
          100,
          0,
          2,
          IntStream.range(0, 10)
              .mapToObj(k -> new Stimulus(CONDITION, 6 + 19.3 * k, 4, 1))
              .toList());

  private static final double CHANGE = 0.03;
  private static final double NOISE = 0.01;
  private static final double AUTOCORRELATION = 0.3;
  private static final double BLUR_SD_MM = 2.5;
  private static final double VOXEL_MM = 4;
  private static final double BRIGHTNESS = 1000;

  /** One-sided p < 0.001. */
  private static final double LEAST_Z = 3.09;

  private final List<Patch> patches;

  /** Patches × volumes, as shares of the baseline. */
  private final Matrix courses;

  public BoldResponse(List<Patch> patches, RandomGenerator random) {
    this.patches = List.copyOf(patches);
    courses = Matrix.zeros(patches.size(), TIMING.volumes());
    for (int p = 0; p < patches.size(); p++) {
      Matrix course = design(random.nextDouble(-1, 1)).conditions().transpose();
      courses.set(p, 0, course.times(CHANGE / course.maxAbs()));
    }
  }

  private static Design design(double start) {
    return Design.of(
        new Timing(TIMING.volumes(), start, TIMING.tr(), TIMING.stimuli()),
        List.of(CONDITION),
        Response.CANONICAL,
        128,
        Map.of());
  }

  /** A blurred sheet's share at a point, which is 1 on a wide and flat one. */
  private static double blurred(double areaMm2, double distanceMm, double sdMm) {
    return distanceMm > 3 * sdMm
        ? 0
        : areaMm2
            * Math.exp(-distanceMm * distanceMm / (2 * sdMm * sdMm))
            / (2 * Math.PI * sdMm * sdMm);
  }

  /** Places × patches: how much of each patch's response a place has. */
  private Matrix shares(int count, IntFunction<Vec3> places) {
    double[] reach =
        patches.stream()
            .mapToDouble(
                p ->
                    3 * BLUR_SD_MM
                        + p.sources().positions().list().stream()
                            .mapToDouble(p.centre()::distance)
                            .max()
                            .orElseThrow())
            .toArray();
    return Matrix.of(
        count,
        patches.size(),
        (i, p) -> {
          Patch patch = patches.get(p);
          Vec3 place = places.apply(i);
          return place.distance(patch.centre()) > reach[p]
              ? 0
              : Math.min(
                  1,
                  IntStream.range(0, patch.sources().size())
                      .mapToDouble(
                          s ->
                              blurred(
                                  patch.areasMm2()[s],
                                  patch.sources().positions().get(s).distance(place),
                                  BLUR_SD_MM))
                      .sum());
        });
  }

  /**
   * The prior from a noisy run that is sampled at the sources themselves: the fitted change where p
   * < 0.001, and the coupling of the measured responses. Only sources that the blur reaches are
   * tested, since a least cluster size would remove the others.
   */
  public Prior prior(SourceSpace sources, RandomGenerator random) {
    Matrix shares = shares(sources.size(), sources.positions()::get);
    double[] reached = shares.rowDots(shares);
    int[] tested = IntStream.range(0, reached.length).filter(s -> reached[s] > 0).toArray();
    int volumes = TIMING.volumes();
    Matrix signals =
        shares
            .selectRows(tested)
            .times(courses)
            .plus(TrueHead.waves(tested.length, volumes, AUTOCORRELATION, random).times(NOISE));
    Matrix design = design(0).matrix();
    Matrix fit = design.transposedTimes(design).solve(design.transpose()).selectRows(0);
    double error =
        NOISE
            * Math.sqrt(
                fit.sandwich(
                        Matrix.of(
                            volumes, volumes, (i, j) -> Math.pow(AUTOCORRELATION, Math.abs(i - j))))
                    .trace());
    double[] changes = signals.times(fit.data());
    int[] passed =
        IntStream.range(0, tested.length).filter(k -> changes[k] > LEAST_Z * error).toArray();
    if (passed.length == 0) {
      throw new InputException(
          "The simulated fMRI reaches none of the sources. Give a ‘head’ with a denser cortex.");
    }
    double[] values = new double[sources.size()];
    Arrays.stream(passed).forEach(k -> values[tested[k]] = changes[k]);
    return Coupling.add(
        new Prior(sources, values, null),
        run -> signals.selectRows(passed),
        List.of(TIMING),
        List.of(CONDITION),
        Monitor.SILENT);
  }

  /** A run of 4 mm voxels, in which the head wanders by about a millimetre and a degree. */
  public Volume run(Mesh cortex, RandomGenerator random, Monitor monitor) {
    List<Vec3> corners =
        Stream.<DoubleBinaryOperator>of(Math::min, Math::max)
            .map(
                pick ->
                    cortex.vertices().list().stream()
                        .reduce(
                            (a, b) ->
                                new Vec3(
                                    pick.applyAsDouble(a.x(), b.x()),
                                    pick.applyAsDouble(a.y(), b.y()),
                                    pick.applyAsDouble(a.z(), b.z())))
                        .orElseThrow())
            .toList();
    Vec3 margin = new Vec3(12, 12, 12);
    Grid grid = Grid.covering(corners.get(0).minus(margin), corners.get(1).plus(margin), VOXEL_MM);
    Grid fine =
        Grid.covering(corners.get(0).minus(margin), corners.get(1).plus(margin), BLUR_SD_MM);
    float[] anatomy = anatomy(cortex, fine);
    Matrix shares = shares(fine.size(), fine::position);
    double[] reached = shares.rowDots(shares);
    int[] active = IntStream.range(0, reached.length).filter(v -> reached[v] > 0).toArray();
    Matrix changes = shares.selectRows(active).times(courses);
    Matrix noise = TrueHead.waves(grid.size(), TIMING.volumes(), AUTOCORRELATION, random);
    Matrix motion = TrueHead.waves(6, TIMING.volumes(), 0.98, random).times(0.4);
    Vec3 centre = cortex.vertices().centroid();
    float[] values = new float[grid.size() * TIMING.volumes()];
    Parallel.loop(
        "Simulating the BOLD run",
        TIMING.volumes(),
        monitor,
        t -> {
          float[] still = anatomy.clone();
          for (int k = 0; k < active.length; k++) {
            still[active[k]] *= (float) (1 + changes.get(k, t));
          }
          double[] pose = motion.minusPerRow(motion.column(0)).column(t);
          Transform moved =
              RigidMotion.of(
                  Frame.MRI, centre, Vec3.of(pose, 0).times(Math.PI / 180), Vec3.of(pose, 3));
          ToDoubleFunction<Vec3> head = Volume.of(fine, still).sampler();
          for (int v = 0; v < grid.size(); v++) {
            double seen = head.applyAsDouble(moved.apply(grid.position(v)));
            values[t * grid.size() + v] =
                Math.round(
                    Math.abs(
                        (Double.isNaN(seen) ? 0 : seen) + NOISE * BRIGHTNESS * noise.get(v, t)));
          }
        });
    return new Volume(grid, values, Volume.of(fine, anatomy).space(), Vec3.ZERO, TIMING.tr());
  }

  /** A brain that is brightest where the cortex is densest, which gives a realignment its hold. */
  private static float[] anatomy(Mesh cortex, Grid grid) {
    double[] areas = SourceAreas.ofVertices(cortex);
    double sd = 4;
    List<Vec3> normals = cortex.vertexNormals();
    int reach = (int) Math.ceil(3 * sd / grid.step(0).norm());
    Transform toVoxel = grid.toWorld().inverse();
    float[] values = new float[grid.size()];
    for (int s = 0; s < areas.length; s++) {
      // Set inwards, so that the blur fills the white matter and not the skull.
      Vec3 place = cortex.vertices().get(s).minus(normals.get(s).times(sd));
      Vec3 at = toVoxel.apply(place);
      for (int z = Math.max(0, (int) at.z() - reach);
          z < Math.min(grid.nz(), at.z() + reach);
          z++) {
        for (int y = Math.max(0, (int) at.y() - reach);
            y < Math.min(grid.ny(), at.y() + reach);
            y++) {
          for (int x = Math.max(0, (int) at.x() - reach);
              x < Math.min(grid.nx(), at.x() + reach);
              x++) {
            values[grid.index(x, y, z)] +=
                (float)
                    blurred(areas[s], grid.toWorld().apply(new Vec3(x, y, z)).distance(place), sd);
          }
        }
      }
    }
    for (int v = 0; v < values.length; v++) {
      values[v] = (float) (BRIGHTNESS * (0.8 * Math.tanh(3 * values[v]) + 0.15 * values[v]));
    }
    return values;
  }
}
