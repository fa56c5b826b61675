package sulcus.anatomy.register;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.register.ClosestPoints.Anchors;
import sulcus.anatomy.register.ClosestPoints.Placement;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Montage;

/**
 * The place of digitised points on a head model.
 *
 * @param headToMri the rigid map from the sensors' head frame to the scaled head model
 * @param scale what the head model must be multiplied by, about the origin of its frame
 * @param distancesMm from each electrode, then each head-shape point, to the scaled scalp; none if
 *     the head has no scalp
 * @param fiducialErrorMm the root mean square distance between the two sets of fiducials; NaN if
 *     one is missing
 */
public record SensorFit(
    Transform headToMri, double scale, double[] distancesMm, double fiducialErrorMm) {
  private static final double FIDUCIAL_SIGMA_MM = 5;

  /** How far the axes of a head frame and of a scan may differ, at the scalp. */
  private static final double AXES_SIGMA_MM = 50;

  /** The part of the scalp under the vertex that is round, and free of face and neck. */
  private static final double CAP_MM = 110;

  private static final int LEAST_POINTS = 6;
  private static final double DOUBTFUL_MM = 7;
  private static final double WRONG_MM = 25;
  private static final double DOUBTFUL_FIDUCIALS_MM = 15;
  private static final double LEAST_SCALE = 0.5;
  private static final double MOST_SCALE = 1.35;

  /** Whether the head model may change its size. */
  public enum Scaling {
    NONE,
    /** By one factor: for a template. */
    UNIFORM
  }

  /**
   * Matches the fiducials, or else axes and centres, and if {@code refine} then lays the points on
   * the scalp.
   */
  public static SensorFit fit(
      Montage sensors, SurfaceHead head, Scaling scaling, boolean refine, Monitor monitor) {
    Digitisation measured = Digitisation.of(sensors, monitor);
    Landmarks own = measured.landmarks();
    Landmarks model = landmarks(head, monitor);
    boolean paired = own != null && model != null;
    Anchors anchors =
        own != null && model != null
            ? new Anchors(
                Digitisation.fiducials(own), Digitisation.fiducials(model), FIDUCIAL_SIGMA_MM)
            : byAxes(measured, head, model, monitor);
    boolean scaled = scaling == Scaling.UNIFORM;
    double size = scaled ? extent(anchors.measured()) / extent(anchors.places()) : 1;
    Placement placement =
        new Placement(
            RigidMotion.fit(anchors.measured(), anchors.places().map(p -> p.times(size))), size);
    double[] distances = {};
    if (head.surfaces().size() > 1) {
      MeshIndex scalp = new MeshIndex(head.scalp());
      requireNear("electrodes", measured.electrodes(), placement, scalp);
      requireNear(
          "head-shape points",
          measured.shape().stream().filter(p -> !measured.onFace(p)).toList(),
          placement,
          scalp);
      placement =
          refine
              ? refined(
                  measured, placement, scalp, new ClosestPoints(scalp, anchors, scaled), monitor)
              : placement;
      distances = ClosestPoints.distances(measured.points().list(), placement, scalp);
    } else if (refine) {
      monitor.note(
          "The head model has no scalp, so the sensors are placed by the fiducials alone.");
    }
    SensorFit fit =
        new SensorFit(
            placement.map(),
            placement.scale(),
            distances,
            paired ? error(anchors, placement) : Double.NaN);
    fit.judge(monitor);
    return fit;
  }

  /** From each point to the scalp, in mm. */
  public static double[] distances(Points points, Mesh scalp) {
    scalp.vertices().frame().require(points.frame());
    return ClosestPoints.distances(
        points.list(),
        new Placement(Transform.identity(points.frame(), points.frame()), 1),
        new MeshIndex(scalp));
  }

  /**
   * The head's fiducials. Its frame is right-handed, so a brain below them can only mean swapped
   * ears.
   */
  private static @Nullable Landmarks landmarks(SurfaceHead head, Monitor monitor) {
    Landmarks given = head.landmarks();
    if (given == null) {
      return null;
    }
    if (Arrays.stream(distances(Digitisation.fiducials(given), head.scalp())).min().orElseThrow()
        > 2 * WRONG_MM) {
      throw new InputException(
          "‘head’: its fiducials lie far from its surface, so they are in the wrong unit or frame."
              + " Give them in mm, in the MRI's world frame.");
    }
    if (given.toHead().apply(head.innerSkull().vertices().centroid()).z() >= 0) {
      return given;
    }
    monitor.warn(
        "‘head’: its left and right ear points were swapped, which turns the head upside down. They"
            + " were changed back.");
    return Digitisation.swapped(given);
  }

  /** The ends of the axes of two spheres, one through the points and one through the scalp. */
  private static Anchors byAxes(
      Digitisation measured, SurfaceHead head, @Nullable Landmarks model, Monitor monitor) {
    Transform axes =
        model == null ? Transform.identity(Frame.HEAD, Frame.MRI) : model.toHead().inverse();
    List<Vec3> vertices = head.scalp().vertices().list();
    double top = vertices.stream().mapToDouble(axes.z()::dot).max().orElseThrow();
    Optional<Sphere> cap =
        Sphere.fit(
            new Points(
                Frame.MRI, vertices.stream().filter(p -> axes.z().dot(p) > top - CAP_MM).toList()));
    Optional<Sphere> own =
        Sphere.fit(
            new Points(
                Frame.HEAD,
                measured.points().list().stream().filter(p -> !measured.onFace(p)).toList()));
    String lack = model == null ? "‘head’ has no fiducials" : "‘sensors’ has no usable fiducials";
    if (cap.isEmpty()
        || own.isEmpty()
        || head.surfaces().size() == 1
        || measured.points().size() < LEAST_POINTS) {
      throw new InputException(
          lack
              + ", and without them it takes a scalp and at least "
              + LEAST_POINTS
              + " points spread over it to place the sensors. Give the nasion and both ear points,"
              + " or ‘transform’.");
    }
    monitor.warn(
        lack
            + ", so the sensors are placed by their axes and the head's shape alone, and may be"
            + " turned by several degrees. Give the nasion and both ear points to be sure.");
    return new Anchors(
        ends(own.get(), measured.upright().inverse()), ends(cap.get(), axes), AXES_SIGMA_MM);
  }

  private static Points ends(Sphere sphere, Transform axes) {
    return new Points(
        sphere.frame(),
        Stream.of(axes.x(), axes.y(), axes.z())
            .flatMap(axis -> Stream.of(sphere.at(axis), sphere.at(axis.times(-1))))
            .toList());
  }

  private static double extent(Points points) {
    return points.list().stream().mapToDouble(points.centroid()::distance).sum();
  }

  private static double error(Anchors anchors, Placement placement) {
    Matrix gaps =
        placement
            .map()
            .apply(anchors.measured())
            .toMatrix()
            .minus(anchors.places().toMatrix().times(placement.scale()));
    return gaps.norm() / Math.sqrt(gaps.rows());
  }

  private static void requireNear(
      String what, List<Vec3> points, Placement placement, MeshIndex scalp) {
    double median =
        points.isEmpty() ? 0 : Statistics.median(ClosestPoints.distances(points, placement, scalp));
    if (median > WRONG_MM) {
      throw new InputException(
          "‘sensors’: half of the "
              + what
              + " lie over "
              + Math.round(median)
              + " mm from the scalp. Check that they share the unit and frame of their fiducials,"
              + " and that ‘head’ is this person's.");
    }
  }

  /** Fits the cranium first, and then the face too if the scalp proves to have it. */
  private static Placement refined(
      Digitisation measured,
      Placement start,
      MeshIndex scalp,
      ClosestPoints closest,
      Monitor monitor) {
    List<Vec3> all = measured.points().list();
    List<Vec3> cranium = all.stream().filter(p -> !measured.onFace(p)).toList();
    if (cranium.size() < LEAST_POINTS) {
      monitor.note("There are too few points on the scalp to refine the fit of the fiducials.");
      return start;
    }
    Placement placement = closest.refine(cranium, start, monitor);
    List<Vec3> face = all.stream().filter(measured::onFace).toList();
    if (face.isEmpty()) {
      return placement;
    }
    double sigma = ClosestPoints.sigmaMm(ClosestPoints.distances(cranium, placement, scalp));
    if (Statistics.median(ClosestPoints.distances(face, placement, scalp)) < 2 * sigma) {
      return closest.refine(all, placement, monitor);
    }
    monitor.note(
        "The scalp does not follow the face, so the fit leaves out "
            + Text.count(face.size(), "point")
            + " there.");
    return placement;
  }

  private void judge(Monitor monitor) {
    if (!(scale >= LEAST_SCALE && scale <= MOST_SCALE)) {
      throw new InputException(
          "‘sensors’: the head model would have to be scaled by "
              + Text.number(scale, 2)
              + " to fit. Check the unit of the positions.");
    }
    if (distancesMm.length > 0 && Statistics.median(distancesMm) > DOUBTFUL_MM) {
      monitor.warn(
          "Half of the digitised points lie over "
              + Text.number(Statistics.median(distancesMm), 2)
              + " mm from the scalp. Check the fiducials, and that ‘head’ is this person's.");
    }
    if (fiducialErrorMm > DOUBTFUL_FIDUCIALS_MM) {
      monitor.warn(
          "The fiducials of ‘sensors’ and of ‘head’ lie "
              + Text.number(fiducialErrorMm, 2)
              + " mm apart. Check that both mark the same places, in the frame of their other"
              + " points.");
    }
  }
}
