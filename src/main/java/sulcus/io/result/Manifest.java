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
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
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

  /** A number, text, list, array or map as JSON. */
  public static JsonElement json(Object value) {
    return GSON.toJsonTree(value);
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
    return results.get(result).getAsString();
  }

  public double[] numbers(String result) {
    return GSON.fromJson(results.get(result), double[].class);
  }

  public <E extends Enum<E>> E constant(String result, Class<E> type) {
    return Text.constant(type, text(result)).orElseThrow();
  }

  /** One of the figures found; a dot leads into a group of them. */
  public Optional<JsonElement> figure(String name) {
    Optional<JsonElement> found = Optional.of(results);
    for (String part : Text.split(name, "\\.")) {
      found =
          found.filter(JsonElement::isJsonObject).map(group -> group.getAsJsonObject().get(part));
    }
    return found;
  }

  /** A recorded value, or each of a list, as it would be typed. */
  public static List<String> texts(@Nullable JsonElement value) {
    if (value == null) {
      return List.of();
    }
    if (value.isJsonArray()) {
      return value.getAsJsonArray().asList().stream()
          .flatMap(item -> texts(item).stream())
          .toList();
    }
    return List.of(
        !value.isJsonPrimitive()
            ? value.toString()
            : value.getAsJsonPrimitive().isNumber()
                ? Text.number(value.getAsDouble(), 15)
                : value.getAsString());
  }
}
