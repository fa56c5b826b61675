package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import sulcus.analysis.internal.DesignTable;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.group.internal.GroupModel;
import sulcus.group.internal.ModelFormula;
import sulcus.io.result.Staging;

/**
 * Who is in a group and what is asked of them, as the options say.
 *
 * @param design a table, or ""
 */
public record GroupPlan(
    List<String> estimate,
    List<String> versus,
    GroupTest.Design test,
    String design,
    String model,
    String effect) {
  boolean hasTwoSamples() {
    return test == GroupTest.Design.TWO_SAMPLE;
  }

  /** The maps that are tested: a pair gives one. */
  List<String> rows() {
    return hasTwoSamples() ? all() : estimate;
  }

  public List<String> all() {
    return Stream.concat(estimate.stream(), versus.stream()).toList();
  }

  /** Checks the options, and the model if there is one, before any map is read. */
  public Optional<GroupModel> check(Job job) {
    if (design.isBlank() != (model.isBlank() && effect.isBlank())) {
      throw new UsageException(
          design.isBlank()
              ? "--model and --effect need --design. Give a table with a row for each estimate."
              : "--design needs --model. Name its columns, as in \"age + sex + group\".");
    }
    if (!design.isBlank() && test != GroupTest.Design.AUTO && test != GroupTest.Design.PAIRED) {
      throw new UsageException(
          "--test "
              + test
              + " does not go with --model, which says what is tested. Leave it out, and give"
              + " everyone as --estimate.");
    }
    checkPeople(job);
    if (design.isBlank()) {
      return Optional.empty();
    }
    ModelFormula formula = ModelFormula.parse(model.isBlank() ? "1" : model);
    return Optional.of(
        DesignTable.of(job.table(design), formula)
            .matched(
                estimate.stream().map(name -> job.path(name).toAbsolutePath().normalize()).toList(),
                job)
            .model(formula, effect, job));
  }

  private void checkPeople(Job job) {
    boolean compares = test == GroupTest.Design.PAIRED || test == GroupTest.Design.TWO_SAMPLE;
    if (compares == versus.isEmpty()) {
      throw new UsageException(
          compares
              ? "--test " + test + " needs --versus. Give the estimates to compare with."
              : "--versus does not say whether these are the same people. Give --test paired or"
                  + " --test two-sample.");
    }
    if (test == GroupTest.Design.PAIRED && versus.size() != estimate.size()) {
      throw new UsageException(
          "--test paired has "
              + Text.count(estimate.size(), "estimate")
              + " but "
              + versus.size()
              + " in --versus. Give one of each for every person, in the same order.");
    }
    if (estimate.size() < 2 || versus.size() == 1) {
      throw new UsageException(
          "A group needs at least two people. Give "
              + (estimate.size() < 2 ? "--estimate" : "--versus")
              + " once for each.");
    }
    Set<Path> seen = new HashSet<>();
    Stream.concat(estimate.stream(), versus.stream())
        .forEach(
            name -> {
              if (!seen.add(Staging.resolved(job.path(name)))) {
                throw new UsageException(
                    name + " is given twice in --estimate and --versus. Give each estimate once.");
              }
            });
  }
}
