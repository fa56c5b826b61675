package sulcus.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.Results;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;

/** Small made-up inputs, and the comparison of matrices. */
public final class Fixtures {
  public static final List<String> TEN_TWENTY =
      List.of("Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split(" "));

  private Fixtures() {}

  public static Matrix noise(int rows, int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
  }

  public static Sensors electrodes(List<String> names) {
    return Sensors.of(names.stream().map(name -> Channel.of(name, ChannelType.EEG)).toList());
  }

  /** 30 s of 10 µV noise at 100 Hz, with events "a" and "b" in turn at each second from 1 to 28. */
  public static Recording recording(List<String> names, long seed) {
    List<Event> events =
        IntStream.rangeClosed(1, 28)
            .mapToObj(s -> new Event(s, 0, s % 2 == 1 ? "a" : "b"))
            .toList();
    return new Recording(
        electrodes(names),
        100,
        Samples.of(noise(names.size(), 3000, seed).times(1e-5)),
        events,
        Band.ALL);
  }

  public static Path save(Path file, Recording recording) {
    FifWriter.write(file, recording, Monitor.SILENT);
    return file;
  }

  public static Contents read(Path path) {
    return Results.read(path, Reading.anything(Monitor.SILENT));
  }

  /** Asserts that no entry is further off than a share of the greatest expected one. */
  public static void assertClose(Matrix actual, Matrix expected, double share) {
    assertThat(actual.isFinite()).as("all finite").isTrue();
    assertThat(actual.minus(expected).maxAbs())
        .as("greatest difference")
        .isLessThanOrEqualTo(share * expected.maxAbs());
  }

  /** The mean of an estimate's column over the sources within an angle of a direction. */
  public static double meanAround(
      SourceEstimate estimate, int sample, Vec3 direction, double degrees) {
    return IntStream.range(0, estimate.sources().size())
        .filter(s -> estimate.sources().normals().get(s).angle(direction) < Math.toRadians(degrees))
        .mapToDouble(s -> estimate.values().get(s, sample))
        .average()
        .orElseThrow();
  }

  /** The same within a distance of a place. */
  public static double meanNear(SourceEstimate estimate, int sample, Vec3 place, double radiusMm) {
    return IntStream.range(0, estimate.sources().size())
        .filter(s -> estimate.sources().positions().get(s).distance(place) < radiusMm)
        .mapToDouble(s -> estimate.values().get(s, sample))
        .average()
        .orElseThrow();
  }
}
