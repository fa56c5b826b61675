package sulcus.command.internal.evaluate;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import sulcus.analysis.Forward;
import sulcus.analysis.Head;
import sulcus.analysis.Selection;
import sulcus.analysis.SensorsOnHead;
import sulcus.analysis.Trials;
import sulcus.core.Monitor;
import sulcus.core.UsageException;
import sulcus.forward.ForwardModel;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Sensors;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.StandardCaps;
import sulcus.simulate.Helmet;
import sulcus.simulate.Localisation;
import sulcus.simulate.Patch;
import sulcus.simulate.PatchResponse;
import sulcus.simulate.TrueHead;

/** A true head that makes data, and the head model that is to image them. */
record Stage(String name, Head head, Sensors sensors, TrueHead truth, Forward field) {
  /** The response of every scene peaks here, in seconds. */
  static final double PEAK = 0.1;

  static final TimeSpan IMAGED = new TimeSpan(0.05, 0.15);

  /** Patches that are active together, with their trials. */
  record Scene(List<Patch> patches, Trials trials, SourceEstimate truth) {
    Localisation.Score score(SourceEstimate map) {
      return new Localisation(map.sources(), truth, IMAGED).score(map);
    }

    Selection data() {
      return trials.average("").during(IMAGED.from(), IMAGED.to());
    }
  }

  /** Under BioSemi's cap of 128; the true skull conducts so many times as well as the model's. */
  static Stage eeg(String name, Head given, double skullFactor, long seed, Monitor monitor) {
    Sensors cap =
        Sensors.of(
            StandardCaps.named("biosemi-128").names().stream()
                .map(label -> Channel.of(label, ChannelType.EEG))
                .toList());
    return of(name, given.reportingTo(monitor.quiet()), cap, skullFactor, seed, monitor);
  }

  /** Under 204 planar gradiometers. */
  static Stage meg(Head given, long seed, Monitor monitor) {
    return of(
        "MEG",
        given.reportingTo(monitor.quiet()).megModel(ForwardModel.MegModel.INNER_SKULL),
        Helmet.PLANAR.around(given.model()),
        1,
        seed,
        monitor);
  }

  private static Stage of(
      String name, Head head, Sensors sensors, double skullFactor, long seed, Monitor monitor) {
    if (head.model().cortex() == null) {
      throw new UsageException(
          "This --study needs a --head with a cortex. Give template, or a head-model result.");
    }
    Forward field = head.leadField(sensors);
    SensorsOnHead setup = field.sensors().orElseThrow();
    return new Stage(
        name,
        head,
        sensors,
        new TrueHead(
            setup.head(),
            setup.sensors(),
            IntStream.range(0, sensors.size()).toArray(),
            setup.montage(),
            setup.toModel(),
            skullFactor,
            seed,
            monitor),
        field);
  }

  Scene scene(List<Patch> patches, double noiseLevel, RandomGenerator random) {
    PatchResponse response =
        new PatchResponse(patches, patches.stream().mapToDouble(patch -> PEAK).toArray());
    Epochs made = response.trials(truth, noiseLevel, random, Monitor.SILENT);
    return new Scene(
        patches,
        Trials.of(name, Contents.of(new Epochs(sensors, made.times(), made.trials(), made.band()))),
        response.truth(truth.cortex()));
  }
}
