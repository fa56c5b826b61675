package sulcus.command;

import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.command.internal.options.Spelling;
import sulcus.command.internal.scijava.ImageAdapter;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.UsageException;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.internal.OptionUse;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.InputReader;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.result.Staging;
import sulcus.io.result.TemplateHead;
import sulcus.io.table.Table;
import sulcus.linalg.Backends;

/** One run of a command: its monitor, the record of what it read and found, and its output. */
public final class Job implements Monitor, InputReader, AutoCloseable {
  /** Describes the option {@code read}, which every reader of a command that declares it gets. */
  public static final String READ_HELP =
      "What a file does not say, as key=value pairs such as rate=250,unit=uV. An error names the"
          + " key when one is needed.";

  private final Definition definition;
  private final Map<String, Object> options;
  private final Host host;
  private final BooleanSupplier cancelled;
  private final Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
  private final Map<Path, Supplier<Manifest.Input>> inputs = new LinkedHashMap<>();
  private final Set<Manifest.Input> images = new LinkedHashSet<>();
  private final Map<String, Object> held;
  private final Map<String, Object> results = Collections.synchronizedMap(new LinkedHashMap<>());
  private final OptionUse optionUse = new OptionUse(this);
  private @Nullable Staging staging;
  private @Nullable String kind;
  private volatile boolean closed;

  Job(Definition definition, Definition.Checked checked, Host host, BooleanSupplier cancelled) {
    this.definition = definition;
    options = checked.options();
    held = checked.images();
    this.host = host;
    this.cancelled = cancelled;
  }

  public Host host() {
    return host;
  }

  @Override
  public void progress(String task, double fraction) {
    host.progress(task, fraction);
  }

  @Override
  public boolean cancelled() {
    return cancelled.getAsBoolean() || host.cancelled();
  }

  @Override
  public void note(String message) {
    host.note(Spelling.asFlags(message));
  }

  @Override
  public void warn(String message) {
    String spelled = Spelling.asFlags(message);
    if (warnings.add(spelled)) {
      host.warn(spelled);
    }
  }

  /** The path that an option's text stands for. */
  @Override
  public Path path(String text) {
    try {
      return host.resolve(text);
    } catch (InvalidPathException e) {
      String encoding = System.getProperty("sun.jnu.encoding", "UTF-8");
      if (Charset.isSupported(encoding)
          && !Charset.forName(encoding).newEncoder().canEncode(text)) {
        throw new InputException(
            "\""
                + text
                + "\" has letters that Java cannot use in file names, since its locale knows only "
                + encoding
                + ". Start it with a UTF-8 locale that is installed, such as LC_ALL=C.UTF-8.",
            e);
      }
      throw new InputException(
          "\"" + text + "\" is not a valid path here: " + e.getReason() + ".", e);
    }
  }

  /** Reads a file, a folder or an open image, and records it as an input. */
  @Override
  public Contents read(String text, Class<?> wanted) {
    if (TemplateHead.isName(text)) {
      // The product's version stands for its checksums.
      return Results.read(TemplateHead.folder(text), new Reading(wanted, Map.of(), this));
    }

    Optional<Contents> open =
        Optional.ofNullable(held.get(text))
            .map(image -> ImageAdapter.contents(text, image, reading(wanted)))
            .or(() -> host.image(text, reading(wanted)).map(Contents::of));
    if (open.isPresent()) {
      images.add(Manifest.Input.of(text, open.get().first(Volume.class).orElseThrow()));
      return open.get();
    }
    return recorded(text, Results.read(path(text), reading(wanted)));
  }

  /** The same for a result folder, which is read beside other work until it is asked for. */
  Supplier<Contents> readAhead(String text, Class<?> wanted) {
    if (!Files.isDirectory(path(text)) || TemplateHead.isName(text)) {
      return () -> read(text, wanted);
    }
    Path path = path(text);
    Reading reading = reading(wanted);
    Supplier<Contents> contents = Parallel.ahead(() -> Results.read(path, reading));
    return () -> recorded(text, contents.get());
  }

  private Contents recorded(String text, Contents contents) {
    contents.companions().forEach(this::input);
    recordPath(text, path(text));
    return contents;
  }

  /**
   * The one thing of a type that an option's file must hold; {@code what} names it for the error.
   */
  @Override
  public <T> T require(String flag, String text, Class<T> type, String what) {
    return InputReader.super.require(flag, text, type, what);
  }

  /** Reads a table, and records it as an input. */
  @Override
  public Table table(String text) {
    Path path = path(text);
    Table table = Table.read(path, reading(Table.class));
    input(path);
    recordPath(text, path);
    return table;
  }

  @Override
  public Map<String, List<Vec3>> selections(boolean managed) {
    return host.selections(managed);
  }

  /** With the command's option {@code read}. */
  public Reading reading(Class<?> wanted) {
    return new Reading(wanted, readingOptions(), optionUse);
  }

  private Map<String, String> readingOptions() {
    return Reading.parseOptions(options.getOrDefault("read", "").toString());
  }

  /** Records a file that was read in another way as an input. */
  public void input(Path file) {
    // Only a result folder records checksums.
    inputs.computeIfAbsent(
        file,
        key ->
            kind == null
                ? () -> Manifest.Input.of(file, quiet())
                : Parallel.ahead(() -> Manifest.Input.of(file, untilClosed())));
    protect(file);
  }

  private Monitor untilClosed() {
    return new Monitor() {
      @Override
      public boolean cancelled() {
        return closed || Job.this.cancelled();
      }
    };
  }

  private void recordPath(String text, Path path) {
    String whole = Staging.finalPath(path).toString();
    definition.options().stream()
        .filter(Option::isInput)
        .forEach(
            option ->
                options.computeIfPresent(
                    option.id(),
                    (id, value) ->
                        value instanceof String[] list
                            ? Arrays.stream(list)
                                .map(item -> item.equals(text) ? whole : item)
                                .toArray(String[]::new)
                            : value.equals(text) ? whole : value));
  }

  /** Records what an option that was left open came to. */
  public void resolved(String optionId, Object value) {
    options.put(optionId, value);
  }

  /** Records a figure for {@code sulcus.json}. */
  public void result(String name, Object value) {
    results.put(name, Manifest.plain(value));
  }

  public void results(Map<String, Object> values) {
    values.forEach(this::result);
  }

  Path outputPath(@Nullable File output) {
    if (output != null && !output.getPath().isBlank()) {
      try {
        return output.toPath();
      } catch (InvalidPathException e) {
        throw new UsageException("--output is not a valid path here: " + e.getReason() + ".");
      }
    }
    return host.unsavedResult(definition.id())
        .orElseThrow(
            () -> new UsageException("--output is required. Name a new folder for the result."));
  }

  Path beginFolder(Path target, String resultKind, boolean overwrite) {
    kind = resultKind;
    return begin(Staging.folder(target, overwrite));
  }

  /** Corrects the kind of the result, for a command whose input decides it. */
  void writes(String resultKind) {
    kind = resultKind;
  }

  Path beginFile(Path target, boolean overwrite) {
    return begin(Staging.file(target, overwrite));
  }

  private Path begin(Staging started) {
    staging = started;
    options.put("output", Staging.finalPath(started.target()).toString());
    inputs.keySet().forEach(this::protect);
    return started.path();
  }

  private void protect(Path input) {
    if (staging != null && Staging.resolved(input).startsWith(staging.target())) {
      throw InputException.in(
          input, "this input would be replaced by the result. Choose another --output.");
    }
  }

  /** Some formats are written as several files. */
  private void protectInputsFromCompanions(Staging staged) {
    List<Path> places =
        Staging.contents(staged.path().resolveSibling("")).stream()
            .map(name -> Staging.resolved(staged.target().resolveSibling(name)))
            .toList();
    for (Path input : inputs.keySet()) {
      if (places.contains(Staging.resolved(input))) {
        throw InputException.in(
            input,
            "this input would be replaced by a file that goes with the result. Choose another"
                + " --output.");
      }
    }
  }

  /** Writes a result of its own inside this one; the writer gives its figures. */
  public void nested(String name, String nestedKind, Function<Path, Map<String, Object>> writer) {
    try (Staging inner =
        Staging.folder(Objects.requireNonNull(staging).path().resolve(name), false)) {
      writeManifest(inner.path(), nestedKind, writer.apply(inner.path()));
      inner.commit();
    }
  }

  /** The same for an estimate on this result's head. */
  public void nested(String name, SourceEstimate map) {
    nested(name, EstimateFiles.KIND, folder -> withHead(EstimateFiles.write(folder, map)));
  }

  /** Some figures, with what this result has recorded of its head. */
  public Map<String, Object> withHead(Map<String, Object> figures) {
    Map<String, Object> all = new TreeMap<>(figures);
    all.put("head", results.getOrDefault("head", Map.of()));
    return all;
  }

  private void writeManifest(Path folder, String folderKind, Map<String, Object> figures) {
    List<Manifest.Input> checksums =
        Stream.concat(inputs.values().stream().map(Supplier::get), images.stream()).toList();
    Manifest.of(
            folderKind,
            definition.id(),
            options,
            checksums,
            List.copyOf(warnings),
            figures,
            Staging.contents(folder))
        .write(folder);
  }

  Optional<Path> finish() {
    optionUse.requireAll(readingOptions());
    Backends.fallbackReason().ifPresent(this::note);
    if (staging == null) {
      return Optional.empty();
    }
    if (kind == null) {
      protectInputsFromCompanions(staging);
    }
    if (kind != null) {
      results(host.figures());
      results(host.figuresOf(staging.path()));
      writeManifest(staging.path(), kind, results);
    }
    if (cancelled()) {
      throw new CancelledException();
    }
    staging.commit();
    return Optional.of(staging.target());
  }

  @Override
  public void close() {
    closed = true;
    if (staging != null) {
      staging.close();
    }
  }
}
