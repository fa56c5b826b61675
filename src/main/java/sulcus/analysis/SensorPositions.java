package sulcus.analysis;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.internal.SensorPlaces;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.io.Contents;
import sulcus.io.result.InputReader;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;
import sulcus.signal.internal.Electrodes;
import sulcus.signal.internal.StandardCaps;

/** Where electrodes take their positions from: the data themselves, the 10-05 system, or a file. */
public final class SensorPositions {
  /** The data's own, or else the 10-05 positions of their labels. */
  public static final SensorPositions OWN = new SensorPositions("The data", null, null, false);

  public static final SensorPositions TEN_FIVE = new SensorPositions("10-05", null, null, true);

  private final String name;
  private final @Nullable Montage montage;
  private final @Nullable Sensors recorded;
  private final boolean standard;

  private SensorPositions(
      String name, @Nullable Montage montage, @Nullable Sensors recorded, boolean standard) {
    this.name = name;
    this.montage = montage;
    this.recorded = recorded;
    this.standard = standard;
  }

  public static SensorPositions of(Montage montage) {
    return new SensorPositions("The positions", montage, null, false);
  }

  /**
   * A position file, a recording, {@code 10-05}, a cap such as {@code egi-128}, or an empty text
   * for {@link #OWN}.
   */
  public static SensorPositions read(String text, InputReader reader) {
    if (text.isBlank() || text.matches("10-(05|5|10|20)")) {
      return text.isBlank() ? OWN : TEN_FIVE;
    }
    if (text.matches(StandardCaps.NAMES)) {
      return new SensorPositions(text, StandardCaps.named(text), null, false);
    }
    Contents contents = reader.read(text, Montage.class);
    if (contents.first(Montage.class).isEmpty() && contents.sensors().isEmpty()) {
      throw InputException.in(
          reader.path(text),
          "it holds no electrodes, which ‘sensors’ needs. Give a position file, a recording or"
              + " 10-05.");
    }
    return new SensorPositions(
        reader.path(text).toString(),
        contents.first(Montage.class).orElse(null),
        contents.sensors().map(Electrodes::placesOf).orElse(null),
        false);
  }

  /** The data's sensors with their electrodes at these positions, in the head frame. */
  public Sensors on(Sensors own, Monitor monitor) {
    return resolve(Optional.of(own), false, false, monitor);
  }

  InputException fault(String problem) {
    return new InputException(name + ": " + problem);
  }

  /**
   * Without data, the sensors that the positions name.
   *
   * @param asTheyAre whether they are in the head model's frame already
   * @param needsAxes whether the head has a front
   */
  Sensors resolve(Optional<Sensors> own, boolean asTheyAre, boolean needsAxes, Monitor monitor) {
    if (standard) {
      if (own.filter(sensors -> !StandardCaps.byLabels(sensors).equals(TenFive.nominal()))
          .isPresent()) {
        throw fault(
            "the data's electrodes are numbered in banks, where a label such as C3 is not that of"
                + " the 10-05 system. Leave ‘sensors’ out for BioSemi's cap, or give a position"
                + " file.");
      }
      return placed(own, TenFive.nominal());
    }
    if (montage != null) {
      if (needsAxes && !MontageAlignment.hasKnownAxes(montage)) {
        throw fault(
            "it has no fiducials and no 10-05 labels, and its shape does not show which way its"
                + " axes point. Add rows Nz, LPA and RPA, or say where x, y and z point: ‘reading"
                + " option’ axes=RAS for right, nose and top, or axes=ALS for nose, left and top.");
      }
      return placed(
          own.or(() -> Optional.ofNullable(recorded).filter(SensorPlaces::hasCoils)),
          inHeadFrame(montage, asTheyAre, monitor));
    }
    Sensors named =
        ownOrStandard(
            recorded != null
                ? recorded
                : own.orElseThrow(
                    () ->
                        new UsageException(
                            "‘sensors’ is needed. Give a position file, a recording or 10-05.")),
            asTheyAre,
            monitor);
    return recorded != null && own.isPresent() ? placed(own, named.montage()) : named;
  }

  private Sensors ownOrStandard(Sensors sensors, boolean asTheyAre, Monitor monitor) {
    if (sensors.montage().size() > 0) {
      return sensors.withMontage(inHeadFrame(sensors.montage(), asTheyAre, monitor));
    }
    if (sensors.indices(c -> c.type() == ChannelType.EEG).length == 0) {
      return sensors;
    }
    Montage cap = StandardCaps.byLabels(sensors);
    monitor.note(
        "No electrode positions are given, so "
            + (cap.equals(TenFive.nominal())
                ? "the 10-05 positions of the labels are used."
                : cap.size() > 0
                    ? "the labels are taken as those of BioSemi's cap of " + cap.size() + "."
                    : "none has a place: they are numbered in banks, but fit none of BioSemi's"
                        + " caps."));
    return placed(Optional.of(sensors), cap);
  }

  private Montage inHeadFrame(Montage given, boolean asTheyAre, Monitor monitor) {
    return asTheyAre
        ? given.transformed(Transform.identity(given.positions().frame(), Frame.HEAD))
        : MontageAlignment.toHead(given, name, monitor);
  }

  private static Sensors placed(Optional<Sensors> own, Montage montage) {
    Sensors sensors =
        own.orElseGet(
            () ->
                Sensors.of(
                    montage.names().stream()
                        .map(name -> Channel.of(name, ChannelType.EEG))
                        .toList()));
    Sensors placed =
        sensors.withMontage(
            StandardCaps.withVertexAs(
                montage,
                sensors.names())); // The coils' place on the head rests on the points that were
    // digitised with them.
    return SensorPlaces.hasCoils(sensors) && !sensors.digitised().isEmpty()
        ? new Sensors(
            placed.channels(),
            sensors.digitised(),
            sensors.deviceToHead(),
            sensors.projectors(),
            sensors.compensations(),
            sensors.sssRank())
        : placed;
  }
}
