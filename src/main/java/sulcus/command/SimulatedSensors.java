package sulcus.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.simulate.TrueHead;

/** The head and the channels of a simulation, from the options {@code head} and {@code sensors}. */
record SimulatedSensors(SensorSetup setup, int[] rows) {
  private static final int ELECTRODES = 128;

  static SimulatedSensors read(Job job, String head, String option, String channels) {
    Sensors sensors =
        SensorPlaces.read(
            job, option.isBlank() ? "10-05" : option, Optional.empty(), SensorSetup.FITTED, head);
    if (option.isBlank()) {
      sensors = sensors.select(spread(sensors.montage()));
    }
    int[] rows =
        SensorPlaces.withPlaces(
            job, sensors, sensors.indices(c -> Values.channelTypes(channels).test(c.type())));
    if (rows.length < 2) {
      throw new InputException(
          "--sensors has no "
              + (channels.equals("meg")
                  ? "MEG channels. Give an MEG recording."
                  : "electrodes with positions. Give a position file, or leave it out."));
    }
    return new SimulatedSensors(SensorSetup.of(job, head, sensors, SensorSetup.FITTED), rows);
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

  TrueHead trueHead(long seed, Monitor monitor) {
    return new TrueHead(
        setup.head(), setup.sensors(), rows, setup.montage(), setup.toModel(), seed, monitor);
  }
}
