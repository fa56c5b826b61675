package sulcus.command.internal.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sulcus.analysis.internal.DesignTable;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.group.internal.ModelFormula;
import sulcus.io.bids.BidsStudy;
import sulcus.io.result.Staging;
import sulcus.io.table.Table;
import sulcus.io.table.TableWriter;

/**
 * Fits a model to a study's people. Their estimates are matched to the rows of the participants'
 * table by name. A model that names {@code condition} or {@code session} takes all of those
 * together.
 */
final class StudyModel {
  private static final String CONDITION = "condition";
  private static final String SESSION = "session";
  private static final Pattern SESSION_ENTITY = Pattern.compile("ses-([^_]+)_");

  /** One estimate, or two of which the second is subtracted. */
  record Member(String participant, String visit, List<String> conditions, List<Path> results) {}

  private final ModelFormula formula;
  private final String effect;
  private final DesignTable table;

  StudyModel(BidsStudy study, StepOptions options, Job job) {
    formula = ModelFormula.parse(options.get("group", "model").orElse("1"));
    effect = options.get("group", "effect").orElse("");
    Path file = options.get("group", "design").map(job::path).orElseGet(study::participantsTable);
    if (Files.exists(file) || !Set.of(CONDITION, SESSION).containsAll(formula.columns())) {
      Table read = Table.read(file);
      read.require("participant_id");
      table = DesignTable.of(read, formula);
    } else {
      table =
          new DesignTable(
              file,
              List.of("participant_id"),
              study.participants().stream().map(List::of).toList(),
              0);
    }
  }

  static boolean isAsked(StepOptions options) {
    return Stream.of("model", "effect", "design")
        .anyMatch(id -> options.get("group", id).filter(text -> !text.isBlank()).isPresent());
  }

  /** A column of the table goes before the study's own meaning of its name. */
  private boolean pools(String column) {
    return formula.columns().contains(column) && !table.columns().contains(column);
  }

  /** The name of the result that a member belongs to. */
  String groupOf(Member member) {
    return (pools(SESSION) ? SESSION_ENTITY.matcher(member.visit).replaceFirst("") : member.visit)
        + (pools(CONDITION)
            ? ""
            : (member.results.size() == 1 ? "_desc-" : "_") + GroupRun.versus(member.conditions))
        + "_effect-"
        + ParticipantRun.label(effect.isBlank() ? String.join("", formula.columns()) : effect);
  }

  /** The model's columns for each member; a design that cannot be fitted is refused. */
  DesignTable design(List<Member> members, Job job) {
    List<String> columns =
        Stream.concat(Stream.of(table.columns().get(table.person())), formula.columns().stream())
            .distinct()
            .toList();
    table.requireColumns(
        columns.stream()
            .filter(column -> !pools(CONDITION) || !column.equals(CONDITION))
            .filter(column -> !pools(SESSION) || !column.equals(SESSION))
            .toList());
    DesignTable design =
        new DesignTable(
            table.file(),
            columns,
            members.stream()
                .map(member -> columns.stream().map(column -> cell(member, column)).toList())
                .toList(),
            0);
    design.model(formula, effect, job.quiet());
    return design;
  }

  private String cell(Member member, String column) {
    if (!table.columns().contains(column)) {
      Matcher session = SESSION_ENTITY.matcher(member.visit);
      // Their labels are names, even if they are numbers.
      String condition = String.join(" minus ", member.conditions);
      return column.equals(CONDITION)
          ? (Text.parse(condition).isPresent() ? "event " : "") + condition
          : session.find() ? "ses-" + session.group(1) : "";
    }
    int id = table.columns().indexOf("participant_id");
    List<List<String>> rows =
        table.rows().stream()
            .filter(
                row ->
                    member.participant.equals(row.get(id))
                        || member.participant.equals("sub-" + row.get(id)))
            .toList();
    if (rows.size() != 1) {
      throw InputException.in(
          table.file(),
          "it has "
              + (rows.isEmpty() ? "no row" : rows.size() + " rows")
              + " for "
              + member.participant
              + ". Give each participant one, or leave that one out with --participant-label.");
    }
    return rows.get(0).get(table.columns().indexOf(column));
  }

  /** An unchanged table keeps its time, as every result of a study does. */
  static void write(DesignTable design, Path file) {
    try (Staging staged = Staging.file(file, true)) {
      TableWriter.write(staged.path(), design.columns(), design.rows(), row -> row);
      if (!Files.exists(file) || Files.mismatch(staged.path(), file) >= 0) {
        staged.commit();
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
