package sulcus.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.Monitor;
import sulcus.forward.ForwardModel;
import sulcus.forward.Gain;
import sulcus.forward.Orientation;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/**
 * The head that makes simulated data, which differs from the model as a real one does: its skull
 * conducts twice as well, each electrode is off by 2 mm along each axis (SD), it sits 2 mm aside in
 * the MEG helmet, and its sources lie on the finest cortex.
 */
public final class TrueHead {
  private static final double SKULL_FACTOR = 2;
  private static final double MISPLACED_MM = 2;
  private static final int BACKGROUND_SOURCES = 400;

  /** The sensors' own noise over the brain's, in RMS. */
  private static final double SENSOR_NOISE = 0.5;

  /** Of the brain's noise, from one sample to the next. */
  private static final double AUTOCORRELATION = 0.75;

  private static final double RHYTHM_MOMENT = 1e-7;

  private final Sensors sensors;
  private final CorticalPatches cortex;
  private final Gain gain;
  private final List<Vec3> visible;
  private final Matrix background;

  /** Takes the model's parts, as {@link ForwardModel#of} does. */
  public TrueHead(
      HeadModel model,
      Sensors all,
      int[] rows,
      Montage electrodes,
      Transform toModel,
      long seed,
      Monitor monitor) {
    this(model, all, rows, electrodes, toModel, SKULL_FACTOR, seed, monitor);
  }

  /** With a skull that conducts so many times as well as the model's. */
  public TrueHead(
      HeadModel model,
      Sensors all,
      int[] rows,
      Montage electrodes,
      Transform toModel,
      double skullFactor,
      long seed,
      Monitor monitor) {
    SplittableRandom random = new SplittableRandom(seed).split();
    sensors = all.select(rows);
    cortex = new CorticalPatches(model);
    ForwardModel forward =
        ForwardModel.of(
            withOtherSkull(model, skullFactor),
            all,
            rows,
            new Montage(
                electrodes.names(),
                electrodes.positions().map(p -> p.plus(gaussian(random).times(MISPLACED_MM))),
                List.of()),
            toModel.then(
                Transform.translation(
                    model.frame(), model.frame(), gaussian(random).unit().times(MISPLACED_MM))),
            ForwardModel.MegModel.INNER_SKULL,
            monitor);
    gain = forward.gain();
    visible =
        cortex.near(
            new Points(
                model.frame(),
                forward.channels().stream()
                    .map(c -> Objects.requireNonNull(c.position()))
                    .toList()));
    int[] noisy =
        random
            .ints(BACKGROUND_SOURCES, 0, cortex.sources().size())
            .filter(cortex::isInside)
            .toArray();
    // Directions at random, since MEG sees nothing of a spherical layer's normals.
    background =
        gain.of(
            SourceSpace.of(
                cortex.sources().positions().select(noisy),
                Stream.generate(() -> gaussian(random).unit()).limit(noisy.length).toList()),
            Orientation.NORMAL,
            monitor);
  }

  private static HeadModel withOtherSkull(HeadModel model, double factor) {
    double[] given = model.conductivities();
    double skull = Arrays.stream(given).min().orElseThrow();
    double[] other =
        Arrays.stream(given).map(sigma -> sigma == skull ? factor * sigma : sigma).toArray();
    return model instanceof SphericalHead spheres
        ? new SphericalHead(model.frame(), spheres.centre(), spheres.radiiMm(), other)
        : new SurfaceHead(((SurfaceHead) model).surfaces(), other, null, Vec3.ZERO, null, null);
  }

  static Vec3 gaussian(RandomGenerator random) {
    return new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
  }

  /** As the user knows them. */
  Sensors sensors() {
    return sensors;
  }

  public CorticalPatches cortex() {
    return cortex;
  }

  Gain gain() {
    return gain;
  }

  /** The half of the cortex's vertices that lie nearest to the sensors. */
  public List<Vec3> visible() {
    return visible;
  }

  /**
   * Copies of a signal, each with noise from all over the cortex and white noise from the sensors.
   *
   * @param noiseLevel the RMS of the average's noise over that of its signal after time 0, with EEG
   *     against the average reference; for several types of channel, the root of their mean square
   */
  Epochs trials(
      String condition,
      Matrix signal,
      TimeAxis times,
      int count,
      double noiseLevel,
      RandomGenerator random) {
    Matrix active = signal.columnRange(times.beforeZero().to(), times.count());
    double[] white = new double[sensors.size()];
    List<Double> ratios = new ArrayList<>();
    for (ChannelType type : ChannelType.values()) {
      int[] rows = sensors.indices(c -> c.type() == type);
      if (rows.length > 0) {
        double brain = power(background, rows);
        Arrays.stream(rows).forEach(c -> white[c] = SENSOR_NOISE * Math.sqrt(brain / rows.length));
        ratios.add(
            brain * (1 + SENSOR_NOISE * SENSOR_NOISE) * active.columns() / power(active, rows));
      }
    }
    double scale =
        noiseLevel * Math.sqrt(count / ratios.stream().mapToDouble(r -> r).average().orElseThrow());
    List<Trial> trials = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Matrix brain =
          background.times(waves(background.columns(), times.count(), AUTOCORRELATION, random));
      Matrix data =
          signal.plus(
              brain
                  .plus(waves(white.length, times.count(), 0, random).scaleRows(white))
                  .times(scale));
      trials.add(new Trial(condition, (i + 1L) * times.count(), () -> data));
    }
    return new Epochs(sensors, times, trials, Band.ALL);
  }

  /**
   * A recording of patches with their own courses, in units of 100 nA·m.
   *
   * @param noiseLevel the RMS of the noise from all over the cortex, over that of a patch of unit
   *     variance
   */
  public Recording recording(
      List<Patch> patches,
      Matrix courses,
      double rateHz,
      double noiseLevel,
      RandomGenerator random) {
    int[] rows = sensors.indices(c -> c.type() == sensors.get(0).type());
    Matrix patterns = Matrix.zeros(sensors.size(), patches.size());
    for (int p = 0; p < patches.size(); p++) {
      Matrix own = gain.of(patches.get(p).sources(), Orientation.NORMAL, Monitor.SILENT);
      patterns.set(0, p, Matrix.wrap(own.rows(), 1, own.rowMeans()).times(RHYTHM_MOMENT));
    }
    double each = power(patterns, rows) / patches.size();
    Matrix brain = background.times(noiseLevel * Math.sqrt(each / power(background, rows)));
    double[] white =
        IntStream.range(0, sensors.size())
            .mapToDouble(
                c -> {
                  int[] alike = sensors.indices(other -> other.type() == sensors.get(c).type());
                  return SENSOR_NOISE / 2 * Math.sqrt(power(brain, alike) / alike.length);
                })
            .toArray();
    Matrix data = patterns.times(courses);
    data.add(1, brain.times(waves(brain.columns(), courses.columns(), AUTOCORRELATION, random)));
    data.add(1, waves(white.length, courses.columns(), 0, random).scaleRows(white));
    return new Recording(sensors, rateHz, Samples.of(data), List.of(), Band.ALL);
  }

  private double power(Matrix values, int[] rows) {
    Matrix own = values.selectRows(rows).transpose();
    return Math.pow(
        (sensors.get(rows[0]).type() == ChannelType.EEG ? own.minusPerRow(own.rowMeans()) : own)
            .norm(),
        2);
  }

  /** Rows of first-order autoregressive noise of unit variance. */
  static Matrix waves(int rows, int length, double autocorrelation, RandomGenerator random) {
    double fresh = Math.sqrt(1 - autocorrelation * autocorrelation);
    double[] values = new double[rows * length];
    for (int k = 0; k < values.length; k++) {
      values[k] =
          k % length == 0
              ? random.nextGaussian()
              : autocorrelation * values[k - 1] + fresh * random.nextGaussian();
    }
    return Matrix.wrap(rows, length, values);
  }
}
