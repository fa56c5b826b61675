package sulcus.simulate;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.forward.Coils;
import sulcus.forward.FreeSpace;
import sulcus.forward.Gain;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.bayes.ArtifactSite;
import sulcus.linalg.Matrix;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;

/**
 * The fields of the heart and the eyes at MEG sensors. Each organ is two dipoles away from the
 * usual place of its one artefact dipole: by 2 to 4 cm for the heart, and by 1 cm for the eyes.
 */
final class BodyArtifacts {
  /** At the sensor that sees most, in T. */
  private static final double R_WAVE = 6e-13;

  private static final double BLINK = 8e-13;
  private static final double SACCADE = 3e-13;
  private static final double BLINKING_SHARE = 0.25;

  /** Time from the R peak, width and height of P, Q, R, S and T. */
  private static final double[][] WAVES = {
    {-0.16, 0.025, 0.12},
    {-0.025, 0.008, -0.15},
    {0, 0.011, 1},
    {0.028, 0.009, -0.3},
    {0.24, 0.045, 0.3}
  };

  /**
   * One trial's artefacts.
   *
   * @param field channels × times
   * @param ecg the heart's course, with an R peak of 1
   * @param eog the eyes' course, with a blink of 1
   */
  record Draw(Matrix field, double[] ecg, double[] eog) {}

  /** Channels × (the five waves, a blink, a saccade). */
  private final Matrix patterns;

  /** The sensors are axial gradiometers or magnetometers. */
  BodyArtifacts(Sensors sensors, Landmarks landmarks) {
    Landmarks own = landmarks.transformed(landmarks.toHead());
    Gain gain =
        FreeSpace.of(
            Coils.of(
                sensors,
                IntStream.range(0, sensors.size()).toArray(),
                Objects.requireNonNull(sensors.deviceToHead())));
    Vec3 atria = ArtifactSite.HEART.place(own).plus(new Vec3(20, -15, 30));
    Vec3 ventricles = ArtifactSite.HEART.place(own).plus(new Vec3(-15, 10, -15));
    List<Vec3> eyes =
        ArtifactSite.EYES.stream()
            .flatMap(
                eye -> Stream.of(new Vec3(2, 8, -3), new Vec3(2, -8, -3)).map(eye.place(own)::plus))
            .toList();
    List<Matrix> fields =
        List.of(
            field(gain, List.of(atria), new Vec3(-1, 0.2, -1), R_WAVE),
            field(gain, List.of(ventricles), new Vec3(-1, -0.6, 0), R_WAVE),
            field(gain, List.of(ventricles), new Vec3(-1, 0.3, -0.8), R_WAVE),
            field(gain, List.of(ventricles), new Vec3(-0.3, 1, -0.6), R_WAVE),
            field(gain, List.of(ventricles), new Vec3(-1, 0.7, -0.5), R_WAVE),
            field(gain, eyes, new Vec3(0, 0.4, 1), BLINK),
            field(gain, eyes, Vec3.X, SACCADE));
    patterns = Matrix.of(sensors.size(), fields.size(), (c, k) -> fields.get(k).get(c, 0));
  }

  private static Matrix field(Gain gain, List<Vec3> places, Vec3 moment, double peak) {
    Matrix each =
        gain.of(
            SourceSpace.of(
                new Points(Frame.HEAD, places), Collections.nCopies(places.size(), moment.unit())),
            Orientation.NORMAL,
            Monitor.SILENT);
    Matrix sum = Matrix.wrap(each.rows(), 1, each.rowMeans());
    return sum.times(peak / sum.maxAbs());
  }

  /**
   * The heart beats throughout. After time 0 the eyes glance to either side, and sometimes blink.
   */
  Draw draw(TimeAxis times, RandomGenerator random) {
    double beat = random.nextDouble(0.75, 0.95);
    double phase = random.nextDouble(beat);
    double end = times.span().to();
    double blinkAt = random.nextDouble(0.3, 0.9) * end;
    double blinks = random.nextDouble() < BLINKING_SHARE ? 1 : 0;
    double glanceAt = random.nextDouble(0.1, 0.7) * end;
    double glance = random.nextGaussian();
    Matrix courses =
        Matrix.of(
            patterns.columns(),
            times.count(),
            (k, t) -> {
              double time = times.time(t);
              if (k < WAVES.length) {
                return WAVES[k][2]
                    * bell(Math.IEEEremainder(time - phase - WAVES[k][0], beat), WAVES[k][1]);
              }
              return k == WAVES.length
                  ? blinks * bell(time - blinkAt, 0.05)
                  : glance / (1 + Math.exp((glanceAt - time) / 0.008));
            });
    return new Draw(
        patterns.times(courses),
        Matrix.wrap(1, 7, 1, 1, 1, 1, 1, 0, 0).times(courses).data(),
        Matrix.wrap(1, 7, 0, 0, 0, 0, 0, 1, SACCADE / BLINK).times(courses).data());
  }

  private static double bell(double time, double width) {
    return Math.exp(-time * time / (2 * width * width));
  }
}
