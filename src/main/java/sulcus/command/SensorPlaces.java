package sulcus.command;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.io.Contents;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;

/** Reads the option {@code sensors}: where the electrodes and coils are, in the head frame. */
final class SensorPlaces {
  static final String OWN_HELP =
      "A position file, a recording, or 10-05. Empty for the data's own positions, or else 10-05.";

  /** The result that names the electrodes for which the head has no scalp. */
  static final String BELOW_SCALP = "below_scalp";

  private SensorPlaces() {}

  /**
   * The data's own sensors with the electrodes placed as the option says, or without data the
   * sensors that the option names.
   */
  static Sensors read(Job job, String option, Optional<Sensors> own, String transform) {
    return read(job, option, own, transform, false);
  }

  /**
   * The same for sensors that are to be put on a head. Spheres without a cortex have no front, but
   * other heads need the cap's axes.
   */
  static Sensors read(
      Job job, String option, Optional<Sensors> own, String transform, String head) {
    return read(
        job,
        option,
        own,
        transform,
        transform.equalsIgnoreCase(SensorSetup.FITTED) && !HeadChoice.isBareSpheres(job, head));
  }

  private static Sensors read(
      Job job, String option, Optional<Sensors> own, String transform, boolean needsAxes) {
    if (option.matches("10-(05|5|10|20)")) {
      return placed(own, TenFive.nominal());
    }
    if (option.isBlank()) {
      return ownOrStandard(job, own.orElseThrow(), "The data", transform);
    }
    Contents contents = job.read(option, Montage.class);
    String name = job.path(option).toString();
    Optional<Sensors> recorded = contents.sensors();
    Optional<Montage> montage = contents.first(Montage.class);
    if (montage.isPresent()) {
      if (needsAxes && !MontageAlignment.hasKnownAxes(montage.get())) {
        throw InputException.in(
            job.path(option),
            "it has no fiducials and no 10-05 labels, and its shape does not show which way its"
                + " axes point. Add rows Nz, LPA and RPA, or say where x, y and z point: --read"
                + " axes=RAS for right, nose and top, or axes=ALS for nose, left and top.");
      }
      return placed(
          own.or(() -> recorded.filter(SensorPlaces::hasCoils)),
          inHeadFrame(montage.get(), name, transform, job));
    }
    Sensors named =
        ownOrStandard(
            job,
            recorded.orElseThrow(
                () ->
                    InputException.in(
                        job.path(option),
                        "it holds no electrodes, which --sensors needs. Give a position file, a"
                            + " recording or 10-05.")),
            name,
            transform);
    return own.isPresent() ? placed(own, named.montage()) : named;
  }

  private static Sensors ownOrStandard(Job job, Sensors sensors, String name, String transform) {
    if (sensors.montage().size() > 0) {
      return sensors.withMontage(inHeadFrame(sensors.montage(), name, transform, job));
    }
    if (sensors.indices(c -> c.type() == ChannelType.EEG).length == 0) {
      return sensors;
    }
    job.note("No electrode positions are given, so the 10-05 positions of the labels are used.");
    return placed(Optional.of(sensors), TenFive.nominal());
  }

  private static Sensors placed(Optional<Sensors> own, Montage montage) {
    Sensors sensors =
        own.orElseGet(
            () ->
                Sensors.of(
                    montage.names().stream()
                        .map(name -> Channel.of(name, ChannelType.EEG))
                        .toList()));
    Sensors placed = sensors.withMontage(montage);
    // The coils' place on the head rests on the points that were digitised with them.
    return hasCoils(sensors) && !sensors.digitised().isEmpty()
        ? new Sensors(
            placed.channels(),
            sensors.digitised(),
            sensors.deviceToHead(),
            sensors.projectors(),
            sensors.compensations(),
            sensors.sssRank())
        : placed;
  }

  private static Montage inHeadFrame(
      Montage montage, String name, String transform, Monitor monitor) {
    return transform.equalsIgnoreCase(SensorSetup.IDENTITY)
        ? montage.transformed(Transform.identity(montage.positions().frame(), Frame.HEAD))
        : MontageAlignment.toHead(montage, name, monitor);
  }

  static boolean hasCoils(Sensors sensors) {
    return sensors.indices(c -> c.type().isMeg()).length > 0;
  }

  /** Whether the electrodes were placed by their labels alone. */
  static boolean areStandard(Montage montage) {
    Montage nominal = TenFive.nominal();
    int[] known = new ChannelNames(nominal.names()).indicesOf(montage.names());
    return known.length > 0
        && IntStream.range(0, known.length)
            .allMatch(
                i ->
                    known[i] >= 0
                        && nominal.positions().get(known[i]).distance(montage.positions().get(i))
                            < 1e-3);
  }

  /** The rows that are not electrodes without a position; a warning names the others. */
  static int[] withPlaces(Job job, Sensors sensors, int[] rows) {
    IntPredicate unplaced =
        i -> sensors.get(i).type() == ChannelType.EEG && sensors.get(i).position() == null;
    List<String> names = sensors.names(Arrays.stream(rows).filter(unplaced).toArray());
    if (!names.isEmpty()) {
      job.warn(
          "Left out for lack of a position: "
              + String.join(", ", names)
              + ". Give --sensors to use them.");
    }
    return Arrays.stream(rows).filter(unplaced.negate()).toArray();
  }

  /** The rows without the electrodes that lie below the head's scalp; a note names those. */
  static int[] onScalp(Job job, Sensors sensors, int[] rows, List<String> below) {
    ChannelNames lookup = new ChannelNames(below);
    IntPredicate off = row -> lookup.indexOf(sensors.get(row).name()) >= 0;
    List<String> names = sensors.names(Arrays.stream(rows).filter(off).toArray());
    if (!names.isEmpty()) {
      job.result(BELOW_SCALP, names);
      job.note(
          "The head's scalp ends above "
              + Text.count(names.size(), "electrode")
              + " on the face and neck, which are left out: "
              + Text.list(names)
              + ".");
    }
    return Arrays.stream(rows).filter(off.negate()).toArray();
  }
}
