package sulcus.command.internal.browse;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.InputException;
import sulcus.core.Text;

/** The steps that led to a result, to be run again in place or on another person's files. */
public final class StepChain {
  /** What was chosen by looking at one person's data. */
  private static final Set<String> PERSONAL =
      Set.of("bad", "bad-spans", "mark-only", "components", "fiducials", "centre");

  private final StudyTree tree;
  private final Node last;
  private final List<Stored> steps;

  /** Files from outside the chain, with the first option that reads them. */
  public record Source(Definition command, Option option, String files) {}

  public StepChain(StudyTree tree, Stored result) {
    this.tree = tree;
    last = tree.node(result);
    steps = tree.index().lineage(result);
  }

  public List<Stored> steps() {
    return steps;
  }

  public boolean isOfOnePerson() {
    return steps.stream().noneMatch(step -> step.manifest().command().equals("group"))
        && !sources().isEmpty();
  }

  /** The calls that replace each stale step. */
  public List<Call> renewed(Predicate<Stored> stale) {
    return steps.stream()
        .filter(stale)
        .map(
            step ->
                Call.of(step).with("output", step.folder().toString()).with("overwrite", "true"))
        .toList();
  }

  public List<Source> sources() {
    Map<String, Source> sources = new LinkedHashMap<>();
    for (Stored step : steps) {
      Definition command = Definition.of(step.manifest().command());
      for (Option option : command.options()) {
        List<Path> paths = step.input(option.id());
        if (!paths.isEmpty() && paths.stream().allMatch(path -> tree.index().at(path).isEmpty())) {
          String files = Stored.joined(paths);
          sources.putIfAbsent(files, new Source(command, option, files));
        }
      }
    }
    // A list of runs that are each asked for follows them.
    return sources.values().stream()
        .filter(
            source -> {
              List<String> files = Text.split(source.files, ";");
              return files.size() == 1 || !sources.keySet().containsAll(files);
            })
        .toList();
  }

  /** The same files under another person's BIDS name, if they are all there. */
  public static Optional<String> counterpart(Source source, String person) {
    String files = renamed(source.files, person);
    return StudyTree.SUBJECT.matcher(person).matches()
            && !files.equals(source.files)
            && Text.split(files, ";").stream().allMatch(file -> new File(file).exists())
        ? Optional.of(files)
        : Optional.empty();
  }

  private static String renamed(String text, String person) {
    return StudyTree.SUBJECT.matcher(text).replaceAll(Matcher.quoteReplacement(person));
  }

  /**
   * The calls for another person. A step whose inputs stay the same is shared, and not run again.
   *
   * @param replacements what takes the place of each source's files
   * @param doubts is told what is shared, and which choices are left out
   */
  public List<Call> forPerson(
      String person, Map<String, String> replacements, Consumer<String> doubts) {
    if (!person.matches("[^./\\\\:*?\"<>|;\\p{Cntrl}][^/\\\\:*?\"<>|;\\p{Cntrl}]*")) {
      throw new InputException(
          "The person's name is \""
              + person
              + "\", but must do as a folder's name, such as sub-02.");
    }
    Map<Path, Path> moved = new HashMap<>();
    List<Call> calls = new ArrayList<>();
    for (Stored step : steps) {
      Call before = Call.of(step);
      Map<String, String> options = new LinkedHashMap<>(before.options());
      step.inputs()
          .forEach(
              (id, paths) ->
                  options.computeIfPresent(
                      id.replace('-', '_'),
                      (key, text) ->
                          replacements.getOrDefault(
                              text,
                              paths.stream()
                                  .map(
                                      path ->
                                          replacements.getOrDefault(
                                              path.toString(), now(path, moved).toString()))
                                  .collect(Collectors.joining(";")))));
      String name = tree.node(step).name();
      if (options.equals(before.options())) {
        doubts.accept(person + " shares \"" + name + "\", since its inputs are the same.");
        continue;
      }
      for (Option option : before.command().options()) {
        if (isPersonal(step, option) && options.remove(option.key()) != null) {
          doubts.accept(
              "'"
                  + option.label()
                  + "' of \""
                  + name
                  + "\" was "
                  + step.option(option.id())
                  + ", which is not carried over. Choose anew for "
                  + person
                  + ".");
        }
      }
      options.values().removeIf(String::isBlank);
      Path output = place(step, person, moved);
      moved.put(step.folder(), output);
      calls.add(new Call(before.command(), options).with("output", output.toString()));
    }
    if (calls.isEmpty()) {
      throw new InputException(
          "Every file is the same as before. Give " + person + "'s own files.");
    }
    return calls;
  }

  /** A rule such as {@code auto} holds for anyone, and a file has been asked for. */
  private static boolean isPersonal(Stored step, Option option) {
    return PERSONAL.contains(option.id())
        && step.input(option.id()).isEmpty()
        && !step.option(option.id()).equals("auto");
  }

  private Path now(Path path, Map<Path, Path> moved) {
    return tree.index()
        .at(path)
        .map(result -> tree.index().whole(result).folder())
        .flatMap(
            old -> Optional.ofNullable(moved.get(old)).map(to -> to.resolve(old.relativize(path))))
        .orElse(path);
  }

  /** The same place in the other person's folder. */
  private Path place(Stored step, String person, Map<Path, Path> moved) {
    Node owner = last.owner();
    Path from = owner.paths().get(0);
    Path home =
        owner.role() == Node.Role.STUDY ? from.resolve(person) : from.resolveSibling(person);
    Path own = step.folder();
    Path wanted =
        home.resolve(
            renamed(
                String.valueOf(
                    own.startsWith(from)
                            && !own.equals(from)
                            && StudyTree.SUBJECT.matcher(person).matches()
                        ? from.relativize(own)
                        : own.getFileName()),
                person));
    return Call.freePlace(
        wanted.resolveSibling(""), String.valueOf(wanted.getFileName()), "", moved::containsValue);
  }
}
