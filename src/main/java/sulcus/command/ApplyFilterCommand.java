package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.LeadField;
import sulcus.inverse.Conditioning;
import sulcus.inverse.Contrast;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.bayes.ArtifactDipoles;
import sulcus.inverse.bayes.BayesianFilter;
import sulcus.inverse.internal.Preparation;
import sulcus.io.Contents;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.FilterFiles;
import sulcus.io.result.Manifest;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Sensors;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.ChannelFaults;

/** Images other data with the filter that an estimate keeps. */
@Plugin(
    type = SulcusCommand.class,
    name = "apply-filter",
    label = "Apply Inverse Filter...",
    priority = 440,
    headless = true,
    description =
        "Applies the filter of an earlier estimate, unchanged, to new trials, averages or another"
            + " run.")
public final class ApplyFilterCommand extends InverseCommand {

  @Parameter(
      label = "Estimate",
      description = "The estimate whose filter to apply.",
      style = Style.INPUT,
      persist = false)
  private String estimate = "";

  @Parameter(
      label = "Lead field",
      description =
          "For a hierarchical Bayesian filter, the lead field of the same sources at the new head"
              + " position. Empty if the head has not moved.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String leadField = "";

  @Parameter(
      label = "Keep single trials",
      description = "Also write every trial's values, as trials.npy.",
      required = false,
      persist = false)
  private boolean trials;

  @Override
  protected void execute(Job job) {
    if (!noise.isBlank()) {
      throw new UsageException(
          "--noise does not go with apply-filter: a filter keeps the noise that it was fitted with."
              + " Leave it out.");
    }
    Path folder = folder(job, EstimateFiles.KIND);
    Contents contents = job.read(estimate, KeptFilter.class);
    KeptFilter filter =
        contents
            .first(KeptFilter.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(estimate),
                        "it keeps no inverse filter, which --estimate needs. Give the result of an"
                            + " imaging method, such as bayesian-inverse or linear-inverse."));
    Manifest origin = contents.first(Manifest.class).orElseThrow();
    InverseInputs inputs = readInputs(job);
    if (!leadField.isBlank()) {
      if (!(filter instanceof BayesianFilter bayesian)) {
        throw new UsageException(
            "--lead-field needs the variances that only a filter of bayesian-inverse keeps. Run "
                + origin.command()
                + " again with the new lead field.");
      }
      LeadField field = job.require("--lead-field", leadField, LeadField.class, "a lead field");
      origin = Manifest.read(job.path(leadField));
      filter = moved(job, bayesian, inputs, field, origin);
    }
    LeadFieldInverseCommand.copyHead(job, origin);
    int[] rows = filter.rowsIn(inputs.sensors());
    Contrast contrast = inputs.contrast(rows);
    ModelPlace.check(
        job,
        contrast.sensors(),
        filter.channels(),
        filter.sources().positions().frame(),
        origin,
        "the filter",
        "Compute a lead field with --data as its --sensors, and "
            + (filter instanceof BayesianFilter
                ? "give it as --lead-field."
                : "make a new filter with it."));
    checkData(job, inputs, contrast);
    requireMemory(contrast, filter.sources().size(), filter.components(), 0);
    SourceEstimate image = filter.estimate(contrast, job);
    job.results(EstimateFiles.write(folder, image));
    job.result("channels", rows.length);
    FilterFiles.write(folder, filter);
    if (filter instanceof BayesianFilter bayesian) {
      checkSpan(job, bayesian, contrast);
      ArtifactChoice.write(job, folder, bayesian, contrast);
    }
    if (trials) {
      FilterFiles.writeTrials(folder, contrast, filter, job);
    }
    job.note("The peak is " + Summary.peak(image) + ".");
    new PowerReport(job, folder, contrast, filter).write(image);
  }

  /**
   * With a lead field the filter is formed anew, so it can do without channels that have gone bad.
   */
  private static BayesianFilter moved(
      Job job, BayesianFilter filter, InverseInputs inputs, LeadField field, Manifest made) {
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
    if (lost.size() > LeadFieldInverseCommand.MOST_MISSING * names.size()) {
      throw new InputException(
          "--data or --lead-field lacks the filter's channels "
              + Text.list(lost)
              + ". Give data from the same system, and a lead field computed with them as"
              + " --sensors.");
    }
    if (!lost.isEmpty()) {
      job.warn(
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
            : ArtifactDipoles.of(
                old.names(),
                old.positions(),
                sensors,
                own,
                ArtifactChoice.toModel(made, own.sources().positions().frame())));
  }

  /** The filter is fixed, so faults can only be named. */
  private static void checkData(Job job, InverseInputs inputs, Contrast contrast) {
    Sensors sensors = contrast.sensors();
    ChannelFaults.find(sensors, Preparation.samples(contrast, contrast.axis().all()))
        .tell(
            sensors,
            ", but the filter needs all its channels. Mend such a channel with preprocess, or make"
                + " the filter again without it.",
            job);
    if (!contrast.measure().isPower()) {
      inputs
          .measuredNoise(job.quiet())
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
                  contrast.warnOfOffsets(
                      contrast.axis().beforeZero(),
                      Conditioning.of(sensors)
                          .whiten(noise, noise)
                          .whitener()
                          .times(1 / Math.sqrt(contrast.averageNoiseShare())),
                      job));
    }
  }

  private static void checkSpan(Job job, BayesianFilter filter, Contrast contrast) {
    TimeSpan used = contrast.axis().slice(contrast.range()).span();
    TimeSpan fitted =
        new TimeSpan(
            filter.windows().get(0).from(), filter.windows().get(filter.windows().size() - 1).to());
    if (used.from() < fitted.from() || used.to() > fitted.to()) {
      job.warn(
          "The filter was fitted from "
              + fitted
              + ", and the data run from "
              + used
              + ". Outside that span its nearest window is used.");
    }
  }
}
