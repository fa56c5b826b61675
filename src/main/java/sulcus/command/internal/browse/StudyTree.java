package sulcus.command.internal.browse;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.command.internal.browse.Node.Role;

/** Arranges results by person, each under what it was chiefly made from. */
public final class StudyTree {
  static final Pattern SUBJECT = Pattern.compile("(?<![A-Za-z0-9])sub-[A-Za-z0-9]+");
  private static final Pattern NUMBER = Pattern.compile("\\d+");
  private static final List<String> KINDS =
      List.of(
          "recording",
          "events",
          "epochs",
          "labels",
          "head-model",
          "transform",
          "lead-field",
          "activation",
          "prior",
          "estimate");

  private final StudyIndex index;
  private final Node root;
  private final Map<Path, Node> nodes = new LinkedHashMap<>();
  private final Map<String, Node> owners = new HashMap<>();

  public StudyTree(StudyIndex index) {
    this.index = index;
    root =
        new Node(
            Role.STUDY, ResultNames.fileName(index.root().toString()), List.of(index.root()), null);
    for (Stored result : index.results()) {
      nodes.put(
          result.folder(),
          new Node(Role.RESULT, ResultNames.of(result), List.of(result.folder()), result));
    }
    index.results().forEach(result -> parentOf(result).add(node(result)));
    index
        .problems()
        .keySet()
        .forEach(
            folder ->
                root.add(
                    new Node(
                        Role.UNREADABLE,
                        "Cannot be read: " + ResultNames.fileName(folder.toString()),
                        List.of(folder),
                        null)));
    root.all().toList().forEach(StudyTree::arrange);
  }

  public StudyIndex index() {
    return index;
  }

  public Node root() {
    return root;
  }

  public Node node(Stored result) {
    return Objects.requireNonNull(nodes.get(result.folder()));
  }

  public Optional<Node> find(Path folder) {
    return Optional.ofNullable(nodes.get(folder));
  }

  private Node parentOf(Stored result) {
    if (result.outer().isPresent()) {
      return find(result.outer().get()).orElse(root);
    }
    Node owner = owner(result);
    if (result.manifest().command().equals("group")) {
      return owner;
    }
    List<String> chief =
        result.kind().matches("regions|figure|report")
            ? List.of("estimate", "input")
            : List.of("data", "head", "labels", "estimate");
    for (String id : chief) {
      List<Path> paths = result.input(id);
      Optional<Stored> made = paths.stream().findFirst().flatMap(index::at);
      // Overwriting can leave two results that each name the other.
      if (made.isPresent()
          && owner(index.whole(made.get())).equals(owner)
          && !node(index.whole(made.get())).isWithin(node(result))) {
        return node(made.get());
      }
      if (id.equals("data") && !paths.isEmpty()) {
        return child(owner, Role.RECORDING, "Recording: " + ResultNames.files(paths), paths);
      }
      if (id.equals("head") && result.kind().matches("lead-field|transform|prior")) {
        String head = ResultNames.fileName(result.option(id));
        return child(owner, Role.TEMPLATE, "Head: " + (head.isEmpty() ? "sphere" : head), paths);
      }
    }
    return owner;
  }

  private static Node child(Node parent, Role role, String name, List<Path> paths) {
    return parent.children().stream()
        .filter(
            node -> node.role() == role && node.name().equals(name) && node.paths().equals(paths))
        .findFirst()
        .orElseGet(() -> parent.add(new Node(role, name, paths, null)));
  }

  /** A BIDS name tells the person; without one, the folder in which the result lies does. */
  private Node owner(Stored result) {
    if (!result.folder().startsWith(index.root())) {
      return index.lineage(result).stream()
          .filter(step -> step.folder().startsWith(index.root()))
          .reduce((first, second) -> second)
          .map(this::owner)
          .orElse(root);
    }
    Path below = index.root().relativize(result.folder());
    int levels = below.getNameCount() - 1;
    for (int level = 0; level < levels; level++) {
      if (SUBJECT.matcher(below.getName(level).toString()).matches()) {
        return person(below.subpath(0, level + 1));
      }
    }
    return levels == 0 ? root : person(below.subpath(0, levels));
  }

  private Node person(Path folder) {
    String name = folder.toString();
    return owners.computeIfAbsent(
        name,
        key ->
            root.add(
                new Node(
                    folder.endsWith("group") ? Role.GROUP : Role.PERSON,
                    name,
                    List.of(index.root().resolve(folder)),
                    null)));
  }

  private static void arrange(Node parent) {
    if (parent.children().size() < 2) {
      return;
    }
    parent.children().stream().collect(Collectors.groupingBy(Node::name)).values().stream()
        .filter(alike -> alike.size() > 1)
        .forEach(StudyTree::tellApart);
    parent
        .children()
        .sort(Comparator.comparingInt(StudyTree::rank).thenComparing(node -> padded(node.name())));
  }

  /** Recordings come before heads, and people after what they share. */
  private static int rank(Node node) {
    return switch (node.role()) {
      case STUDY, RECORDING -> -1;
      case TEMPLATE -> KINDS.indexOf("head-model");
      case RESULT ->
          node.result()
              .map(Stored::kind)
              .filter(KINDS::contains)
              .map(KINDS::indexOf)
              .orElse(KINDS.size());
      case PERSON -> KINDS.size() + 1;
      case GROUP, UNREADABLE -> KINDS.size() + 2;
    };
  }

  /** So that sub-2 comes before sub-10. */
  private static String padded(String name) {
    return NUMBER
        .matcher(name)
        .replaceAll(
            number -> "0".repeat(Math.max(0, 6 - number.group().length())) + number.group());
  }

  /** By the options in which they differ, or else by their folders. */
  private static void tellApart(List<Node> alike) {
    List<Stored> results = alike.stream().flatMap(node -> node.result().stream()).toList();
    List<String> differing =
        results.stream()
            .flatMap(result -> result.manifest().optionValues().keySet().stream())
            .distinct()
            .filter(id -> !id.matches("output|overwrite|threads"))
            .filter(id -> results.stream().map(result -> result.option(id)).distinct().count() > 1)
            .limit(2)
            .toList();
    Function<Node, String> byOptions =
        node ->
            node.result().stream()
                .flatMap(
                    result ->
                        differing.stream()
                            .filter(id -> !result.option(id).isEmpty())
                            .map(id -> id + " " + ResultNames.fileName(result.option(id))))
                .collect(Collectors.joining(", "));
    boolean enough = alike.stream().map(byOptions).distinct().count() == alike.size();
    for (Node node : alike) {
      String difference =
          enough
              ? byOptions.apply(node)
              : node.paths().stream()
                  .limit(1)
                  .map(path -> node.role() == Role.RESULT ? path : path.resolveSibling(""))
                  .map(path -> ResultNames.fileName(path.toString()))
                  .collect(Collectors.joining());
      if (!difference.isEmpty()) {
        node.qualify(difference);
      }
    }
  }

  /** The tree as text, with each result's folder, warnings and staleness. */
  public String text(Function<Stored, Optional<String>> staleness) {
    StringBuilder text = new StringBuilder();
    write(root, "", staleness, text);
    return text.toString().stripTrailing();
  }

  private void write(
      Node node, String indent, Function<Stored, Optional<String>> staleness, StringBuilder text) {
    Optional<Stored> whole = node.result().filter(result -> result.outer().isEmpty());
    text.append(indent).append(node.name());
    whole.ifPresent(result -> text.append("  <" + shortPath(result.folder()) + ">"));
    text.append('\n');
    Stream.of(
            whole.flatMap(staleness).stream().map(reason -> "Stale: " + reason),
            whole.stream()
                .flatMap(result -> result.manifest().warnings().stream())
                .map(warning -> "Warning: " + warning),
            node.paths().stream()
                .filter(path -> node.role() == Role.UNREADABLE)
                .map(index.problems()::get))
        .flatMap(Function.identity())
        .forEach(line -> text.append(indent).append("  ! ").append(line).append('\n'));
    node.children().forEach(child -> write(child, indent + "  ", staleness, text));
  }

  private String shortPath(Path path) {
    return (path.startsWith(index.root()) && !path.equals(index.root())
            ? index.root().relativize(path)
            : path)
        .toString();
  }
}
