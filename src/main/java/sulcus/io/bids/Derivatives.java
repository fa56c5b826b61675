package sulcus.io.bids;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Version;
import sulcus.io.Formats;
import sulcus.io.WholeFile;
import sulcus.io.result.FolderLock;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;

/**
 * A folder of BIDS derivatives that Sulcus keeps up to date. A file is written only when its
 * content changes.
 */
public record Derivatives(Path root) {
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();
  private static final String STATUS = "status.json";

  /**
   * One result of a participant.
   *
   * @param folder its place below the root, with forward slashes
   * @param visit such as {@code ses-2_task-tap_eeg}
   * @param condition the condition that it images, or ""
   */
  public record Entry(String command, String folder, String visit, String condition) {
    public Entry {
      Manifest.requireInside(folder);
      Stream.of(command, visit, condition).forEach(Objects::requireNonNull);
    }
  }

  /**
   * What the last run made of a participant; results that it does not list are left from earlier
   * options.
   */
  public record Status(List<Entry> results, List<String> notes, List<String> errors) {
    public Status {
      results = List.copyOf(results);
      notes = List.copyOf(notes);
      errors = List.copyOf(errors);
    }
  }

  public Derivatives {
    root = Staging.resolved(root);
  }

  /** Throws unless the folder is new, empty or Sulcus's own, and apart from the study's data. */
  public void check(BidsStudy study) {
    Path data = Staging.resolved(study.root());
    if (data.startsWith(root)
        || (root.startsWith(data)
            && data.relativize(root).getName(0).toString().startsWith("sub-"))) {
      throw InputException.in(
          root,
          "‘output’ must not mix with the study's data. Give a new folder, such as "
              + data.resolve("derivatives").resolve("sulcus")
              + ".");
    }
    Path description = root.resolve(BidsFile.DESCRIPTION);
    boolean empty =
        !Files.isRegularFile(root)
            && BidsFile.children(root).stream()
                .allMatch(path -> String.valueOf(path.getFileName()).startsWith("."));
    if (!empty
        && !(Files.isRegularFile(description)
            && String.valueOf(BidsFile.json(description).get("GeneratedBy"))
                .contains("\"Sulcus\""))) {
      throw InputException.in(
          root, "it exists, and batch did not write it. Choose another ‘output’.");
    }
  }

  /** Marks the folder as Sulcus's. */
  public void describe(Monitor monitor) {
    Map<String, Object> description =
        new TreeMap<>(
            Map.of(
                "Name",
                "Cortical imaging",
                "BIDSVersion",
                "1.9.0",
                "DatasetType",
                "derivative",
                "GeneratedBy",
                List.of(new TreeMap<>(Map.of("Name", "Sulcus", "Version", Version.get())))));
    FolderLock.holding(
        root,
        monitor,
        () -> {
          update(root.resolve(BidsFile.DESCRIPTION), GSON.toJson(description) + "\n");
          // BIDS does not yet say how source estimates are stored.
          update(root.resolve(".bidsignore"), "*.html\nquality.tsv\ngroup/\nslurm/\nsub-*/\n");
        });
  }

  public Optional<Status> status(String participant) {
    Path file = root.resolve(participant).resolve(STATUS);
    return Optional.of(file)
        .filter(Files::isRegularFile)
        .map(
            found ->
                Formats.guarded(
                    file, "status", () -> GSON.fromJson(WholeFile.text(file), Status.class)));
  }

  public void write(String participant, Status status) {
    update(root.resolve(participant).resolve(STATUS), GSON.toJson(status) + "\n");
  }

  /** Replaces a file at one stroke, unless it holds this text already. */
  public static void update(Path file, String text) {
    try {
      if (Files.isRegularFile(file)
          && Arrays.equals(Files.readAllBytes(file), text.getBytes(StandardCharsets.UTF_8))) {
        return;
      }
      try (Staging staging = Staging.file(file, true)) {
        Files.writeString(staging.path(), text);
        staging.commit();
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
