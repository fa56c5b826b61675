package sulcus.decode;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.decode.internal.WeakDirections;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;

/**
 * The paper's evaluation: random splits by trial, on each of which every kind of decoder is trained
 * and then scored on the other trials.
 *
 * @param draws how many splits are made at each of {@link #PERCENTAGES}
 */
public record DecoderStudy(
    List<Channel> channels, List<String> targets, int lags, int binSamples, int draws, long seed) {
  /** The shares of the trials that are trained on. */
  public static final List<Integer> PERCENTAGES = List.of(5, 20, 70);

  /**
   * One decoder on one split.
   *
   * @param training the places of the training trials
   * @param shuffled the scores when each decoded path is set against another test trial's movement
   */
  public record Row(
      int percentage,
      int draw,
      List<Integer> training,
      String inputs,
      Training.Method method,
      Accuracy accuracy,
      Accuracy shuffled) {}

  /**
   * Runs it on the sensors, and on what else {@code currents} gives.
   *
   * @param currents makes further inputs, by name, from the trials at the given places alone
   */
  public List<Row> run(
      List<MovementTrial> trials,
      Function<List<Integer>, Map<String, Inputs>> currents,
      Monitor monitor) {
    return run(trials, currents, false, monitor);
  }

  /** The same with one split at each share, whose training trials are the earliest. */
  public List<Row> runInOrder(
      List<MovementTrial> trials,
      Function<List<Integer>, Map<String, Inputs>> currents,
      Monitor monitor) {
    return run(trials, currents, true, monitor);
  }

  private List<Row> run(
      List<MovementTrial> trials,
      Function<List<Integer>, Map<String, Inputs>> currents,
      boolean inOrder,
      Monitor monitor) {
    int splits = inOrder ? 1 : draws;
    List<Integer> order = usable(trials);
    Random random = new Random(seed);
    List<Row> rows = new ArrayList<>();
    for (int percentage : PERCENTAGES) {
      int share = (int) Math.round(order.size() * percentage / 100.0);
      int count = Math.max(Training.LEAST_TRIALS, share);
      if (count > share) {
        monitor.note(
            percentage
                + " % of "
                + order.size()
                + " trials are too few to train on, so "
                + count
                + " are used.");
      }
      for (int draw = 1; draw <= splits; draw++) {
        if (!inOrder) {
          Collections.shuffle(order, random);
        }
        List<Integer> places = order.subList(0, count).stream().sorted().toList();
        List<MovementTrial> training = places.stream().map(trials::get).toList();
        List<MovementTrial> test =
            order.subList(count, order.size()).stream().sorted().map(trials::get).toList();
        Map<String, Inputs> inputs =
            new LinkedHashMap<>(Map.of("sensors", Inputs.sensors(channels, training)));
        inputs.putAll(currents.apply(places));
        WeakDirections weak =
            WeakDirections.in(channels, training, Matrix.identity(channels.size()));
        if (weak.count() > 0) {
          inputs.replaceAll((name, own) -> own.after(weak.projection()));
        }
        long shuffle = random.nextLong();
        for (Map.Entry<String, Inputs> entry : inputs.entrySet()) {
          for (Training.Method method : Training.Method.values()) {
            monitor.step(
                "Training and testing decoders",
                rows.size(),
                2L * inputs.size() * splits * PERCENTAGES.size());
            Training.Fit fit =
                Training.of(method, lags)
                    .fit(
                        training, channels, targets, entry.getValue(), binSamples, monitor.quiet());
            if (fit.regressions().stream().anyMatch(regression -> !regression.converged())) {
              monitor.warn(
                  "A sparse fit to the "
                      + entry.getKey()
                      + " of "
                      + percentage
                      + " % of the trials has not converged.");
            }
            List<Trajectory> paths =
                Parallel.map(
                    "Decoding",
                    test.size(),
                    monitor.quiet(),
                    i -> fit.decoder().decode(test.get(i), Integer.MAX_VALUE, monitor.quiet()));
            rows.add(
                new Row(
                    percentage,
                    draw,
                    places,
                    entry.getKey(),
                    method,
                    Accuracy.of(paths),
                    Accuracy.of(Accuracy.shuffled(paths, new Random(shuffle)))));
          }
        }
      }
    }
    return rows;
  }

  /** The places of the trials that have a bin to train or test on. */
  private List<Integer> usable(List<MovementTrial> trials) {
    List<Integer> order =
        IntStream.range(0, trials.size())
            .filter(
                i ->
                    BinnedTrial.of(
                                trials.get(i),
                                new Bins(trials.get(i).times().rateHz(), binSamples, new double[0]),
                                lags)
                            .usableBins()
                            .length
                        > 0)
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    if (order.size() < 2 * Training.LEAST_TRIALS) {
      throw new InputException(
          "Too few trials: ‘data’ has "
              + order.size()
              + " that are longer than the lags and have all of ‘target’, but the study needs at"
              + " least "
              + 2 * Training.LEAST_TRIALS
              + ". Give more trials or runs.");
    }
    return order;
  }
}
