package sulcus.command.internal.batch;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import sulcus.command.Definition;
import sulcus.command.Host;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Version;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;

/**
 * One command of a study. Its result records a checksum of the request, and those of its inputs, so
 * the result itself says whether it is up to date.
 *
 * @param options as they would be typed, without {@code output}
 * @param sidecars the files that the command finds by itself, so that one more or less is noticed
 */
record BatchStep(
    String command, Map<String, List<String>> options, Path output, List<Path> sidecars) {
  static final String REQUEST = "batch_request";
  static final String CONTENT = "batch_content";

  /** The host of a step, which passes on its progress and warnings under a name. */
  record Watch(Job job, String name, String request) implements Host {
    @Override
    public void progress(String task, double fraction) {
      job.progress(name + ": " + task, fraction);
    }

    @Override
    public Map<String, Object> figures() {
      return Map.of(REQUEST, request);
    }

    @Override
    public Map<String, Object> figuresOf(Path folder) {
      return Map.of(CONTENT, content(folder, Staging.contents(folder), job.quiet()));
    }

    @Override
    public boolean cancelled() {
      return job.cancelled();
    }

    @Override
    public void warn(String message) {
      job.note("  Warning: " + message);
    }
  }

  /** {@code spelling} gives each path as the request had it. */
  private String request(UnaryOperator<String> spelling) {
    Map<String, List<String>> asked = new TreeMap<>(options);
    asked.remove("threads");
    asked.replaceAll((id, texts) -> texts.stream().map(spelling).toList());
    return Manifest.checksum(
        Manifest.jsonText(
            List.of(
                Version.get(),
                command,
                asked,
                sidecars.stream().map(Path::toString).map(spelling).toList())));
  }

  /**
   * Whether the result is whole, was asked for in the same words, and has inputs that have not
   * changed.
   */
  boolean isCurrent(Monitor monitor) {
    try {
      Lineage.Step made = Lineage.step(output, monitor);
      // The study may have moved since.
      Map<String, String> then = new HashMap<>();
      made.inputs()
          .forEach(
              link ->
                  link.now()
                      .ifPresent(
                          now -> {
                            then.put(now.toString(), link.recorded().path());
                            then.put(
                                String.valueOf(now.getParent()),
                                String.valueOf(new File(link.recorded().path()).getParent()));
                          }));
      return made.manifest()
              .figureTexts(REQUEST)
              .equals(List.of(request(text -> then.getOrDefault(text, text))))
          && made.manifest().files().stream()
              .allMatch(file -> Files.isRegularFile(output.resolve(file)))
          && made.manifest()
              .figureTexts(CONTENT)
              .equals(List.of(content(output, made.manifest().files(), monitor)))
          && made.inputs().stream().allMatch(link -> link.state() == Lineage.State.FOUND);
    } catch (InputException | InvalidPathException missing) {
      return false;
    }
  }

  /** One checksum of a result's own files. */
  private static String content(Path folder, List<String> files, Monitor monitor) {
    return Manifest.checksum(
        files.stream()
            .filter(name -> !name.equals(Manifest.FILE))
            .sorted()
            .map(name -> name + " " + Manifest.Input.of(folder.resolve(name), monitor).sha256())
            .collect(Collectors.joining("\n")));
  }

  /** Whether one of its inputs is among some results. */
  boolean reads(Set<Path> results) {
    return results.stream()
        .anyMatch(
            result ->
                options.values().stream().anyMatch(texts -> texts.contains(result.toString())));
  }

  void run(Job job, String name) {
    Map<String, List<String>> typed = new LinkedHashMap<>(options);
    typed.put("output", List.of(output.toString()));
    typed.put("overwrite", List.of("true"));
    Definition.of(command)
        .create(typed)
        .run(new Watch(job, name, request(UnaryOperator.identity())));
  }

  /** The words after {@code sulcus} that do the same in a shell. */
  List<String> words() {
    List<String> words = new ArrayList<>(List.of(command));
    options.forEach((id, texts) -> texts.forEach(text -> words.addAll(List.of("--" + id, text))));
    words.addAll(List.of("--output", output.toString()));
    return words;
  }
}
