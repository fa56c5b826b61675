package sulcus.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.register.SensorFit;
import sulcus.anatomy.register.Template;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.ForwardModel;
import sulcus.geometry.Frame;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.linalg.Matrix;
import sulcus.render.HeadFigure;
import sulcus.render.MontageFigure;
import sulcus.signal.ChannelNames;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;

/**
 * Sensors on a head model, from the options {@code head} and {@code transform}.
 *
 * @param sensors as they were measured, in the head frame
 * @param toModel from there to the head model's frame; it shrinks or grows them if a template was
 *     scaled
 * @param montage the electrodes and digitised points in the head model's frame, not yet laid on the
 *     scalp
 */
record SensorSetup(HeadModel head, Sensors sensors, Transform toModel, Montage montage) {
  static final String TRANSFORM_HELP =
      "How the sensors are brought to the head: fitted; a -trans.fif file or coregister result; or"
          + " identity if they are in the head model's frame already.";
  static final String IDENTITY = "identity";
  static final String FITTED = "fitted";
  static final String PICTURE = "sensors.png";

  private static final double POOR_FIT_MM = 8;
  private static final double BELOW_MM = 10;

  static SensorSetup of(Job job, String headOption, Sensors sensors, String transform) {
    boolean fitted = transform.equalsIgnoreCase(FITTED);
    boolean identity = transform.equalsIgnoreCase(IDENTITY);
    if (HeadChoice.isSphere(headOption) && !fitted && !identity) {
      throw new UsageException(
          "--transform is \""
              + transform
              + "\", but for --head sphere it must be fitted or identity.");
    }
    HeadChoice choice = HeadChoice.read(job, headOption, sensors);
    HeadModel head = choice.model();
    SensorSetup setup;
    if (fitted && head instanceof SurfaceHead) {
      setup = fitted(job, choice, sensors, choice.template(), true);
    } else if (fitted && !HeadChoice.isSphere(headOption)) {
      setup = placed(head, sensors, centred(job, (SphericalHead) head, sensors));
    } else {
      setup =
          placed(
              head,
              sensors,
              fitted || identity
                  ? Transform.identity(Frame.HEAD, head.frame())
                  : given(job, transform, head));
      if (head instanceof SurfaceHead && SensorPlaces.areStandard(sensors.montage())) {
        setup = setup.withStandardElectrodes(choice.oriented(job));
      }
      setup.judge(job);
    }
    setup.record(job);
    return setup;
  }

  private static SensorSetup placed(HeadModel head, Sensors sensors, Transform toModel) {
    return new SensorSetup(head, sensors, toModel, sensors.montage().transformed(toModel));
  }

  /** The sensors fitted to a head of surfaces. */
  static SensorSetup fitted(
      Job job, HeadChoice choice, Sensors sensors, boolean scaled, boolean refine) {
    SurfaceHead head = (SurfaceHead) choice.model();
    Montage measured = sensors.montage();
    boolean standard = SensorPlaces.areStandard(measured);
    if (standard || head.landmarks() == null) {
      head = choice.oriented(job);
    }
    if (standard && !SensorPlaces.hasCoils(sensors)) {
      job.note("The 10-05 positions are measured out on the head's own scalp.");
      return placed(head, sensors, Objects.requireNonNull(head.landmarks()).toHead().inverse())
          .withStandardElectrodes(head);
    }
    SensorFit fit =
        SensorFit.fit(
            standard || measured.size() == 0
                ? new Montage(List.of(), new Points(Frame.HEAD, List.of()), sensors.digitised())
                : measured,
            head,
            scaled ? SensorFit.Scaling.UNIFORM : SensorFit.Scaling.NONE,
            refine,
            job);
    Transform shrink =
        Transform.of(Frame.MRI, Frame.MRI, Matrix.identity(3).times(1 / fit.scale()), Vec3.ZERO);
    SensorSetup setup = placed(head, sensors, fit.headToMri().then(shrink));
    job.note(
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
    if (Double.isFinite(fit.fiducialErrorMm())) {
      job.result("fiducial_error_mm", fit.fiducialErrorMm());
    }
    return standard ? setup.withStandardElectrodes(head) : setup;
  }

  private SensorSetup withStandardElectrodes(SurfaceHead oriented) {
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
    return new SensorSetup(
        oriented,
        sensors,
        toModel,
        new Montage(
            montage.names(),
            all.positions().select(new ChannelNames(all.names()).indicesOf(montage.names())),
            SensorPlaces.hasCoils(sensors) ? montage.others() : List.of()));
  }

  private static Transform centred(Job job, SphericalHead head, Sensors sensors) {
    Points points = HeadChoice.scalpPoints(sensors);
    if (points.size() == 0) {
      throw new InputException(
          "--sensors has no points on the scalp by which to centre it on the spheres. Give"
              + " --transform identity, or a -trans.fif file.");
    }
    Vec3 shift = head.centre().minus(SphericalHead.fitScalp(points).centre());
    job.note("The sensors were moved by " + shift + " mm to centre them on the head.");
    return Transform.translation(Frame.HEAD, head.frame(), shift);
  }

  private static Transform given(Job job, String option, HeadModel head) {
    if (!Files.exists(job.path(option))) {
      throw new InputException(
          "--transform is \""
              + option
              + "\", but must be fitted, identity, or a file or result that exists.");
    }
    return job.read(option, Transform.class).all(Transform.class).stream()
        .map(map -> map.to() == Frame.HEAD ? map.inverse() : map)
        .filter(
            map -> map.from() == Frame.HEAD && map.to() == Frame.SURFACE && map.determinant() > 0)
        .findFirst()
        .orElseThrow(
            () ->
                InputException.in(
                    job.path(option),
                    "it holds no transform between the head frame and the MRI, which --transform"
                        + " needs. Give a -trans.fif file, or run coregister."))
        .then(head.fromSurfaceFrame());
  }

  /** The conductor for some EEG and MEG channels, which all have a place. */
  ForwardModel forward(int[] rows, ForwardModel.MegModel megModel, Monitor monitor) {
    return ForwardModel.of(head, sensors, rows, montage, toModel, megModel, monitor);
  }

  /** From each electrode and head-shape point to the scalp; none without a scalp of triangles. */
  double[] distancesMm() {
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
  List<String> belowScalp() {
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

  private void judge(Job job) {
    double[] distances = distancesMm();
    if (distances.length > 0 && Statistics.median(distances) > POOR_FIT_MM) {
      job.warn(
          "The sensors fit the scalp poorly: they lie "
              + Text.number(Statistics.median(distances), 2)
              + " mm from it in the median, and up to "
              + Text.number(Statistics.quantile(distances, 1), 3)
              + " mm. Check their unit and frame, and that --transform belongs to this head.");
    }
  }

  /** Keeps the head and the sensors' place on it for {@code sulcus.json}. */
  void record(Job job) {
    job.result("head", HeadFiles.describe(head));
    job.result(LeadFieldFiles.TO_MODEL, HeadFiles.rows(toModel));
    double[] distances = distancesMm();
    if (distances.length > 0) {
      job.result("median_distance_mm", Statistics.median(distances));
      job.result("greatest_distance_mm", Statistics.quantile(distances, 1));
    }
  }

  /** Draws the sensors on a head of surfaces, or the electrodes of spheres by themselves. */
  void draw(Path folder) {
    if (head instanceof SurfaceHead real) {
      Transform helmet = sensors.deviceToHead();
      HeadFigure.sensors(
              real,
              montage,
              helmet == null
                  ? List.of()
                  : sensors.channels().stream()
                      .filter(c -> c.type().isMeg())
                      .map(c -> Objects.requireNonNull(c.coil()).origin())
                      .map(helmet.then(toModel)::apply)
                      .toList())
          .save(folder.resolve(PICTURE));
    } else if (sensors.montage().size() > 0) {
      MontageFigure.draw(sensors.montage()).save(folder.resolve(PICTURE));
    }
  }
}
