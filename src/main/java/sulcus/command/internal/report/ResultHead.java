package sulcus.command.internal.report;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.Head;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.internal.VolumeSources;
import sulcus.anatomy.segment.Field;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.result.TemplateHead;
import sulcus.render.Drape;

/** Finds the head that a result was made on, through its recorded options. */
public final class ResultHead {
  private ResultHead() {}

  /** The lead field's folder or file, for a result that names no head itself. */
  public static Optional<Path> leadField(Manifest result) {
    Manifest maker = imaging(result);
    return maker.option("head").isEmpty()
        ? Optional.of(follow(maker, "lead-field"))
        : Optional.empty();
  }

  /** A result itself, or the one whose filter it was made with. */
  private static Manifest imaging(Manifest result) {
    return result.option("head").isEmpty()
            && result.option("lead-field").isEmpty()
            && result.optionTexts("estimate").size() == 1
            && !result.option("estimate").isEmpty()
        ? imaging(Lineage.current(follow(result, "estimate"), Monitor.SILENT))
        : result;
  }

  /**
   * The head's folder; empty for spheres that were fitted to the sensors, and for a forward
   * solution of MNE-Python's.
   *
   * @throws InputException if it is gone or has changed
   */
  public static Optional<Path> folder(Manifest result, Monitor monitor) {
    Optional<Path> field = leadField(result);
    if (field.filter(Files::isRegularFile).isPresent()) {
      return Optional.empty();
    }
    field.ifPresent(path -> Manifest.read(path, LeadFieldFiles.KIND));
    return folderOf(
        field.map(path -> Lineage.current(path, monitor)).orElseGet(() -> imaging(result)));
  }

  /** The same for a result that names its head itself. */
  public static Optional<Path> folderOf(Manifest maker) {
    return maker.option("head").equalsIgnoreCase(Head.SPHERE)
        ? Optional.empty()
        : Optional.of(follow(maker, "head"));
  }

  /** What a result's sources are drawn over. A picture can do without a head that is gone. */
  public static Drape drape(
      Path result, SourceSpace sources, List<int[]> regions, Monitor monitor) {
    return drape(result, sources, regions, false, monitor);
  }

  /** The same, and if it is to be {@code sliced} with the scan under sources on a cortex too. */
  static Drape drape(
      Path result, SourceSpace sources, List<int[]> regions, boolean sliced, Monitor monitor) {
    try {
      Optional<Path> head = folder(Lineage.current(result, monitor), monitor);
      return new Drape(
          head.filter(any -> sources.surface() != null)
              .map(HeadFiles::read)
              .map(HeadModel::cortex)
              .orElse(null),
          regions,
          head.map(
                  folder ->
                      sliced ? faceless(folder, sources, monitor) : scan(folder, sources, monitor))
              .orElse(null));
    } catch (InputException gone) {
      return new Drape(null, regions, null);
    }
  }

  /**
   * A head's scan, for sources that fill a volume. It is blank outside the skull, so that it shows
   * no face.
   */
  public static @Nullable Volume scan(Path head, SourceSpace sources, Monitor monitor) {
    return VolumeSources.fillsVolume(sources) ? faceless(head, sources, monitor) : null;
  }

  private static @Nullable Volume faceless(Path head, SourceSpace sources, Monitor monitor) {
    if (sources.positions().frame() != Frame.MRI) {
      return null;
    }
    Contents contents = Results.read(head, new Reading(Volume.class, Map.of(), monitor));
    Optional<Volume> labels =
        contents.first(Volume.class).filter(first -> contents.all(Volume.class).size() > 1);
    Optional<Volume> scan = contents.all(Volume.class).stream().reduce((first, last) -> last);
    return scan.map(
            whole ->
                labels
                    .map(
                        own ->
                            whole.with(
                                whole.grid(),
                                Field.of(
                                        whole.grid(),
                                        i ->
                                            own.values()[i] >= Tissue.CSF.label()
                                                ? whole.values()[i]
                                                : 0)
                                    .values()))
                    .orElseGet(
                        () -> withinSkull(whole, contents.first(SurfaceHead.class).orElseThrow())))
        .orElse(null);
  }

  /** For the built-in heads, whose scans are coarse and have no labels. */
  private static Volume withinSkull(Volume scan, SurfaceHead head) {
    MeshIndex skull = new MeshIndex(head.innerSkull());
    return scan.with(
        scan.grid(),
        Field.of(
                scan.grid(),
                i ->
                    scan.values()[i] > 0 && skull.contains(scan.grid().position(i))
                        ? scan.values()[i]
                        : 0)
            .values());
  }

  /**
   * The result that an option named, if it is still what it was: another person's head may have
   * taken its place.
   */
  public static Path follow(Manifest result, String id) {
    String text = result.option(id);
    if (TemplateHead.isName(text)) {
      return TemplateHead.folder(text);
    }
    // A path from another system may not be valid here.
    File file = new File(text).isFile() ? new File(text) : new File(text, Manifest.FILE);
    String what = "The " + id.replace('-', ' ');
    if (text.isEmpty() || !file.isFile()) {
      throw new InputException(
          what + (text.isEmpty() ? " is not recorded." : " is no longer at " + text + "."));
    }
    Manifest.Input now = Manifest.Input.of(file.toPath(), Monitor.SILENT);
    if (result.inputs().stream()
        .anyMatch(then -> then.path().equals(now.path()) && !then.equals(now))) {
      throw new InputException(what + " at " + text + " has been replaced since.");
    }
    return Path.of(text);
  }
}
