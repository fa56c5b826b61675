package sulcus.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Sensors;

/**
 * A computed MEG helmet around a head: sensors spread evenly over an ellipsoid that is open at the
 * face and neck.
 */
public enum Helmet {
  /** 208 axial gradiometers of Yokogawa's shape, as in Toda et al. */
  AXIAL(208, 1, 6001, ChannelType.MAG),
  /** 102 pairs of planar gradiometers of Vectorview's shape. */
  PLANAR(102, 2, 3012, ChannelType.GRAD);

  /** The least distance from the scalp to a coil. */
  private static final double GAP_MM = 18;

  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
  private static final int SHAPE_POINTS = 150;

  private final int sites;
  private final int coilsPerSite;
  private final int coilType;
  private final ChannelType type;

  Helmet(int sites, int coilsPerSite, int coilType, ChannelType type) {
    this.sites = sites;
    this.coilsPerSite = coilsPerSite;
    this.coilType = coilType;
    this.type = type;
  }

  /** The fiducials of a head that a helmet can be built for. */
  static Landmarks landmarks(HeadModel head) {
    if (head instanceof SurfaceHead real
        && real.landmarks() != null
        && real.surfaces().size() > 1
        && real.cortex() != null) {
      return real.landmarks();
    }
    throw new InputException(
        "‘head’ needs a scalp, a cortex and fiducials for this study. Give template, or a head"
            + " model made from a T1.");
  }

  /** The sensors, with the head's fiducials and shape. The device frame is the head frame. */
  public Sensors around(HeadModel head) {
    Landmarks landmarks = landmarks(head);
    Transform toHead = landmarks.toHead();
    List<Vec3> scalp =
        toHead.apply(((SurfaceHead) head).scalp().vertices()).list().stream()
            .filter(p -> p.z() > (p.y() > 0 ? 20 : 0))
            .toList();
    Vec3 centre = Sphere.fit(new Points(Frame.HEAD, scalp)).orElseThrow().centre();
    Vec3 axes =
        Vec3.of(
            IntStream.range(0, 3)
                .mapToDouble(
                    k ->
                        GAP_MM
                            + scalp.stream()
                                .mapToDouble(p -> Math.abs(p.minus(centre).get(k)))
                                .max()
                                .orElseThrow())
                .toArray(),
            0);
    List<Channel> channels = new ArrayList<>();
    for (Vec3 direction : directions()) {
      Vec3 place =
          centre.plus(
              new Vec3(
                  direction.x() * axes.x(), direction.y() * axes.y(), direction.z() * axes.z()));
      Vec3 normal =
          new Vec3(direction.x() / axes.x(), direction.y() / axes.y(), direction.z() / axes.z())
              .unit();
      Vec3 across = Vec3.Z.cross(normal).unit();
      for (int k = 0; k < coilsPerSite; k++) {
        channels.add(
            new Channel(
                String.format(Locale.ROOT, "MEG %03d", channels.size() + 1),
                type,
                false,
                null,
                new Coil(coilType, 0, place, across, normal.cross(across), normal)));
        across = normal.cross(across);
      }
    }
    Landmarks own = landmarks.transformed(toHead);
    List<DigitisedPoint> points =
        new ArrayList<>(
            List.of(
                new DigitisedPoint(
                    DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.LEFT_EAR, own.leftEar()),
                new DigitisedPoint(
                    DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.NASION, own.nasion()),
                new DigitisedPoint(
                    DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.RIGHT_EAR, own.rightEar())));
    for (int k = 0; k < SHAPE_POINTS; k++) {
      points.add(
          new DigitisedPoint(
              DigitisedPoint.Kind.HEAD_SHAPE, k + 1, scalp.get(k * scalp.size() / SHAPE_POINTS)));
    }
    return new Sensors(
        channels, points, Transform.identity(Frame.DEVICE, Frame.HEAD), List.of(), List.of());
  }

  /** The coarsest Fibonacci lattice that has enough points within the helmet's rim. */
  private List<Vec3> directions() {
    return IntStream.iterate(sites, n -> n + 1)
        .mapToObj(
            n ->
                IntStream.range(0, n)
                    .mapToObj(
                        i -> Vec3.spherical(Math.acos(1 - (2 * i + 1.0) / n), i * GOLDEN_ANGLE))
                    .filter(d -> d.z() > (d.y() > 0.6 ? 0.05 : -0.4))
                    .limit(sites)
                    .toList())
        .filter(found -> found.size() == sites)
        .findFirst()
        .orElseThrow();
  }
}
