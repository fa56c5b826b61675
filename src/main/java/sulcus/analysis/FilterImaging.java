package sulcus.analysis;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.Sources;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.LeadField;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.inverse.Conditioning;
import sulcus.inverse.Contrast;
import sulcus.inverse.Estimate;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.bayes.ArtifactDipoles;
import sulcus.inverse.bayes.BayesianFilter;
import sulcus.inverse.internal.AverageCheck;
import sulcus.inverse.internal.Preparation;
import sulcus.io.Contents;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Projector;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.ChannelFaults;
import sulcus.signal.internal.Electrodes;
import sulcus.signal.internal.Modality;
import sulcus.signal.internal.References;
import sulcus.signal.internal.SampleSet;
import sulcus.spectral.internal.Mixing;

/** Images other data with the filter that an estimate keeps, unchanged. */
public final class FilterImaging extends Step<FilterImaging> implements Imaging {
  private static final String NEEDED =
      ", but the filter needs all its channels. Mend such a channel with preprocess, or make"
          + " the filter again without it.";

  private final KeptFilter kept;
  private final String method;
  private final HeadFrame head;
  private final Optional<Transform> toModel;
  private @Nullable Forward newPlace;
  private @Nullable Forward own;

  /**
   * Trials as the filter needs them, with one kernel for all their times.
   *
   * @param rows those of the kernel's columns
   */
  record Fixed(List<Epochs> trials, int[] rows, Matrix kernel, Sources sources, String unit) {
    Mixing mixing(List<int[]> members) {
      return Mixing.of(rows, kernel, members, sources.space().normals());
    }
  }

  private FilterImaging(
      KeptFilter kept, String method, HeadFrame head, Optional<Transform> toModel) {
    this.method = method;
    this.kept = kept;
    this.head = head;
    this.toModel = toModel;
  }

  /** A filter that was made on a lead field. */
  public static FilterImaging of(KeptFilter filter, Forward field) {
    return new FilterImaging(
            filter, "the filter's own method", field.sources().head(), field.toModel)
        .with(copy -> copy.own = field)
        .reportingTo(field.monitor());
  }

  /** From what was read of an estimate's folder. */
  public static FilterImaging of(Path folder, Contents contents) {
    KeptFilter filter =
        contents
            .first(KeptFilter.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        folder,
                        "it keeps no inverse filter, which ‘estimate’ needs. Give the result of an"
                            + " imaging method, such as bayesian-inverse or linear-inverse."));
    Manifest made = contents.first(Manifest.class).orElseThrow();
    return new FilterImaging(
        filter,
        made.command(),
        HeadFiles.frameOf(made),
        HeadFiles.transform(
            made, LeadFieldFiles.TO_MODEL, Frame.HEAD, filter.sources().positions().frame()));
  }

  /**
   * Forms a hierarchical Bayesian filter anew, for the lead field of the same sources at another
   * head position.
   */
  public FilterImaging movedTo(Forward field) {
    if (!(kept instanceof BayesianFilter)) {
      throw new UsageException(
          "‘lead field’ needs the variances that only a filter of bayesian-inverse keeps. Run "
              + method
              + " again with the new lead field.");
    }
    return with(copy -> copy.newPlace = field);
  }

  @Override
  public Estimate apply(Selection data) {
    return image(data).estimate();
  }

  public Imaged image(Selection data) {
    InverseInputs inputs = data.resolve(monitor);
    KeptFilter filter = newPlace == null ? kept : moved((BayesianFilter) kept, inputs, newPlace);
    Contrast contrast = inputs.contrast(filter.rowsIn(inputs.sensors()));
    Checks checks =
        Checks.NONE.withPlace(
            contrast.sensors(),
            filter.channels(),
            newPlace == null ? toModel : newPlace.toModel,
            "the filter",
            "Compute a lead field with ‘data’ as its ‘sensors’, and "
                + (filter instanceof BayesianFilter
                    ? "give it as ‘lead field’."
                    : "make a new filter with it."),
            monitor);
    requireLevelsFree(filter, contrast.sensors());
    checkData(inputs, contrast);
    if (filter instanceof BayesianFilter bayesian) {
      checkSpan(bayesian, contrast);
    }
    InverseInputs.requireMemory(contrast, filter.sources().size(), filter.components(), 0);
    return Imaged.through(
        filter,
        contrast,
        checks,
        newPlace == null ? head : newPlace.sources().head(),
        () -> filter.estimate(contrast, monitor),
        monitor);
  }

  /** Checks that trials suit the filter, and averages it over some times if it changes. */
  Fixed fixedFor(List<Epochs> given, TimeAxis times, Monitor listener) {
    if (newPlace != null) {
      throw new UsageException(
          "A filter is moved to another ‘lead field’ by apply-filter. Give that command's result.");
    }
    Sensors recorded = given.get(0).sensors();
    List<Epochs> trials =
        References.areMixed(recorded)
                && kept.channels().stream().anyMatch(channel -> channel.type() == ChannelType.EEG)
            ? given.stream()
                .map(Electrodes.of(recorded, row -> !recorded.get(row).bad())::of)
                .toList()
            : given;
    int[] rows = kept.rowsIn(trials.get(0).sensors());
    Sensors used = trials.get(0).sensors().select(rows);
    Checks.NONE.withPlace(
        used,
        kept.channels(),
        toModel,
        "the filter",
        "Compute a lead field with ‘data’ as its ‘sensors’, and make a new filter with it.",
        listener);
    requireLevelsFree(kept, used);
    ChannelFaults.find(used, SampleSet.of(trials, rows, trials.get(0).times().all()))
        .tell(used, NEEDED, listener);
    List<TimeAxis.Range> runs = kept.runs(times);
    if (runs.size() > 1) {
      listener.note(
          "The filter changes with time, which would show as a change of the rhythm. Its mean from "
              + times.span()
              + " is used.");
    }
    Matrix kernel =
        runs.stream()
            .map(
                run ->
                    kept.kernel(kept.pieceAt(times.time(run.from())))
                        .times((double) run.count() / times.count()))
            .reduce(Matrix::plus)
            .orElseThrow();
    return new Fixed(
        trials,
        rows,
        kernel,
        new Sources(BuiltInAtlas.withWarp(kept.sources(), head), head),
        kept.unit());
  }

  /** The gain of the filter's channels, from a given lead field or else from its own. */
  Optional<Matrix> gain(@Nullable Forward given) {
    return Optional.ofNullable(given == null ? own : given)
        .map(Forward::leadField)
        .flatMap(
            field -> {
              int[] rows = field.rowsOf(kept.channels().stream().map(Channel::name).toList());
              return Arrays.stream(rows).allMatch(row -> row >= 0)
                  ? Optional.of(field.gain().selectRows(rows))
                  : Optional.empty();
            });
  }

  /**
   * With a lead field the filter is formed anew, so it can do without channels that have gone bad.
   */
  private BayesianFilter moved(BayesianFilter filter, InverseInputs inputs, Forward forward) {
    LeadField field = forward.leadField();
    List<String> names = filter.channels().stream().map(Channel::name).toList();
    int[] inData = new ChannelNames(inputs.sensors().names()).indicesOf(names);
    int[] inField = field.rowsOf(names);
    Map<Boolean, List<Integer>> usable =
        IntStream.range(0, names.size())
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    c ->
                        inData[c] >= 0
                            && inField[c] >= 0
                            && !inputs.sensors().get(inData[c]).bad()));
    List<String> lost = Objects.requireNonNull(usable.get(false)).stream().map(names::get).toList();
    if (lost.size() > Forward.MOST_MISSING * names.size()) {
      throw new InputException(
          "‘data’ or ‘lead field’ lacks the filter's channels "
              + Text.list(lost)
              + ". Give data from the same system, and a lead field computed with them as"
              + " ‘sensors’.");
    }
    if (!lost.isEmpty()) {
      monitor.warn(
          "The filter does without "
              + Text.list(lost)
              + ", which are bad or missing in the new data or lead field.");
    }
    List<Integer> kept = Objects.requireNonNull(usable.get(true));
    Sensors sensors = inputs.sensors().select(kept.stream().mapToInt(c -> inData[c]).toArray());
    LeadField own = field.select(kept.stream().mapToInt(c -> inField[c]).toArray());
    ArtifactDipoles old = filter.model().artifacts();
    return filter.moved(
        sensors,
        own,
        old == null
            ? null
            : ArtifactDipoles.of(old.names(), old.positions(), sensors, own, forward.placing())
                .with(
                    old.moments()
                        .subList(old.moments().size() - old.learnt(), old.moments().size()),
                    old.patterns().selectRows(kept.stream().mapToInt(c -> c).toArray())));
  }

  /**
   * With several references the electrodes' levels are unknown, so the filter must not use them.
   */
  private static void requireLevelsFree(KeptFilter filter, Sensors sensors) {
    List<Projector> levels =
        sensors.projectors().stream().filter(p -> p.name().equals(Electrodes.LEVEL)).toList();
    if (levels.size() < 2) {
      return;
    }
    Matrix kernel =
        filter
            .kernel(0, new int[] {0, filter.sources().size() / 2})
            .selectColumns(Modality.EEG.rows(sensors));
    if (kernel
            .times(Projector.projection(levels, sensors.names(Modality.EEG.rows(sensors))))
            .minus(kernel)
            .norm()
        > 1e-4 * kernel.norm()) {
      throw new InputException(
          "‘data’ has several references, and the filter was made for other ones. Make a filter"
              + " from data of this montage.");
    }
  }

  /** The filter is fixed, so faults can only be named. */
  private void checkData(InverseInputs inputs, Contrast contrast) {
    Sensors sensors = contrast.sensors();
    ChannelFaults.find(sensors, Preparation.samples(contrast, contrast.axis().all()))
        .tell(sensors, NEEDED, monitor);
    if (!contrast.measure().isPower()) {
      inputs
          .measuredNoise(monitor.quiet())
          .filter(
              noise ->
                  Arrays.stream(new ChannelNames(noise.names()).indicesOf(sensors.names()))
                      .allMatch(row -> row >= 0))
          .map(noise -> noise.of(sensors.names()))
          .filter(
              noise ->
                  noise.isFinite()
                      && Arrays.stream(noise.diagonal()).allMatch(variance -> variance > 0))
          .ifPresent(
              noise ->
                  new AverageCheck(
                          contrast, Conditioning.of(sensors).whiten(noise, noise).whitener())
                      .warnOfOffsets(monitor));
    }
  }

  private void checkSpan(BayesianFilter filter, Contrast contrast) {
    TimeSpan used = contrast.axis().slice(contrast.range()).span();
    TimeSpan fitted =
        new TimeSpan(
            filter.windows().get(0).from(), filter.windows().get(filter.windows().size() - 1).to());
    if (used.from() < fitted.from() || used.to() > fitted.to()) {
      monitor.warn(
          "The filter was fitted from "
              + fitted
              + ", and the data run from "
              + used
              + ". Outside that span its nearest window is used.");
    }
  }
}
