package sulcus.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.decode.MovementTrial;
import sulcus.decode.Track;
import sulcus.io.Contents;
import sulcus.io.table.Table;
import sulcus.io.table.TrackerTable;
import sulcus.io.table.TrialTimes;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.Trial;
import sulcus.signal.internal.References;

/**
 * One file of a decoder's data, as unbroken stretches of all its channels.
 *
 * @param hasTrials whether the stretches are trials, whose times count from an event
 */
record MovementRun(Path file, Sensors sensors, List<Stretch> stretches, boolean hasTrials) {
  /**
   * A trial, or a part of a recording.
   *
   * @param zero where its time 0 lies in the recording, in seconds; not a number if that is unknown
   * @param spoiled the events that mark some of its times as bad
   */
  record Stretch(String name, TimeAxis times, Samples samples, double zero, List<Event> spoiled) {
    /** Its samples within a span; empty if there are none. */
    Optional<Stretch> within(TimeSpan span) {
      int from =
          (int) Math.max(0, Math.ceil((span.from() - times.start()) * times.rateHz() - 1e-3));
      int to =
          (int)
              Math.min(
                  times.count(),
                  Math.floor((span.to() - times.start()) * times.rateHz() + 1e-3) + 1);
      return from >= to
          ? Optional.empty()
          : Optional.of(
              new Stretch(
                  name,
                  times.slice(new TimeAxis.Range(from, to)),
                  samples.slice(from, to),
                  zero,
                  spoiled));
    }
  }

  /** From what was read of a file. */
  static MovementRun of(Path file, Contents contents) {
    Optional<TrialTimes> table = contents.first(TrialTimes.class);
    Optional<Epochs> epochs = contents.first(Epochs.class);
    List<Stretch> stretches = new ArrayList<>();
    if (table.isEmpty() && epochs.isPresent()) {
      TimeAxis times = epochs.get().times();
      for (Trial trial : epochs.get().trials()) {
        stretches.add(
            new Stretch(
                Integer.toString(stretches.size() + 1),
                times,
                Samples.of(
                    epochs.get().sensors().size(),
                    times.count(),
                    (from, count) -> trial.data().columnRange(from, from + count)),
                trial.sample() / times.rateHz(),
                List.of()));
      }
      return new MovementRun(file, epochs.get().sensors(), stretches, true);
    }
    Recording recording =
        contents
            .first(Recording.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        file,
                        "it holds no single trials or recording, which a decoder needs. Give an"
                            + " epoch result, or a table with a trial column."));
    if (table.isPresent() && table.get().hasTrials()) {
      int from = 0;
      for (TimeAxis times : table.get().axes()) {
        stretches.add(
            new Stretch(
                table.get().names().get(stretches.size()),
                times,
                recording.samples().slice(from, from + times.count()),
                Double.NaN,
                List.of()));
        from += times.count();
      }
      return new MovementRun(file, recording.sensors(), stretches, true);
    }
    double start = table.map(own -> own.axes().get(0).start()).orElse(0.0);
    List<Event> spoiled =
        recording.events().stream()
            .filter(Event::isBad)
            .map(e -> new Event(e.onset() + start, e.duration(), e.name()))
            .toList();
    List<Integer> cuts = recording.cuts();
    for (int i = 1; i < cuts.size(); i++) {
      int from = cuts.get(i - 1);
      stretches.add(
          new Stretch(
              Integer.toString(i),
              new TimeAxis(
                  start + from / recording.rateHz(), recording.rateHz(), cuts.get(i) - from),
              recording.samples().slice(from, cuts.get(i)),
              0,
              spoiled));
    }
    return new MovementRun(file, recording.sensors(), stretches, false);
  }

  double rateHz() {
    return stretches.get(0).times().rateHz();
  }

  /** Refuses another rate than that of {@code other}, which is named for the message. */
  void requireRate(double rateHz, String other) {
    if (Math.abs(rateHz() / rateHz - 1) > 1e-4) {
      throw InputException.in(
          file,
          "it is sampled at "
              + Text.number(rateHz(), 7)
              + " Hz, but "
              + other
              + " at "
              + Text.number(rateHz, 7)
              + " Hz. Change its rate with preprocess ‘resample’.");
    }
  }

  /** The row of each of a decoder's channels. */
  int[] rowsOf(List<Channel> channels) {
    int[] rows =
        new ChannelNames(sensors.names()).indicesOf(channels.stream().map(Channel::name).toList());
    List<String> missing =
        IntStream.range(0, rows.length)
            .filter(
                i ->
                    rows[i] < 0
                        || sensors.get(rows[i]).bad()
                        || sensors.get(rows[i]).type() != channels.get(i).type())
            .mapToObj(i -> channels.get(i).name())
            .toList();
    if (!missing.isEmpty()) {
      throw InputException.in(
          file,
          "the decoder needs the channels "
              + Text.list(missing)
              + ", which are missing here, marked bad or of another type. Repair them with"
              + " preprocess, or train without them (‘bad channels’).");
    }
    References.requireAlike(
        Sensors.of(channels),
        sensors,
        file.toString(),
        "Decode from the sensors, with one montage throughout.");
    return rows;
  }

  /** The row of the channel with a target's name, or -1. */
  int rowOf(String target) {
    int exact = sensors.names().indexOf(target);
    int[] alike = sensors.indices(c -> c.name().equalsIgnoreCase(target));
    return exact >= 0 ? exact : alike.length == 1 ? alike[0] : -1;
  }

  /**
   * What gives a stretch's targets from the data's own channels; one that they lack is not a
   * number.
   */
  Function<Stretch, Matrix> ownTargets(List<String> targets, Monitor monitor) {
    int[] rows = targets.stream().mapToInt(this::rowOf).toArray();
    return stretch -> {
      Matrix values = Matrix.of(rows.length, stretch.times().count(), (k, t) -> Double.NaN);
      if (Arrays.stream(rows).anyMatch(row -> row >= 0)) {
        stretch
            .samples()
            .forEachBlock(
                "Reading the targets",
                monitor.quiet(),
                (block, from) ->
                    values.set(
                        0,
                        from,
                        Matrix.of(
                            rows.length,
                            block.columns(),
                            (k, t) -> rows[k] < 0 ? Double.NaN : block.get(rows[k], t))));
      }
      return values;
    };
  }

  /** The same from a motion tracker. */
  Function<Stretch, Matrix> trackedTargets(List<String> targets, Table table) {
    TrackerTable tracker = TrackerTable.read(table, targets);
    Set<String> names = stretches.stream().map(Stretch::name).collect(Collectors.toSet());
    boolean clocked = !Double.isNaN(stretches.get(0).zero());
    if (!tracker.hasTrials() && !clocked) {
      throw InputException.in(
          table.path(),
          "it has no trial column, but the trials of "
              + file
              + " each have their own times. Add that column.");
    }
    // Epochs are only counted, so after a rejected one the numbers would pair the wrong trials.
    if (tracker.hasTrials()
        && (clocked
            ? !names.equals(tracker.trials().keySet())
            : Collections.disjoint(names, tracker.trials().keySet()))) {
      throw InputException.in(
          table.path(),
          "its "
              + Text.count(tracker.trials().size(), "trial")
              + " ("
              + Text.list(tracker.trials().keySet())
              + ") are not the "
              + stretches.size()
              + " of "
              + file
              + ". Number them alike"
              + (clocked
                  ? ", or give times from the recording's start and no trial column."
                  : "."));
    }
    return stretch -> {
      List<Track> tracks = tracker.trials().get(tracker.hasTrials() ? stretch.name() : "");
      double shift = tracker.hasTrials() ? 0 : stretch.zero();
      return Matrix.of(
          targets.size(),
          stretch.times().count(),
          (k, t) ->
              tracks == null ? Double.NaN : tracks.get(k).at(shift + stretch.times().time(t)));
    };
  }

  /** A stretch with a decoder's channels; at times marked bad, its targets count as missing. */
  static MovementTrial trial(Stretch stretch, int[] rows, Matrix targets) {
    for (Event event : stretch.spoiled()) {
      TimeAxis times = stretch.times();
      for (int t = (int) Math.max(0, Math.round((event.onset() - times.start()) * times.rateHz()));
          t < times.count() && times.time(t) < event.end();
          t++) {
        targets.set(0, t, Matrix.of(targets.rows(), 1, (k, j) -> Double.NaN));
      }
    }
    return new MovementTrial(
        stretch.name(), stretch.times(), stretch.samples().select(rows), targets);
  }
}
