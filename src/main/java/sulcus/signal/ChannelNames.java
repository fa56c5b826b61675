package sulcus.signal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sulcus.core.Text;
import sulcus.signal.internal.Derivation;

/** Finds channels by label, whatever their case, padding, type prefix or reference suffix. */
public final class ChannelNames {

  private static final Pattern PADDING = Pattern.compile("[\\s.\\x00]+");
  private static final Map<String, String> OLD_NAMES =
      Map.of("t3", "t7", "t4", "t8", "t5", "p7", "t6", "p8", "vertexreference", "vref");
  private static final Pattern TYPED =
      Pattern.compile("^(?:pol\\s+)?(?:[hvlr][-_ ]?)?(eog|ecg|ekg|emg)|\\b(eog|ecg|ekg|emg)\\b");
  private static final Pattern EYE =
      Pattern.compile(
          "[hv]eo[glrud]?\\d?|[lr]oc|[lr][hv]?e(ye|o)|eye(?!gaze|pos|track)[a-w]*\\d?|(lo|io|so)[12z]|[lrvh]eye\\d?");
  private static final Pattern TRIGGER =
      Pattern.compile("status|(trigger|trig|trg|sti|stim|uppt|utrg)[ _]?\\d*(-\\d+)?");
  private static final Pattern OTHER =
      Pattern.compile(
          "^(resp|temp|sao2|spo2|light|sound|event|misc|gsr|eda|acc|pulse|pleth|photic|bio|seeg|ecog|dbs|erg|mcg|aux|marker|exg|ana|dc|uadc|adc|hlc|sclk|chpi|gyro?|ppg|plet|audio|mic|photo|pupil|gaze|eyegaze|eyepos|eyetrack|respiration|accel|accelerometer|photodiode|thorax|thor|abdomen|abdo|airflow|flow|snore|battery|counter|timestamp)(?![a-z]{2})|[-_"
              + " ](lap|laplacian|csd)$|^(csd|lap)[-_ ]");

  /** The places by what is left of the labels, alone and with their references. */
  private record Keys(Map<String, Integer> loose, Map<String, Integer> pairs) {}

  private final List<String> names;
  private final Map<String, Integer> exact = new HashMap<>();

  /** Made when a label is first spelled otherwise, which most never are. */
  private @Nullable Keys keys;

  public ChannelNames(List<String> names) {
    this.names = List.copyOf(names);
    for (int i = 0; i < names.size(); i++) {
      exact.putIfAbsent(names.get(i), i);
    }
  }

  private synchronized Keys keys() {
    if (keys != null) {
      return keys;
    }
    Map<String, Integer> loose = new HashMap<>();
    Map<String, Integer> pairs = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      // Two labels with one key are ambiguous, and match only when spelled exactly.
      loose.merge(key(names.get(i)), i, (first, second) -> -1);
      pairs.merge(pairKey(names.get(i)), i, (first, second) -> -1);
    }
    // EGI's nets end with their reference, which some of its files name and others number.
    for (int size : List.of(32, 64, 128, 256)) {
      String next = "e" + (size + 1);
      Integer vertex = loose.containsKey("vref") ? loose.get("vref") : loose.get(next);
      if (vertex != null && loose.containsKey("e" + size) && !loose.containsKey("e" + (size + 2))) {
        loose.putIfAbsent("vref", vertex);
        loose.putIfAbsent(next, vertex);
      }
    }
    keys = new Keys(loose, pairs);
    return keys;
  }

  /** The place of a label in the list, or -1. */
  public int indexOf(String name) {
    Integer index = exact.get(name);
    if (index != null) {
      return index;
    }
    int found = keys().loose.getOrDefault(key(name), -1);
    return found >= 0 ? found : keys().pairs.getOrDefault(pairKey(name), -1);
  }

  private static String pairKey(String name) {
    return key(name) + "-" + key(Derivation.of(name).reference());
  }

  /** The place of each label, or -1. */
  public int[] indicesOf(List<String> names) {
    return names.stream().mapToInt(this::indexOf).toArray();
  }

  /** What is left of a label for matching: {@code EEG T3-REF} and {@code t7..} give {@code t7}. */
  public static String key(String name) {
    String key = PADDING.matcher(Text.lower(Derivation.of(name).electrode())).replaceAll("");
    return OLD_NAMES.getOrDefault(key, key);
  }

  /** The type that a label announces, such as {@code HEOG} or {@code Status}; otherwise EEG. */
  public static ChannelType typeOf(String name) {
    String label = Text.lower(name).strip();
    Matcher typed = TYPED.matcher(label);
    if (typed.find()) {
      return switch (typed.group(1) != null ? typed.group(1) : typed.group(2)) {
        case "eog" -> ChannelType.EOG;
        case "emg" -> ChannelType.EMG;
        default -> ChannelType.ECG;
      };
    }
    String electrode = key(name);
    // Sleep laboratories call the eyes' electrodes E1 and E2, and measure them against a mastoid.
    if (EYE.matcher(electrode.replaceFirst("[-_:/].*", "")).matches()
        || label.matches("(eeg )?e[12][-_:/ ][am][12]")) {
      return ChannelType.EOG;
    }
    if (electrode.matches("(heart|chin)(?![a-z]{2}).*")) {
      return electrode.startsWith("h") ? ChannelType.ECG : ChannelType.EMG;
    }
    if (TRIGGER.matcher(label).matches()) {
      return ChannelType.STIM;
    }
    return OTHER.matcher(label).find() ? ChannelType.MISC : ChannelType.EEG;
  }

  /** The labels with repeated ones numbered: {@code A, A} become {@code }. */
  public static List<String> unique(List<String> names) {
    Set<String> taken = new HashSet<>(names);
    Set<String> seen = new HashSet<>();
    Map<String, Integer> next = new HashMap<>();
    for (String name : names) {
      if (!seen.add(name)) {
        next.put(name, 0);
      }
    }
    List<String> result = new ArrayList<>();
    for (String name : names) {
      String free = name;
      Integer first = next.get(name);
      if (first != null) {
        int number = first;
        while (!taken.add(name + "-" + number)) {
          number++;
        }
        next.put(name, number + 1);
        free = name + "-" + number;
      }
      result.add(free);
    }
    return result;
  }
}
