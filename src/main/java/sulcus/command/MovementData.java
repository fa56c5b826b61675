package sulcus.command;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.decode.MovementTrial;
import sulcus.inverse.KeptFilter;
import sulcus.io.Contents;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.io.table.Table;
import sulcus.io.table.TrackerTable;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Sensors;
import sulcus.signal.TimeSpan;

/** The runs that a decoder is trained or used on, with their targets. */
final class MovementData {
  static final String DATA_HELP =
      "Single trials: an epoch result, an epochs file, or a table with a trial column, whose trials"
          + " may differ in length. Repeat it for more runs. An estimate stands for its own trials"
          + " and filter.";
  static final String TARGET_HELP =
      "What to decode: names of the data's or the tracker's columns, such as x,y; or a tracker's"
          + " table, for all of its columns.";
  static final String TRACKER_HELP =
      "A motion tracker's table at its own rate, one for each run: time and the targets. With a"
          + " trial column its times are the trials' own; without one they count from the"
          + " recording's start.";
  static final String TIME_HELP =
      "The part of each trial to use, such as -0.5,1. Its first bins only serve as lags. Empty for"
          + " all.";

  /** An estimate's filter, with the record of how it was made. */
  record Inverse(KeptFilter filter, Manifest manifest) {
    static Inverse read(Job job, String text) {
      Contents contents = job.read(text, KeptFilter.class);
      return new Inverse(
          contents
              .first(KeptFilter.class)
              .orElseThrow(
                  () ->
                      InputException.in(
                          job.path(text),
                          "it keeps no inverse filter, which a decoder of currents needs. Give the"
                              + " result of linear-inverse, bayesian-inverse or beamformer.")),
          contents.first(Manifest.class).orElseThrow());
    }

    JsonObject head() {
      return manifest.results().has("head")
          ? manifest.results().getAsJsonObject("head")
          : new JsonObject();
    }

    /** The sources that {@code --region} names; all if it is empty. */
    int[] sources(Job job, String region) {
      return region.isBlank()
          ? IntStream.range(0, filter.sources().size()).toArray()
          : Regions.select(job, region, filter.sources(), head());
    }
  }

  /** A trial, with the whole stretch of all channels that it was taken from. */
  record Taken(MovementTrial trial, MovementRun run, MovementRun.Stretch whole) {}

  private final Job job;
  private final List<MovementRun> runs;
  private final List<String> targets;
  private final List<Table> trackers;
  private final Optional<Inverse> inverse;

  private MovementData(
      Job job,
      List<MovementRun> runs,
      List<String> targets,
      List<Table> trackers,
      Optional<Inverse> inverse) {
    if (!trackers.isEmpty() && trackers.size() != runs.size()) {
      throw new UsageException(
          "There are "
              + Text.count(runs.size(), "run")
              + " in --data, but "
              + Text.count(trackers.size(), "table")
              + " for --tracker. Give one for each run.");
    }
    this.job = job;
    this.runs = runs;
    this.targets = targets;
    this.trackers = trackers;
    this.inverse = inverse;
  }

  /** For decoding: one run of any kind, which need not have the targets. */
  static MovementData toDecode(Job job, MovementRun run, List<String> targets, String tracker) {
    return new MovementData(
        job,
        List.of(run),
        targets,
        tracker.isBlank() ? List.of() : List.of(job.table(tracker)),
        Optional.empty());
  }

  /** For training: runs of trials at one rate, which have the targets. */
  static MovementData toTrain(
      Job job, String[] data, String target, String[] tracker, String estimate) {
    List<String> texts = List.of(data);
    Optional<Inverse> inverse =
        Optional.of(estimate).filter(text -> !text.isBlank()).map(text -> Inverse.read(job, text));
    Path first = job.path(data[0]);
    if (data.length == 1
        && inverse.isEmpty()
        && Manifest.existsIn(first)
        && Manifest.read(first).kind().equals(EstimateFiles.KIND)) {
      inverse = Optional.of(Inverse.read(job, data[0]));
      texts = List.of(inverse.get().manifest().options().get("data").getAsString());
      job.note("The trials are those of the estimate: " + texts.get(0) + ".");
    }
    List<MovementRun> runs = texts.stream().map(text -> MovementRun.read(job, text)).toList();
    boolean isTable = Text.lower(target).matches(".*\\.(tsv|csv|txt)");
    if (isTable && tracker.length > 0) {
      throw new UsageException(
          "--target and --tracker are both tables. With --tracker, give --target the names of its"
              + " columns, such as x,y.");
    }
    List<Table> trackers =
        (isTable ? Stream.of(target) : Arrays.stream(tracker)).map(job::table).toList();
    List<String> targets =
        isTable ? TrackerTable.coordinates(trackers.get(0)) : Text.split(target, ",");
    if (targets.isEmpty()
        || targets.stream().map(Text::lower).distinct().count() < targets.size()) {
      throw new UsageException(
          "--target " + target + " must give at least one column, and each once, as x,y does.");
    }
    for (MovementRun run : runs) {
      if (!run.hasTrials()) {
        throw InputException.in(
            run.file(),
            "this is a continuous recording, but a decoder is trained on trials. Run epoch on it,"
                + " or give a table with a trial column.");
      }
      run.requireRate(runs.get(0).rateHz(), runs.get(0).file().toString());
      List<String> missing =
          targets.stream().filter(name -> trackers.isEmpty() && run.rowOf(name) < 0).toList();
      if (!missing.isEmpty()) {
        List<String> others = run.sensors().names(run.sensors().indices(c -> !c.type().isBrain()));
        throw InputException.in(
            run.file(),
            "it has no channel "
                + Text.list(missing)
                + " for --target. Beside EEG and MEG it has "
                + (others.isEmpty() ? "none" : Text.list(others))
                + ". Name one of its channels, or give --tracker.");
      }
    }
    return new MovementData(job, runs, targets, trackers, inverse);
  }

  List<String> targets() {
    return targets;
  }

  Optional<Inverse> inverse() {
    return inverse;
  }

  Sensors sensors() {
    return runs.get(0).sensors();
  }

  /** The whole number of samples nearest to {@code --bin}. */
  int binSamples(double seconds) {
    double rate = runs.get(0).rateHz();
    int samples = (int) Math.max(1, Math.round(seconds * rate));
    if (Math.abs(samples - seconds * rate) > 1e-3) {
      job.note(
          "At "
              + Text.number(rate)
              + " Hz a bin is "
              + Text.count(samples, "sample")
              + ", or "
              + Text.number(samples / rate)
              + " s.");
    }
    return samples;
  }

  /** The filter's channels; or else the EEG and MEG that are good in every run, and no target. */
  List<Channel> channels(String types, String bad) {
    Set<String> own =
        targets.stream()
            .mapToInt(runs.get(0)::rowOf)
            .filter(row -> row >= 0)
            .mapToObj(row -> sensors().get(row).name())
            .collect(Collectors.toSet());
    if (inverse.isPresent()) {
      if (!bad.isBlank() || !types.equals("all")) {
        throw new UsageException(
            "--channels and --bad do not go with an estimate, whose filter has its channels. Give"
                + " them to the inverse method.");
      }
      List<Channel> channels = inverse.get().filter().channels();
      if (channels.stream().anyMatch(c -> own.contains(c.name()))) {
        throw new InputException(
            "--target is among the inverse filter's channels, so it would be decoded from itself."
                + " Make the estimate with it in --bad.");
      }
      return channels;
    }
    List<String> named = Text.split(bad, ",");
    for (String name : named) {
      if (new ChannelNames(sensors().names()).indexOf(name) < 0) {
        throw new InputException(
            "--bad names \""
                + name
                + "\", but the data have "
                + Text.list(sensors().names())
                + ".");
      }
    }
    ChannelNames left =
        new ChannelNames(
            Stream.concat(
                    named.stream(),
                    runs.stream()
                        .flatMap(run -> run.sensors().channels().stream())
                        .filter(Channel::bad)
                        .map(Channel::name))
                .distinct()
                .toList());
    List<Channel> channels =
        sensors().channels().stream()
            .filter(
                c ->
                    Values.channelTypes(types).test(c.type())
                        && left.indexOf(c.name()) < 0
                        && !own.contains(c.name()))
            .toList();
    if (channels.isEmpty()) {
      throw new InputException(
          "--data has no good EEG or MEG channel for --channels "
              + types
              + ". Check the channels' types with describe.");
    }
    return channels;
  }

  /** Every run's trials over some channels, cut to {@code --time}. */
  List<Taken> take(List<Channel> channels, String time) {
    TimeSpan span =
        time.isBlank()
            ? new TimeSpan(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
            : Values.span("--time", time);
    List<Taken> taken = new ArrayList<>();
    for (int r = 0; r < runs.size(); r++) {
      MovementRun run = runs.get(r);
      int[] rows = run.rowsOf(channels);
      Function<MovementRun.Stretch, Matrix> values =
          trackers.isEmpty()
              ? run.ownTargets(targets, job)
              : run.trackedTargets(targets, trackers.get(r));
      List<Taken> own =
          Parallel.map(
                  "Reading the trials",
                  run.stretches().size(),
                  job,
                  i ->
                      run.stretches()
                          .get(i)
                          .within(span)
                          .map(
                              part ->
                                  new Taken(
                                      MovementRun.trial(part, rows, values.apply(part)),
                                      run,
                                      run.stretches().get(i))))
              .stream()
              .flatMap(Optional::stream)
              .toList();
      if (own.isEmpty()) {
        throw InputException.in(
            run.file(),
            "--time "
                + span
                + " lies outside it; its first trial runs from "
                + run.stretches().get(0).times().span()
                + ". Give seconds within that span.");
      }
      if (!trackers.isEmpty() && own.stream().noneMatch(each -> each.trial().isMeasured())) {
        throw InputException.in(
            trackers.get(r).path(),
            "it has no position at any time of "
                + run.file()
                + ". Give its times on the same clock, in seconds.");
      }
      taken.addAll(own);
    }
    return taken;
  }
}
