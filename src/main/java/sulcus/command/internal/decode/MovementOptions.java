package sulcus.command.internal.decode;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sulcus.analysis.Atlas;
import sulcus.analysis.Movements;
import sulcus.anatomy.Sources;
import sulcus.command.Job;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.KeptFilter;
import sulcus.io.Contents;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.table.Table;
import sulcus.io.table.TrackerTable;

/** Reads the options that name a decoder's runs, targets and inverse filter. */
public record MovementOptions(Movements runs, Optional<Inverse> inverse) {

  public static final String DATA_HELP =
      "Single trials: an epoch result, an epochs file, or a table with a trial column, whose trials"
          + " may differ in length. Repeat it for more runs. An estimate stands for its own trials"
          + " and filter.";

  public static final String TARGET_HELP =
      "What to decode: names of the data's or the tracker's columns, such as x,y; or a tracker's"
          + " table, for all of its columns.";

  public static final String TRACKER_HELP =
      "A motion tracker's table at its own rate, one for each run: time and the targets. With a"
          + " trial column its times are the trials' own; without one they count from the"
          + " recording's start.";

  public static final String TIME_HELP =
      "The part of each trial to use, such as -0.5,1. Its first bins only serve as lags. Empty for"
          + " all.";

  public static final String DETREND_HELP =
      "Take each trial's straight line from its signals, as the paper does. That looks ahead, which"
          + " a live system cannot.";
  public static final String QUANTITY_HELP =
      "Decode the targets as they are, or their rates of change per second.";
  public static final String LOW_PASS_HELP =
      "Low-pass the targets without phase shift; the paper has 15. 0 for none.";

  /** The choices of the option {@code quantity}. */
  public enum Motion {
    POSITION,
    VELOCITY;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** What the options do to the trials before a decoder sees them. */
  public static UnaryOperator<Movements> preparation(
      boolean detrend, double lowPassHz, Motion quantity) {
    return runs -> {
      Movements smooth = (detrend ? runs.detrended() : runs).targetsBelow(lowPassHz);
      return quantity == Motion.VELOCITY ? smooth.velocities() : smooth;
    };
  }

  /** The same as it was for a decoder's training. */
  public static UnaryOperator<Movements> preparation(Manifest decoder) {
    return preparation(
        Boolean.parseBoolean(decoder.option("detrend")),
        Text.parse(decoder.option("target-low-pass")).orElse(0),
        Text.constant(Motion.class, decoder.option("quantity")).orElse(Motion.POSITION));
  }

  /** An estimate's filter, with the record of how it was made. */
  public record Inverse(KeptFilter filter, Manifest manifest) {
    public static Inverse read(Job job, String text) {
      Contents contents = job.read(text, KeptFilter.class);
      return new Inverse(
          contents
              .first(KeptFilter.class)
              .orElseThrow(
                  () ->
                      InputException.in(
                          job.path(text),
                          "it keeps no inverse filter, which a decoder of currents needs. Give the"
                              + " result of linear-inverse, bayesian-inverse or beamformer.")),
          Lineage.current(job.path(text), job));
    }

    public Sources sources() {
      return new Sources(filter.sources(), HeadFiles.frameOf(manifest));
    }

    /** The rows that {@code --region} names; all if it is empty. */
    public int[] rows(Job job, String region) {
      return region.isBlank()
          ? IntStream.range(0, filter.sources().size()).toArray()
          : new Atlas(region, job).union(sources());
    }
  }

  public static MovementOptions read(
      Job job, List<String> data, String target, List<String> tracker, String estimate) {
    List<String> texts = data;
    Optional<Inverse> inverse =
        Optional.of(estimate).filter(text -> !text.isBlank()).map(text -> Inverse.read(job, text));
    Path first = job.path(data.get(0));
    if (data.size() == 1
        && inverse.isEmpty()
        && Manifest.existsIn(first)
        && Manifest.read(first).kind().equals(EstimateFiles.KIND)) {
      inverse = Optional.of(Inverse.read(job, data.get(0)));
      texts = List.of(inverse.get().manifest().option("data"));
      job.note("The trials are those of the estimate: " + texts.get(0) + ".");
    }
    boolean isTable = Text.lower(target).matches(".*\\.(tsv|csv|txt)");
    if (isTable && !tracker.isEmpty()) {
      throw new UsageException(
          "--target and --tracker are both tables. With --tracker, give --target the names of its"
              + " columns, such as x,y.");
    }
    List<Table> trackers = (isTable ? List.of(target) : tracker).stream().map(job::table).toList();
    return new MovementOptions(
        Movements.read(
            texts,
            isTable ? TrackerTable.coordinates(trackers.get(0)) : Text.split(target, ","),
            trackers,
            job),
        inverse);
  }
}
