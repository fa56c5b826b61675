package sulcus.command.internal.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.command.internal.options.Values;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.group.internal.ModelFormula;

/** What the options {@code set} and {@code window} say of each step of a study. */
public final class StepOptions {
  private static final List<String> STEPS =
      List.of(
          "preprocess",
          "epoch",
          "head-model",
          "lead-field",
          "fmri-activation",
          "fmri-prior",
          "spectrum",
          "time-frequency",
          "connectivity",
          "group");

  /** These tie the steps together. */
  private static final Set<String> FIXED =
      Set.of(
          "data",
          "output",
          "overwrite",
          "lead-field",
          "estimate",
          "t1",
          "bold",
          "map",
          "group.versus");

  /**
   * The option of preprocess whose files differ from visit to visit, and which is set to a word.
   */
  static final String FIT_ON = "fit-on";

  private final Definition method;
  private final List<String> settings = new ArrayList<>();
  private final Map<String, Map<String, List<String>>> given = new HashMap<>();

  /** Checks every setting, so that a slip is reported once and not for every participant. */
  public StepOptions(String methodId, String window, String[] settings, String... then) {
    method =
        Definition.all().stream()
            .filter(StepOptions::isMethod)
            .filter(each -> each.id().equalsIgnoreCase(methodId))
            .findFirst()
            .orElseThrow(
                () ->
                    new UsageException(
                        "--method is \""
                            + methodId
                            + "\", but must be one of "
                            + Text.list(
                                Definition.all().stream()
                                    .filter(StepOptions::isMethod)
                                    .map(Definition::id)
                                    .toList())
                            + ". A method's own options go in --set, as in --set"
                            + " linear-inverse.method=sloreta."));
    if (!window.isBlank()) {
      Values.span("--window", window);
      add("epoch.window=" + window);
    }
    Arrays.stream(settings).filter(setting -> !setting.isBlank()).forEach(this::add);
    for (String step : then) {
      if (!RhythmSteps.IDS.contains(step)) {
        throw new UsageException(
            "--then has \"" + step + "\", but takes only " + Text.list(RhythmSteps.IDS) + ".");
      }
      // A setting names the step, which also carries it to a job on Slurm.
      if (!has(step)) {
        add(step + ".threads=0");
      }
    }
    given.forEach(
        (step, options) ->
            options.forEach(
                (id, texts) -> {
                  Option option = option(step, id);
                  try {
                    option.check(texts);
                  } catch (UsageException e) {
                    throw new UsageException("In --set " + step + "." + id + ": " + e.getMessage());
                  }
                }));
  }

  private static boolean isMethod(Definition command) {
    return (command.isInverse() && !command.id().equals("apply-filter"))
        || RhythmSteps.IDS.contains(command.id());
  }

  private void add(String setting) {
    settings.add(setting);
    Matcher parts = Pattern.compile("(?s)([\\w-]+)\\.([\\w-]+)=(.*)").matcher(setting.strip());
    if (!parts.matches()) {
      throw new UsageException(
          "--set is \"" + setting + "\", but must be STEP.OPTION=VALUE, such as epoch.band=8,30.");
    }
    String step = parts.group(1).replace('_', '-');
    String id = parts.group(2).replace('_', '-');
    boolean unused = step.equals("lead-field") && !takes("lead-field");
    if (unused || !(STEPS.contains(step) || step.equals(method.id()))) {
      throw new UsageException(
          "--set names the step "
              + step
              + ", which --method "
              + method.id()
              + " does not run. The steps are "
              + Text.list(
                  Stream.concat(
                          STEPS.stream().filter(each -> !each.equals(step)), Stream.of(method.id()))
                      .distinct()
                      .toList())
              + ".");
    }
    if (FIXED.contains(id) || FIXED.contains(step + "." + id)) {
      throw new UsageException(
          "--set " + step + "." + id + " is batch's own to choose. Leave it out.");
    }
    if (step.equals("preprocess") && id.equals(FIT_ON) && !parts.group(3).matches("(?i)(runs)?")) {
      throw new UsageException(
          "--set preprocess.fit-on is \""
              + parts.group(3)
              + "\", but must be runs, which stands for the runs of each visit.");
    }
    given
        .computeIfAbsent(step, key -> new LinkedHashMap<>())
        .computeIfAbsent(id, key -> new ArrayList<>())
        .add(parts.group(3));
  }

  private static Option option(String step, String id) {
    List<Option> options = Definition.of(step).options();
    return options.stream()
        .filter(option -> option.id().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new UsageException(
                    "--set names the option "
                        + id
                        + ", but those of "
                        + step
                        + " are "
                        + String.join(", ", options.stream().map(Option::id).toList())
                        + "."));
  }

  /** Finds a slip in the model before any participant is worked on. */
  public void checkModel(String compare) {
    get("group", "model").filter(text -> !text.isBlank()).ifPresent(ModelFormula::parse);
    if (StudyModel.isAsked(this) && Text.split(compare, ",").size() == 1) {
      throw new UsageException(
          "--compare "
              + compare
              + " does not go with --model. Make that column a term of the model, and name it as"
              + " --effect.");
    }
  }

  /** As they were typed, with the window among them. */
  List<String> settings() {
    return settings;
  }

  String method() {
    return method.id();
  }

  /** Whether the method has an option. */
  boolean takes(String id) {
    return method.options().stream().anyMatch(option -> option.id().equals(id));
  }

  boolean has(String step) {
    return given.containsKey(step);
  }

  Optional<String> get(String step, String id) {
    return Optional.ofNullable(given.getOrDefault(step, Map.of()).get(id))
        .map(texts -> texts.get(0));
  }

  /** A step's options: the given pairs of id and value, where the user has not set others. */
  Map<String, List<String>> of(String step, List<Object> pairs) {
    Map<String, List<String>> options = new LinkedHashMap<>();
    for (int i = 0; i < pairs.size(); i += 2) {
      Object value = pairs.get(i + 1);
      options.put(
          pairs.get(i).toString(),
          (value instanceof List<?> list ? list.stream() : Stream.of(value))
              .map(Object::toString)
              .toList());
    }
    options.putAll(given.getOrDefault(step, Map.of()));
    options.values().removeIf(texts -> texts.stream().allMatch(String::isBlank));
    return options;
  }
}
