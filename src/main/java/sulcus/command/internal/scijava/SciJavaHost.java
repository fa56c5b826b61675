package sulcus.command.internal.scijava;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.scijava.app.StatusService;
import org.scijava.log.LogService;
import sulcus.command.Host;

/** Reports to SciJava's services, for commands that scripts run through {@code CommandService}. */
public record SciJavaHost(@Nullable StatusService status, @Nullable LogService log)
    implements Host {
  private static final int STEPS = 1000;

  @Override
  public void progress(String task, double fraction) {
    if (status != null) {
      status.showStatus((int) (fraction * STEPS), STEPS, task);
    }
  }

  @Override
  public void warn(String message) {
    if (log != null) {
      log.warn(message);
    }
  }

  @Override
  public void note(String message) {
    if (log != null) {
      log.info(message);
    }
  }

  @Override
  public Optional<Path> unsavedResult(String commandId) {
    return Optional.of(UnsavedResults.newPlace(commandId));
  }
}
