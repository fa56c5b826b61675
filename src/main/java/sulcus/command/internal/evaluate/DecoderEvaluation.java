package sulcus.command.internal.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.analysis.Decoding;
import sulcus.analysis.Movements;
import sulcus.command.Definition;
import sulcus.command.Job;
import sulcus.command.Option;
import sulcus.command.internal.decode.MovementOptions;
import sulcus.command.internal.demo.Steps;
import sulcus.command.internal.simulate.Study;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.decode.Accuracy;
import sulcus.decode.DecoderStudy;
import sulcus.inverse.KeptFilter;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.FilterFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.result.Staging;
import sulcus.io.table.TableWriter;
import sulcus.render.LinePlot;
import sulcus.signal.Channel;
import sulcus.signal.Epochs;

/**
 * Runs the paper's evaluation of decoders, in which the inverse method is run anew on each training
 * set.
 */
public record DecoderEvaluation(
    List<String> data,
    String target,
    List<String> tracker,
    String estimate,
    String region,
    UnaryOperator<Movements> preparation,
    Decoding settings,
    int draws,
    int seed)
    implements Study {
  /** The inverse command's options that concern its old data, and not its method. */
  private static final Set<String> REPLACED =
      Set.of(
          "data", "noise", "condition", "versus", "bad", "read", "trials", "output", "overwrite");

  @Override
  public void run(Job job, Path folder) {
    if (data.isEmpty() || target.isBlank()) {
      throw new UsageException(
          "--study decoder needs --data and --target. Give trials, and the names of what to"
              + " decode.");
    }
    MovementOptions given = MovementOptions.read(job, data, target, tracker, estimate);
    Optional<MovementOptions.Inverse> inverse = given.inverse();
    if (inverse.isEmpty() && !region.isBlank()) {
      throw new UsageException(
          "--region names sources, so it needs an --estimate. Give one, or leave it out.");
    }
    Map<String, int[]> sets = new LinkedHashMap<>();
    inverse.ifPresent(
        own -> {
          if (own.manifest().command().equals("apply-filter")) {
            throw new InputException(
                "--estimate comes from apply-filter, whose filter cannot be fitted anew to the"
                    + " training trials. Give the estimate of the inverse method itself.");
          }
          sets.put("sources", own.rows(job, ""));
          if (!region.isBlank()) {
            sets.put("region", own.rows(job, region));
          }
        });
    write(
        job,
        folder,
        given.runs().targets(),
        inverse
            .map(own -> settings.fromCurrents(own.filter()))
            .orElse(settings)
            .study(
                preparation.apply(given.runs()),
                sets,
                training -> refit(job, folder, inverse.orElseThrow().manifest(), training),
                draws,
                seed));
  }

  /** Runs an estimate's command on some trials, where it finds no noise covariance but theirs. */
  private static KeptFilter refit(Job job, Path folder, Manifest made, Epochs training) {
    try (Staging scratch = Staging.folder(folder.resolve("split"), false)) {
      Path trials = scratch.path().resolve(Results.TRIALS);
      Path result = scratch.path().resolve("estimate");
      FifWriter.write(trials, training, job.quiet());
      List<Object> typed = new ArrayList<>(List.of("data", trials, "output", result));
      for (Option option : Definition.of(made.command()).options()) {
        String value = made.option(option.id());
        if (!value.isEmpty()
            && !REPLACED.contains(option.id())
            && !value.equals(option.defaultText())) {
          typed.addAll(List.of(option.id(), value));
        }
      }
      new Steps(job).run(made.command(), typed.toArray());
      KeptFilter filter = FilterFiles.read(result, job.quiet()).orElseThrow();
      if (!filter.channels().stream()
          .map(Channel::name)
          .toList()
          .equals(training.sensors().names())) {
        throw new InputException(
            "On the training trials, "
                + made.command()
                + " uses other channels than --estimate did. Make the estimate again from --data.");
      }
      return filter;
    }
  }

  private static void write(
      Job job, Path folder, List<String> targets, List<DecoderStudy.Row> rows) {
    Map<String, ToDoubleFunction<DecoderStudy.Row>> scores = new LinkedHashMap<>();
    for (boolean chance : List.of(false, true)) {
      String prefix = chance ? "chance_" : "";
      Function<DecoderStudy.Row, Accuracy> of =
          chance ? DecoderStudy.Row::shuffled : DecoderStudy.Row::accuracy;
      scores.put(prefix + "error", row -> of.apply(row).error());
      scores.put(prefix + "rms_error", row -> of.apply(row).rmsError());
      for (int k = 0; k < targets.size(); k++) {
        int target = k;
        Function<DecoderStudy.Row, Accuracy.Axis> axis = row -> of.apply(row).axes().get(target);
        String name = prefix + targets.get(k);
        scores.put(name + "_r", row -> axis.apply(row).r());
        scores.put(name + "_r2", row -> axis.apply(row).r2());
        scores.put(name + "_trial_r", row -> axis.apply(row).trialR());
        scores.put(name + "_trial_r2", row -> axis.apply(row).trialR2());
      }
    }
    List<List<DecoderStudy.Row>> groups = groups(rows, row -> row.percentage() + name(row));
    table(
        folder.resolve("splits.tsv"),
        "draw",
        DecoderStudy.Row::draw,
        scores,
        rows.stream().map(List::of).toList());
    table(folder.resolve("summary.tsv"), "trials", row -> row.training().size(), scores, groups);
    TableWriter.write(
        folder.resolve("training-trials.tsv"),
        List.of("percentage", "draw", "trials"),
        groups(rows, row -> row.percentage() + " " + row.draw()),
        own ->
            List.of(
                own.get(0).percentage(),
                own.get(0).draw(),
                own.get(0).training().stream()
                    .map(i -> Integer.toString(i + 1))
                    .collect(Collectors.joining(","))));
    List<LinePlot> panels =
        new ArrayList<>(
            List.of(
                plot(
                    "Positional error",
                    "In the targets' unit",
                    rows,
                    row -> row.accuracy().error(),
                    row -> row.shuffled().error())));
    IntStream.range(0, targets.size())
        .forEach(
            k ->
                panels.add(
                    plot(
                        targets.get(k),
                        "Correlation over all samples",
                        rows,
                        row -> row.accuracy().axes().get(k).r(),
                        row -> row.shuffled().axes().get(k).r())));
    LinePlot.figure(panels, Math.min(3, panels.size())).save(folder.resolve("decoders.png"));
    for (List<DecoderStudy.Row> own : groups) {
      job.note(
          own.get(0).percentage()
              + " %, "
              + name(own.get(0))
              + ": error "
              + Text.number(mean(own, row -> row.accuracy().error()), 3)
              + " (shuffled "
              + Text.number(mean(own, row -> row.shuffled().error()), 3)
              + "); r "
              + Text.list(
                  IntStream.range(0, targets.size())
                      .mapToObj(
                          k -> Text.number(mean(own, row -> row.accuracy().axes().get(k).r()), 2))
                      .toList())
              + ".");
    }
    job.result("splits", DecoderStudy.PERCENTAGES.size() * rows.get(rows.size() - 1).draw());
  }

  private static void table(
      Path file,
      String second,
      Function<DecoderStudy.Row, Integer> value,
      Map<String, ToDoubleFunction<DecoderStudy.Row>> scores,
      List<List<DecoderStudy.Row>> groups) {
    TableWriter.write(
        file,
        Stream.concat(Stream.of("percentage", second, "inputs", "method"), scores.keySet().stream())
            .toList(),
        groups,
        own ->
            Stream.<Object>concat(
                    Stream.of(
                        own.get(0).percentage(),
                        value.apply(own.get(0)),
                        own.get(0).inputs(),
                        Text.id(own.get(0).method())),
                    scores.values().stream().map(score -> (float) mean(own, score)))
                .toList());
  }

  private static LinePlot plot(
      String title,
      String axis,
      List<DecoderStudy.Row> rows,
      ToDoubleFunction<DecoderStudy.Row> score,
      ToDoubleFunction<DecoderStudy.Row> chance) {
    return new LinePlot(
        title,
        "Training trials (%)",
        axis,
        Stream.concat(
                groups(rows, DecoderEvaluation::name).stream()
                    .map(own -> curve(name(own.get(0)), own, score)),
                Stream.of(curve("shuffled trials", rows, chance)))
            .toList());
  }

  private static LinePlot.Curve curve(
      String name, List<DecoderStudy.Row> rows, ToDoubleFunction<DecoderStudy.Row> score) {
    List<List<DecoderStudy.Row>> points = groups(rows, DecoderStudy.Row::percentage);
    return new LinePlot.Curve(
        name,
        points.stream().mapToDouble(own -> own.get(0).percentage()).toArray(),
        points.stream().mapToDouble(own -> mean(own, score)).toArray());
  }

  private static String name(DecoderStudy.Row row) {
    return row.inputs() + ", " + Text.id(row.method());
  }

  private static double mean(
      List<DecoderStudy.Row> rows, ToDoubleFunction<DecoderStudy.Row> score) {
    return Accuracy.mean(rows.stream().mapToDouble(score));
  }

  private static List<List<DecoderStudy.Row>> groups(
      List<DecoderStudy.Row> rows, Function<DecoderStudy.Row, Object> key) {
    return List.copyOf(
        rows.stream()
            .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
            .values());
  }
}
