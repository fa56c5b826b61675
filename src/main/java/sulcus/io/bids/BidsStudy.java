package sulcus.io.bids;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.Formats;
import sulcus.io.internal.ScanParts;

/** A study in the Brain Imaging Data Structure. */
public record BidsStudy(Path root) {
  /** What lies beside a recording under its name, and is never the file to open. */
  private static final Pattern COMPANION =
      Pattern.compile(".*\\.(json|tsv|[av]?mrk|fdt|dap|dp[ao]|rs3|ce[fo]|evt|seg|21e|pnt|log|pos)");

  /** Recordings in some formats, and companions or notes in others; the least likely comes last. */
  private static final List<String> DOUBTFUL = List.of(".eeg", ".dat", ".mat", ".csv", ".txt");

  public BidsStudy {
    root = root.toAbsolutePath().normalize();
    if (!Files.isDirectory(root)) {
      throw InputException.in(
          root,
          "it is not a folder. Give ‘BIDS study’ the study's folder, which holds the sub-*"
              + " folders.");
    }
  }

  /** Such as {@code sub-01}, in order. */
  public List<String> participants() {
    return folders(root, "sub-").stream()
        .map(folder -> String.valueOf(folder.getFileName()))
        .filter(name -> !name.equals("sub-emptyroom"))
        .toList();
  }

  private static List<Path> folders(Path parent, String prefix) {
    return BidsFile.children(parent).stream()
        .filter(
            path ->
                String.valueOf(path.getFileName()).startsWith(prefix) && Files.isDirectory(path))
        .toList();
  }

  /** A participant's files of one kind, over all sessions. */
  private List<BidsFile> files(String participant, String folder, String suffix) {
    Path own = root.resolve(participant);
    return Stream.concat(Stream.of(own), folders(own, "ses-").stream())
        .flatMap(session -> BidsFile.in(session.resolve(folder)).stream())
        .filter(
            file -> file.suffix().equals(suffix) && !COMPANION.matcher(file.extension()).matches())
        .toList();
  }

  /** Of the files that differ only in their endings, the one to open. */
  private Stream<BidsFile> recordings(String participant, String kind) {
    return files(participant, kind, kind).stream()
        .collect(
            Collectors.toMap(
                file -> List.of(file.path().resolveSibling(""), file.entities()),
                file -> file,
                BinaryOperator.minBy(Comparator.comparingInt(BidsStudy::doubt)),
                LinkedHashMap::new))
        .values()
        .stream();
  }

  /** A file that no reader takes is kept if it is alone, so that its run is not lost in silence. */
  private static int doubt(BidsFile file) {
    return Files.isDirectory(file.path())
            || Formats.readerFor(file.path()).isPresent()
            || DOUBTFUL.contains(file.extension())
        ? DOUBTFUL.indexOf(file.extension())
        : DOUBTFUL.size();
  }

  /** A participant's recordings of a task, or with "" of every task. */
  public List<Visit> visits(String participant, String task) {
    Map<List<Object>, List<BidsFile>> runs = new LinkedHashMap<>();
    Stream.of("eeg", "meg")
        .flatMap(kind -> recordings(participant, kind))
        .filter(
            file ->
                task.isEmpty()
                    ? !List.of("", "noise").contains(file.entity("task"))
                    : file.entity("task").equals(task))
        // The first part of a split file brings the others along.
        .filter(file -> Text.parse(file.entity("split")).orElse(1) == 1)
        .forEach(
            file ->
                runs.computeIfAbsent(
                        List.of(name(file), file.path().resolveSibling("")),
                        key -> new ArrayList<>())
                    .add(file));
    return runs.values().stream()
        .map(
            own -> {
              BidsFile first = own.get(0);
              List<BidsFile> bold =
                  ScanParts.oneOfEach(files(participant, "func", "bold")).stream()
                      .filter(file -> file.entity("task").equals(first.entity("task")))
                      .toList();
              return new Visit(
                  name(first),
                  root.relativize(first.path().resolveSibling("")),
                  own,
                  ofOneSession(ScanParts.oneOfEach(files(participant, "anat", "T1w")), first)
                      .stream()
                      .findFirst(),
                  ofOneSession(bold, first));
            })
        .toList();
  }

  private static String name(BidsFile run) {
    return Stream.of("ses", "task", "acq", "proc")
        .filter(key -> !run.entity(key).isEmpty())
        .map(key -> key + "-" + run.entity(key))
        .collect(Collectors.joining("_"));
  }

  /** The scans of a recording's own session, or else of the first that has some. */
  private static List<BidsFile> ofOneSession(List<BidsFile> scans, BidsFile recording) {
    String session =
        scans.isEmpty()
                || scans.stream()
                    .anyMatch(scan -> scan.entity("ses").equals(recording.entity("ses")))
            ? recording.entity("ses")
            : scans.get(0).entity("ses");
    return scans.stream().filter(scan -> scan.entity("ses").equals(session)).toList();
  }

  /** The table of participants, which may be missing. */
  public Path participantsTable() {
    return root.resolve("participants.tsv");
  }
}
