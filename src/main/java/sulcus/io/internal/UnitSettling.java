package sulcus.io.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.Trial;
import sulcus.signal.Units;

/**
 * Settles a unit that is unknown or cannot be right: by the user's word, then by a sidecar, and
 * otherwise aloud.
 */
public final class UnitSettling {
  private final Path file;
  private final Reading reading;
  private final Sensors sensors;
  private final StoredUnits stored;
  private final SignalSize size;
  private final double[] factors;

  private UnitSettling(
      Path file, Reading reading, Sensors sensors, StoredUnits stored, SignalSize size) {
    this.file = file;
    this.reading = reading;
    this.sensors = sensors;
    this.stored = stored;
    this.size = size;
    factors = DoubleStream.generate(() -> 1).limit(sensors.size()).toArray();
  }

  /**
   * What a reader has found, with its samples in SI units. Without {@link StoredUnits} they are
   * said to be so already.
   */
  public static Contents apply(Path file, Contents contents, Reading reading) {
    Optional<SignalSize> size =
        reading.wanted() == Montage.class ? Optional.empty() : SignalSize.of(contents);
    Stream<Object> items = contents.items().stream().filter(item -> !(item instanceof StoredUnits));
    if (size.isPresent()) {
      Sensors sensors = contents.sensors().orElseThrow();
      UnitSettling settling =
          new UnitSettling(
              file,
              reading,
              sensors,
              contents
                  .first(StoredUnits.class)
                  .orElseGet(
                      () ->
                          new StoredUnits(
                              sensors.channels().stream().map(c -> c.type().unit()).toList(),
                              false)),
              size.get());
      List.of("V", "T", "T/m").forEach(settling::settle);
      items =
          Arrays.stream(settling.factors).allMatch(factor -> factor == 1)
              ? items
              : items.map(settling::scaled);
    }
    return new Contents(items.toList(), contents.companions());
  }

  private Optional<Units.Unit> stated(int row) {
    return Units.parse(stored.stated().get(row));
  }

  private void settle(String si) {
    int[] rows = sensors.indices(c -> c.type().unit().equals(si));
    int[] open = Arrays.stream(rows).filter(row -> stated(row).isEmpty()).toArray();
    Optional<Units.Unit> given =
        StoredUnits.given(reading).stream().filter(unit -> unit.si().equals(si)).findFirst();
    if (open.length > 0) {
      fill(si, open, given);
    }
    int[] brain =
        Arrays.stream(rows)
            .filter(row -> sensors.get(row).type().isBrain() && !sensors.get(row).bad())
            .toArray();
    if (brain.length == 0) {
      return;
    }
    double swing = size.of(brain, row -> factors[row]);
    if (open.length == 0 && overrule(si, rows, brain, given, swing)) {
      return;
    }
    if (!size.fits(si, swing)) {
      reading
          .monitor()
          .warn(
              file
                  + ": its "
                  + Text.id(sensors.get(brain[0]).type())
                  + " channels swing by "
                  + Units.format(swing, si)
                  + ", which no head's signal does, so their unit is probably wrong. Give that of"
                  + " the stored numbers, as in ‘reading option’ unit="
                  + SignalSize.likelyUnit(
                      si,
                      size.of(brain, row -> 1 / stated(row).map(Units.Unit::factor).orElse(1.0)))
                  + ".");
    }
  }

  private void fill(String si, int[] open, Optional<Units.Unit> given) {
    if (given.isPresent()) {
      take(open, given.get());
      reading.option(StoredUnits.KEY);
      return;
    }
    List<Optional<Units.Unit>> listed = listed(si);
    Arrays.stream(open)
        .forEach(row -> listed.get(row).ifPresent(unit -> factors[row] = unit.factor()));
    int[] rest = Arrays.stream(open).filter(row -> listed.get(row).isEmpty()).toArray();
    if (rest.length < open.length) {
      reading
          .monitor()
          .note(file + " gives no known unit, so those of its channels table are used.");
    }
    if (rest.length == 0) {
      return;
    }
    double swing = size.of(rest, row -> 1);
    if (stored.strict() && (swing < 1e-9 || (swing > 5e-4 && swing < 0.5))) {
      throw InputException.in(
          file,
          "it does not say its unit, and values of about "
              + Text.number(swing, 2)
              + " could be in several. Give it, as in ‘reading option’ unit=uV.");
    }
    String unit = SignalSize.likelyUnit(si, swing);
    String spelled = stored.stated().get(rest[0]);
    take(rest, Reading.unit(unit));
    reading
        .monitor()
        .warn(
            file
                + (spelled.isEmpty()
                    ? " gives no unit for "
                    : " gives the unknown unit \"" + spelled + "\" for ")
                + Text.list(sensors.names(rest))
                + ". By their size they are taken as "
                + unit.replace('u', 'µ')
                + "; ‘reading option’ unit="
                + unit
                + " or another unit settles it.");
  }

  /** An option reaches every file of a command, so it does not spoil one whose own unit fits. */
  private boolean overrule(
      String si, int[] rows, int[] brain, Optional<Units.Unit> given, double swing) {
    Units.Unit own = stated(brain[0]).orElseThrow();
    boolean doubted = !size.fits(si, swing);
    Optional<Units.Unit> other =
        given
            .or(() -> doubted ? listed(si).get(brain[0]) : Optional.empty())
            .filter(unit -> size.fits(si, swing * unit.factor() / own.factor()));
    if (other.isEmpty()) {
      return false;
    }
    reading.option(StoredUnits.KEY);
    if (!other.get().equals(own)) {
      reading
          .monitor()
          .note(
              file
                  + " has its samples in "
                  + stored.stated().get(brain[0])
                  + " by its own account, but "
                  + (given.isPresent() ? "‘reading option’ unit" : "its channels table")
                  + " overrules that.");
      take(
          Arrays.stream(rows).filter(row -> stated(row).equals(Optional.of(own))).toArray(),
          new Units.Unit(si, other.get().factor() / own.factor()));
    }
    return true;
  }

  private void take(int[] rows, Units.Unit unit) {
    Arrays.stream(rows).forEach(row -> factors[row] = unit.factor());
  }

  private List<Optional<Units.Unit>> listed(String si) {
    return SidecarFiles.units(file, sensors, reading).stream()
        .map(text -> Units.parse(text).filter(unit -> unit.si().equals(si)))
        .toList();
  }

  private Object scaled(Object item) {
    if (item instanceof Recording recording) {
      return recording.withSamples(
          recording.samples().map(factors.length, block -> block.scaleRows(factors)));
    }
    if (item instanceof Epochs epochs) {
      return new Epochs(
          epochs.sensors(),
          epochs.times(),
          epochs.trials().stream()
              .map(
                  trial ->
                      new Trial(
                          trial.condition(), trial.sample(), () -> trial.data().scaleRows(factors)))
              .toList(),
          epochs.band());
    }
    return item instanceof Evoked average
        ? new Evoked(
            average.condition(),
            average.sensors(),
            average.times(),
            average.data().scaleRows(factors),
            average.trials(),
            average.band())
        : item;
  }
}
