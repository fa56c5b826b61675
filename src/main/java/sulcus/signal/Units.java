package sulcus.signal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sulcus.core.Text;

/** Units as files and users spell them. */
public final class Units {
  private static final Pattern UNIT =
      Pattern.compile("(f|p|n|u|m|femto|pico|nano|micro|milli)?(v|volts?|t|teslas?)(/m|/cm|/mm)?");
  private static final Map<String, Double> PREFIXES =
      Map.of(
          "f", 1e-15, "p", 1e-12, "n", 1e-9, "u", 1e-6, "m", 1e-3, "femto", 1e-15, "pico", 1e-12,
          "nano", 1e-9, "micro", 1e-6, "milli", 1e-3);

  private static final Map<String, Display> CUSTOMARY =
      Map.of(
          "V",
          new Display("µV", 1e-6),
          "T",
          new Display("fT", 1e-15),
          "T/m",
          new Display("fT/cm", 1e-13));

  /** A multiple of the SI unit {@code V}, {@code T} or {@code T/m}. */
  public record Unit(String si, double factor) {}

  /** A unit to show values in: they are divided by the factor. */
  public record Display(String name, double factor) {}

  private Units() {}

  /** Reads {@code uV}, {@code µV}, {@code MV} or {@code fT/cm}; no one records megavolts. */
  public static Optional<Unit> parse(String text) {
    // The micro sign, Greek mu, and what is left of them after a wrong code page.
    String plain =
        Text.lower(text)
            .replaceAll("\\s", "")
            .replaceFirst("^(\u00e2?\u00b5|\u03bc|\u00ee\u00bc|\u0192\u00ea|\u00e6)", "u");
    Matcher match = UNIT.matcher(plain);
    if (!match.matches()) {
      return Optional.empty();
    }
    double factor = match.group(1) == null ? 1 : PREFIXES.getOrDefault(match.group(1), 1.0);
    String per = match.group(3);
    if (match.group(2).startsWith("v")) {
      return per == null ? Optional.of(new Unit("V", factor)) : Optional.empty();
    }
    return Optional.of(
        per == null
            ? new Unit("T", factor)
            : new Unit("T/m", factor * (per.equals("/m") ? 1 : per.equals("/cm") ? 100 : 1000)));
  }

  /**
   * The multiple of an SI unit in which a magnitude reads best: µV, fT or fT/cm, unless that would
   * take many digits, and otherwise the prefix that leaves from 1 to 999.
   */
  public static Display display(String si, double magnitude) {
    if (si.isEmpty() || si.equals("dB") || si.equals("mm")) {
      return new Display(si, 1);
    }
    if (si.endsWith("/Hz")) {
      Display power = display(si.substring(0, si.length() - "/Hz".length()), magnitude);
      return new Display(power.name() + "/Hz", power.factor());
    }
    if (si.endsWith("²") && !si.endsWith("/mm²")) {
      Display root = display(si.replaceAll("[()²]", ""), Math.sqrt(magnitude));
      return new Display(
          si.startsWith("(") ? "(" + root.name() + ")²" : root.name() + "²",
          root.factor() * root.factor());
    }
    Display usual = CUSTOMARY.get(si);
    boolean sized = magnitude > 0;
    if (usual != null
        && (!sized || (magnitude >= 1e-3 * usual.factor() && magnitude < 1e5 * usual.factor()))) {
      return usual;
    }
    int steps =
        sized ? (int) Math.max(0, Math.min(5, Math.ceil(-Math.log10(magnitude) / 3 - 1e-9))) : 0;
    return new Display(List.of("", "m", "µ", "n", "p", "f").get(steps) + si, Math.pow(1e-3, steps));
  }

  /** The unit, in ASCII, in which files customarily hold a channel type. */
  public static Display customary(ChannelType type) {
    Display usual = CUSTOMARY.getOrDefault(type.unit(), new Display("", 1));
    return new Display(usual.name().replace('µ', 'u'), usual.factor());
  }

  /** A value with the prefix that suits it. */
  public static String format(double value, String si) {
    Display unit = display(si, Math.abs(value));
    return (Text.number(value / unit.factor(), 3) + " " + unit.name()).strip();
  }
}
