package sulcus.forward;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Sensors;

/**
 * The loops of a lead field. An operation is a million FLOP, with a root or a division as one, so
 * scores are GFLOP/s.
 */
@State(Scope.Benchmark)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(time = 1)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class FieldBenchmark {
  private static final int SOURCES = 2562;
  private static final int VERTICES = 2562;
  private static final int NODES = 3 * VERTICES - 4;
  private static final int COILS = 162;
  private static final int POINTS = 9;
  private static final int MAGNETOMETER = 3024;

  private final SourceSpace sources = SourceSpace.on(ball(65, 4), SourceSpace.Placement.VERTICES);
  private final Boundary skull = new Boundary(ball(80, 4));
  private final Gain sphere = Sarvas.of(helmet(), Vec3.ZERO);

  private static Mesh ball(double radiusMm, int subdivisions) {
    return new Sphere(Frame.MRI, Vec3.ZERO, radiusMm).mesh(subdivisions);
  }

  private static Coils helmet() {
    List<Channel> channels = new ArrayList<>();
    for (Vec3 place : ball(110, 2).vertices().list()) {
      Vec3 x = place.cross(new Vec3(1, 2, 3)).unit();
      channels.add(
          new Channel(
              "M" + channels.size(),
              ChannelType.MAG,
              false,
              null,
              new Coil(MAGNETOMETER, 0, place, x, place.unit().cross(x), place.unit())));
    }
    return Coils.of(
        Sensors.of(channels),
        IntStream.range(0, COILS).toArray(),
        Transform.identity(Frame.DEVICE, Frame.MRI));
  }

  /** Sarvas's formula takes 42 operations for a source and a point of a coil. */
  @Benchmark
  @OperationsPerInvocation((int) (42e-6 * SOURCES * COILS * POINTS))
  public Matrix sphereField() {
    return sphere.of(sources, Orientation.FREE, Monitor.SILENT);
  }

  /** A free source takes 43 operations at each node. */
  @Benchmark
  @OperationsPerInvocation((int) (43e-6 * SOURCES * NODES))
  public void sourcesOnTheSkull() {
    Parallel.ranges(
        SOURCES,
        32,
        (from, to) -> {
          Boundary.View view = skull.new View();
          double[] loads = new double[3 * VERTICES];
          for (int s = from; s < to; s++) {
            view.dipoles(sources.positions().get(s), Orientation.FREE.moments(Vec3.Z), loads, 0);
          }
        });
  }
}
