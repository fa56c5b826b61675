package sulcus.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Monitor;
import sulcus.forward.ConcentricSpheres;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;

/**
 * A recording of left and right finger taps: 64 electrodes and two EMG channels at 250 Hz. Each tap
 * evokes a potential in the opposite hand area and damps its rhythm for a second and a half.
 *
 * <p>The head has four shells and its electrodes are a few mm off their nominal places, so that no
 * default inverse has the model that made the data.
 */
public record FingerMovements(int tapsPerHand, long seed) {
  /** The directions of the left and the right hand area from the head's centre. */
  public static final List<Vec3> HAND_AREAS =
      List.of(new Vec3(-0.62, 0.03, 0.78).unit(), new Vec3(0.62, 0.03, 0.78).unit());

  private static final double RATE_HZ = 250;
  private static final double SPACING_SECONDS = 3.5;
  private static final int BACKGROUND_SOURCES = 150;
  private static final List<String> CAP =
      List.of(
          ("Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2 FC4"
               + " FC6 FT8 T7 C5 C3 C1 Cz C2 C4 C6 T8 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 P9 P7 P5"
               + " P3 P1 Pz P2 P4 P6 P8 P10 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz")
              .split(" "));

  public Recording simulate(Monitor monitor) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Event> taps = new ArrayList<>();
    for (int pair = 0; pair < tapsPerHand; pair++) {
      boolean leftFirst = random.nextBoolean();
      for (int k = 0; k < 2; k++) {
        double onset = 3 + taps.size() * SPACING_SECONDS + random.nextDouble(0.4);
        taps.add(
            new Event(
                Math.rint(onset * RATE_HZ) / RATE_HZ, 0, leftFirst == (k == 0) ? "left" : "right"));
      }
    }
    int length = (int) ((4 + taps.size() * SPACING_SECONDS) * RATE_HZ);
    Montage nominal = TenFive.nominal();
    Sphere scalp = SphericalHead.fitScalp(nominal.positions());
    Points electrodes =
        nominal
            .positions()
            .select(new ChannelNames(nominal.names()).indicesOf(CAP))
            .map(p -> p.plus(gaussian(random).times(2)));
    double radius = scalp.radiusMm();
    SphericalHead head =
        new SphericalHead(
            Frame.HEAD,
            scalp.centre(),
            new double[] {0.86 * radius, 0.885 * radius, 0.945 * radius, radius},
            new double[] {0.33, 1.79, 0.008, 0.43});
    Matrix gain =
        ConcentricSpheres.of(head)
            .gain(electrodes, sources(scalp, random), Orientation.NORMAL, monitor);
    Matrix eeg = gain.times(moments(taps, length, random));
    addBlinks(eeg, electrodes.map(scalp::direction).list(), random);

    Matrix samples =
        Matrix.of(
            CAP.size() + 2,
            length,
            (c, t) -> (c < CAP.size() ? eeg.get(c, t) : 0) + 1.5e-6 * random.nextGaussian());
    for (Event tap : taps) {
      int row = CAP.size() + (tap.name().equals("left") ? 0 : 1);
      around(
          tap.onset(),
          0.2,
          length,
          (t, lag) ->
              samples.set(
                  row,
                  t,
                  samples.get(row, t) + 200e-6 * Blink.bell(lag, 0.03) * random.nextGaussian()));
    }
    List<Channel> channels =
        Stream.concat(
                CAP.stream().map(name -> Channel.of(name, ChannelType.EEG)),
                Stream.of("EMG left", "EMG right").map(name -> Channel.of(name, ChannelType.EMG)))
            .toList();
    return new Recording(Sensors.of(channels), RATE_HZ, Samples.of(samples), taps, Band.ALL);
  }

  /** The two hand areas, a source of occipital alpha, and the background. */
  private static SourceSpace sources(Sphere scalp, SplittableRandom random) {
    List<Vec3> normals = new ArrayList<>(HAND_AREAS);
    normals.add(new Vec3(0, -0.9, 0.3).unit());
    List<Vec3> positions =
        new ArrayList<>(
            normals.stream().map(scalp.withRadius(0.72 * scalp.radiusMm())::at).toList());
    for (int i = 0; i < BACKGROUND_SOURCES; i++) {
      positions.add(
          scalp.withRadius(random.nextDouble(0.4, 0.76) * scalp.radiusMm()).at(gaussian(random)));
      normals.add(gaussian(random).unit());
    }
    return SourceSpace.of(new Points(Frame.HEAD, positions), normals);
  }

  private static Matrix moments(List<Event> taps, int length, SplittableRandom random) {
    Matrix moments = Matrix.zeros(3 + BACKGROUND_SOURCES, length);
    for (int s = 0; s < moments.rows(); s++) {
      double[] wave =
          s < 3
              ? resonance(s < 2 ? 11 : 9.5, 0.97, length, random)
              : resonance(0, 0.75, length, random);
      moments.set(s, 0, Matrix.wrap(1, length, wave).times(s < 2 ? 16e-9 : s == 2 ? 30e-9 : 6e-9));
    }
    for (Event tap : taps) {
      int opposite = tap.name().equals("left") ? 1 : 0;
      around(
          tap.onset(),
          2,
          length,
          (t, lag) -> {
            double rhythm =
                moments.get(opposite, t) * (1 - 0.7 * Math.exp(-Math.pow((lag - 0.8) / 0.75, 4)));
            moments.set(
                opposite,
                t,
                rhythm
                    - 60e-9 * Blink.bell(lag - 0.05, 0.025)
                    + 25e-9 * Blink.bell(lag - 0.15, 0.04));
          });
    }
    return moments;
  }

  private static void addBlinks(Matrix eeg, List<Vec3> directions, SplittableRandom random) {
    double[] pattern = Blink.pattern(directions);
    for (double time = 5; time < eeg.columns() / RATE_HZ; time += random.nextDouble(10, 40)) {
      around(
          time,
          0.3,
          eeg.columns(),
          (t, lag) -> {
            for (int c = 0; c < pattern.length; c++) {
              eeg.set(c, t, eeg.get(c, t) + 220e-6 * pattern[c] * Blink.bell(lag, 0.06));
            }
          });
    }
  }

  /** Noise of unit variance through a resonator whose poles have a given radius. */
  private static double[] resonance(
      double frequencyHz, double pole, int length, SplittableRandom random) {
    double[] wave = new double[length];
    double feedback = 2 * pole * Math.cos(2 * Math.PI * frequencyHz / RATE_HZ);
    for (int t = 2; t < length; t++) {
      wave[t] = feedback * wave[t - 1] - pole * pole * wave[t - 2] + random.nextGaussian();
    }
    Matrix row = Matrix.wrap(1, length, wave);
    return row.times(Math.sqrt(length) / row.norm()).data();
  }

  /** Visits each sample within {@code reach} seconds of a time, with its lag. */
  private static void around(
      double time, double reach, int length, BiConsumer<Integer, Double> action) {
    for (int t = (int) Math.max(0, (time - reach) * RATE_HZ);
        t < Math.min(length, (time + reach) * RATE_HZ);
        t++) {
      action.accept(t, t / RATE_HZ - time);
    }
  }

  private static Vec3 gaussian(SplittableRandom random) {
    return new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
  }
}
