package sulcus.io.fif;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.linalg.Matrix;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;

/** The format has positions in metres, but some programs store others. */
final class PositionUnits {
  private PositionUnits() {}

  static Sensors settled(Sensors sensors, Path file, Reading reading) {
    double electrodes = factor(sensors.montage().positions().list(), file, reading);
    double points =
        factor(
            sensors.digitised().stream().map(DigitisedPoint::position).toList(),
            file,
            electrodes == 1
                ? reading
                : new Reading(reading.wanted(), reading.options(), reading.monitor().quiet()));
    return new Sensors(
        sensors.channels().stream()
            .map(
                c ->
                    c.withPosition(
                        Optional.ofNullable(c.position())
                            .map(p -> p.times(electrodes))
                            .orElse(null)))
            .toList(),
        sensors.digitised().stream()
            .map(p -> new DigitisedPoint(p.kind(), p.number(), p.position().times(points)))
            .toList(),
        sensors.deviceToHead(),
        sensors.projectors(),
        sensors.compensations(),
        sensors.sssRank());
  }

  static Montage settled(Montage montage, Path file, Reading reading) {
    double factor =
        factor(
            Stream.concat(
                    montage.positions().list().stream(),
                    montage.others().stream().map(DigitisedPoint::position))
                .toList(),
            file,
            reading);
    Frame frame = montage.positions().frame();
    return factor == 1
        ? montage
        : montage.transformed(
            Transform.of(frame, frame, Matrix.identity(3).times(factor), Vec3.ZERO));
  }

  /** What brings points that were read as metres to the size of a head. */
  private static double factor(List<Vec3> all, Path file, Reading reading) {
    List<Vec3> points = all.stream().filter(Vec3::isFinite).toList();
    Vec3 middle = points.size() < 3 ? Vec3.ZERO : new Points(Frame.UNKNOWN, points).centroid();
    double width =
        points.size() < 3
            ? 0
            : 2 * Statistics.median(points.stream().mapToDouble(middle::distance).toArray());
    if (width < 1e-6 || (width > 2 && width < 700)) {
      return 1;
    }
    MontageBuilder builder = new MontageBuilder(file, reading);
    points.forEach(point -> builder.add(DigitisedPoint.Kind.HEAD_SHAPE, point.times(1e-3)));
    boolean unitSphere = points.stream().allMatch(point -> Math.abs(point.norm() - 1000) < 50);
    try {
      List<DigitisedPoint> built = builder.build(unitSphere ? "" : "m", Frame.UNKNOWN).others();
      return built.stream().mapToDouble(p -> p.position().norm()).sum()
          / points.stream().mapToDouble(Vec3::norm).sum();
    } catch (InputException e) {
      reading.monitor().warn(String.valueOf(e.getMessage()));
      return 1;
    }
  }
}
