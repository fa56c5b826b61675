package sulcus.signal.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sulcus.signal.ChannelNames;

/**
 * An electrode and what it was measured against, as a label such as {@code EEG C3-A2} spells them.
 *
 * @param reference empty if the label names none
 */
public record Derivation(String electrode, String reference) {
  /** A place of the 10-05 system, an ear, or a numbered electrode of a dense cap. */
  private static final String SITE =
      "(?:(?:[nafctpo][fpcto]{0,2}|oi|i)(?:z|\\d{1,2}h?)|m[12]|[a-h]\\d{1,3})";

  private static final String SHARED = "(?:ref\\d?|le|ar|av|avg|car|cms|a1\\+?a2|m1\\+?m2)";
  private static final Pattern JOINT = Pattern.compile("[-_:/]");
  private static final String DASH = "[\\s.]*" + JOINT + "\\s*";
  private static final Pattern PADDING = Pattern.compile("[\\s.]+$");
  private static final Pattern PREFIX = Pattern.compile("(?i)^(eeg|pol)[\\s_:.-]+(?=[a-z])");

  /** A repeated label has got a number. */
  private static final Pattern PAIR =
      Pattern.compile("(?i)(" + SITE + ")" + DASH + "(" + SITE + "|" + SHARED + ")(?:-\\d)?");

  private static final Pattern ANY =
      Pattern.compile("(?is)(.*?\\w)" + DASH + "(" + SHARED + "|[am][12])");

  public static Derivation of(String label) {
    String bare = PADDING.matcher(PREFIX.matcher(label.strip()).replaceFirst("")).replaceFirst("");
    if (!JOINT.matcher(bare).find()) {
      return new Derivation(bare, "");
    }
    Matcher pair = PAIR.matcher(bare);
    Matcher match = pair.matches() ? pair : ANY.matcher(bare);
    return match.matches()
        ? new Derivation(match.group(1), match.group(2))
        : new Derivation(bare, "");
  }

  /** Whether the reference is one electrode, whose place a head model can know. */
  boolean isAgainstSite() {
    return reference.matches("(?i)" + SITE);
  }

  String electrodeKey() {
    return ChannelNames.key(electrode);
  }

  /** No reference and {@code REF} both stand for the amplifier's own. */
  String referenceKey() {
    return reference.isEmpty() ? "ref" : ChannelNames.key(reference).replace("+", "");
  }
}
