package sulcus.command.internal.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.result.Staging;
import sulcus.io.table.TableWriter;
import sulcus.render.Page;
import sulcus.render.PeopleFigure;

/** Everyone's figures side by side. People are compared within one session, task and modality. */
final class StudyQuality {
  static final String FILE = "quality.tsv";

  private final Map<String, List<RecordingQuality>> recordings;
  private final Map<String, Map<QualityFigure, QualityFigure.Usual>> usual = new HashMap<>();

  StudyQuality(List<RecordingQuality> all) {
    recordings =
        all.stream()
            .collect(
                Collectors.groupingBy(
                    RecordingQuality::recording, TreeMap::new, Collectors.toList()));
    recordings.forEach(
        (name, people) -> {
          Map<QualityFigure, QualityFigure.Usual> limits = new LinkedHashMap<>();
          figures(people)
              .forEach(figure -> limits.put(figure, figure.usual(values(people, figure))));
          usual.put(name, limits);
        });
  }

  private static List<QualityFigure> figures(List<RecordingQuality> people) {
    return people.stream()
        .flatMap(own -> own.figures().keySet().stream())
        .distinct()
        .sorted(Comparator.comparing(QualityFigure::kind))
        .toList();
  }

  private static double[] values(List<RecordingQuality> people, QualityFigure figure) {
    return people.stream().mapToDouble(own -> own.value(figure)).toArray();
  }

  private Map<QualityFigure, QualityFigure.Usual> limits(String recording) {
    return usual.getOrDefault(recording, Map.of());
  }

  private Map<QualityFigure, QualityFigure.Usual> apart(RecordingQuality own) {
    Map<QualityFigure, QualityFigure.Usual> apart = new LinkedHashMap<>(limits(own.recording()));
    apart.entrySet().removeIf(limit -> !limit.getValue().excludes(own.value(limit.getKey())));
    return apart;
  }

  private List<RecordingQuality> all() {
    return recordings.values().stream().flatMap(List::stream).toList();
  }

  /** A sentence for each recording in which a participant differs. */
  List<String> differences(String participant) {
    return all().stream()
        .filter(own -> own.participant().equals(participant) && !apart(own).isEmpty())
        .map(
            own ->
                apart(own).entrySet().stream()
                    .map(
                        limit ->
                            limit.getKey().title()
                                + " "
                                + Text.number(own.value(limit.getKey()))
                                + ", against a median of "
                                + Text.number(limit.getValue().median(), 3))
                    .collect(
                        Collectors.joining(
                            "; ", "Unlike the others in " + own.recording() + ": ", ".")))
        .toList();
  }

  void addTo(Page page) {
    recordings.forEach(
        (recording, people) -> {
          Map<QualityFigure, QualityFigure.Usual> limits = limits(recording);
          page.heading("Quality: " + recording);
          page.picture(
              people.size() < QualityFigure.LEAST_PEOPLE
                  ? "The line is the median. So few people are not compared."
                  : "The line is the median. A person outside the shading differs from the others.",
              PeopleFigure.draw(
                      people.stream()
                          .map(own -> own.participant().replaceFirst("^sub-", ""))
                          .toList(),
                      limits.entrySet().stream()
                          .map(
                              limit ->
                                  new PeopleFigure.Panel(
                                      limit.getKey().title(),
                                      values(people, limit.getKey()),
                                      limit.getValue().low(),
                                      limit.getValue().high()))
                          .toList())
                  .image());
          page.grid(
              Stream.concat(
                      Stream.of("Participant"), limits.keySet().stream().map(QualityFigure::title))
                  .toList(),
              people.stream().map(this::cells).toList());
        });
    if (!recordings.isEmpty()) {
      page.link("These figures, with the bad channels' names", "./" + FILE);
    }
  }

  private List<Page.Cell> cells(RecordingQuality own) {
    return Stream.concat(
            Stream.of(own.participant()),
            limits(own.recording()).entrySet().stream()
                .map(
                    limit -> {
                      double value = own.value(limit.getKey());
                      return Double.isNaN(value)
                          ? "n/a"
                          : Text.number(value)
                              + (limit.getValue().excludes(value) ? " ◀ differs" : "");
                    }))
        .map(text -> new Page.Cell(text, ""))
        .toList();
  }

  /** An unchanged table is not written again. */
  void write(Path file) {
    List<QualityFigure> figures = figures(all());
    List<String> header = new ArrayList<>(List.of("participant_id", "recording"));
    figures.forEach(figure -> header.add(figure.column()));
    header.addAll(List.of("bad_channel_names", "differs"));
    try (Staging draft = Staging.file(file, true)) {
      TableWriter.write(
          draft.path(),
          header,
          all(),
          own -> {
            List<Object> row = new ArrayList<>(List.of(own.participant(), own.recording()));
            figures.forEach(
                figure ->
                    row.add(
                        limits(own.recording()).containsKey(figure)
                            ? own.value(figure)
                            : Double.NaN));
            row.add(String.join(",", own.bad()));
            row.add(
                apart(own).keySet().stream()
                    .map(QualityFigure::column)
                    .collect(Collectors.joining(",")));
            return row;
          });
      if (!Files.exists(file) || Files.mismatch(draft.path(), file) >= 0) {
        draft.commit();
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
