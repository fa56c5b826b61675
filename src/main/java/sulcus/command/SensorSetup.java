package sulcus.command;

import java.util.List;
import java.util.Optional;
import sulcus.anatomy.SphericalHead;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.result.HeadFiles;
import sulcus.signal.ChannelType;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;

/**
 * Electrodes on a head model, from the options {@code head}, {@code sensors} and {@code transform}.
 *
 * @param electrodes the named electrodes, on the scalp and in the head model's frame
 */
record SensorSetup(SphericalHead head, Montage electrodes) {
  static final String HEAD_HELP =
      "A head-model result, or sphere for three shells fitted to the electrodes.";
  static final String TRANSFORM_HELP =
      "How the sensors are brought to the head: fitted centres them on it, and identity takes their"
          + " coordinates as they are.";

  private static final String STANDARD = "10-05";
  private static final String IDENTITY = "identity";

  /** The positions that {@code --sensors} names; {@code own} are the data's. */
  static Montage montage(Job job, String sensors, Optional<Sensors> own, String transform) {
    if (sensors.matches("10-(05|5|10|20)")) {
      return TenFive.nominal();
    }
    if (sensors.isBlank()) {
      return ownOrStandard(job, own.orElseThrow(), "The data", transform);
    }
    Contents contents = job.read(sensors, Montage.class);
    String name = job.path(sensors).toString();
    return contents
        .first(Montage.class)
        .map(montage -> inHeadFrame(montage, name, transform, job))
        .or(
            () ->
                contents
                    .sensors()
                    .map(
                        recorded -> {
                          Montage montage = ownOrStandard(job, recorded, name, transform);
                          if (own.isEmpty()) {
                            warnOfUnplaced(
                                job,
                                recorded.names(
                                    recorded.indices(
                                        c ->
                                            c.type() == ChannelType.EEG
                                                && !montage.names().contains(c.name()))));
                          }
                          return montage;
                        }))
        .orElseThrow(
            () ->
                InputException.in(
                    job.path(sensors),
                    "it holds no electrodes, which --sensors needs. Give a position file, a"
                        + " recording or 10-05."));
  }

  private static Montage ownOrStandard(Job job, Sensors sensors, String name, String transform) {
    if (sensors.montage().size() > 0) {
      return inHeadFrame(sensors.montage(), name, transform, job);
    }
    job.note(
        "No electrode positions are given, so the "
            + STANDARD
            + " positions of the labels are used.");
    return sensors.withMontage(TenFive.nominal()).montage();
  }

  private static Montage inHeadFrame(
      Montage montage, String name, String transform, Monitor monitor) {
    return transform.equalsIgnoreCase(IDENTITY)
        ? montage.transformed(Transform.identity(montage.positions().frame(), Frame.HEAD))
        : MontageAlignment.toHead(montage, name, monitor);
  }

  /** Names the electrodes that have no position, in a warning. */
  static void warnOfUnplaced(Job job, List<String> names) {
    if (!names.isEmpty()) {
      job.warn(
          "Left out for lack of a position: "
              + String.join(", ", names)
              + ". Give --sensors to use them.");
    }
  }

  static SensorSetup of(Job job, String headOption, Montage montage, String transform) {
    boolean fitted = transform.equalsIgnoreCase("fitted");
    if (!fitted && !transform.equalsIgnoreCase(IDENTITY)) {
      throw new UsageException(
          "--transform is \""
              + transform
              + "\", but for a spherical head it must be fitted or identity.");
    }
    Points positions = montage.positions();
    SphericalHead head;
    if (headOption.equalsIgnoreCase("sphere")) {
      head = SphericalHead.standard(SphericalHead.fitScalp(positions));
      job.note(
          "The head is a sphere of "
              + Text.number(head.scalp().radiusMm(), 3)
              + " mm around "
              + head.centre()
              + ", fitted to "
              + Text.count(montage.size(), "electrode")
              + ".");
    } else {
      head = job.require("--head", headOption, SphericalHead.class, "a head model");
      if (fitted) {
        Vec3 shift = head.centre().minus(SphericalHead.fitScalp(positions).centre());
        positions = positions.map(shift::plus);
        job.note("The electrodes were moved by " + shift + " mm to centre them on the head.");
      }
    }
    job.result("head", HeadFiles.describe(head));
    return new SensorSetup(
        head, new Montage(montage.names(), head.onScalp(positions, job), List.of()));
  }
}
