package sulcus.cli;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import sulcus.command.Definition;
import sulcus.command.internal.options.Spelling;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.core.UsageException;
import sulcus.core.Version;

/**
 * The {@code sulcus} program. Exit status: 0 done, 1 bad input or failure, 2 bad usage, 130
 * cancelled.
 */
public final class Main {
  private static final int FAILED = 1;
  private static final int BAD_USAGE = 2;
  private static final int CANCELLED = 130;

  private Main() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    Terminal terminal = new Terminal(System.out, System.err, Terminal.isInteractive());
    // On Ctrl-C the JVM waits for this hook, which gives the command time to remove what it began.
    CountDownLatch ended = new CountDownLatch(1);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  terminal.cancel();
                  try {
                    if (!ended.await(20, TimeUnit.SECONDS)) {
                      terminal.error("Stopped before it could tidy up.");
                    }
                  } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                  }
                }));
    int status;
    try {
      // From such a thread, no matrix work needs a hand-over to another.
      status = Parallel.onDeepStack(() -> run(terminal, arguments));
    } finally {
      ended.countDown();
    }
    System.exit(status);
  }

  /** Runs a command line as the program does, and gives its exit status. */
  public static int run(PrintStream out, PrintStream err, String... arguments) {
    return run(new Terminal(out, err, false), arguments);
  }

  private static int run(Terminal terminal, String[] arguments) {
    try {
      if (arguments.length == 0) {
        throw new UsageException("Name a command.\n\n" + overview());
      }
      String[] rest = Arrays.copyOfRange(arguments, 1, arguments.length);
      switch (arguments[0]) {
        case "--help", "-h", "help" ->
            terminal.print(
                rest.length == 0 ? overview() : new Flags(Definition.of(rest[0])).help());
        case "--version" -> terminal.print("Sulcus " + Version.get());
        case "install" -> Installer.run(rest, terminal);
        case "template" -> TemplateBuild.run(rest, terminal);
        case "reference" -> terminal.print(Reference.markdown().stripTrailing());
        default -> command(Definition.of(arguments[0]), rest, terminal);
      }
      return 0;
    } catch (InputException e) {
      terminal.error(Spelling.asFlags(String.valueOf(e.getMessage())));
      return e instanceof UsageException ? BAD_USAGE : FAILED;
    } catch (CancelledException e) {
      terminal.warn(String.valueOf(e.getMessage()));
      return CANCELLED;
    } catch (RuntimeException e) {
      if (Boolean.getBoolean("sulcus.trace")) {
        throw e;
      }
      terminal.error(
          "Sulcus failed unexpectedly ("
              + e
              + "). Please report it, with the trace that SULCUS_JAVA_OPTIONS=-Dsulcus.trace=true"
              + " prints.");
      return FAILED;
    } finally {
      terminal.clear();
    }
  }

  private static void command(Definition definition, String[] arguments, Terminal terminal) {
    Flags flags = new Flags(definition);
    flags
        .parse(arguments)
        .ifPresentOrElse(
            typed ->
                definition
                    .create(typed)
                    .run(terminal)
                    .ifPresent(path -> terminal.note("Wrote " + path)),
            () -> terminal.print(flags.help()));
  }

  private static String overview() {
    StringBuilder text =
        new StringBuilder(
            """
            Usage: sulcus COMMAND [OPTIONS]
            Images cortical activity from EEG and MEG. Each command has --help.

            """);
    BiConsumer<String, String> line =
        (id, summary) -> text.append(String.format(Locale.ROOT, "  %-18s%s\n", id, summary));
    Definition.all()
        .forEach(
            command ->
                line.accept(
                    command.id(), command.description().replaceFirst("(?<=\\.) [A-Z].*", "")));
    line.accept("imagej", "Starts ImageJ with the plugin; further arguments are ImageJ's.");
    line.accept(
        "install", "Installs the plugin --into a Fiji or ImageJ, or with --remove takes it out.");
    line.accept("template", "Rebuilds the template head.");
    line.accept("reference", "Prints the reference page.");
    return text.toString().stripTrailing();
  }
}
