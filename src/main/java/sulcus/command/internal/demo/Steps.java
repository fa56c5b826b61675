package sulcus.command.internal.demo;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.command.Definition;
import sulcus.command.Host;
import sulcus.command.Job;

/** Runs commands inside another, exactly as a user would type them. */
public record Steps(Job job) implements Host {
  /** Runs a command with options given as id, value, id, value. */
  public void run(String id, Object... options) {
    Map<String, List<String>> typed = new LinkedHashMap<>();
    for (int i = 0; i < options.length; i += 2) {
      typed
          .computeIfAbsent(options[i].toString(), key -> new ArrayList<>())
          .add(options[i + 1].toString());
    }
    job.note(
        "> sulcus "
            + id
            + IntStream.range(0, options.length)
                .mapToObj(i -> (i % 2 == 0 ? " --" : " ") + shown(options[i]))
                .collect(Collectors.joining()));
    Definition.of(id).create(typed).run(this);
  }

  private static String shown(Object value) {
    return value instanceof Path path ? String.valueOf(path.getFileName()) : value.toString();
  }

  @Override
  public void progress(String task, double fraction) {
    job.progress(task, fraction);
  }

  @Override
  public boolean cancelled() {
    return job.cancelled();
  }

  @Override
  public void warn(String message) {
    job.note("  Warning: " + message);
  }

  @Override
  public void note(String message) {
    job.note("  " + message);
  }
}
