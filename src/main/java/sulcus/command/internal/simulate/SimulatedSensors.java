package sulcus.command.internal.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.analysis.Head;
import sulcus.analysis.SensorKinds;
import sulcus.analysis.SensorsOnHead;
import sulcus.analysis.internal.SensorPlaces;
import sulcus.command.Job;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.command.internal.options.HeadOptions;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.simulate.TrueHead;

/** The head and the channels of a simulation, from the options {@code head} and {@code sensors}. */
public record SimulatedSensors(SensorsOnHead setup, int[] rows) {
  private static final int ELECTRODES = 128;

  public static SimulatedSensors read(Job job, String head, String option, SensorKinds channels) {
    Head model =
        HeadOptions.read(job, head, option.isBlank() ? "10-05" : option, HeadOptions.FITTED);
    Sensors sensors = model.positioned();
    if (option.isBlank()) {
      sensors = sensors.select(spread(sensors.montage()));
    }
    int[] rows =
        SensorPlaces.withPlaces(job, sensors, sensors.indices(c -> channels.take(c.type())));
    if (rows.length < 2) {
      throw new InputException(
          "--sensors has no "
              + (channels == SensorKinds.MEG
                  ? "MEG channels. Give an MEG recording."
                  : "electrodes with positions. Give a position file, or leave it out."));
    }
    SensorsOnHead setup = model.place(sensors);
    SensorReport.record(setup, job);
    return new SimulatedSensors(setup, rows);
  }

  /** From Cz on, each next electrode is the one furthest from those before. */
  private static int[] spread(Montage montage) {
    Points all = montage.positions();
    List<Integer> chosen = new ArrayList<>(List.of(montage.names().indexOf("Cz")));
    double[] gaps = new double[all.size()];
    Arrays.fill(gaps, Double.POSITIVE_INFINITY);
    while (chosen.size() < ELECTRODES) {
      Vec3 last = all.get(chosen.get(chosen.size() - 1));
      Arrays.setAll(gaps, i -> Math.min(gaps[i], all.get(i).distance(last)));
      chosen.add(
          IntStream.range(0, gaps.length)
              .reduce((a, b) -> gaps[b] > gaps[a] + 1e-6 ? b : a)
              .orElseThrow());
    }
    return chosen.stream().mapToInt(i -> i).sorted().toArray();
  }

  public TrueHead trueHead(long seed, Monitor monitor) {
    return new TrueHead(
        setup.head(), setup.sensors(), rows, setup.montage(), setup.toModel(), seed, monitor);
  }
}
