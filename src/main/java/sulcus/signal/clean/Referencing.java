package sulcus.signal.clean;

import java.util.Arrays;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.internal.References;

/** Changes what the electrodes are measured against. */
public final class Referencing {
  private static final double SECONDS = 30;

  /** The electrodes' sum over one electrode's size; rounding to a file's steps leaves less. */
  private static final double CANCELLED = 0.1;

  private Referencing() {}

  /** A view with the mean of some rows subtracted from every electrode. */
  public static Recording to(Recording recording, int[] reference) {
    Sensors sensors = recording.sensors();
    References.requireOne(
        sensors, "‘reference’", "Leave it out: the inverse methods take such a montage as it is.");
    int[] electrodes = sensors.indices(c -> c.type() == ChannelType.EEG);
    Matrix mean = Matrix.of(1, reference.length, (i, j) -> 1.0 / reference.length);
    // Other programs would apply an old average-reference projector again, and undo this step.
    return recording
        .withSensors(
            sensors.withProjectors(
                sensors.projectors().stream()
                    .filter(p -> !p.name().matches("Average .* reference"))
                    .toList()))
        .withSamples(
            recording
                .samples()
                .map(
                    sensors.size(),
                    block -> {
                      double[] level = mean.times(block.selectRows(reference)).data();
                      for (int row : electrodes) {
                        for (int t = 0; t < level.length; t++) {
                          block.set(row, t, block.get(row, t) - level[t]);
                        }
                      }
                      return block;
                    }));
  }

  /** A view with the electrode that the others were measured against added last, as zeros. */
  public static Recording withReferenceElectrode(
      Recording recording, String name, Monitor monitor) {
    Sensors sensors = recording.sensors();
    References.requireOne(
        sensors,
        "‘add reference’",
        "Leave it out: the inverse methods take such a montage as it is.");
    if (new ChannelNames(sensors.names()).indexOf(name) >= 0) {
      throw new InputException(
          "‘add reference’ names "
              + name
              + ", which the recording has already. Leave the option out.");
    }
    if (isAverage(recording, monitor)) {
      throw new InputException(
          "The electrodes sum to zero, so they are measured against their average and "
              + name
              + " cannot be recovered. Leave ‘add reference’ out.");
    }
    return new Recording(
        sensors.withChannels(
            Stream.concat(sensors.channels().stream(), Stream.of(Channel.of(name, ChannelType.EEG)))
                .toList()),
        recording.rateHz(),
        recording
            .samples()
            .map(
                sensors.size() + 1,
                block ->
                    Matrix.wrap(
                        block.rows() + 1,
                        block.columns(),
                        Arrays.copyOf(block.data(), block.data().length + block.columns()))),
        recording.events(),
        recording.band());
  }

  private static boolean isAverage(Recording recording, Monitor monitor) {
    Matrix all = new Excerpt(recording, SECONDS, monitor).channels();
    return Stream.of(
            recording.sensors().good(ChannelType.EEG),
            recording.sensors().indices(c -> c.type() == ChannelType.EEG))
        .map(all::selectRows)
        .anyMatch(
            eeg ->
                Matrix.of(1, eeg.rows(), (i, j) -> 1).times(eeg).norm()
                    < CANCELLED * eeg.norm() / Math.sqrt(eeg.rows()));
  }
}
