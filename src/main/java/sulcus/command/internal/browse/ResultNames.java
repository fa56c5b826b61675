package sulcus.command.internal.browse;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.core.Text;

/** Names that say what results are, such as "T2 against T0, 8–30 Hz". */
public final class ResultNames {
  private static final Pattern RANGE = Pattern.compile("([\\d.]+)(?: to |, ?)([\\d.]+)(?: Hz)?");
  private static final Map<String, String> METHODS =
      Map.ofEntries(
          Map.entry("sloreta", "sLORETA"),
          Map.entry("eloreta", "eLORETA"),
          Map.entry("dspm", "dSPM"),
          Map.entry("loreta", "LORETA"),
          Map.entry("weighted", "weighted minimum norm"),
          Map.entry("bayesian-inverse", "hierarchical Bayes"),
          Map.entry("apply-filter", "stored filter"),
          Map.entry("bem", "boundary elements"),
          Map.entry("fem", "finite elements"));

  private ResultNames() {}

  public static String of(Stored result) {
    if (result.outer().isPresent()) {
      String part = String.valueOf(result.folder().getFileName());
      String what =
          result.manifest().command().matches("spectrum|time-frequency")
              ? title(result)
              : result.figure("quantity");
      return what.equalsIgnoreCase(part) ? what : headed(part, what);
    }
    return switch (result.kind()) {
      case "estimate" -> map(result);
      case "epochs" ->
          headed("Trials", counts(result, "trials_kept"), hertz(result.option("band")));
      case "events" -> headed("Events", counts(result, "events"));
      case "recording" -> recording(result);
      case "lead-field" ->
          headed(
              "Lead field",
              with(number(result, "channels"), " channels"),
              with(number(result, "sources"), " sources"),
              with(result.figure("orientation"), " orientation"));
      case "head-model" -> headed("Head", words(result.figure("model")), source(result));
      case "labels" -> headed("Tissues", source(result));
      case "transform" ->
          headed(
              "Coregistration", with(number(result, "median_distance_mm"), " mm from the scalp"));
      case "activation" -> headed("fMRI activation", result.option("contrast"));
      case "prior" ->
          headed("fMRI prior", with(number(result, "active_sources"), " active sources"));
      case "dipoles" -> headed("Dipoles", result.option("condition"), span(result));
      case "spectrum" -> headed("Spectrum", title(result), result.figure("signals"));
      case "time-frequency" ->
          headed(
              "Time-frequency",
              title(result),
              hertz(result.figure("frequencies_hz")),
              result.figure("signals"));
      case "connectivity" ->
          headed(
              "Connectivity",
              title(result),
              hertz(result.figure("band_hz")),
              result.figure("measure"));
      case "decoder" -> headed("Decoder", result.figure("targets"), result.option("method"));
      case "regions" -> headed("Regions", fileName(result.option("atlas")));
      case "evaluation" -> headed("Evaluation", words(result.option("study")));
      default -> headed(capital(words(result.kind())), title(result));
    };
  }

  private static String map(Stored result) {
    String command = result.manifest().command();
    String title = title(result);
    String band = hertz(result.option("band"));
    String how =
        listed(
            words(command.equals("linear-inverse") ? result.option("method") : command),
            result.option("prior").isEmpty() ? "" : "fMRI prior",
            span(result));
    return listed(
            title.isEmpty() ? "Map" : title,
            title.contains(" Hz") ? "" : band.isEmpty() ? hertz(result.figure("band")) : band)
        + (how.isEmpty() ? "" : " (" + how + ")");
  }

  private static String recording(Stored result) {
    if (result.manifest().command().equals("simulate")) {
      return headed("Simulated recording", words(result.option("study")));
    }
    String artifacts = result.option("artifacts").replace("none", "");
    return headed(
        "Cleaned recording",
        hertz(result.option("band")),
        artifacts.isEmpty() ? "" : "without " + artifacts.replace(",", " and "),
        result.option("bad").isEmpty() ? "" : "bad: " + result.option("bad"));
  }

  private static String title(Stored result) {
    String title = result.figure("title");
    return title.replaceFirst(" over ", " against ");
  }

  private static String source(Stored result) {
    return Stream.of("t1", "freesurfer", "labels", "bem", "scalp")
        .map(id -> fileName(result.option(id)))
        .filter(name -> !name.isEmpty())
        .map(name -> "from " + name)
        .findFirst()
        .orElse("");
  }

  static String fileName(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  /** One recording's name, or that of the first of several runs. */
  static String files(List<Path> files) {
    return fileName(files.get(0).toString())
        + (files.size() == 1 ? "" : " and " + (files.size() - 1) + " more");
  }

  private static String counts(Stored result, String group) {
    Map<String, Object> counts = result.manifest().figureGroup(group);
    return counts.size() > 5
        ? counts.size() + " kinds"
        : counts.entrySet().stream()
            .map(count -> count.getKey() + " (" + rounded(count.getValue().toString(), 9) + ")")
            .collect(Collectors.joining(", "));
  }

  private static String span(Stored result) {
    List<String> ends =
        result.manifest().figureTexts("time_range_s").stream()
            .map(end -> Text.parse(end).orElse(0))
            .map(end -> Text.number(Math.rint(end * 1e3) / 1e3 + 0.0, 6))
            .distinct()
            .toList();
    return with(String.join(" to ", ends), " s");
  }

  private static String hertz(String band) {
    Matcher range = RANGE.matcher(band);
    return range.matches()
        ? rounded(range.group(1), 4) + "–" + rounded(range.group(2), 4) + " Hz"
        : "";
  }

  private static String number(Stored result, String figure) {
    String text = result.figure(figure);
    return figure.endsWith("_mm")
        ? Text.parse(text).stream()
            .mapToObj(mm -> Text.number(Math.rint(mm * 10) / 10))
            .findFirst()
            .orElse("")
        : text;
  }

  /** A number to so many digits; any other text as it is. */
  public static String rounded(String text, int digits) {
    return Text.parse(text).stream()
        .mapToObj(value -> Text.number(value, value == Math.rint(value) ? 12 : digits))
        .findFirst()
        .orElse(text);
  }

  private static String words(String id) {
    return METHODS.getOrDefault(id, id.replace('-', ' '));
  }

  private static String capital(String text) {
    return text.isEmpty() ? "Result" : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  private static String with(String value, String unit) {
    return value.isEmpty() ? "" : value + unit;
  }

  private static String listed(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(", "));
  }

  private static String headed(String head, String... parts) {
    return listed(parts).isEmpty() ? head : head + ": " + listed(parts);
  }
}
