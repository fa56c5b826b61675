package sulcus.command;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Version;
import sulcus.io.result.Manifest;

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

  /** The host of a step, which passes on its progress and warnings under a name. */
  record Watch(Job job, String name, String request) implements Host {
    @Override
    public void progress(String task, double fraction) {
      job.progress(name + ": " + task, fraction);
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

  private String request() {
    Map<String, List<String>> asked = new TreeMap<>(options);
    asked.remove("threads");
    return Manifest.checksum(
        Manifest.json(
                List.of(
                    Version.get(), command, asked, sidecars.stream().map(Path::toString).toList()))
            .toString());
  }

  /**
   * Whether the result is whole, was asked for in the same words, and has inputs that have not
   * changed.
   */
  boolean isCurrent(Monitor monitor) {
    try {
      Manifest made = Manifest.read(output);
      return Manifest.texts(made.results().get(REQUEST)).equals(List.of(request()))
          && made.files().stream().allMatch(file -> Files.isRegularFile(output.resolve(file)))
          && made.inputs().stream()
              .allMatch(
                  input ->
                      Manifest.Input.of(Path.of(input.path()), monitor)
                          .sha256()
                          .equals(input.sha256()));
    } catch (InputException | InvalidPathException missing) {
      return false;
    }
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
    Definition.of(command).create(typed).run(new Watch(job, name, request()));
  }

  /** The words after {@code sulcus} that do the same in a shell. */
  List<String> words() {
    List<String> words = new ArrayList<>(List.of(command));
    options.forEach((id, texts) -> texts.forEach(text -> words.addAll(List.of("--" + id, text))));
    words.addAll(List.of("--output", output.toString()));
    return words;
  }
}
