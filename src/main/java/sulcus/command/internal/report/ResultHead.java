package sulcus.command.internal.report;

import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.Head;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;

/** Finds the head that a result was made on, through its recorded options. */
public final class ResultHead {
  private ResultHead() {}

  /** The lead field's folder, for a result that names no head itself. */
  public static Optional<Path> leadField(Manifest result) {
    return result.option("head").isEmpty()
        ? Optional.of(follow(result, "lead-field"))
        : Optional.empty();
  }

  /**
   * The head's folder; empty for spheres that were fitted to the sensors.
   *
   * @throws InputException if it is gone or has changed
   */
  public static Optional<Path> folder(Manifest result, Monitor monitor) {
    Optional<Path> field = leadField(result);
    field.ifPresent(path -> Manifest.read(path, LeadFieldFiles.KIND));
    Manifest maker = field.map(path -> Lineage.current(path, monitor)).orElse(result);
    return maker.option("head").equalsIgnoreCase(Head.SPHERE)
        ? Optional.empty()
        : Optional.of(follow(maker, "head"));
  }

  /** The cortex of a result's head, or null if that cannot be had: a picture can do without. */
  public static @Nullable Cortex cortex(Path result, Monitor monitor) {
    try {
      return folder(Lineage.current(result, monitor), monitor)
          .map(HeadFiles::read)
          .map(HeadModel::cortex)
          .orElse(null);
    } catch (InputException gone) {
      return null;
    }
  }

  /**
   * The result that an option named, if it is still what it was: another person's head may have
   * taken its place.
   */
  private static Path follow(Manifest result, String id) {
    String text = result.option(id);
    if (TemplateHead.isName(text)) {
      return TemplateHead.folder(text);
    }
    // A path from another system may not be valid here.
    File file = new File(text, Manifest.FILE);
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
