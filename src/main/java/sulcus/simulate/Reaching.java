package sulcus.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Grid;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.Trial;
import sulcus.signal.TrialStore;

/**
 * The study of Toda et al.: the right fingertip moves 200 mm to one of eight targets while 208
 * axial gradiometers record. Patches of the left sensorimotor cortex follow its velocity or its
 * position, each along a direction of its own. The fMRI map misses one of them, and has one false
 * spot.
 */
public final class Reaching {
  /** From the movement's start. */
  static final TimeAxis TIMES = new TimeAxis(-1, 200, 401);

  /** Before any movement is prepared. */
  public static final TimeSpan BASELINE = new TimeSpan(-1, -0.5);

  static final String CONDITION = "reach";
  private static final int DIRECTIONS = 8;
  private static final double DISTANCE_MM = 200;
  private static final double RADIUS_MM = 7;

  /** In A·m per mm². */
  private static final double DENSITY = 0.08e-9;

  /** The peak speed of a usual reach, in mm/s. */
  private static final double USUAL_SPEED = 750;

  private static final double FMRI_FWHM_MM = 10;
  private static final double FMRI_PEAK = 9;
  private static final Vec3 FALSE_SPOT_MNI = new Vec3(44, 30, 26);

  /**
   * A patch's place and tuning.
   *
   * @param preferredDegrees the direction that drives it most, anticlockwise from +x
   * @param leadSeconds how long its current comes before the movement
   * @param t its peak in the fMRI map, as a share of the highest
   */
  private record Area(
      String name,
      Vec3 mni,
      boolean followsPosition,
      double preferredDegrees,
      double leadSeconds,
      double t) {}

  private static final List<Area> AREAS =
      List.of(
          new Area("motor, medial", new Vec3(-30, -24, 62), false, 10, 0.1, 1),
          new Area("motor, lateral", new Vec3(-44, -16, 50), false, 110, 0.1, 1),
          new Area("premotor", new Vec3(-26, -4, 56), true, 230, 0.16, 0.7),
          new Area("supplementary motor", new Vec3(-5, -8, 60), false, 300, 0.18, 0.6),
          new Area("somatosensory", new Vec3(-46, -32, 52), true, 340, 0.02, 0.8),
          new Area("superior parietal", new Vec3(-24, -58, 60), true, 80, 0.06, 0));

  /** A minimum-jerk reach that bows to one side. */
  private record Path(double angle, double lengthMm, double seconds, double bowMm) {
    Vec3 at(double time) {
      double u = Math.max(0, Math.min(1, time / seconds));
      double done = u * u * u * (10 - 15 * u + 6 * u * u);
      Vec3 along = Vec3.spherical(Math.PI / 2, angle);
      return along
          .times(lengthMm * done)
          .plus(Vec3.Z.cross(along).times(bowMm * Math.sin(Math.PI * done)));
    }

    Vec3 velocity(double time) {
      return at(time + 1e-3).minus(at(time - 1e-3)).times(500);
    }
  }

  /**
   * Trials with the channels ECG, EOG, x and y after the MEG; x and y are in mm.
   *
   * @param degrees each trial's target, anticlockwise from +x
   * @param truth the patches' mean currents
   */
  public record Data(Epochs epochs, int[] degrees, SourceEstimate truth) {}

  private final Sensors sensors;
  private final TrueHead head;
  private final Transform fromMni;
  private final List<Patch> patches;
  private final Matrix fields;
  private final BodyArtifacts artifacts;
  private final Transform toModel;
  private final long seed;

  public Reaching(HeadModel model, long seed, Monitor monitor) {
    this.seed = seed;
    sensors = Helmet.AXIAL.around(model);
    Landmarks landmarks = Helmet.landmarks(model);
    toModel = landmarks.toHead().inverse();
    fromMni =
        Optional.ofNullable(((SurfaceHead) model).toMni())
            .orElseThrow(
                () ->
                    new InputException(
                        "‘head’ is not registered to MNI space, which places this study's sources."
                            + " Give template, or a head model made from a T1."))
            .inverse();
    head =
        new TrueHead(
            model,
            sensors,
            IntStream.range(0, sensors.size()).toArray(),
            sensors.montage(),
            toModel,
            seed,
            monitor);
    patches =
        AREAS.stream().map(area -> head.cortex().at(fromMni.apply(area.mni), RADIUS_MM)).toList();
    List<double[]> each = patches.stream().map(patch -> patch.field(head.gain(), monitor)).toList();
    fields = Matrix.of(sensors.size(), each.size(), (c, p) -> each.get(p)[c]);
    artifacts = new BodyArtifacts(sensors, landmarks);
  }

  /** From the sensors' head frame to the head model's. */
  public Transform toModel() {
    return toModel;
  }

  /** Each patch's centre, by the name of its area. */
  public Map<String, Vec3> centres() {
    Map<String, Vec3> centres = new LinkedHashMap<>();
    IntStream.range(0, patches.size())
        .forEach(p -> centres.put(AREAS.get(p).name, patches.get(p).centre()));
    return centres;
  }

  /**
   * {@code noiseLevel} is the RMS of a single trial's brain and sensor noise over that of a reach's
   * signal after 0.
   */
  public Data simulate(int count, double noiseLevel, Monitor monitor) {
    Matrix usual = fields.times(densities(new Path(Math.PI / 4, DISTANCE_MM, 0.5, 0)));
    SplittableRandom random = new SplittableRandom(seed);
    List<Integer> order = new ArrayList<>(IntStream.range(0, DIRECTIONS).boxed().toList());
    Random shuffling = new Random(seed);
    TrialStore store = new TrialStore();
    List<Trial> trials = new ArrayList<>();
    int[] degrees = new int[count];
    Matrix mean = Matrix.zeros(patches.size(), TIMES.count());
    for (int i = 0; i < count; i++) {
      monitor.step("Simulating reaches", i, count);
      if (i % DIRECTIONS == 0) {
        Collections.shuffle(order, shuffling);
      }
      degrees[i] = 360 / DIRECTIONS * order.get(i % DIRECTIONS);
      Path path =
          new Path(
              Math.toRadians(degrees[i] + random.nextGaussian(0, 3)),
              random.nextGaussian(DISTANCE_MM, 8),
              random.nextDouble(0.4, 0.62),
              random.nextGaussian(0, 8));
      Matrix densities = densities(path);
      mean.add(1.0 / count, densities);
      // The noise is scaled to one usual reach, so that its size tells nothing of the direction.
      Matrix meg =
          head.trials(CONDITION, usual, TIMES, 1, noiseLevel, random)
              .trials()
              .get(0)
              .data()
              .minus(usual);
      BodyArtifacts.Draw body = artifacts.draw(TIMES, random);
      meg.add(1, fields.times(densities));
      meg.add(1, body.field());
      Matrix all = Matrix.zeros(meg.rows() + 4, TIMES.count());
      all.set(0, 0, meg);
      all.set(
          meg.rows(),
          0,
          Matrix.of(
              4,
              TIMES.count(),
              (k, t) ->
                  k == 0
                      ? 1e-3 * body.ecg()[t]
                      : k == 1 ? 2e-4 * body.eog()[t] : path.at(TIMES.time(t)).get(k - 2)));
      trials.add(new Trial(CONDITION, (i + 1L) * TIMES.count(), store.keep(all)));
    }
    Sensors recorded =
        sensors.withChannels(
            Stream.concat(
                    sensors.channels().stream(),
                    Stream.of(
                        Channel.of("ECG", ChannelType.ECG),
                        Channel.of("EOG", ChannelType.EOG),
                        Channel.of("x", ChannelType.MISC),
                        Channel.of("y", ChannelType.MISC)))
                .toList());
    return new Data(new Epochs(recorded, TIMES, trials, Band.ALL), degrees, truth(mean));
  }

  /** Patches × times: a slow rise before and during any movement, and the tuned part. */
  private static Matrix densities(Path path) {
    return Matrix.of(
        AREAS.size(),
        TIMES.count(),
        (p, t) -> {
          Area area = AREAS.get(p);
          double time = TIMES.time(t) + area.leadSeconds;
          Vec3 drive =
              area.followsPosition
                  ? path.at(time).times(1 / DISTANCE_MM)
                  : path.velocity(time).times(1 / USUAL_SPEED);
          return DENSITY
              * (0.5 * Math.exp(-Math.pow((time - 0.15) / 0.2, 2))
                  + drive.dot(Vec3.spherical(Math.PI / 2, Math.toRadians(area.preferredDegrees))));
        });
  }

  private SourceEstimate truth(Matrix densities) {
    return Patch.currents(patches, head.cortex().sources(), densities, TIMES, CONDITION);
  }

  /**
   * A t-map of movement against rest, in the head model's frame, with unit noise that is not
   * smooth.
   */
  public Volume fmri() {
    Map<Vec3, Double> spots = new LinkedHashMap<>();
    IntStream.range(0, patches.size())
        .forEach(p -> spots.put(patches.get(p).centre(), AREAS.get(p).t));
    spots.put(head.cortex().at(fromMni.apply(FALSE_SPOT_MNI), 0).centre(), 0.8);
    Vec3 middle = head.cortex().sources().positions().centroid();
    Vec3 half = new Vec3(84, 105, 90);
    Grid grid = Grid.covering(middle.minus(half), middle.plus(half), 3);
    SplittableRandom random = new SplittableRandom(seed + 1);
    float[] values = new float[grid.size()];
    for (int i = 0; i < values.length; i++) {
      Vec3 here = grid.position(i);
      values[i] =
          (float)
              (random.nextGaussian()
                  + FMRI_PEAK
                      * spots.entrySet().stream()
                          .mapToDouble(
                              spot ->
                                  spot.getValue()
                                      * Math.pow(
                                          2,
                                          -4
                                              * Math.pow(
                                                  spot.getKey().distance(here)
                                                      / (FMRI_FWHM_MM + RADIUS_MM),
                                                  2)))
                          .max()
                          .orElseThrow());
    }
    return Volume.of(grid, values);
  }
}
