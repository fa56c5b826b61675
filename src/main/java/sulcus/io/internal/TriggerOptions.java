package sulcus.io.internal;

import java.util.List;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.Reading;
import sulcus.signal.internal.TriggerRule;

/** The reading options that every recording's triggers take. */
public final class TriggerOptions {
  public static final List<String> KEYS = List.of("trigger", "mask", "steps");

  private TriggerOptions() {}

  public static TriggerRule of(Reading reading) {
    return new TriggerRule(
        Text.split(reading.option("trigger").orElse(""), ","),
        reading.option("mask").stream().mapToLong(TriggerOptions::mask).findFirst(),
        reading.option("steps").map(TriggerOptions::steps).orElse(TriggerRule.Steps.AUTO));
  }

  private static long mask(String text) {
    String digits = Text.lower(text);
    long mask =
        digits.matches("0x[0-9a-f]{1,8}")
            ? Long.parseLong(digits.substring(2), 16)
            : digits.matches("0b[01]{1,32}")
                ? Long.parseLong(digits.substring(2), 2)
                : digits.matches("\\d{1,10}") ? Long.parseLong(digits) : 0;
    if (mask == 0) {
      throw new UsageException(
          "‘reading option’ mask is \""
              + text
              + "\", but needs the lines to keep as a number above 0, such as 255 or 0xff for the"
              + " lower eight.");
    }
    return mask;
  }

  private static TriggerRule.Steps steps(String text) {
    return switch (Text.lower(text)) {
      case "auto" -> TriggerRule.Steps.AUTO;
      case "up", "rising", "increasing" -> TriggerRule.Steps.UP;
      case "any", "all", "both", "change", "changes" -> TriggerRule.Steps.ANY;
      case "zero", "from-zero" -> TriggerRule.Steps.ZERO;
      case "down", "falling" -> TriggerRule.Steps.DOWN;
      default ->
          throw new UsageException(
              "‘reading option’ steps is \""
                  + text
                  + "\", but must be one of auto, up, any, zero, down.");
    };
  }
}
