package sulcus.io.nihon;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.ChannelLabels;
import sulcus.io.table.TextFile;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/** The amplifier's numbered inputs, and the names that a {@code .21E} file gives them. */
final class Inputs {
  private static final List<String> SCALP =
      Text.split(
          "FP1 FP2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 FZ CZ PZ E PG1 PG2 A1 A2 T1 T2", " ");

  private static final Pattern ENTRY = Pattern.compile("(\\d{1,5})=(.+)");

  private Inputs() {}

  /** Whether an input takes volts, and not the electrodes' millivolts. */
  static boolean isDirect(int code) {
    return (code >= 42 && code <= 73) || code == 76 || code == 77;
  }

  static Sensors sensors(List<Integer> codes, Optional<Path> list, Path file, Monitor monitor)
      throws IOException {
    Map<Integer, String> given = new HashMap<>();
    if (list.isEmpty()) {
      monitor.warn(
          file
              + ": its .21E file is missing, so its channels have their inputs' usual names, which"
              + " may swap left and right. Put that file in the same folder.");
    }
    boolean naming = false;
    for (String line : list.isPresent() ? TextFile.of(list.get()).lines() : List.<String>of()) {
      Matcher entry = ENTRY.matcher(line.strip());
      if (line.startsWith("[")) {
        naming = line.startsWith("[ELECTRODE]") || line.startsWith("[REFERENCE]");
      } else if (naming && entry.matches()) {
        given.put(Integer.parseInt(entry.group(1)), entry.group(2).strip());
      }
    }
    List<String> labels =
        codes.stream().map(code -> given.getOrDefault(code, usualName(code))).toList();
    List<String> names = ChannelLabels.distinct(labels, file, monitor);
    return Sensors.of(
        IntStream.range(0, codes.size())
            .mapToObj(c -> Channel.of(names.get(c), type(codes.get(c), labels.get(c))))
            .toList());
  }

  private static String usualName(int code) {
    if (code < SCALP.size()) {
      return SCALP.get(code);
    }
    if (code >= 42 && code <= 73) {
      return String.format(Locale.ROOT, "DC%02d", code - 41);
    }
    if (code >= 74 && code <= 77) {
      return List.of("BN1", "BN2", "Mark1", "Mark2").get(code - 74);
    }
    return code <= 36
        ? "X" + (code - 25)
        : code >= 100 && code <= 253 ? "X" + (code - 88) : "NA" + code;
  }

  /** E is the earth, X a spare input, BN a balanced reference, and a dollar marks a reference. */
  private static ChannelType type(int code, String label) {
    ChannelType named = label.matches("Mark\\d") ? ChannelType.STIM : ChannelNames.typeOf(label);
    return named == ChannelType.EEG
            && (isDirect(code) || label.matches("E|Z|0V|(X|NA|BN)\\d*(/BP\\d)?|\\$.*"))
        ? ChannelType.MISC
        : named;
  }
}
