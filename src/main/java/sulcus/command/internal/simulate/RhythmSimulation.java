package sulcus.command.internal.simulate;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import sulcus.analysis.SensorKinds;
import sulcus.command.Job;
import sulcus.geometry.Vec3;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.Results;
import sulcus.linalg.Matrix;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.simulate.TrueHead;
import sulcus.simulate.internal.RhythmSources;

/**
 * A recording with occipital alpha, and with a mu rhythm in each hand area. The left one drives the
 * right one, and falls for two seconds after each event.
 */
public record RhythmSimulation(String head, String sensors, int seed) implements Study {
  private static final List<Vec3> PLACES =
      List.of(
          new Vec3(-38, -22, 60),
          new Vec3(40, -20, 60),
          new Vec3(-14, -96, 8),
          new Vec3(18, -94, 10));
  private static final double RATE = 100;
  private static final int EVENTS = 40;
  private static final int PERIOD = 500;

  @Override
  public String kind() {
    return "recording";
  }

  @Override
  public void run(Job job, Path folder) {
    TrueHead truth = SimulatedSensors.read(job, head, sensors, SensorKinds.ALL).trueHead(seed, job);
    SplittableRandom random = new SplittableRandom(seed);
    int length = EVENTS * PERIOD;
    double[] dip =
        IntStream.range(0, length)
            .mapToDouble(t -> 1 - 0.6 * Math.exp(-Math.pow((t % PERIOD / RATE - 3) / 0.9, 4)))
            .toArray();
    double[] left =
        RhythmSources.times(RhythmSources.resonance(length, 11 / RATE, 0.95, random), dip);
    List<double[]> courses =
        List.of(
            left,
            RhythmSources.driven(RhythmSources.delayed(left, 2, 0.7), 11 / RATE, 0.85, random),
            RhythmSources.resonance(length, 9.5 / RATE, 0.97, random),
            RhythmSources.resonance(length, 9.5 / RATE, 0.97, random));
    Recording plain =
        truth.recording(
            PLACES.stream().map(place -> truth.cortex().at(place, 10)).toList(),
            Matrix.of(courses.size(), length, (s, t) -> courses.get(s)[t]),
            RATE,
            1,
            random);
    FifWriter.write(
        folder.resolve(Results.RECORDING),
        plain.withEvents(
            IntStream.range(0, EVENTS)
                .mapToObj(k -> new Event(k * PERIOD / RATE + 2, 0, "move"))
                .toList()),
        job);
    job.note(
        "Alpha of 9.5 Hz lies at the occipital poles. The left hand area's mu rhythm of 11 Hz falls"
            + " after each event, and drives the right one's.");
  }
}
