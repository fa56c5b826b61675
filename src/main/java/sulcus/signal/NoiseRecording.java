package sulcus.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.internal.References;

/** The noise covariance from a recording without the sources of interest, such as an empty room. */
public final class NoiseRecording {
  private static final String PIECE = "noise";
  private static final double PIECE_SECONDS = 2;

  private NoiseRecording() {}

  /**
   * The covariance of the data's good EEG and MEG channels, from pieces of 2 s outside bad spans.
   *
   * @param baseline gives the entries of sensor types that the noise recording lacks, as an empty
   *     room lacks EEG
   */
  public static Covariance covariance(
      Epoching.Run noise,
      Sensors data,
      TrialJudge judge,
      Optional<Covariance> baseline,
      Monitor monitor) {
    Recording recording = noise.recording();
    Sensors wanted = data.select(data.indices(c -> c.type().isBrain() && !c.bad()));
    int[] at = new ChannelNames(recording.sensors().names()).indicesOf(wanted.names());
    int[] found = IntStream.range(0, at.length).filter(c -> at[c] >= 0).toArray();
    int[] lacking = IntStream.range(0, at.length).filter(c -> at[c] < 0).toArray();
    if (found.length == 0
        || Arrays.stream(lacking)
            .anyMatch(c -> wanted.select(found).good(wanted.get(c).type()).length > 0)
        || (lacking.length > 0 && baseline.isEmpty())) {
      throw new InputException(
          "‘noise’ "
              + noise.name()
              + " lacks the channels "
              + Text.list(wanted.names(lacking))
              + ". Give a recording made with the same sensors.");
    }
    References.requireAlike(
        data,
        recording.sensors(),
        "‘noise’ " + noise.name(),
        "Give a recording of the same montage.");
    int[] rows = Arrays.stream(found).map(c -> at[c]).toArray();
    int length =
        (int)
            Math.max(2, Math.min(recording.samples().length(), recording.sampleAt(PIECE_SECONDS)));
    List<Event> events =
        new ArrayList<>(recording.events().stream().filter(e -> e.isBad() || e.isBreak()).toList());
    IntStream.range(0, recording.samples().length() / length)
        .forEach(i -> events.add(new Event((double) i * length / recording.rateHz(), 0, PIECE)));
    Recording pieces =
        new Recording(
            wanted.select(found),
            recording.rateHz(),
            recording.samples().select(rows),
            events,
            recording.band());
    Epochs epochs =
        new Epoching(
                Map.of(PIECE, Set.of(PIECE)),
                new TimeSpan(0, (length - 1) / recording.rateHz()),
                Optional.empty(),
                false,
                new TrialJudge(judge.limits(), false))
            .cut(List.of(new Epoching.Run(noise.name(), pieces)), monitor.quiet())
            .epochs();
    Covariance own =
        new NoiseEstimator(List.of(epochs), monitor).fromBaseline(epochs.times().all());
    monitor.note(
        "The noise covariance is from "
            + Text.number(epochs.size() * length / recording.rateHz())
            + " s of "
            + noise.name()
            + (lacking.length > 0
                ? ", and from the baseline for the sensor types that it lacks."
                : "."));

    Matrix joined = Matrix.zeros(at.length, at.length);
    put(joined, found, own.matrix());
    baseline.ifPresent(other -> put(joined, lacking, other.of(wanted.names(lacking))));
    List<String> bads =
        Arrays.stream(found)
            .filter(c -> recording.sensors().get(at[c]).bad())
            .mapToObj(c -> wanted.get(c).name())
            .toList();
    return new Covariance(wanted.names(), joined, own.degreesOfFreedom(), bads, data.projectors());
  }

  private static void put(Matrix whole, int[] places, Matrix part) {
    for (int i = 0; i < places.length; i++) {
      for (int j = 0; j < places.length; j++) {
        whole.set(places[i], places[j], part.get(i, j));
      }
    }
  }
}
