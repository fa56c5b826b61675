package sulcus.command.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.Formats;
import sulcus.io.internal.SidecarFiles;
import sulcus.io.result.Staging;
import sulcus.io.table.EventTable;
import sulcus.signal.Event;

/**
 * Sees that a converted recording gets no other recording's tables, and takes none from one.
 *
 * @param staged where the recording has been written, with its own tables
 * @param read the files that were read with the input
 */
record OutputSidecars(Path staged, List<Path> read, Job job) {
  /** {@code events} are the recording's own. */
  void settle(List<Event> events) {
    Path target = Staging.finalPath(staged);
    boolean table = Files.exists(SidecarFiles.beside(staged, "channels"));
    for (String kind : SidecarFiles.KINDS) {
      Path old = SidecarFiles.beside(target, kind);
      Path fresh = SidecarFiles.beside(staged, kind);
      if (Files.isRegularFile(old)) {
        Formats.guarded(
            old,
            "table",
            () -> {
              if (kind.equals("events")) {
                EventTable.write(fresh, events);
              }
              if (!replaces(old, fresh, target, table)) {
                Files.deleteIfExists(fresh);
              }
              return old;
            });
      }
    }
  }

  private boolean replaces(Path old, Path fresh, Path target, boolean table) throws IOException {
    if (read.stream().map(Staging::resolved).anyMatch(Staging.resolved(old)::equals)) {
      job.note(
          old.getFileName()
              + " was read with the input. It stays as it is, and serves "
              + target.getFileName()
              + " too.");
      return false;
    }
    if (Files.exists(fresh) && Files.mismatch(old, fresh) < 0) {
      return false;
    }
    Optional<Path> owner = owner(target);
    if (owner.isPresent() || (!table && Files.exists(target))) {
      throw InputException.in(
          old,
          "it belongs to "
              + owner
                  .map(path -> String.valueOf(path.getFileName()))
                  .orElse("the earlier " + target.getFileName())
              + ", and would "
              + (table ? "be replaced" : "be taken for the new recording's")
              + ". Move it away, or choose another --output.");
    }
    if (!table) {
      job.warn(
          old
              + " is there already, and will be read with "
              + target.getFileName()
              + " in place of what that holds. Move it away if it belongs to another recording.");
    }
    return table;
  }

  /** Another recording that has the same tables. */
  private static Optional<Path> owner(Path target) throws IOException {
    Path shared = SidecarFiles.beside(target, "events");
    try (Stream<Path> siblings = Files.list(target.resolveSibling(""))) {
      return siblings
          .filter(
              path ->
                  !path.equals(target)
                      && SidecarFiles.beside(path, "events").equals(shared)
                      && Text.lower(path.toString())
                          .matches(
                              "(?s).*\\.(fif|edf|bdf|vhdr|set|mat|cnt|sqd|con|tsv|csv)(\\.gz)?"))
          .sorted()
          .findFirst();
    }
  }
}
