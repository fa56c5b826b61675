package sulcus.command.internal.batch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import sulcus.analysis.internal.DesignTable;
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
    if (StudyModel.isAsked(options)) {
      model(maps, pair, participants);
      return;
    }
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

  private void model(
      Map<String, Map<String, Map<String, Path>>> maps,
      List<String> pair,
      List<String> participants) {
    StudyModel model = new StudyModel(study, options, job);
    Map<String, List<StudyModel.Member>> groups = new TreeMap<>();
    maps.forEach(
        (visit, conditions) -> {
          List<List<String>> contrasts =
              pair.isEmpty() ? conditions.keySet().stream().map(List::of).toList() : List.of(pair);
          for (List<String> contrast : contrasts) {
            List<Map<String, Path>> sides = sides(visit, conditions, contrast);
            participants.stream()
                .filter(name -> sides.stream().allMatch(side -> side.containsKey(name)))
                .map(
                    name ->
                        new StudyModel.Member(
                            name,
                            visit,
                            contrast,
                            sides.stream().map(side -> side.get(name)).toList()))
                .forEach(
                    member ->
                        groups
                            .computeIfAbsent(model.groupOf(member), key -> new ArrayList<>())
                            .add(member));
          }
        });
    groups.forEach(
        (name, members) -> {
          DesignTable design = model.design(members, job);
          Path file = output.root().resolve(StudyPage.GROUP).resolve(name + "_design.tsv");
          if (!runner.isDry()) {
            StudyModel.write(design, file);
          }
          List<Object> pairs =
              new ArrayList<>(
                  List.of(
                      "design",
                      file,
                      "estimate",
                      members.stream().map(member -> member.results().get(0)).toList()));
          if (!pair.isEmpty()) {
            pairs.addAll(
                List.of(
                    "versus",
                    members.stream().map(member -> member.results().get(1)).toList(),
                    "test",
                    "paired"));
          }
          step(
              name,
              participants,
              members.stream().map(StudyModel.Member::participant).toList(),
              pairs);
        });
  }

  static String versus(Collection<String> names) {
    return names.stream().map(ParticipantRun::label).collect(Collectors.joining("-minus-"));
  }

  private static List<Map<String, Path>> sides(
      String visit, Map<String, Map<String, Path>> conditions, List<String> pair) {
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
    return pair.stream().map(conditions::get).toList();
  }

  private void paired(
      String visit,
      Map<String, Map<String, Path>> conditions,
      List<String> pair,
      List<String> participants) {
    List<Map<String, Path>> sides = sides(visit, conditions, pair);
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
    Map<String, List<String>> typed = options.of("group", pairs);
    // The user's own table has been matched to the estimates.
    typed.computeIfPresent(
        "design", (id, given) -> List.of(pairs.get(pairs.indexOf(id) + 1).toString()));
    runner.run(
        "group",
        new BatchStep(
            "group", typed, output.root().resolve(StudyPage.GROUP).resolve(name), List.of()),
        () -> {});
  }
}
