package sulcus.io.result;

import java.nio.file.Path;
import java.util.Map;
import sulcus.core.Monitor;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.table.Table;

/** Reads files for a script, and records nothing. */
record PlainReader(Map<String, String> options, Monitor monitor) implements InputReader {
  @Override
  public Path path(String text) {
    return TemplateHead.isName(text) ? TemplateHead.folder(text) : Path.of(text);
  }

  @Override
  public Contents read(String text, Class<?> wanted) {
    return Results.read(path(text), new Reading(wanted, options, monitor));
  }

  @Override
  public Table table(String text) {
    return Table.read(path(text), new Reading(Table.class, options, monitor));
  }

  @Override
  public void progress(String task, double fraction) {
    monitor.progress(task, fraction);
  }

  @Override
  public boolean cancelled() {
    return monitor.cancelled();
  }

  @Override
  public void warn(String message) {
    monitor.warn(message);
  }

  @Override
  public void note(String message) {
    monitor.note(message);
  }
}
