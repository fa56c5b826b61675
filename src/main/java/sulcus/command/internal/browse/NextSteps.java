package sulcus.command.internal.browse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.Text;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;

/** The commands that can follow a line of the tree, with their inputs filled in. */
public final class NextSteps {
  private static final String RHYTHMS = "spectrum time-frequency connectivity";
  private static final String INVERSES =
      "linear-inverse bayesian-inverse beamformer cortical-patch";

  private final StudyTree tree;
  private final Node node;
  private final String own;
  private final List<Call> calls = new ArrayList<>();

  private NextSteps(StudyTree tree, Node node) {
    this.tree = tree;
    this.node = node;
    own = Stored.joined(node.paths());
  }

  public static List<Call> of(StudyTree tree, Node node) {
    NextSteps steps = new NextSteps(tree, node);
    switch (node.role()) {
      case STUDY, PERSON -> steps.offer("preprocess epoch segment head-model fmri-activation");
      case RECORDING -> steps.afterRecording();
      case TEMPLATE ->
          steps.afterHead(
              node.children().get(0).result().map(result -> result.option("head")).orElse(""));
      case RESULT -> steps.after(node.result().orElseThrow());
      default -> {}
    }
    return steps.calls;
  }

  private void after(Stored result) {
    switch (result.kind()) {
      case "recording" -> afterRecording();
      case "events" ->
          offer(
              "epoch",
              "data",
              result.option("data"),
              "event_table",
              result.folder().resolve(Results.EVENTS).toString(),
              "read",
              result.option("read"));
      case "epochs" -> afterTrials(result);
      case "labels" -> offer("head-model", "labels", own);
      case "head-model" -> afterHead(own);
      case "transform" ->
          offer(
              "lead-field",
              "sensors",
              result.option("sensors"),
              "head",
              result.option("head"),
              "transform",
              own);
      case "lead-field" -> offer(INVERSES, "data", trialsOf(result), "lead_field", own);
      case "activation" -> offer("fmri-prior", "head", head(), "map", own);
      case "prior" -> {
        Optional<Stored> field =
            latest("lead-field", each -> each.option("head").equals(result.option("head")));
        offer(
            "linear-inverse bayesian-inverse",
            "data",
            field.map(this::trialsOf).orElse(""),
            "lead_field",
            path(field),
            "prior",
            own);
      }
      case "decoder" -> offer("decode", "decoder", own);
      case "estimate" -> afterMap(result);
      case "spectrum", "time-frequency" -> offer("view", "estimate", own);
      default -> {}
    }
    if (result.kind().matches("estimate|spectrum|time-frequency|connectivity")) {
      offerGroup(result);
    }
    if (!result.kind().equals("report")) {
      offer("report", "input", own);
    }
  }

  private void afterRecording() {
    offer("preprocess find-events epoch spectrum", "data", own, "read", reading(node));
  }

  /** The option {@code read} with which a raw recording was read before. */
  public static String reading(Node node) {
    return node.children().stream()
        .filter(child -> node.role() == Node.Role.RECORDING)
        .flatMap(child -> child.result().stream())
        .map(result -> result.option("read"))
        .findFirst()
        .orElse("");
  }

  private void afterTrials(Stored trials) {
    offer("lead-field", "sensors", own, "head", head());
    // Another recording's lead field may have other sensors, or the head in another place.
    Optional<Stored> field =
        latest("lead-field", each -> each.input("sensors").contains(trials.folder()))
            .or(() -> latest("lead-field", each -> isOfSameRecording(each, trials)));
    offer(INVERSES, "data", own, "lead_field", path(field));
    offer("dipole-layer dipole-fit", "data", own, "head", path(ownHead()));
    offer(RHYTHMS + " train-decoder", "data", own);
  }

  private boolean isOfSameRecording(Stored field, Stored trials) {
    return field.input("sensors").stream()
        .anyMatch(
            sensors ->
                trials.input("data").contains(sensors)
                    || tree.index()
                        .at(sensors)
                        .filter(other -> other.input("data").equals(trials.input("data")))
                        .isPresent());
  }

  private void afterHead(String head) {
    offer("coregister lead-field", "head", head, "sensors", path(latest("epochs", any -> true)));
    offer("fmri-prior", "head", head, "map", path(latest("activation", any -> true)));
  }

  private void afterMap(Stored map) {
    offer("view regions export", "estimate", own);
    if (map.manifest().files().contains("filter.json")) {
      offer(
          "apply-filter " + RHYTHMS + " train-decoder",
          "data",
          map.option("data"),
          "estimate",
          own);
    }
  }

  /** With each person's result of the same name. */
  private void offerGroup(Stored result) {
    String name = ResultNames.of(result);
    Map<Node, Path> alike = new LinkedHashMap<>();
    tree.root()
        .all()
        .filter(other -> other.owner().role() == Node.Role.PERSON)
        .forEach(
            other ->
                other
                    .result()
                    .filter(each -> each.outer().isEmpty() && ResultNames.of(each).equals(name))
                    .ifPresent(each -> alike.putIfAbsent(other.owner(), each.folder())));
    if (alike.size() > 1 && alike.containsKey(node.owner())) {
      alike.put(node.owner(), result.folder());
      add(
          Definition.of("group"),
          tree.index().root().resolve("group"),
          "estimate",
          Stored.joined(List.copyOf(alike.values())));
    }
  }

  private String trialsOf(Stored field) {
    return path(
        field.input("sensors").stream()
            .flatMap(path -> tree.index().at(path).stream())
            .filter(result -> result.kind().equals("epochs"))
            .findFirst()
            .or(() -> latest("epochs", trials -> isOfSameRecording(field, trials))));
  }

  /** The person's own head, or else the one that their lead field has. */
  private String head() {
    return ownHead()
        .map(head -> head.folder().toString())
        .or(() -> latest("lead-field", any -> true).map(field -> field.option("head")))
        .orElse("fsaverage");
  }

  private Optional<Stored> ownHead() {
    return latest("head-model", head -> !head.figure("model").equals("spheres"))
        .or(() -> latest("head-model", any -> true));
  }

  private Optional<Stored> latest(String kind, Predicate<Stored> fits) {
    return node.owner()
        .all()
        .filter(other -> other.owner().equals(node.owner()))
        .flatMap(other -> other.result().stream())
        .filter(result -> result.kind().equals(kind) && fits.test(result))
        .max(
            Comparator.comparingLong(
                result -> result.folder().resolve(Manifest.FILE).toFile().lastModified()));
  }

  private static String path(Optional<Stored> result) {
    return result.map(each -> each.folder().toString()).orElse("");
  }

  /** Where a result that follows a line belongs: with the results around that line. */
  public static Path placeAfter(StudyTree tree, Node node) {
    return (node.role() == Node.Role.STUDY ? Stream.<Node>empty() : node.all())
        .flatMap(each -> each.result().stream())
        .map(result -> tree.index().whole(result).folder().resolveSibling(""))
        .findFirst()
        .orElse(tree.index().root());
  }

  private void offer(String ids, String... pairs) {
    for (String id : Text.split(ids, " ")) {
      add(Definition.of(id), placeAfter(tree, node), pairs);
    }
  }

  private void add(Definition command, Path place, String... pairs) {
    Map<String, String> options = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      String key = pairs[i];
      Option option =
          command.options().stream()
              .filter(each -> each.key().equals(key))
              .findFirst()
              .orElseThrow();
      String value = pairs[i + 1];
      if (!value.isEmpty()) {
        options.put(
            key,
            value.equals(own) && !option.isRepeatable() ? node.paths().get(0).toString() : value);
      }
    }
    String ending = command.id().equals("export") ? ".csv" : "";
    options.put("output", Call.freePlace(place, command.id(), ending, path -> false).toString());
    calls.add(new Call(command, options));
  }
}
