package sulcus.command.internal.batch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.bids.BidsStudy;
import sulcus.io.bids.Derivatives;
import sulcus.io.table.Table;

/**
 * Averages and tests, for each session, task and condition, what a study's participants have been
 * brought to.
 */
record GroupRun(
    Job job, BidsStudy study, Derivatives output, StepOptions options, BatchRunner runner) {

  /** {@code compare} is empty, two conditions, or a column of the participants' table. */
  void run(List<String> participants, String compare) {
    Map<String, Map<String, Map<String, Path>>> maps = new TreeMap<>();
    for (String participant : participants) {
      output.status(participant).stream()
          .flatMap(status -> status.results().stream())
          .filter(
              entry ->
                  !entry.condition().isEmpty()
                      && !List.of("report", "dipole-fit").contains(entry.command()))
          .forEach(
              entry ->
                  maps.computeIfAbsent(
                          entry.visit() + RhythmSteps.suffix(entry.command()),
                          key -> new TreeMap<>())
                      .computeIfAbsent(entry.condition(), key -> new TreeMap<>())
                      .put(participant, output.root().resolve(entry.folder())));
    }
    if (maps.isEmpty()) {
      throw InputException.in(
          output.root(),
          "it holds no participant's estimate for the group level. Run --level participant first,"
              + " with a --method that makes maps.");
    }
    List<String> pair = Text.split(compare, ",");
    Map<String, List<String>> groups =
        pair.size() == 1 ? groups(compare.strip(), participants) : Map.of();
    maps.forEach(
        (visit, conditions) -> {
          if (pair.size() == 2) {
            paired(visit, conditions, pair, participants);
            return;
          }
          conditions.forEach(
              (condition, people) -> {
                String name = visit + "_desc-" + ParticipantRun.label(condition);
                if (groups.isEmpty()) {
                  step(
                      name,
                      participants,
                      people.keySet(),
                      List.of("estimate", List.copyOf(people.values())));
                } else {
                  List<List<Path>> sides =
                      groups.values().stream()
                          .map(
                              members ->
                                  members.stream()
                                      .filter(people::containsKey)
                                      .map(people::get)
                                      .toList())
                          .toList();
                  step(
                      name + "_" + versus(groups.keySet()),
                      participants,
                      groups.values().stream()
                          .flatMap(List::stream)
                          .filter(people::containsKey)
                          .toList(),
                      List.of(
                          "estimate", sides.get(0), "versus", sides.get(1), "test", "two-sample"));
                }
              });
        });
  }

  private static String versus(Collection<String> names) {
    return names.stream().map(ParticipantRun::label).collect(Collectors.joining("-minus-"));
  }

  private void paired(
      String visit,
      Map<String, Map<String, Path>> conditions,
      List<String> pair,
      List<String> participants) {
    if (!conditions.keySet().containsAll(pair)) {
      throw new InputException(
          "--compare names "
              + String.join(" and ", pair)
              + ", but the conditions of "
              + visit
              + " are "
              + Text.list(conditions.keySet())
              + ".");
    }
    List<Map<String, Path>> sides = pair.stream().map(conditions::get).toList();
    List<String> both = sides.get(0).keySet().stream().filter(sides.get(1)::containsKey).toList();
    step(
        visit + "_" + versus(pair),
        participants,
        both,
        List.of(
            "estimate",
            both.stream().map(sides.get(0)::get).toList(),
            "versus",
            both.stream().map(sides.get(1)::get).toList(),
            "test",
            "paired"));
  }

  /** The two values of a column, in their alphabetical order, each with its participants. */
  private Map<String, List<String>> groups(String column, List<String> participants) {
    Table table = Table.read(study.participantsTable());
    int id = table.require("participant_id");
    int value = table.require(new Table.Column(column, "").key());
    Map<String, List<String>> groups = new TreeMap<>();
    table.rows().stream()
        .filter(
            row ->
                participants.contains(row.text(id))
                    && !row.text(value).isEmpty()
                    && !row.text(value).equals("n/a"))
        .forEach(
            row ->
                groups
                    .computeIfAbsent(row.text(value), key -> new ArrayList<>())
                    .add(row.text(id)));
    if (groups.size() != 2) {
      throw InputException.in(
          table.path(),
          "--compare needs two values in the column "
              + column
              + ", but it has "
              + Text.count(groups.size(), "value")
              + " ("
              + Text.list(groups.keySet())
              + "). Pick two groups with --participant-label.");
    }
    return groups;
  }

  private void step(
      String name, List<String> participants, Collection<String> present, List<Object> pairs) {
    List<String> absent = participants.stream().filter(each -> !present.contains(each)).toList();
    if (!absent.isEmpty()) {
      job.warn("The group " + name + " is without " + Text.list(absent) + ".");
    }
    if (present.size() < 2) {
      job.warn("The group " + name + " has fewer than two people, and is left out.");
      return;
    }
    runner.run(
        "group",
        new BatchStep(
            "group",
            options.of("group", pairs),
            output.root().resolve(StudyPage.GROUP).resolve(name),
            List.of()),
        () -> {});
  }
}
