package sulcus.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.scijava.InstantiableException;
import org.scijava.plugin.DefaultPluginFinder;
import org.scijava.plugin.PluginInfo;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.internal.CompanionFiles;
import sulcus.io.internal.EventColumns;
import sulcus.io.internal.UnitSettling;
import sulcus.signal.Montage;

/** Reads any file for which there is a {@link FormatReader}. */
public final class Formats {
  private static final List<PluginInfo<?>> PLUGINS = index();
  private static final List<FormatReader> READERS = discover();

  private Formats() {}

  /** The plugins that extend a type, in all jars beside this one; no SciJava context is started. */
  public static List<PluginInfo<?>> plugins(Class<?> type) {
    return PLUGINS.stream()
        .filter(info -> type.isAssignableFrom(info.getPluginType()))
        .sorted()
        .toList();
  }

  private static List<PluginInfo<?>> index() {
    List<PluginInfo<?>> found = new ArrayList<>();
    new DefaultPluginFinder(Formats.class.getClassLoader()).findPlugins(found);
    return List.copyOf(found);
  }

  private static List<FormatReader> discover() {
    List<FormatReader> readers = new ArrayList<>();
    for (PluginInfo<?> info : plugins(FormatReader.class)) {
      try {
        readers.add((FormatReader) info.createInstance());
      } catch (InstantiableException e) {
        throw new IllegalStateException("Cannot load the reader " + info.getClassName(), e);
      }
    }
    return List.copyOf(readers);
  }

  public static List<FormatReader> readers() {
    return READERS;
  }

  /**
   * The reader with the longest ending that the file's name has. Of those that share it, one that
   * {@link FormatReader#recognises} the file comes first.
   */
  public static Optional<FormatReader> readerFor(Path file) {
    String name = Text.lower(String.valueOf(file.getFileName()));
    ToIntFunction<FormatReader> match =
        reader ->
            reader.extensions().stream()
                .filter(name::endsWith)
                .mapToInt(String::length)
                .max()
                .orElse(0);
    int longest = Math.max(1, READERS.stream().mapToInt(match).max().orElse(0));
    List<FormatReader> claiming =
        READERS.stream().filter(reader -> match.applyAsInt(reader) == longest).toList();
    return (claiming.size() > 1 && Files.isRegularFile(file)
            ? recognising(file, claiming)
            : Optional.<FormatReader>empty())
        .or(() -> claiming.stream().findFirst());
  }

  private static Optional<FormatReader> recognising(Path file, List<FormatReader> readers) {
    return readers.stream()
        .filter(r -> guarded(file, r.formatName(), () -> r.recognises(file)))
        .findFirst();
  }

  /**
   * What a file holds. A companion, such as a file of events, gives the recording that it belongs
   * to.
   */
  public static Contents read(Path file, Reading reading) {
    Optional<Path> owner = CompanionFiles.owner(file);
    if (owner.isEmpty()) {
      return readItself(file, reading);
    }
    Path main = owner.get();
    if (Files.isDirectory(main)) {
      return readFolder(main, reading).orElseThrow();
    }
    Contents contents = readItself(main, reading);
    return new Contents(
        contents.items(),
        Stream.concat(Stream.of(main), contents.companions().stream())
            .filter(path -> !path.equals(file))
            .toList());
  }

  private static Contents readItself(Path file, Reading reading) {
    requireContent(file);
    try {
      FormatReader reader =
          readerFor(file)
              .or(() -> recognising(file, READERS))
              .orElseThrow(() -> UnreadFormats.unknown(file));
      return guarded(file, reader.formatName(), () -> settled(file, reader, reading));
    } catch (UsageException e) {
      throw e;
    } catch (InputException e) {
      throw UnreadFormats.refusal(file).orElse(e);
    }
  }

  private static Contents settled(Path file, FormatReader reader, Reading reading)
      throws IOException {
    Contents contents = reader.read(file, reading);
    // A table of positions or events takes up fewer of its reader's options than one of samples.
    if (!contents.items().stream()
        .allMatch(
            item ->
                item instanceof Montage
                    || item instanceof EventList
                    || item instanceof EventColumns)) {
      reader.options().forEach(reading::option);
    }
    return UnitSettling.apply(file, contents, reading);
  }

  /** Throws unless the path is a file with something in it. */
  public static void requireContent(Path file) {
    try {
      if (Files.isDirectory(file)) {
        throw InputException.in(file, "this is a folder. Name a file in it.");
      }
      if (Files.size(file) == 0) {
        throw InputException.in(file, "the file is empty. Copy or export it again.");
      }
    } catch (IOException e) {
      throw InputException.io("read", file, e);
    }
  }

  /** Work on a file. */
  @FunctionalInterface
  public interface Parse<T> {
    T run() throws IOException;
  }

  /** Runs a parser; what it trips over in a damaged file becomes a message that names the file. */
  public static <T> T guarded(Path file, String format, Parse<T> parse) {
    try {
      return parse.run();
    } catch (IOException e) {
      throw InputException.io("read", file, e);
    } catch (UncheckedIOException e) {
      throw InputException.io("read", file, Objects.requireNonNull(e.getCause()));
    } catch (InputException e) {
      throw naming(file, e);
    } catch (CancelledException e) {
      throw e;
    } catch (RuntimeException e) {
      // Gson wraps what a record's constructor throws.
      if (e.getCause() instanceof InputException cause) {
        throw naming(file, cause);
      }
      throw new InputException(
          file
              + ": this is not a valid "
              + format
              + " file; its parts do not fit together. Export it again.",
          e);
    } catch (StackOverflowError e) {
      throw new InputException(
          file + ": its parts are nested without end. It is damaged; export it again.", e);
    } catch (OutOfMemoryError e) {
      throw new InputException(
          file
              + ": it is damaged, or too large for Java's "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB of memory. Export it again, or give Java more: "
              + Memory.doubled(),
          e);
    }
  }

  private static InputException naming(Path file, InputException e) {
    String message = String.valueOf(e.getMessage());
    return (e instanceof UsageException && message.contains("‘reading option’"))
            || message.contains(String.valueOf(file.getFileName()))
        ? e
        : new InputException(file + ": " + message, e);
  }

  /** What a folder that is not a result holds; empty if no reader takes it. */
  public static Optional<Contents> readFolder(Path folder, Reading reading) {
    Optional<InputException> unread = UnreadFormats.refusal(folder);
    if (unread.isPresent()) {
      throw unread.get();
    }

    return READERS.stream()
        .filter(reader -> guarded(folder, reader.formatName(), () -> reader.readsFolder(folder)))
        .findFirst()
        .map(
            reader -> guarded(folder, reader.formatName(), () -> settled(folder, reader, reading)));
  }
}
