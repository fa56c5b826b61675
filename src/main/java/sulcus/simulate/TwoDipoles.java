package sulcus.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Monitor;
import sulcus.forward.ConcentricSpheres;
import sulcus.forward.DipoleLayer;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.Trial;

/**
 * The simulation of Hori and He: two radial dipoles 30° apart under 128 electrodes. The data come
 * from point dipoles that are no part of the layer that inverts them.
 *
 * @param eccentricity the dipoles' distance from the centre, as a share of the scalp's radius
 * @param noiseLevel the RMS of the average's noise over that of its signal, after time 0
 * @param synchronous whether both dipoles share one time course; the papers do not say
 * @param blink whether most trials hold a blink near 0.15 s
 */
public record TwoDipoles(
    double eccentricity,
    NoisePattern pattern,
    double noiseLevel,
    boolean synchronous,
    boolean blink,
    long seed) {
  public static final SphericalHead HEAD =
      SphericalHead.standard(new Sphere(Frame.HEAD, new Vec3(0, 0, 40), 90));

  /** When the sources are active. */
  static final TimeSpan ACTIVE = new TimeSpan(0, 0.3);

  /** When the blink is strong. */
  static final TimeSpan BLINKING = new TimeSpan(0.1, 0.2);

  private static final TimeAxis TIMES = new TimeAxis(-0.2, 250, 126);
  private static final int ELECTRODES = 128;
  private static final int TRIALS = 40;
  private static final double CAP_ANGLE = Math.toRadians(100);
  private static final double MOMENT = 20e-9;

  /** The trials, and the true potential on the brain's surface. */
  public record Data(Epochs epochs, SourceEstimate truth) {}

  /** The papers' setting: dipoles at 0.7. */
  public static TwoDipoles of(NoisePattern pattern, double noiseLevel, long seed) {
    return new TwoDipoles(0.7, pattern, noiseLevel, false, false, seed);
  }

  public Data simulate(Monitor monitor) {
    // A sunflower spiral covers the cap evenly.
    List<Vec3> directions =
        IntStream.range(0, ELECTRODES)
            .mapToObj(
                i ->
                    Vec3.spherical(
                        Math.acos(1 - (i + 0.5) / ELECTRODES * (1 - Math.cos(CAP_ANGLE))),
                        i * Math.PI * (3 - Math.sqrt(5))))
            .toList();
    Points electrodes = new Points(Frame.HEAD, directions).map(HEAD.scalp()::at);
    List<Vec3> axes =
        List.of(Vec3.spherical(Math.toRadians(15), Math.PI), Vec3.spherical(Math.toRadians(15), 0));
    SourceSpace dipoles =
        SourceSpace.of(
            new Points(Frame.HEAD, axes)
                .map(HEAD.scalp().withRadius(eccentricity * HEAD.scalp().radiusMm())::at),
            axes);
    Matrix moments =
        Matrix.of(
            2,
            TIMES.count(),
            (d, t) -> {
              double phase = Math.PI * Math.max(0, TIMES.time(t)) / ACTIVE.to();
              return MOMENT * Math.sin((d == 0 || synchronous ? 1 : 2) * phase);
            });
    ConcentricSpheres spheres = ConcentricSpheres.of(HEAD);
    Matrix clean = spheres.gain(electrodes, dipoles, Orientation.NORMAL, monitor).times(moments);
    SourceSpace cortex = DipoleLayer.cortexOf(HEAD);
    Matrix potential =
        spheres
            .potentials(
                HEAD.brain().radiusMm(), cortex.positions(), dipoles, Orientation.NORMAL, monitor)
            .times(moments);

    List<String> names = IntStream.rangeClosed(1, ELECTRODES).mapToObj(i -> "E" + i).toList();
    Sensors sensors =
        Sensors.of(names.stream().map(name -> Channel.of(name, ChannelType.EEG)).toList())
            .withMontage(new Montage(names, electrodes, List.of()));
    return new Data(
        new Epochs(sensors, TIMES, trials(clean, directions), Band.ALL),
        new SourceEstimate(
            cortex,
            TIMES.times(),
            potential,
            new Quantity(Quantity.Kind.POTENTIAL, "True cortical potential", "V"),
            "dipoles"));
  }

  private List<Trial> trials(Matrix clean, List<Vec3> directions) {
    Matrix active = TIMES.range(ACTIVE, "").of(clean);
    double[] shape =
        directions.stream().mapToDouble(d -> pattern.amplitude(d, CAP_ANGLE)).toArray();
    double deviation =
        noiseLevel
            * Math.sqrt(TRIALS)
            * active.norm()
            / Math.sqrt(active.columns())
            / Matrix.wrap(1, ELECTRODES, shape).norm();
    double[] eyes = Blink.pattern(directions);
    SplittableRandom random = new SplittableRandom(seed);
    List<Trial> trials = new ArrayList<>();
    for (int i = 0; i < TRIALS; i++) {
      double size =
          random.nextDouble(10, 30) * clean.maxAbs() * (random.nextDouble() < 0.6 && blink ? 1 : 0);
      double peak = 0.15 + 0.01 * random.nextGaussian();
      Matrix data =
          Matrix.of(
              ELECTRODES,
              TIMES.count(),
              (c, t) ->
                  clean.get(c, t)
                      + deviation * shape[c] * random.nextGaussian()
                      + size * eyes[c] * Blink.bell(TIMES.time(t) - peak, 0.03));
      trials.add(new Trial("dipoles", (i + 1L) * TIMES.count(), () -> data));
    }
    return trials;
  }
}
