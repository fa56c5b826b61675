package sulcus.analysis.internal;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.signal.Sensors;
import sulcus.signal.internal.Modality;

/** Reads the ranks that a user has set. */
public final class RankOption {

  private RankOption() {}

  /** The ranks that are given for these channels in use. */
  public static Map<Modality, Integer> parse(String text, Sensors sensors) {
    List<Modality> present =
        Arrays.stream(Modality.values()).filter(kind -> kind.rows(sensors).length > 0).toList();
    Map<Modality, Integer> given = new EnumMap<>(Modality.class);
    if (text.isBlank() || text.strip().equalsIgnoreCase("auto")) {
      return given;
    }
    Set<Modality> named = new HashSet<>();
    for (String part : Text.split(text, ",")) {
      List<String> sides = Text.split(part, "=");
      Optional<Modality> kind =
          sides.size() == 2
              ? Text.constant(Modality.class, sides.get(0))
              : Optional.of(present.get(0))
                  .filter(only -> sides.size() == 1 && present.size() == 1);
      if (kind.isEmpty()
          || !sides.get(sides.size() - 1).matches("(?i)auto|[1-9]\\d{0,4}")
          || !named.add(kind.get())) {
        throw new UsageException(
            "‘rank’ is \""
                + text
                + "\", but must be auto"
                + (present.size() == 1 ? ", a whole number above 0," : "")
                + " or one for each kind of channel, such as eeg=58,meg=70.");
      }
      if (!present.contains(kind.get())) {
        throw new UsageException(
            "‘rank’ gives one for the "
                + kind.get()
                + ", but no such channel is in use. Leave that part out.");
      }
      Text.parse(sides.get(sides.size() - 1)).ifPresent(rank -> given.put(kind.get(), (int) rank));
    }
    return given;
  }
}
