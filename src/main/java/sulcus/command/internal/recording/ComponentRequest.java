package sulcus.command.internal.recording;

import java.io.File;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.command.FrequencyRange;
import sulcus.command.Numbers;
import sulcus.command.Option;
import sulcus.command.internal.options.Values;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.Reading;
import sulcus.io.result.InputReader;
import sulcus.signal.ChannelType;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.clean.Artifact;
import sulcus.signal.clean.ArtifactSearch;
import sulcus.signal.clean.Component;
import sulcus.signal.clean.Decomposition;

/**
 * Independent components to choose among by eye. They are fitted by the steps of {@code
 * preprocess}, so its options for a choice remove the very components that were seen.
 *
 * @param settings options of {@code preprocess} that hold for every run, by their macro keys
 * @param spans the option {@code bad_spans} of the runs that have one
 */
public record ComponentRequest(
    List<Path> runs, Map<String, String> settings, Map<Path, String> spans) {
  public static final String COMMAND = "preprocess";

  /**
   * What was found.
   *
   * @param request with the artifacts that were sought
   * @param runs each as it is just before components are removed
   * @param fitted all of them in one
   */
  public record Fit(
      ComponentRequest request,
      List<Recording> runs,
      Recording fitted,
      List<Decomposition> decompositions,
      Map<String, String> reasons,
      Map<Artifact, Integer> counts) {
    /**
     * The options, by their macro keys, that take components out of one run.
     *
     * @param output the result of a single run, or the folder for those of several; may be empty
     * @param naming gives the text that stands for a run
     */
    public Map<String, String> options(
        int run, Collection<String> removed, String output, Function<Path, String> naming) {
      Predicate<Component> chosen = component -> removed.contains(component.name());
      return request.options(
          run,
          removed.isEmpty()
              ? "none"
              : String.join(",", names(chosen))
                  + ComponentCode.MARK
                  + ComponentCode.of(components().filter(chosen).toList()),
          output,
          naming);
    }

    private Stream<Component> components() {
      return decompositions.stream().flatMap(d -> d.components().stream());
    }

    /** The names of the components that pass a test, in their order. */
    public List<String> names(Predicate<Component> test) {
      return components().filter(test).map(Component::name).toList();
    }
  }

  public ComponentRequest {
    runs = runs.stream().map(run -> run.toAbsolutePath().normalize()).distinct().toList();
    if (runs.isEmpty()) {
      throw new InputException("Components need a recording. Choose at least one run.");
    }
    Map<String, String> given = new TreeMap<>(settings);
    given.values().removeIf(String::isBlank);
    settings = Collections.unmodifiableMap(given);
    spans =
        spans.entrySet().stream()
            .collect(
                Collectors.toUnmodifiableMap(
                    e -> e.getKey().toAbsolutePath().normalize(), Map.Entry::getValue));
  }

  public static Option option(String key) {
    return Definition.of(COMMAND).options().stream()
        .filter(option -> option.key().equals(key))
        .findFirst()
        .orElseThrow();
  }

  /** A setting, or else its default. */
  public String setting(String key) {
    return settings.getOrDefault(key, option(key).defaultText());
  }

  public Fit fit(Monitor monitor) {
    settings.forEach((key, text) -> option(key).check(List.of(text)));
    InputReader reader = InputReader.of(Reading.parseOptions(setting("read")), monitor);
    Recording first =
        reader.require("--data", runs.get(0).toString(), Recording.class, "a continuous recording");
    Map<String, String> whole = new HashMap<>(settings);
    whole.computeIfAbsent("artifacts", key -> visibleArtifacts(first.sensors()));
    ComponentRequest request = new ComponentRequest(runs, whole, spans);
    Cleaning steps = request.steps();
    RunPool pool =
        runs.size() > 1
            ? steps.pool(reader)
            : new RunPool(
                runs,
                List.of(
                    steps.prepared(
                        BadData.withSpans(steps.badSpans(), first),
                        reader,
                        monitor,
                        (name, value) -> {})));
    Recording fitted = pool.joined();
    ArtifactSearch search = steps.removal().search(fitted, monitor);
    List<Decomposition> decompositions = steps.removal().decompositions(search);
    return new Fit(request, pool.runs(), fitted, decompositions, search.reasons(), search.counts());
  }

  private String visibleArtifacts(Sensors sensors) {
    Predicate<ChannelType> has = type -> sensors.good(type).length > 0;
    boolean eyes =
        settings.containsKey("eog") || has.test(ChannelType.EOG) || has.test(ChannelType.EEG);
    boolean heart =
        settings.containsKey("ecg") || has.test(ChannelType.ECG) || has.test(ChannelType.MAG);
    return !heart ? "blinks" : eyes ? "blinks,heartbeats" : "heartbeats";
  }

  private Cleaning steps() {
    return new Cleaning(
        runs.stream().map(run -> spans.getOrDefault(run, "")).collect(Collectors.joining()),
        new Filtering(
            false,
            new FrequencyRange(setting("band")).band(),
            new Numbers(setting("notch")).values(),
            OptionalDouble.empty()),
        setting("bad"),
        0,
        "",
        setting("sensors"),
        new ArtifactRemoval(
            setting("artifacts"),
            ArtifactRemoval.Method.ICA,
            "",
            setting("eog"),
            setting("ecg"),
            (int) Values.number("--ica-size", setting("ica_size")),
            (int) Values.number("--seed", setting("seed")),
            runs.size() > 1 ? runs.stream().map(Path::toString).toList() : List.of()),
        settings.containsKey("mark_only"),
        setting("reference"));
  }

  private Map<String, String> options(
      int run, String components, String output, Function<Path, String> naming) {
    Map<String, String> options = new LinkedHashMap<>();
    options.put("data", naming.apply(runs.get(run)));
    options.putAll(settings);
    options.put("bad_spans", spans.getOrDefault(runs.get(run), ""));
    options.put("method", "ica");
    options.put("components", components);
    if (runs.size() > 1) {
      options.put("fit_on", runs.stream().map(naming).collect(Collectors.joining(";")));
    }
    options.put(
        "output",
        output.isBlank() || runs.size() == 1
            ? output
            : new File(output, resultName(run)).getPath());
    options.values().removeIf(String::isBlank);
    return options;
  }

  /** After the run's file, with a number if runs in several folders share a name. */
  public String resultName(int run) {
    List<String> stems =
        runs.stream()
            .map(
                file ->
                    String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.\\w+(\\.gz)?$", ""))
            .toList();
    boolean apart = stems.stream().map(Text::lower).distinct().count() == stems.size();
    return stems.get(run) + (apart ? "" : "_" + (run + 1)) + "_clean";
  }
}
