package sulcus.io.result;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.fmri.Prior;
import sulcus.geometry.Volume;
import sulcus.inverse.Estimate;
import sulcus.inverse.KeptFilter;
import sulcus.io.Axes;
import sulcus.io.Contents;
import sulcus.io.EventList;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.internal.CompanionFiles;
import sulcus.io.internal.EventColumns;
import sulcus.io.internal.RecordingFolder;
import sulcus.io.internal.SidecarFiles;
import sulcus.io.table.Sidecars;
import sulcus.io.table.Table;
import sulcus.signal.Epochs;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.internal.References;

/** The names of the data files in result folders, and the reading of any folder or file. */
public final class Results {
  public static final String RECORDING = "recording_raw.fif";
  public static final String TRIALS = "trials-epo.fif";
  public static final String AVERAGES = "average-ave.fif";
  public static final String NOISE = "noise-cov.fif";

  public static final String EVENTS = "events.tsv";

  public static final String TRANSFORM = "head-trans.fif";
  public static final String LABELS = "labels.nii.gz";
  public static final String CORRECTED = "corrected.nii.gz";

  public static final String WARP = "warp-to-mni.nii.gz";

  private Results() {}

  /** What a file or a result folder holds; its companions are all the files that were read. */
  public static Contents read(Path path, Reading reading) {
    if (!Files.isDirectory(path)) {
      Path whole = CompanionFiles.owner(path).orElseGet(() -> RecordingFolder.whole(path));
      return ForwardFile.completed(whole, readAll(List.of(whole), reading), reading);
    }
    if (!Manifest.existsIn(path)) {
      return readAll(List.of(path), reading);
    }
    Manifest manifest = Manifest.read(path);
    List<Object> items = new ArrayList<>(List.of(manifest));
    switch (manifest.kind()) {
      case HeadFiles.KIND -> {
        items.add(HeadFiles.read(path));
        if (reading.wanted().isAssignableFrom(Volume.class)) {
          items.addAll(
              readAll(
                      Stream.of(LABELS, CORRECTED)
                          .map(path::resolve)
                          .filter(Files::exists)
                          .toList(),
                      reading)
                  .items());
        }
      }
      case LeadFieldFiles.KIND -> items.add(LeadFieldFiles.read(path));
      // Its files are only recorded, so that a report of it goes stale with them.
      case DipoleFiles.KIND -> {}
      case DecoderFiles.KIND -> items.add(DecoderFiles.read(path, manifest));
      case ActivationFiles.KIND ->
          items.addAll(readAll(ActivationFiles.images(path), reading).items());
      case PriorFiles.KIND -> {
        Prior prior = PriorFiles.read(path);
        items.addAll(
            List.of(
                prior,
                reading.wanted() == Estimate.class
                    ? Estimate.of(PriorFiles.asEstimate(prior), HeadFiles.frameOf(manifest))
                    : PriorFiles.asEstimate(prior)));
      }
      case SpectralFiles.SPECTRUM, SpectralFiles.TIME_FREQUENCY ->
          items.add(SpectralFiles.readSpectra(path));
      case SpectralFiles.CONNECTIVITY -> items.add(SpectralFiles.readLinks(path));
      case EstimateFiles.KIND -> {
        if (reading.wanted() == Estimate.class) {
          items.add(EstimateFiles.open(path));
        } else {
          items.add(EstimateFiles.read(path));
          EstimateFiles.readScalp(path).ifPresent(items::add);
        }
        if (KeptFilter.class.isAssignableFrom(reading.wanted())) {
          FilterFiles.read(path, reading.monitor()).ifPresent(items::add);
        }
      }
      default -> {
        Contents data =
            readAll(
                Stream.of(RECORDING, TRIALS, AVERAGES, NOISE, EVENTS, TRANSFORM, LABELS, CORRECTED)
                    .map(path::resolve)
                    .filter(Files::exists)
                    .toList(),
                reading);
        items.addAll(data.items());
        return new Contents(items, data.companions());
      }
    }
    return new Contents(
        items,
        Stream.concat(Stream.of(Manifest.FILE), manifest.files().stream())
            .map(path::resolve)
            .filter(Files::isRegularFile)
            .toList());
  }

  private static Contents readFolder(Path folder, Reading reading) {
    return Formats.readFolder(folder, reading)
        .orElseThrow(
            () ->
                InputException.in(
                    folder,
                    "this is not a result folder: it has no "
                        + Manifest.FILE
                        + ". Nor is it a recording, and it holds no DICOM images or FreeSurfer"
                        + " subject. Name a file in it."));
  }

  private static Contents readAll(List<Path> files, Reading reading) {
    List<Object> items = new ArrayList<>();
    List<Path> read = new ArrayList<>();
    for (Path file : files) {
      boolean folder = Files.isDirectory(file);
      Contents contents =
          folder
              ? readFolder(file, reading)
              : Formats.read(
                  file,
                  file.endsWith(EVENTS)
                      ? new Reading(EventList.class, reading.options(), reading.monitor())
                      : reading);
      read.addAll(folder ? RecordingFolder.members(file) : List.of(file));
      read.addAll(contents.companions());
      // A caller who is after positions need not wait for the triggers to be read.
      Optional<Recording> marked =
          contents
              .first(Recording.class)
              .filter(r -> reading.wanted() != Montage.class)
              .map(
                  r ->
                      r.withSensors(
                          References.withoutStrays(
                              r.sensors(), file.toString(), reading.monitor())))
              .map(r -> Sidecars.apply(file, r, read::add, reading));
      Path events = SidecarFiles.of(file, "events");
      if (marked.isPresent() && read.contains(events)) {
        items.add(new EventColumns(Table.read(events, reading)));
      }
      for (Object item : contents.items()) {
        items.add(
            item instanceof Montage montage
                ? Axes.oriented(montage, reading)
                : marked.isEmpty()
                    ? item
                    : item instanceof Recording
                        ? marked.get()
                        : item instanceof Epochs epochs
                            ? new Epochs(
                                marked.get().sensors(),
                                epochs.times(),
                                epochs.trials(),
                                epochs.band())
                            : item);
      }
    }
    return new Contents(items, read.stream().distinct().toList());
  }
}
