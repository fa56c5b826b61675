package sulcus.io.result;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.Version;
import sulcus.geometry.Volume;
import sulcus.io.Formats;
import sulcus.io.WholeFile;

/**
 * A result's {@code sulcus.json}.
 *
 * @param options every option of the command, as resolved
 * @param results the figures that were found, and what is needed to read the files
 * @param files what Sulcus wrote beside it, so that an overwrite can spare anything else
 */
public record Manifest(
    String kind,
    int format,
    String version,
    String command,
    JsonObject options,
    List<Input> inputs,
    List<String> warnings,
    JsonObject results,
    List<String> files) {
  public static final String FILE = "sulcus.json";
  public static final int FORMAT = 1;

  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();

  /** A file that was read, and its checksum. */
  public record Input(String path, String sha256) {
    /** An image that is open in the host; the checksum is of its voxels, as big-endian floats. */
    public static Input of(String title, Volume image) {
      MessageDigest digest = newDigest();
      float[] values = image.values();
      ByteBuffer piece = ByteBuffer.allocate(4 * image.grid().nx());
      for (int at = 0; at < values.length; at += image.grid().nx()) {
        piece.asFloatBuffer().put(values, at, image.grid().nx());
        digest.update(piece.array());
      }
      return new Input("image:" + title, HexFormat.of().formatHex(digest.digest()));
    }

    private static MessageDigest newDigest() {
      try {
        return MessageDigest.getInstance("SHA-256");
      } catch (NoSuchAlgorithmException e) {
        throw new IllegalStateException(e);
      }
    }

    public static Input of(Path file, Monitor monitor) {
      try (InputStream in = Files.newInputStream(file)) {
        MessageDigest digest = newDigest();
        byte[] buffer = new byte[1 << 16];
        long size = Files.size(file);
        long done = 0;
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
          monitor.step("Checksumming " + file.getFileName(), done, size);
          digest.update(buffer, 0, count);
          done += count;
        }
        return new Input(
            Staging.finalPath(file).toString(), HexFormat.of().formatHex(digest.digest()));
      } catch (IOException e) {
        throw InputException.io("read", file, e);
      }
    }
  }

  /**
   * From JSON.
   *
   * @deprecated Two of its types belong to a library inside the jar. Use {@link #of}.
   */
  @Deprecated
  public Manifest {
    Stream.of(kind, version, command, options, results).forEach(Objects::requireNonNull);
    inputs = List.copyOf(inputs);
    warnings = List.copyOf(warnings);
    files = List.copyOf(files);
    files.forEach(Manifest::requireInside);
  }

  /** Throws unless a recorded name stays within the folder that records it. */
  public static void requireInside(String name) {
    if (name.indexOf(0) >= 0
        || name.matches("(?s)([/\\\\]|\\w:[/\\\\]).*|(.*[/\\\\])?\\.\\.([/\\\\].*)?")) {
      throw new InputException(
          "It names " + name + ", which lies outside its folder. Make the result again.");
    }
  }

  /** The checksum of a text. */
  public static String checksum(String text) {
    return HexFormat.of()
        .formatHex(Input.newDigest().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  /**
   * A number, text, list, array or map as JSON.
   *
   * @deprecated Its type belongs to a library inside the jar. Use {@link #plain} or {@link
   *     #jsonText}.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public static JsonElement json(Object value) {
    return GSON.toJsonTree(value);
  }

  /**
   * A number, text, list, array, map or record as it is read back: of numbers, texts, booleans,
   * lists and maps.
   */
  public static Object plain(Object value) {
    return PlainJson.of(GSON.toJsonTree(value));
  }

  /** The same as JSON on one line. */
  public static String jsonText(Object value) {
    return GSON.toJsonTree(value).toString();
  }

  /**
   * A manifest of today's format and version; options and figures are what {@link #plain} takes.
   */
  public static Manifest of(
      String kind,
      String command,
      Map<String, ?> options,
      List<Input> inputs,
      List<String> warnings,
      Map<String, ?> figures,
      List<String> files) {
    return new Manifest(
        kind,
        FORMAT,
        Version.get(),
        command,
        GSON.toJsonTree(options).getAsJsonObject(),
        inputs,
        warnings,
        GSON.toJsonTree(figures).getAsJsonObject(),
        files);
  }

  /** The same record with other paths in it. */
  Manifest with(Map<String, ?> newOptions, List<Input> newInputs) {
    return new Manifest(
        kind,
        format,
        version,
        command,
        GSON.toJsonTree(newOptions).getAsJsonObject(),
        newInputs,
        warnings,
        results,
        files);
  }

  /**
   * The options.
   *
   * @deprecated Its type belongs to a library inside the jar. Use {@link #optionValues}.
   */
  @Deprecated
  @Override
  public JsonObject options() {
    return options;
  }

  /**
   * The figures.
   *
   * @deprecated Its type belongs to a library inside the jar. Use {@link #figures}.
   */
  @Deprecated
  @Override
  public JsonObject results() {
    return results;
  }

  /** Every option by its id, as {@link #plain} gives it. */
  public Map<String, Object> optionValues() {
    return PlainJson.of(options);
  }

  /** An option's value, or each of several, as it would be typed. */
  public List<String> optionTexts(String id) {
    return PlainJson.texts(options.get(id));
  }

  /** An option as it would be typed in a macro; empty if it is not recorded. */
  public String option(String id) {
    return String.join(";", optionTexts(id));
  }

  /** The figures found, as {@link #plain} gives them. */
  public Map<String, Object> figures() {
    return PlainJson.of(results);
  }

  /** One of them; a dot leads into a group. */
  public Optional<Object> figureValue(String name) {
    return find(name).map(PlainJson::of);
  }

  /** A group of figures; empty if there is none of that name. */
  public Map<String, Object> figureGroup(String name) {
    return find(name)
        .filter(JsonElement::isJsonObject)
        .map(group -> PlainJson.of(group.getAsJsonObject()))
        .orElse(Map.of());
  }

  /** A figure, or each of a list, as it would be typed; none if it is not recorded. */
  public List<String> figureTexts(String name) {
    return PlainJson.texts(find(name).orElse(null));
  }

  public boolean has(String figure) {
    return find(figure).isPresent();
  }

  public double number(String figure) {
    return find(figure).orElseThrow().getAsDouble();
  }

  /** A plain value, or each of a list, as it would be typed. */
  public static List<String> textsOf(Object value) {
    return PlainJson.texts(GSON.toJsonTree(value));
  }

  public static boolean existsIn(Path folder) {
    return Files.isRegularFile(folder.resolve(FILE));
  }

  public static Manifest read(Path folder) {
    if (!existsIn(folder)) {
      throw InputException.in(
          folder,
          Files.exists(folder)
              ? "this is not a result folder: it has no "
                  + FILE
                  + ". Give a folder that Sulcus wrote."
              : "it does not exist. Check the path.");
    }
    Path file = folder.resolve(FILE);
    return Formats.guarded(
        file,
        "result",
        () -> {
          JsonObject json = JsonParser.parseString(WholeFile.text(file)).getAsJsonObject();
          if (json.get("format").getAsInt() > FORMAT) {
            throw InputException.in(file, "a newer Sulcus wrote it. Update Sulcus to open it.");
          }
          return GSON.fromJson(json, Manifest.class);
        });
  }

  /** The manifest of a result that must be of one kind. */
  public static Manifest read(Path folder, String expectedKind) {
    Manifest manifest = read(folder);
    if (!manifest.kind.equals(expectedKind)) {
      throw InputException.in(
          folder,
          "this result is of the kind "
              + manifest.kind
              + ", but one of the kind "
              + expectedKind
              + " is needed here.");
    }
    return manifest;
  }

  public void write(Path folder) {
    try {
      Files.writeString(folder.resolve(FILE), GSON.toJson(this) + "\n");
    } catch (IOException e) {
      throw InputException.io("write", folder.resolve(FILE), e);
    }
  }

  public String text(String result) {
    return find(result).orElseThrow().getAsString();
  }

  public double[] numbers(String result) {
    return GSON.fromJson(find(result).orElse(null), double[].class);
  }

  public <E extends Enum<E>> E constant(String result, Class<E> type) {
    return Text.constant(type, text(result)).orElseThrow();
  }

  /**
   * One of the figures found; a dot leads into a group of them.
   *
   * @deprecated Its type belongs to a library inside the jar. Use {@link #figureValue}.
   */
  @Deprecated
  public Optional<JsonElement> figure(String name) {
    return find(name);
  }

  private Optional<JsonElement> find(String name) {
    Optional<JsonElement> found = Optional.of(results);
    for (String part : Text.split(name, "\\.")) {
      found =
          found.filter(JsonElement::isJsonObject).map(group -> group.getAsJsonObject().get(part));
    }
    return found;
  }

  /**
   * A recorded value, or each of a list, as it would be typed.
   *
   * @deprecated Its type belongs to a library inside the jar. Use {@link #textsOf}, {@link
   *     #optionTexts} or {@link #figureTexts}.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public static List<String> texts(@Nullable JsonElement value) {
    return PlainJson.texts(value);
  }
}
