package sulcus.analysis;

import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.internal.SensorPlaces;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.register.SensorFit;
import sulcus.anatomy.register.Template;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;
import sulcus.signal.internal.StandardCaps;

/** Brings sensors that are in the head frame to a head model. */
record SensorFitting(Head choice, Sensors sensors, Monitor monitor) {
  private static final double POOR_FIT_MM = 8;

  /** Where the centre of an adult's head lies in the head frame. */
  private static final Sphere USUAL_SCALP = new Sphere(Frame.HEAD, new Vec3(0, 0, 40), 90);

  /** {@code given} leads from the head frame to FreeSurfer's surface frame. */
  SensorsOnHead place(boolean asTheyAre, @Nullable Transform given) {
    boolean fitting = !asTheyAre && given == null;
    HeadModel head = choice.hasModel() ? choice.model() : sphere();
    if (fitting && choice.hasModel()) {
      return head instanceof SphericalHead spheres
          ? SensorsOnHead.of(head, sensors, centred(spheres))
          : fitted(choice.isTemplate(), true);
    }
    SensorsOnHead setup =
        SensorsOnHead.of(
            head,
            sensors,
            given == null
                ? Transform.identity(Frame.HEAD, head.frame())
                : given.then(head.fromSurfaceFrame()));
    if (head instanceof SurfaceHead && StandardCaps.areNominal(sensors.montage())) {
      setup = withStandardElectrodes(setup, oriented());
    }
    judge(setup);
    return setup;
  }

  private SphericalHead sphere() {
    Points points = SensorPlaces.scalpPoints(sensors);
    boolean unknown = points.size() == 0 && SensorPlaces.hasCoils(sensors);
    SphericalHead head =
        SphericalHead.standard(unknown ? USUAL_SCALP : SphericalHead.fitScalp(points));
    String size =
        "The head is a sphere of "
            + Text.number(head.scalp().radiusMm(), 3)
            + " mm around "
            + head.centre();
    if (unknown) {
      monitor.warn(
          size + " by assumption, since no head shape was digitised. Give a ‘head’ to be sure.");
    } else {
      monitor.note(
          size
              + ", fitted to "
              + Text.count(
                  points.size(), sensors.montage().size() > 0 ? "electrode" : "digitised point")
              + ".");
    }
    return head;
  }

  /** The head with its way to MNI space, and with estimated fiducials if it had none. */
  private SurfaceHead oriented() {
    SurfaceHead head = (SurfaceHead) choice.model();
    Transform toMni = choice.toMni();
    if (head.landmarks() != null) {
      return head.with(head.landmarks(), toMni);
    }
    monitor.note("The head has no fiducials, so they are estimated from its shape.");
    return head.with(Template.landmarks(toMni, head.scalp()), toMni);
  }

  /** The sensors fitted to a head of surfaces. */
  SensorsOnHead fitted(boolean scaled, boolean refine) {
    SurfaceHead head = (SurfaceHead) choice.model();
    Montage measured = sensors.montage();
    boolean standard = StandardCaps.areNominal(measured);
    if (standard || head.landmarks() == null) {
      head = oriented();
    }
    if (standard && !SensorPlaces.hasCoils(sensors)) {
      monitor.note("The 10-05 positions are measured out on the head's own scalp.");
      return withStandardElectrodes(
          SensorsOnHead.of(
              head, sensors, Objects.requireNonNull(head.landmarks()).toHead().inverse()),
          head);
    }
    SensorFit fit =
        SensorFit.fit(
            standard || measured.size() == 0
                ? new Montage(List.of(), new Points(Frame.HEAD, List.of()), sensors.digitised())
                : measured,
            head,
            scaled ? SensorFit.Scaling.UNIFORM : SensorFit.Scaling.NONE,
            refine,
            monitor);
    Transform shrink =
        Transform.of(Frame.MRI, Frame.MRI, Matrix.identity(3).times(1 / fit.scale()), Vec3.ZERO);
    Transform toModel = fit.headToMri().then(shrink);
    monitor.note(
        "The sensors were fitted to the head"
            + (scaled ? ", which was scaled by " + Text.number(fit.scale(), 3) : "")
            + "."
            + (fit.distancesMm().length == 0
                ? ""
                : " Their "
                    + Text.count(fit.distancesMm().length, "point")
                    + " lie "
                    + Text.number(Statistics.median(fit.distancesMm()), 2)
                    + " mm from the scalp in the median, and up to "
                    + Text.number(Statistics.quantile(fit.distancesMm(), 1), 2)
                    + " mm."));
    SensorsOnHead setup =
        new SensorsOnHead(
            head,
            sensors,
            toModel,
            measured.transformed(toModel),
            DoubleStream.of(fit.fiducialErrorMm()).filter(Double::isFinite).findFirst());
    return standard ? withStandardElectrodes(setup, head) : setup;
  }

  private SensorsOnHead withStandardElectrodes(SensorsOnHead setup, SurfaceHead oriented) {
    Montage montage = setup.montage();
    MeshIndex scalp = new MeshIndex(oriented.scalp());
    Montage all =
        TenFive.on(
            (origin, direction) -> {
              List<MeshIndex.Hit> hits =
                  scalp.crossings(origin, direction.unit(), Double.MAX_VALUE);
              return hits.isEmpty()
                  ? scalp.nearest(origin).point()
                  : hits.get(hits.size() - 1).point();
            },
            Objects.requireNonNull(oriented.landmarks()),
            Template.inion(Objects.requireNonNull(oriented.toMni()), oriented.scalp()));
    return new SensorsOnHead(
        oriented,
        sensors,
        setup.toModel(),
        new Montage(
            montage.names(),
            StandardCaps.carried(sensors.montage().positions(), all),
            SensorPlaces.hasCoils(sensors) ? montage.others() : List.of()),
        setup.fiducialErrorMm());
  }

  private Transform centred(SphericalHead head) {
    Points points = SensorPlaces.scalpPoints(sensors);
    if (points.size() == 0) {
      throw new InputException(
          "‘sensors’ has no points on the scalp by which to centre it on the spheres. Give"
              + " ‘transform’ identity, or a -trans.fif file.");
    }
    Vec3 shift = head.centre().minus(SphericalHead.fitScalp(points).centre());
    monitor.note("The sensors were moved by " + shift + " mm to centre them on the head.");
    return Transform.translation(Frame.HEAD, head.frame(), shift);
  }

  private void judge(SensorsOnHead setup) {
    double[] distances = setup.distancesMm();
    if (distances.length > 0 && Statistics.median(distances) > POOR_FIT_MM) {
      monitor.warn(
          "The sensors fit the scalp poorly: they lie "
              + Text.number(Statistics.median(distances), 2)
              + " mm from it in the median, and up to "
              + Text.number(Statistics.quantile(distances, 1), 3)
              + " mm. Check their unit and frame, and that ‘transform’ belongs to this head.");
    }
  }
}
