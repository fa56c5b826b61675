package sulcus.command;

import java.util.List;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.register.Template;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Sensors;

/**
 * The head model that the option {@code head} names.
 *
 * @param template whether it stands in for the person's own head, and so may be scaled
 */
record HeadChoice(HeadModel model, boolean template) {
  static final String HELP =
      "A head-model result; template for people with no MRI; or sphere for three shells fitted to"
          + " the sensors.";

  /** Where the centre of an adult's head lies in the head frame. */
  private static final Sphere USUAL_SCALP = new Sphere(Frame.HEAD, new Vec3(0, 0, 40), 90);

  /** A result or the template. */
  static HeadChoice read(Job job, String option) {
    if (isSphere(option)) {
      throw new UsageException(
          "--head sphere has no anatomy, which is needed here. Give a head-model result, or"
              + " template.");
    }
    Contents contents = job.read(option, HeadModel.class);
    // A BEM file holds a head too, but not its place in the world.
    if (contents.first(Manifest.class).isEmpty() || contents.first(HeadModel.class).isEmpty()) {
      throw InputException.in(
          job.path(option),
          "it does not hold a head model, which --head needs. Run head-model first, or give"
              + " template.");
    }
    return new HeadChoice(
        contents.first(HeadModel.class).orElseThrow(),
        TemplateHead.is(contents.first(Manifest.class).orElseThrow()));
  }

  /** The same, or a sphere that is fitted to the sensors. */
  static HeadChoice read(Job job, String option, Sensors sensors) {
    if (!isSphere(option)) {
      return read(job, option);
    }
    Points points = scalpPoints(sensors);
    boolean unknown = points.size() == 0 && SensorPlaces.hasCoils(sensors);
    SphericalHead head =
        SphericalHead.standard(unknown ? USUAL_SCALP : SphericalHead.fitScalp(points));
    String size =
        "The head is a sphere of "
            + Text.number(head.scalp().radiusMm(), 3)
            + " mm around "
            + head.centre();
    if (unknown) {
      job.warn(
          size + " by assumption, since no head shape was digitised. Give a --head to be sure.");
    } else {
      job.note(
          size
              + ", fitted to "
              + Text.count(
                  points.size(), sensors.montage().size() > 0 ? "electrode" : "digitised point")
              + ".");
    }
    return new HeadChoice(head, false);
  }

  static boolean isSphere(String option) {
    return option.equalsIgnoreCase("sphere");
  }

  /**
   * The electrodes, or else the digitised points that are not on the face, if there are enough for
   * a sphere.
   */
  static Points scalpPoints(Sensors sensors) {
    if (sensors.montage().size() > 0) {
      return sensors.montage().positions();
    }
    List<Vec3> points =
        sensors.digitised().stream()
            .filter(
                p ->
                    p.kind() == DigitisedPoint.Kind.HEAD_SHAPE
                        || p.kind() == DigitisedPoint.Kind.ELECTRODE)
            .map(DigitisedPoint::position)
            .filter(p -> p.z() >= 0 || p.y() <= 0)
            .toList();
    return new Points(Frame.HEAD, points.size() < 10 ? List.of() : points);
  }

  /**
   * The head's way to MNI space, which is estimated from its surfaces if it came without a scan.
   */
  Transform toMni(Monitor monitor) {
    if (model instanceof SurfaceHead real && real.toMni() != null) {
      return real.toMni();
    }
    Cortex cortex = model.cortex();
    if (cortex != null) {
      return Template.toMni(cortex.mesh(), monitor);
    }
    if (model instanceof SurfaceHead real) {
      return Template.skullToMni(real.innerSkull(), monitor);
    }
    throw new InputException(
        "--head has only spheres, so it has no way to MNI space. Give a head with a cortex, or"
            + " template.");
  }

  /** The head with its way to MNI space, and with estimated fiducials if it had none. */
  SurfaceHead oriented(Monitor monitor) {
    SurfaceHead head = (SurfaceHead) model;
    Transform toMni = toMni(monitor);
    if (head.landmarks() != null) {
      return head.with(head.landmarks(), toMni);
    }
    monitor.note("The head has no fiducials, so they are estimated from its shape.");
    return head.with(Template.landmarks(toMni, head.scalp()), toMni);
  }

  /** Whether the option names spheres with no cortex, which look the same from every side. */
  static boolean isBareSpheres(Job job, String option) {
    if (isSphere(option)
        || option.equalsIgnoreCase(TemplateHead.NAME)
        || !Manifest.existsIn(job.path(option))) {
      return isSphere(option);
    }
    Manifest made = Manifest.read(job.path(option));
    return made.results().has("radii_mm") && !made.results().has("cortex_vertices");
  }
}
