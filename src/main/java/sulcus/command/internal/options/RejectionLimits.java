package sulcus.command.internal.options;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.signal.ChannelType;
import sulcus.signal.Units;

/** Reads {@code --reject}: peak-to-peak limits per channel type. */
public final class RejectionLimits {
  private static final Pattern LIMIT =
      Pattern.compile("(?:([a-zA-Z]+)\\s*[=:])?\\s*([\\d.]+(?:[eE][+-]?\\d+)?)\\s*(.*)");

  /** No brain signal comes near this many volts. */
  private static final double NOT_VOLTS = 0.1;

  private RejectionLimits() {}

  /** The limits in SI units. */
  public static Map<ChannelType, Double> parse(String text, Monitor monitor) {
    Map<ChannelType, Double> limits = new EnumMap<>(ChannelType.class);
    for (String part : Text.split(text, ",")) {
      UsageException unclear =
          new UsageException(
              "--reject cannot use \""
                  + part
                  + "\". Give a peak-to-peak limit such as 150uV, or"
                  + " eeg=150uV,eog=250uV,mag=4pT,grad=400pT/m.");
      Matcher match = LIMIT.matcher(part);
      if (!match.matches()) {
        throw unclear;
      }
      double value = Values.number("--reject", match.group(2));
      Optional<Units.Unit> unit = Units.parse(match.group(3));
      Optional<ChannelType> named =
          match.group(1) != null
              ? Text.constant(ChannelType.class, match.group(1))
              : Arrays.stream(ChannelType.values())
                  .filter(type -> type.unit().equals(unit.map(Units.Unit::si).orElse("V")))
                  .findFirst();
      ChannelType type = named.filter(ChannelType::isSignal).orElseThrow(() -> unclear);
      boolean bare = match.group(3).isEmpty();
      if (value <= 0
          || (bare
              ? type.isMeg() && value > 1e-6
              : unit.filter(u -> u.si().equals(type.unit())).isEmpty())) {
        throw unclear;
      }
      if (bare && value >= NOT_VOLTS) {
        monitor.note("--reject " + part + " is too large for volts, and is read as µV.");
        value *= 1e-6;
      }
      limits.put(type, value * unit.map(Units.Unit::factor).orElse(1.0));
    }
    return limits;
  }
}
