package sulcus.analysis;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.register.SensorFit;
import sulcus.core.Monitor;
import sulcus.forward.ForwardModel;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;

/**
 * Sensors on a head model.
 *
 * @param sensors as they were measured, in the head frame
 * @param toModel from there to the head model's frame; it shrinks or grows them if a template was
 *     scaled
 * @param montage the electrodes and digitised points in the head model's frame, not yet laid on the
 *     scalp
 * @param fiducialErrorMm how far the fiducials miss the head's, if both were fitted
 */
public record SensorsOnHead(
    HeadModel head,
    Sensors sensors,
    Transform toModel,
    Montage montage,
    OptionalDouble fiducialErrorMm) {
  private static final double BELOW_MM = 10;

  static SensorsOnHead of(HeadModel head, Sensors sensors, Transform toModel) {
    return new SensorsOnHead(
        head, sensors, toModel, sensors.montage().transformed(toModel), OptionalDouble.empty());
  }

  /** The conductor for some EEG and MEG channels, which all have a place. */
  public ForwardModel forward(int[] rows, ForwardModel.MegModel megModel, Monitor monitor) {
    return ForwardModel.of(head, sensors, rows, montage, toModel, megModel, monitor);
  }

  /** From each electrode and head-shape point to the scalp; none without a scalp of triangles. */
  public double[] distancesMm() {
    return head instanceof SurfaceHead real && real.surfaces().size() > 1
        ? SensorFit.distances(
            new Points(
                head.frame(),
                Stream.concat(
                        montage.positions().list().stream(),
                        montage.others().stream()
                            .filter(p -> p.kind() == DigitisedPoint.Kind.HEAD_SHAPE)
                            .map(DigitisedPoint::position))
                    .toList()),
            real.scalp())
        : new double[0];
  }

  /**
   * The electrodes under the edge at which the scan ends. Laid on the nearest scalp, they would
   * pile up on its underside, with gains that are not theirs. None if so many are that the fit is
   * at fault.
   */
  public List<String> belowScalp() {
    if (!(head instanceof SurfaceHead real) || real.surfaces().size() == 1) {
      return List.of();
    }
    MeshIndex scalp = new MeshIndex(real.scalp());
    Vec3 up = toModel.z().unit();
    Vec3 middle = real.innerSkull().vertices().centroid();
    List<String> below =
        IntStream.range(0, montage.size())
            .filter(
                i -> {
                  Vec3 place = montage.positions().get(i);
                  return place.minus(middle).dot(up) < 0
                      && scalp.nearest(place).point().minus(place).dot(up) > BELOW_MM;
                })
            .mapToObj(montage.names()::get)
            .toList();
    return 4 * below.size() > montage.size() ? List.of() : below;
  }
}
