package sulcus.imagej.internal.dialog;

import java.io.File;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.Text;

/** Runs the wizard's commands, each into a new subfolder of the study, and keeps what they made. */
final class WizardSteps {
  private final Map<String, String> made = new HashMap<>();
  private String folder = "";
  private boolean wrote;

  /** A new folder under {@code Sulcus} in a home folder, named after the first recording. */
  static String suggestedFolder(String home, String recordings) {
    String name =
        Text.split(recordings, ";").stream()
            .map(file -> new File(file).getName().replaceFirst("(?<=.)\\.\\w+(\\.gz)?$", ""))
            .filter(stem -> !stem.isBlank() && !stem.startsWith("."))
            .findFirst()
            .orElse("study");
    return free(new File(home, "Sulcus").getPath(), name);
  }

  private static String free(String parent, String name) {
    return Stream.iterate(1, n -> n + 1)
        .map(n -> new File(parent, name + (n == 1 ? "" : "-" + n)))
        .filter(file -> !file.exists())
        .findFirst()
        .orElseThrow()
        .getAbsolutePath();
  }

  void into(String studyFolder) {
    wrote &= studyFolder.equals(folder);
    folder = studyFolder;
  }

  /** What a step has made, as an option names it; empty if nothing. */
  String result(String id) {
    return made.getOrDefault(id, "");
  }

  void take(String id, String result) {
    made.put(id, result);
  }

  void forget(String... ids) {
    made.keySet().removeAll(List.of(ids));
  }

  /** Options come as key, value, key, value. True if the command finished. No window opens. */
  boolean run(String id, String... pairs) {
    return run(id, false, pairs);
  }

  /** The same for a step whose result opens. */
  boolean show(String id, String... pairs) {
    return run(id, true, pairs);
  }

  private boolean run(String id, boolean opens, String... pairs) {
    Map<String, String> options = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      options.put(pairs[i], pairs[i + 1]);
    }
    List<Option> known = Definition.of(id).options();
    boolean writes = known.stream().anyMatch(Option::isOutput);
    String output = free(folder, id);
    if (writes) {
      options.put("output", output);
    }
    options.values().removeIf(String::isBlank);
    known.forEach(option -> options.remove(option.key(), option.defaultText()));
    boolean done = Dispatch.runInChain(Definition.of(id), options, opens);
    if (done && writes) {
      made.put(id, output);
      wrote = true;
    }
    return done;
  }

  /** Shows the study, if anything has been written to it. */
  void browse() {
    if (wrote) {
      show("browse", "input", new File(folder).getAbsolutePath());
    }
  }
}
