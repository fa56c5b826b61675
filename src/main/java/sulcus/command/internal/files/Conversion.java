package sulcus.command.internal.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import sulcus.command.Job;
import sulcus.command.internal.options.MapForm;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.LeadField;
import sulcus.io.Contents;
import sulcus.io.EventList;
import sulcus.io.brainvision.BrainVisionWriter;
import sulcus.io.edf.EdfWriter;
import sulcus.io.fif.FifWriter;
import sulcus.io.internal.SampleEvents;
import sulcus.io.positions.PositionFiles;
import sulcus.io.table.EventTable;
import sulcus.io.table.SampleTable;
import sulcus.signal.Channel;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;
import sulcus.signal.internal.StandardCaps;

/** Saves what a file holds in the format that another file's ending names. */
public record Conversion(String input, Content content) {
  /** What to save. */
  public enum Content {
    AUTO,
    SAMPLES,
    POSITIONS,
    EVENTS,
    LABELS;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  private static boolean holdsSamples(String name) {
    return name.matches(".*\\.(fif|fif\\.gz|vhdr|edf|tsv|csv)");
  }

  /** For a name in lower case. */
  public static void requireWritable(String name) {
    if (!holdsSamples(name)
        && !name.endsWith(".label")
        && !AnatomyConversion.isNamedBy(name)
        && PositionFiles.extensions().stream().noneMatch(name::endsWith)) {
      throw new UsageException(
          "--output must be a file that ends in .fif, .vhdr, .edf, .tsv or .csv, for a volume in"
              + " .nii, .nii.gz or .mgz, for a surface in .gii or .surf, or for positions in "
              + String.join(", ", PositionFiles.extensions())
              + ".");
    }
  }

  public void write(Job job, Path file) {
    String name = Text.lower(file.toString());
    if (ForwardExport.isNamedBy(name)) {
      ForwardExport.write(job, input, file);
      return;
    }
    if (name.endsWith(".label")) {
      new EstimateExport(
              input,
              Optional.empty(),
              MapForm.of(false, Optional.empty(), Optional.empty(), false),
              EstimateExport.Space.HEAD,
              EstimateExport.USUAL_VOXEL_MM,
              LabelExport.PLAIN)
          .write(job, file);
      return;
    }
    boolean holdsSamples = holdsSamples(name);
    Content named =
        content != Content.AUTO && content != Content.LABELS
            ? content
            : (!holdsSamples && !AnatomyConversion.isNamedBy(name))
                    || name.endsWith("electrodes.tsv")
                ? Content.POSITIONS
                : name.endsWith("events.tsv") ? Content.EVENTS : Content.AUTO;
    Contents contents =
        input.equals("10-05")
            ? Contents.of(TenFive.nominal())
            : input.matches(StandardCaps.NAMES)
                ? Contents.of(StandardCaps.named(input))
                : job.read(input, named == Content.POSITIONS ? Montage.class : Object.class);
    if (contents.first(LeadField.class).isPresent()
        && isFif(file, "")
        && !AnatomyConversion.isNamedBy(name)) {
      throw new UsageException(
          "For a lead field, end --output in -fwd.fif, or in -src.fif for its sources.");
    }
    AnatomyConversion anatomy = new AnatomyConversion(job, job.path(input), contents);
    if (AnatomyConversion.isNamedBy(name) || anatomy.applies()) {
      anatomy.write(file);
      return;
    }
    boolean hasSamples =
        contents.first(Recording.class).isPresent()
            || contents.first(Epochs.class).isPresent()
            || contents.first(Evoked.class).isPresent();
    if (named == Content.EVENTS
        || (named == Content.AUTO
            && !hasSamples
            && (contents.first(EventList.class).isPresent()
                || contents.first(SampleEvents.class).isPresent()))) {
      events(job, contents, file);
    } else if (named == Content.AUTO
        && contents.first(Covariance.class).isPresent()
        && (!hasSamples || isFif(file, "cov"))) {
      covariance(contents, file);
    } else if (named == Content.POSITIONS || (named == Content.AUTO && !hasSamples)) {
      positions(job, contents, file);
    } else if (hasSamples && holdsSamples) {
      samples(job, contents, file);
    } else {
      throw InputException.in(
          job.path(input),
          "it has no samples that can go to " + file.getFileName() + ". Leave out --content.");
    }
  }

  private static boolean isFif(Path file, String kind) {
    return Text.lower(file.toString()).matches("(?s).*" + kind + "\\.fif(\\.gz)?");
  }

  private static boolean isTable(Path file) {
    return Text.lower(file.toString()).matches("(?s).*\\.[ct]sv");
  }

  private void events(Job job, Contents contents, Path file) {
    if (!isTable(file)) {
      throw new UsageException(
          "Events can be saved only as a table. End --output in .tsv or .csv.");
    }
    if (contents.first(SampleEvents.class).isPresent()) {
      throw InputException.in(
          job.path(input),
          "it counts its events in samples, so their times are unknown. Give the recording's rate"
              + " in Hz and the time of its first sample, as in --read rate=1000,start=0; or give"
              + " the file to epoch as --event-table.");
    }
    EventTable.write(
        file,
        contents
            .first(EventList.class)
            .map(EventList::events)
            .or(() -> contents.first(Recording.class).map(Recording::events))
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(input),
                        "it holds no events. Give a recording or an event table.")));
  }

  private static void covariance(Contents contents, Path file) {
    if (!isFif(file, "")) {
      throw new UsageException("A covariance can be saved only as FIF. End --output in -cov.fif.");
    }
    FifWriter.write(file, contents.first(Covariance.class).orElseThrow());
  }

  private void positions(Job job, Contents contents, Path file) {

    Montage montage =
        contents
            .first(Montage.class)
            .or(() -> contents.sensors().map(Sensors::montage).filter(own -> own.size() > 0))
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(input),
                        "it holds neither samples nor electrode positions that "
                            + file.getFileName()
                            + " could take. For standard positions give --input 10-05."));
    PositionFiles.write(file, montage, job);
  }

  private static void samples(Job job, Contents contents, Path file) {
    Optional<Recording> continuous = contents.first(Recording.class);
    Optional<Epochs> epochs = contents.first(Epochs.class);
    List<Evoked> averages = contents.all(Evoked.class);
    boolean onlyAverages = continuous.isEmpty() && epochs.isEmpty();
    if (isFif(file, "[-_]ave") || (onlyAverages && isFif(file, "") && !isFif(file, "(raw|epo)"))) {
      FifWriter.write(
          file,
          !averages.isEmpty()
              ? averages
              : epochs
                  .map(
                      all ->
                          all.conditions().stream().map(name -> all.of(name).average(job)).toList())
                  .orElseThrow(Conversion::notEpoched));
      return;
    }
    Supplier<Epochs> trials = () -> epochs.orElseGet(() -> asTrials(averages));
    if (isFif(file, "[-_]epo")
        || (continuous.isEmpty() && isFif(file, "") && !isFif(file, "raw"))) {
      FifWriter.write(file, trials.get(), job);
    } else if (isTable(file) && (continuous.isEmpty() || epochs.isPresent())) {
      SampleTable.write(file, trials.get(), job);
      new OutputSidecars(file, contents.companions(), job).settle(trials.get().joined().events());
    } else {
      Recording recording = continuous.orElseGet(() -> trials.get().joined());
      recording(job, recording, file);
      new OutputSidecars(file, contents.companions(), job).settle(recording.events());
    }
  }

  private static void recording(Job job, Recording recording, Path file) {
    String name = Text.lower(file.toString());
    Sensors sensors = recording.sensors();
    if (isFif(file, "")) {
      FifWriter.write(file, recording, job);
      return;
    }
    List<String> lost = new ArrayList<>();
    if (sensors.montage().size() > 0 && !name.endsWith(".vhdr")) {
      lost.add("electrode positions");
    }
    if (sensors.channels().stream().anyMatch(c -> c.coil() != null)) {
      lost.add("MEG coils");
    }
    if (!sensors.projectors().isEmpty()) {
      lost.add("projectors");
    }
    if (sensors.indices(Channel::bad).length > 0 && !isTable(file)) {
      lost.add("bad-channel marks");
    }
    if (!lost.isEmpty()) {
      job.warn(
          file.getFileName()
              + " cannot hold the recording's "
              + Text.list(lost)
              + ". FIF keeps them.");
    }
    if (name.endsWith(".vhdr")) {
      BrainVisionWriter.write(file, recording, job);
    } else if (name.endsWith(".edf")) {
      EdfWriter.write(file, recording, job);
    } else {
      SampleTable.write(file, recording, job);
    }
  }

  /** Each average as one trial of its condition. */
  private static Epochs asTrials(List<Evoked> averages) {
    if (averages.isEmpty()) {
      throw notEpoched();
    }
    Evoked first = averages.get(0);
    if (!averages.stream().allMatch(average -> average.times().matches(first.times()))) {
      throw new InputException(
          "The averages of --input differ in their times. End --output in -ave.fif.");
    }
    return new Epochs(
        first.sensors(),
        first.times(),
        averages.stream().flatMap(average -> average.asEpochs().trials().stream()).toList(),
        first.band());
  }

  private static InputException notEpoched() {
    return new InputException(
        "--output names trials or averages, but --input has none of equal length. Run epoch, or end"
            + " --output in _raw.fif.");
  }
}
