package sulcus.signal.internal;

import java.util.List;
import java.util.OptionalLong;

/**
 * What the user has said about triggers.
 *
 * @param channels the channels that hold them; empty for the usual ones
 * @param mask the lines that count
 */
public record TriggerRule(List<String> channels, OptionalLong mask, Steps steps) {
  public static final TriggerRule USUAL =
      new TriggerRule(List.of(), OptionalLong.empty(), Steps.AUTO);

  /** Which changes of the code start an event. */
  public enum Steps {
    /** Those that suit the channel: pulses, or codes that are held. */
    AUTO,
    UP,
    /** Each change to a code other than 0. */
    ANY,
    /** Each change from 0. */
    ZERO,
    /** Each return to 0, named by the code that ends. */
    DOWN
  }

  public boolean isUsual() {
    return equals(USUAL);
  }

  /** Whether the user wants no channel read. */
  public boolean isNone() {
    return channels.size() == 1 && channels.get(0).equalsIgnoreCase("none");
  }
}
