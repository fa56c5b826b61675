package sulcus.inverse;

import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;

/** One condition's average, with its single trials where there are any. */
public record Condition(Evoked average, @Nullable Epochs trials) {
  public static Condition of(Evoked average) {
    return new Condition(average, null);
  }

  public static Condition of(Epochs trials, Monitor monitor) {
    return new Condition(trials.average(monitor), trials);
  }

  public String name() {
    return average.condition();
  }

  /** The single trials; {@code purpose} words the error if there are none. */
  public Epochs requireTrials(String purpose) {
    if (trials == null) {
      throw new InputException(
          purpose
              + " needs single trials, but ‘data’ holds only averages. Give the folder that epoch"
              + " wrote, or an epochs file.");
    }
    return trials;
  }
}
