package sulcus.command.internal.recording;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sulcus.analysis.Trials;
import sulcus.command.Job;
import sulcus.command.internal.options.Values;
import sulcus.core.InputException;
import sulcus.io.Contents;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.Results;
import sulcus.linalg.Matrix;
import sulcus.render.Butterfly;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.Trial;
import sulcus.signal.TrialStore;
import sulcus.signal.internal.Baseline;

/**
 * Takes trials or averages through the steps of {@code preprocess}, and writes them as {@code
 * epoch} does.
 *
 * @param filters whether the steps change the noise's spectrum
 * @param steps keep a recording's length, and never run across a break in it
 */
public record TrialCleaning(
    Job job, String data, String baseline, boolean filters, UnaryOperator<Recording> steps) {
  public void write(Contents contents, Path folder) {
    Optional<Epochs> trials = contents.first(Epochs.class).map(this::cleaned);
    List<Evoked> averages =
        trials
            .map(all -> all.conditions().stream().map(name -> all.of(name).average(job)).toList())
            .orElseGet(() -> cleaned(contents.all(Evoked.class)));
    trials.ifPresent(all -> FifWriter.write(folder.resolve(Results.TRIALS), all, job));
    FifWriter.write(folder.resolve(Results.AVERAGES), averages);
    Sensors sensors = averages.get(0).sensors();
    noise(contents, trials, sensors)
        .ifPresent(noise -> FifWriter.write(folder.resolve(Results.NOISE), noise));
    Butterfly.figure(averages).ifPresent(figure -> figure.save(folder.resolve("averages.png")));
    job.result("marked_bad", sensors.names(sensors.indices(Channel::bad)));
  }

  /** Averages of one length are cleaned together, so that they agree in their bad channels. */
  private List<Evoked> cleaned(List<Evoked> averages) {
    Evoked first = averages.get(0);
    if (!averages.stream().allMatch(each -> each.times().matches(first.times()))) {
      return averages.stream().flatMap(each -> cleaned(List.of(each)).stream()).toList();
    }
    Epochs all =
        cleaned(
            new Epochs(
                first.sensors(),
                first.times(),
                averages.stream().map(each -> each.asEpochs().trials().get(0)).toList(),
                first.band()));
    return IntStream.range(0, averages.size())
        .mapToObj(
            i ->
                new Evoked(
                    averages.get(i).condition(),
                    all.sensors(),
                    all.times(),
                    all.trials().get(i).data(),
                    averages.get(i).trials(),
                    all.band()))
        .toList();
  }

  private Epochs cleaned(Epochs given) {
    TimeAxis times = given.times();
    Optional<TimeAxis.Range> quiet = quiet(times);

    Recording recording = steps.apply(given.joined());
    TrialStore store = new TrialStore();
    List<Trial> trials = new ArrayList<>();
    for (Trial trial : given.trials()) {
      job.step("Cleaning the trials", trials.size(), given.size());
      Matrix samples = recording.samples().read(trials.size() * times.count(), times.count());
      trials.add(
          new Trial(
              trial.condition(),
              trial.sample(),
              store.keep(
                  quiet
                      .map(range -> Baseline.removed(samples, recording.sensors(), range))
                      .orElse(samples))));
    }
    return new Epochs(recording.sensors(), times, trials, recording.band());
  }

  private Optional<TimeAxis.Range> quiet(TimeAxis times) {
    if (baseline.isBlank() || baseline.strip().equalsIgnoreCase("none")) {
      return Optional.empty();
    }
    TimeAxis.Range range =
        baseline.strip().equalsIgnoreCase("auto")
            ? times.beforeZero()
            : times.range(Values.span("--baseline", baseline), "--baseline");
    if (range.count() == 0) {
      throw InputException.in(
          job.path(data),
          "it has no sample before 0, which --baseline auto needs. Give a span within "
              + times.span()
              + ".");
    }
    TimeSpan used = times.slice(range).span();
    job.result("baseline_s", List.of(used.from(), used.to()));
    return Optional.of(range);
  }

  /**
   * The covariance that came with the data, if it still fits them; or else that of the trials'
   * baseline.
   */
  private Optional<Covariance> noise(Contents contents, Optional<Epochs> trials, Sensors sensors) {
    List<String> good = sensors.names(sensors.indices(c -> c.type().isBrain() && !c.bad()));
    Optional<Covariance> old =
        contents
            .first(Covariance.class)
            .or(
                () ->
                    Trials.noiseBeside(job.path(data))
                        .map(
                            found -> {
                              job.note("The noise covariance is " + found + ".");
                              return job.require(
                                  "--noise",
                                  found.toString(),
                                  Covariance.class,
                                  "a noise covariance");
                            }));
    Optional<Covariance> fitting =
        old.filter(
            noise ->
                Arrays.stream(new ChannelNames(noise.names()).indicesOf(good))
                    .allMatch(row -> row >= 0));
    if (fitting.isPresent() && !filters) {
      return fitting;
    }
    if (old.isPresent()) {
      job.note("The noise covariance no longer fits the data, so their baseline takes its place.");
    }
    return trials
        .filter(all -> !good.isEmpty())
        .flatMap(
            all ->
                Optional.of(quiet(all.times()).orElse(all.times().beforeZero()))
                    .filter(range -> range.count() >= 2)
                    .map(range -> new NoiseEstimator(List.of(all), job).fromBaseline(range)));
  }
}
