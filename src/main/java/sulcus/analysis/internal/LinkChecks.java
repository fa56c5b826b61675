package sulcus.analysis.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.spectral.internal.Batches;
import sulcus.spectral.internal.Mixing;
import sulcus.spectral.internal.ModelOrder;

/**
 * What makes links doubtful.
 *
 * @param courses signals × inputs
 */
public record LinkChecks(List<Batches> sides, Matrix courses, Monitor monitor) {
  /** The fewest samples of a trial. */
  public static final int SHORTEST = 12;

  /** Two courses whose cross-talk is so alike share two thirds of what they hear. */
  private static final double ALIKE = 0.8;

  private static final double EVOKED = 0.1;
  private static final double UNEXPLAINED = 0.1;
  private static final int NAMED = 3;

  /** Two places that answer one event, one a little later, look linked without being so. */
  public void warnOfEvoked(Band band) {
    for (Batches side : sides) {
      int count = side.trials().size();
      if (count > 1) {
        Matrix all = side.moment(band, monitor.quiet());
        Matrix locked =
            new Batches(side.trials().average(monitor.quiet()).asEpochs(), side.mixing())
                .momentIfWhole(band);
        double[] whole = courses.times(all).rowDots(courses);
        double[] part = courses.times(locked).rowDots(courses);
        // An average keeps 1/n of the noise, and now and then several times that.
        double[] shares =
            IntStream.range(0, whole.length)
                .mapToDouble(s -> whole[s] > 0 ? part[s] * count / whole[s] - 4.0 / count : 0)
                .sorted()
                .toArray();
        if (shares[shares.length - 2] > EVOKED) {
          monitor.warn(
              "The average of "
                  + Text.list(side.trials().conditions())
                  + " holds over "
                  + Math.round(100 * shares[shares.length - 2])
                  + " % of the band's power in two signals or more. Places that answer the same"
                  + " event look linked; ‘induced’ takes the average out.");
        }
      }
    }
  }

  /** Tells a model's order, and warns if it does not fit. */
  public void judge(ModelOrder model, boolean chosen) {
    Epochs trials = sides.get(0).trials();
    double rate = trials.times().rateHz();
    monitor.note(
        "The model has "
            + Text.count(model.order(), "lag")
            + ", or "
            + Text.number(1000 * model.order() / rate, 3)
            + " ms"
            + (chosen ? ", by the Bayesian information criterion." : "."));
    if (trials.band().highHz() < rate / 4) {
      monitor.warn(
          "The data hold only "
              + trials.band()
              + " at a rate of "
              + Text.number(rate)
              + " Hz, so the model spends its lags on the filter, and directions can come out"
              + " wrong. Leave the data unfiltered, or lower the rate with preprocess ‘resample’.");
    } else if (model.whiteness() < 1e-3 && model.unexplained() > UNEXPLAINED) {
      monitor.warn(
          "The model does not fit: further lags would explain "
              + Math.round(100 * model.unexplained())
              + " % of what it leaves. Raise ‘order’, or lower the rate with preprocess"
              + " ‘resample’.");
    }
  }

  /**
   * The cosine between every two courses' sensitivities to all sources, with a warning where it is
   * high.
   *
   * @param gain the channels in use × the sources' columns; without it, each channel counts as a
   *     source
   */
  public Matrix crossTalk(List<String> names, Optional<Matrix> gain) {
    Mixing mixing = sides.get(0).mixing();
    Matrix overlap =
        courses.sandwich(
            gain.map(own -> mixing.reduced(own).gram()).orElseGet(this::channelVariances));
    double[] inverse =
        Arrays.stream(overlap.diagonal()).map(v -> v > 0 ? 1 / Math.sqrt(v) : 0).toArray();
    Matrix cosines =
        overlap.scaleRows(inverse).scaleColumns(inverse).map(v -> Math.min(1, Math.abs(v)));
    int size = names.size();
    List<String> alike =
        IntStream.range(0, size * size)
            .filter(k -> k / size < k % size && cosines.data()[k] > ALIKE)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -cosines.data()[k]))
            .map(
                k ->
                    names.get(k / size)
                        + " and "
                        + names.get(k % size)
                        + " ("
                        + Text.number(cosines.data()[k], 2)
                        + ")")
            .toList();
    if (!alike.isEmpty()) {
      monitor.warn(
          "By its cross-talk, the filter cannot tell apart "
              + Text.count(alike.size(), "pair")
              + " of regions"
              + (alike.size() > NAMED ? ", above all " : ": ")
              + String.join("; ", alike.subList(0, Math.min(NAMED, alike.size())))
              + ". A link of one may be the other's. Take fewer regions, further apart.");
    }
    return cosines;
  }

  private Matrix channelVariances() {
    return Matrix.diagonalOf(
        sides
            .get(0)
            .moment(trial -> trial.minusPerRow(trial.rowMeans()), monitor.quiet())
            .diagonal());
  }
}
