package sulcus.inverse.bayes;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/** Thirty channels that see two active sources among 162 on a sphere, through a random gain. */
public record SmallProblem(InverseProblem problem) {
  public static final int[] ACTIVE = {7, 100};
  static final TimeAxis TIMES = new TimeAxis(-0.1, 200, 61);

  public static SmallProblem of(Orientation orientation, int trials) {
    Random random = new Random(3);
    SourceSpace sources =
        SourceSpace.on(
            new Sphere(Frame.MRI, Vec3.ZERO, 20).mesh(2), SourceSpace.Placement.VERTICES);
    Sensors sensors =
        Sensors.of(
            IntStream.range(0, 30)
                .mapToObj(
                    c ->
                        Channel.of("M" + c, ChannelType.MAG)
                            .withPosition(Vec3.spherical(c / 20.0, c).times(100)))
                .toList());
    int k = orientation.components();
    Matrix gain = Matrix.of(30, k * sources.size(), (c, s) -> 1e-5 * random.nextGaussian());
    List<Trial> list = new ArrayList<>();
    for (int i = 0; i < trials; i++) {
      Matrix samples =
          Matrix.of(
              30,
              TIMES.count(),
              (c, t) ->
                  3e-14 * random.nextGaussian()
                      + gain.get(c, k * ACTIVE[0]) * current(0, t)
                      + gain.get(c, k * ACTIVE[1]) * current(1, t));
      list.add(new Trial("a", i, () -> samples));
    }
    Epochs epochs = new Epochs(sensors, TIMES, list, new Band(0, 100));
    return new SmallProblem(
        InverseProblem.of(
            Contrast.of(Condition.of(epochs, Monitor.SILENT)),
            new LeadField(sensors.channels(), sources, orientation, gain),
            Covariance.of(sensors, Matrix.identity(30).times(9e-28), 1000),
            Monitor.SILENT));
  }

  static double current(int source, int sample) {
    return 1e-8 * Math.sin(2 * Math.PI * (7 + 5 * source) * Math.max(0, TIMES.time(sample)));
  }
}
