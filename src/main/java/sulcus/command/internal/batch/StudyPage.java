package sulcus.command.internal.batch;

import java.io.File;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import sulcus.command.internal.group.GroupReport;
import sulcus.command.internal.report.ReportPage;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.Formats;
import sulcus.io.bids.Derivatives;
import sulcus.io.result.Manifest;
import sulcus.render.Page;

/**
 * The pages of a study's derivatives: one for each participant, and one that points out the
 * doubtful among them.
 */
record StudyPage(Derivatives output) {
  static final String FILE = "study.html";
  static final String GROUP = "group";
  private static final int FEW_TRIALS = 10;
  private static final double MANY_DROPPED = 0.3;
  private static final int MANY_BAD_CHANNELS = 5;

  /** What may be wrong with a participant's results. */
  private Set<String> doubts(Derivatives.Status status) {
    Set<String> doubts = new LinkedHashSet<>();
    for (Derivatives.Entry entry : status.results()) {
      manifest(entry)
          .ifPresent(
              result -> {
                result.warnings().forEach(warning -> doubts.add(entry.command() + ": " + warning));
                Map<String, Integer> kept = counts(result, "trials_kept");
                kept.forEach(
                    (condition, count) -> {
                      if (count < FEW_TRIALS) {
                        doubts.add(condition + " has only " + Text.count(count, "trial") + ".");
                      }
                    });
                int dropped = sum(counts(result, "trials_dropped"));
                if (dropped > MANY_DROPPED * (dropped + sum(kept))) {
                  doubts.add(dropped + " of " + (dropped + sum(kept)) + " trials were dropped.");
                }
                List<String> bad = result.figureTexts("bad_channels");
                if (entry.command().equals("epoch") && bad.size() > MANY_BAD_CHANNELS) {
                  doubts.add(bad.size() + " channels are bad: " + Text.list(bad) + ".");
                }
              });
    }
    return doubts;
  }

  /** Another run may be replacing it. */
  private Optional<Manifest> manifest(Derivatives.Entry entry) {
    try {
      return Optional.of(Manifest.read(output.root().resolve(entry.folder())));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  private static Map<String, Integer> counts(Manifest result, String figure) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    result
        .figureGroup(figure)
        .forEach((key, value) -> counts.put(key, ((Number) value).intValue()));
    return counts;
  }

  private static int sum(Map<String, Integer> counts) {
    return counts.values().stream().mapToInt(Integer::intValue).sum();
  }

  /** A relative link, in which a colon or a hash is part of a name. */
  private static String address(String path) {
    return "./"
        + Arrays.stream(path.split("/", -1))
            .map(name -> URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20"))
            .collect(Collectors.joining("/"));
  }

  void writeParticipant(String name, Derivatives.Status status) {
    Page page = new Page(name);
    page.warnings(
        Stream.concat(
                status.errors().stream().map(error -> "Failed: " + error), doubts(status).stream())
            .toList());
    page.list(status.notes());
    page.grid(
        List.of("Recording", "Condition"),
        status.results().stream()
            .filter(entry -> entry.command().equals("report"))
            .map(
                entry ->
                    List.of(
                        new Page.Cell(entry.visit(), ""),
                        new Page.Cell(
                            entry.condition(),
                            address(
                                entry.folder().substring(name.length() + 1)
                                    + "/"
                                    + ReportPage.FILE))))
            .toList());
    page.link("The whole study", "../" + FILE);
    Derivatives.update(output.root().resolve(name).resolve(ReportPage.FILE), page.html());
  }

  void writeStudy(List<String> participants) {
    Map<String, Derivatives.Status> done = new LinkedHashMap<>();
    participants.forEach(name -> output.status(name).ifPresent(status -> done.put(name, status)));
    Map<String, Set<String>> doubts = new LinkedHashMap<>();
    done.forEach(
        (name, status) -> {
          if (status.errors().isEmpty()) {
            doubts.put(name, doubts(status));
          }
        });
    // What is said of everyone singles out nobody.
    List<String> shared =
        doubts.size() < 2
            ? List.of()
            : doubts.values().stream()
                .flatMap(Set::stream)
                .distinct()
                .filter(doubt -> doubts.values().stream().allMatch(own -> own.contains(doubt)))
                .toList();
    doubts.values().forEach(own -> own.removeAll(shared));
    StudyQuality quality =
        new StudyQuality(
            done.entrySet().stream()
                .flatMap(own -> RecordingQuality.of(output, own.getKey(), own.getValue()).stream())
                .toList());

    quality.write(output.root().resolve(StudyQuality.FILE));
    Page page = new Page("Study");
    page.paragraph(
        doubts.size() + " of " + Text.count(participants.size(), "participant") + " are done.");
    List<String> pointed = new ArrayList<>();
    done.forEach(
        (name, status) -> {
          status.errors().forEach(error -> pointed.add(name + " failed: " + error));
          quality.differences(name).forEach(how -> pointed.add(name + " is doubtful: " + how));
        });
    page.warnings(pointed);
    quality.addTo(page);
    List<String> warnings = new ArrayList<>();
    doubts.forEach(
        (name, own) -> own.forEach(doubt -> warnings.add(name + " is doubtful: " + doubt)));
    shared.forEach(doubt -> warnings.add("Everyone: " + doubt));
    if (!warnings.isEmpty()) {
      page.heading("Warnings");
      page.warnings(warnings);
    }
    page.heading("Participants");
    page.grid(
        List.of("Participant", "State", "Trials", "Notes"),
        participants.stream()
            .map(
                name ->
                    row(
                        name,
                        Optional.ofNullable(done.get(name)),
                        !doubts.getOrDefault(name, Set.of()).isEmpty()
                            || !quality.differences(name).isEmpty()))
            .toList());
    groups(page);
    Derivatives.update(output.root().resolve(FILE), page.html());
  }

  private List<Page.Cell> row(String name, Optional<Derivatives.Status> status, boolean doubtful) {
    String trials =
        status.stream()
            .flatMap(own -> own.results().stream())
            .filter(entry -> entry.command().equals("epoch"))
            .flatMap(entry -> manifest(entry).stream())
            .flatMap(result -> counts(result, "trials_kept").entrySet().stream())
            .map(count -> count.getKey() + ": " + count.getValue())
            .collect(Collectors.joining(", "));
    return List.of(
        new Page.Cell(name, status.isEmpty() ? "" : address(name + "/" + ReportPage.FILE)),
        new Page.Cell(
            status
                .map(own -> !own.errors().isEmpty() ? "failed" : doubtful ? "doubtful" : "done")
                .orElse("not run"),
            ""),
        new Page.Cell(trials, ""),
        new Page.Cell(status.map(own -> String.join(" ", own.notes())).orElse(""), ""));
  }

  private void groups(Page page) {
    File[] folders =
        output
            .root()
            .resolve(GROUP)
            .toFile()
            .listFiles(folder -> Manifest.existsIn(folder.toPath()));
    for (File folder : Arrays.stream(folders == null ? new File[0] : folders).sorted().toList()) {
      Manifest result = Manifest.read(folder.toPath());
      page.heading("Group: " + folder.getName());
      boolean stale =
          result.inputs().stream()
              .filter(input -> input.path().endsWith(Manifest.FILE))
              .anyMatch(
                  input ->
                      !Files.isRegularFile(Path.of(input.path()))
                          || !Manifest.Input.of(Path.of(input.path()), Monitor.SILENT)
                              .equals(input));
      page.warnings(
          Stream.concat(
                  Stream.of("Its estimates have changed since. Run the group level again.")
                      .filter(text -> stale),
                  result.warnings().stream())
              .toList());
      // Links have a circle in its place, and a mean of spectra only its own picture.
      Path picture =
          folder
              .toPath()
              .resolve(
                  Stream.of(GroupReport.PICTURE, "circle.png")
                      .filter(result.files()::contains)
                      .findFirst()
                      .orElse(result.kind() + ".png"));
      page.picture(
          result
              .figureValue("least_p")
              .map(
                  p ->
                      "The least corrected p is "
                          + Text.number(((Number) p).doubleValue(), 2)
                          + ".")
              .orElse("The mean."),
          Formats.guarded(
              picture, "PNG", () -> Objects.requireNonNull(ImageIO.read(picture.toFile()))));
    }
  }
}
