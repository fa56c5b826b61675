package sulcus.command.internal.rhythm;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sulcus.command.internal.options.Values;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.signal.Band;
import sulcus.spectral.Spectra;

/**
 * What the option {@code bands} asks for.
 *
 * @param given none for the usual ones
 */
public record NamedBands(Map<String, Band> given) {
  public static final String HELP =
      "Bands to sum up, such as mu=8:12,beta=15:25. Empty for delta, theta, alpha, beta and gamma,"
          + " as far as the frequencies cover them.";

  private static final String USUAL = "delta=1:4,theta=4:8,alpha=8:13,beta=13:30,gamma=30:45";

  /** A name becomes a folder's, so it is plain. */
  private static final Pattern BAND =
      Pattern.compile("(?:([A-Za-z][\\w-]{0,39})\\s*[=:]\\s*)?([\\d.]+)\\s*[-–:]\\s*([\\d.]+)");

  private static final Set<String> TAKEN = Set.of("sources", "exponent", "name", "index", "offset");

  public static NamedBands parse(String text) {
    Map<String, Band> bands = new LinkedHashMap<>();
    // One band may be given as --band takes it.
    for (String item :
        Text.split(text.strip().replaceFirst("^([\\d.]+)\\s*,\\s*([\\d.]+)$", "$1:$2"), "[,;]")) {
      Matcher parts = BAND.matcher(item);
      if (!parts.matches()) {
        throw new UsageException(
            "--bands has \"" + item + "\", but needs bands such as mu=8:12,beta=15:25.");
      }
      String name =
          parts.group(1) == null ? parts.group(2) + "-" + parts.group(3) + "Hz" : parts.group(1);
      if (TAKEN.contains(Text.lower(name))
          || bands.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
        throw new UsageException(
            "--bands has the name " + name + ", which is taken. Give the band another.");
      }
      bands.put(name, Values.band("--bands", parts.group(2) + "," + parts.group(3)));
    }
    return new NamedBands(bands);
  }

  /**
   * The given bands, which must be covered; or the usual ones, cut to the frequencies where those
   * cover half.
   */
  public Map<String, Band> within(Spectra spectra) {
    given.values().forEach(spectra::within);
    if (!given.isEmpty()) {
      return given;
    }
    Map<String, Band> covered = new LinkedHashMap<>();
    parse(USUAL)
        .given
        .forEach(
            (name, band) -> {
              Band own = band.and(spectra.range());
              if (2 * (own.highHz() - own.lowHz()) >= band.highHz() - band.lowHz()
                  && Arrays.stream(spectra.frequencies())
                      .anyMatch(hertz -> hertz >= own.lowHz() && hertz <= own.highHz())) {
                covered.put(name, own);
              }
            });
    return covered;
  }
}
