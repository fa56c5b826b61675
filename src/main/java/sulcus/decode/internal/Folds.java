package sulcus.decode.internal;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.decode.Decoder;
import sulcus.decode.MovementTrial;

/** Splits trials so that each is held out once. */
final class Folds {
  static final int COUNT = 5;

  private Folds() {}

  /**
   * Gives a decoder that was trained on the other trials, and the trials that it has not seen, for
   * each fold.
   */
  static void forEach(
      List<MovementTrial> trials,
      Function<List<MovementTrial>, Decoder> train,
      Monitor monitor,
      BiConsumer<Decoder, List<MovementTrial>> action) {
    for (int f = 0; f < COUNT; f++) {
      monitor.step("Fitting the gain", f, COUNT);
      int fold = f;
      Function<Boolean, List<MovementTrial>> part =
          held ->
              IntStream.range(0, trials.size())
                  .filter(i -> (i % COUNT == fold) == held)
                  .mapToObj(trials::get)
                  .toList();
      action.accept(train.apply(part.apply(false)), part.apply(true));
    }
  }
}
