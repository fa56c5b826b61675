package sulcus.signal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Projector;
import sulcus.signal.Sensors;
import sulcus.signal.Trial;

/**
 * Turns EEG with several references into potentials at its electrodes. Channels that share an
 * electrode tie those together, and each such group keeps one unknown level, which a projector
 * removes. So a model of the electrodes meets the data only in the differences that were measured.
 *
 * @param sensors the other channels, then the electrodes
 * @param map those × the recorded channels
 */
public record Electrodes(Sensors sensors, List<String> recorded, Matrix map) {
  /** The name of each group's projector. */
  public static final String LEVEL = "Level of a reference";

  /** With all derivations, for a lead field; sensors with one reference stay as they are. */
  public static Sensors placesOf(Sensors own) {
    return References.areMixed(own) ? of(own, row -> true).sensors() : own;
  }

  /** From the derivations that pass a test. */
  public static Electrodes of(Sensors own, IntPredicate usable) {
    int[] others = own.indices(c -> c.type() != ChannelType.EEG);
    int[] rows = Arrays.stream(Modality.EEG.rows(own)).filter(usable).toArray();
    List<Derivation> pairs = own.names(rows).stream().map(Derivation::of).toList();
    Map<String, Channel> places = new LinkedHashMap<>();
    for (int i = 0; i < rows.length; i++) {
      places.putIfAbsent(
          pairs.get(i).electrodeKey(), own.get(rows[i]).withName(pairs.get(i).electrode()));
    }
    pairs.stream()
        .filter(pair -> pair.isAgainstSite() && !pair.referenceKey().matches("[am][12]"))
        .forEach(
            pair ->
                places.putIfAbsent(
                    pair.referenceKey(), Channel.of(pair.reference(), ChannelType.EEG)));
    // A reference that is no place, such as an average, is solved for and then left out. So is an
    // ear: it lies at the edge of any head model, whose error there would enter every channel that
    // is measured against it.

    List<String> nodes =
        Stream.concat(places.keySet().stream(), pairs.stream().map(Derivation::referenceKey))
            .distinct()
            .toList();
    Matrix differences = Matrix.zeros(rows.length, nodes.size());
    int[] group = IntStream.range(0, nodes.size()).toArray();
    for (int i = 0; i < rows.length; i++) {
      int plus = nodes.indexOf(pairs.get(i).electrodeKey());
      int minus = nodes.indexOf(pairs.get(i).referenceKey());
      differences.set(i, plus, 1);
      differences.set(i, minus, differences.get(i, minus) - 1);
      int from = group[plus];
      int to = group[minus];
      Arrays.setAll(group, node -> group[node] == from ? to : group[node]);
    }
    Matrix together = Matrix.of(nodes.size(), nodes.size(), (a, b) -> group[a] == group[b] ? 1 : 0);
    Matrix solution =
        differences.transposedTimes(differences).plus(together).solve(differences.transpose());
    Matrix map = Matrix.zeros(others.length + places.size(), own.size());
    IntStream.range(0, others.length).forEach(i -> map.set(i, others[i], 1));
    List<Channel> channels = new ArrayList<>(own.select(others).channels());
    for (Channel place : places.values()) {
      int node = channels.size() - others.length;
      IntStream.range(0, rows.length)
          .forEach(i -> map.set(others.length + node, rows[i], solution.get(node, i)));
      channels.add(
          place.withBad(
              IntStream.range(0, places.size()).filter(other -> group[other] == group[node]).count()
                  < 2));
    }
    List<String> names = channels.stream().map(Channel::name).toList();
    List<Projector> projectors =
        new ArrayList<>(
            own.projectors().stream().map(p -> carried(p, own.names(), names, map)).toList());
    Arrays.stream(group, 0, places.size())
        .distinct()
        .forEach(
            level ->
                projectors.add(
                    new Projector(
                        LEVEL,
                        names.subList(others.length, names.size()),
                        Matrix.of(1, places.size(), (i, node) -> group[node] == level ? 1 : 0),
                        false)));
    return new Electrodes(own.withChannels(channels).withProjectors(projectors), own.names(), map);
  }

  private static Projector carried(
      Projector projector, List<String> from, List<String> to, Matrix map) {
    int[] at = new ChannelNames(projector.channels()).indicesOf(from);
    return new Projector(
        projector.name(),
        to,
        Matrix.of(
                projector.vectors().rows(),
                at.length,
                (v, c) -> at[c] < 0 ? 0 : projector.vectors().get(v, at[c]))
            .timesTransposed(map),
        false);
  }

  public Evoked of(Evoked average) {
    return new Evoked(
        average.condition(),
        sensors,
        average.times(),
        apply(average.data()),
        average.trials(),
        average.band());
  }

  public Epochs of(Epochs epochs) {
    return new Epochs(
        sensors,
        epochs.times(),
        epochs.trials().stream()
            .map(trial -> new Trial(trial.condition(), trial.sample(), () -> apply(trial.data())))
            .toList(),
        epochs.band());
  }

  /** Over the electrodes, and those other channels that it has. */
  public Covariance of(Covariance noise) {
    ChannelNames known = new ChannelNames(noise.names());
    int[] rows = sensors.indices(c -> c.type() == ChannelType.EEG || known.indexOf(c.name()) >= 0);
    Matrix part = map.selectRows(rows);
    int[] used = weighted(part);
    return new Covariance(
        sensors.names(rows),
        part.selectColumns(used)
            .sandwich(noise.of(Arrays.stream(used).mapToObj(recorded::get).toList())),
        noise.degreesOfFreedom(),
        noise.bads().stream().filter(name -> Derivation.of(name).reference().isEmpty()).toList(),
        sensors.projectors());
  }

  /** A missing sample of another channel must not reach the electrodes. */
  private Matrix apply(Matrix data) {
    int[] rows = Modality.EEG.rows(sensors);
    Matrix part = map.selectRows(rows);
    int[] used = weighted(part);
    int others = sensors.size() - rows.length;
    Matrix result = Matrix.zeros(sensors.size(), data.columns());
    result.set(
        0, 0, data.selectRows(weighted(map.selectRows(IntStream.range(0, others).toArray()))));
    result.set(others, 0, part.selectColumns(used).times(data.selectRows(used)));
    return result;
  }

  private static int[] weighted(Matrix part) {
    return IntStream.range(0, part.columns())
        .filter(c -> Arrays.stream(part.column(c)).anyMatch(weight -> weight != 0))
        .toArray();
  }

  /** Whether a name that the user gives is this channel's, or that of one of its two electrodes. */
  public static boolean names(String given, String label) {
    Derivation asked = Derivation.of(given);
    Derivation own = Derivation.of(label);
    return asked.reference().isEmpty()
        ? List.of(own.electrodeKey(), own.referenceKey()).contains(asked.electrodeKey())
        : asked.electrodeKey().equals(own.electrodeKey())
            && asked.referenceKey().equals(own.referenceKey());
  }
}
