package sulcus.command;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.scijava.Cancelable;
import org.scijava.app.StatusService;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.log.LogService;
import org.scijava.plugin.Parameter;
import sulcus.command.internal.options.Spelling;
import sulcus.command.internal.scijava.SciJavaHost;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Parallel;

/**
 * A step of an analysis. A subclass declares its options as labelled, described {@code @Parameter}s
 * with {@code persist = false} and a default. Its {@code @Plugin} has the id as its name, {@code
 * visible = false}, and no menu path.
 */
public abstract class SulcusCommand implements Command, Cancelable {
  @Parameter(required = false)
  private @Nullable StatusService status;

  @Parameter(required = false)
  private @Nullable LogService log;

  private volatile @Nullable String cancelReason;

  /** Runs with SciJava's own status bar and log, and sets the outputs. */
  @Override
  public final void run() {
    run(new SciJavaHost(status, log)).ifPresent(this::publish);
  }

  /** Sets the SciJava outputs from what was written. */
  void publish(Path written) {}

  /**
   * Validates the options, and runs.
   *
   * @return the folder or file that was written, if any
   * @throws InputException for bad input; nothing has been written then
   */
  public final Optional<Path> run(Host host) {
    Definition definition = new Definition(new CommandInfo(getClass()));
    try (Job job = new Job(definition, definition.validate(this), host, this::isCanceled)) {
      return Parallel.limited(
          threads() > 0 ? threads() : host.threads(),
          () -> {
            execute(job);
            return job.finish();
          });
    } catch (InputException e) {
      throw Spelling.asFlags(e);
    } catch (UncheckedIOException e) {
      throw new InputException(
          "A file could not be read or written: "
              + Objects.requireNonNull(e.getCause()).getMessage()
              + ". Check that the disks of the output and of "
              + System.getProperty("java.io.tmpdir")
              + " have room.",
          e);
    } catch (OutOfMemoryError e) {
      throw new InputException(
          "Java's "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB of memory are not enough. Choose a shorter --time or --window, or give it"
              + " more: "
              + Memory.doubled(),
          e);
    }
  }

  /** The most threads that the user allows this command; 0 leaves it to the host. */
  int threads() {
    return 0;
  }

  /** Does the work; the options are valid by now. */
  protected abstract void execute(Job job);

  @Override
  public final boolean isCanceled() {
    return cancelReason != null;
  }

  @Override
  public final void cancel(@Nullable String reason) {
    cancelReason = reason == null ? "" : reason;
  }

  @Override
  public final @Nullable String getCancelReason() {
    return cancelReason;
  }
}
