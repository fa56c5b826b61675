package sulcus.imagej.internal.dialog;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.internal.RecordingFolder;
import sulcus.io.result.Manifest;

/** Which kinds of result or file each input takes. */
final class InputKinds {
  /** The kind of a scan, a map or a mask, in a file or in a window. */
  static final String IMAGE = "image";

  static final String RECORDING = "recording";
  static final String TRIALS = "epochs";

  private static final String MAPS = "estimate prior spectrum time-frequency connectivity";

  /** By macro key; a command's own entry goes before the common one. */
  private static final Map<String, String> KINDS =
      Map.ofEntries(
          Map.entry("data", "epochs"),
          Map.entry("any.data", "recording epochs"),
          Map.entry("any.estimate", MAPS + " dipoles"),
          Map.entry("fit_on", "recording"),
          Map.entry("preprocess.data", "recording epochs"),
          Map.entry("find-events.data", "recording"),
          Map.entry("epoch.data", "recording"),
          Map.entry("spectrum.data", "recording epochs"),
          Map.entry("connectivity.data", "recording epochs"),
          Map.entry("decode.data", "recording epochs"),
          Map.entry("train-decoder.data", "epochs estimate"),
          Map.entry("estimate", "estimate"),
          Map.entry("view.estimate", MAPS + " dipoles"),
          Map.entry("export.estimate", MAPS),
          Map.entry("regions.estimate", "estimate spectrum time-frequency"),
          Map.entry("group.estimate", "estimate spectrum time-frequency connectivity"),
          Map.entry("group.versus", "estimate spectrum time-frequency connectivity"),
          Map.entry("sensors", "recording epochs"),
          Map.entry("noise", "epochs"),
          Map.entry("epoch.noise", "recording"),
          Map.entry("event_table", "events"),
          Map.entry("head", "head-model"),
          Map.entry("to_mni", "head-model"),
          Map.entry("from_mni", "head-model"),
          Map.entry("transform", "transform"),
          Map.entry("lead_field", "lead-field"),
          Map.entry("prior", "prior"),
          Map.entry("decoder", "decoder"),
          Map.entry("truth", "epochs recording"),
          Map.entry("map", "activation image"),
          Map.entry("labels", "labels image"),
          Map.entry("anatomy", "head-model image"),
          Map.entry("wizard.t1", "head-model labels image"));

  private static final Set<String> IMAGES =
      Set.of("t1", "t2", "bold", "mask", "reference", "cortex", "region", "atlas", "from");

  private static final Set<String> FILES =
      Set.of(
          "bids",
          "freesurfer",
          "bem",
          "scalp",
          "outer_skull",
          "inner_skull",
          "fiducials",
          "sources",
          "events",
          "tracker",
          "design",
          "artifacts");

  private InputKinds() {}

  /** An input that is not known here, such as {@code open}'s or a lab's own, takes every kind. */
  static boolean takes(String command, String key, String kind) {
    String kinds = KINDS.getOrDefault(command + "." + key, KINDS.get(key));
    if (kinds != null) {
      return Text.split(kinds, " ").contains(kind);
    }
    if (IMAGES.contains(key)) {
      return kind.equals(IMAGE);
    }
    return !FILES.contains(key) && !(command.equals("report") && kind.equals(IMAGE));
  }

  /** A result's kind, or for a file what its name suggests; empty if it is neither. */
  static Optional<String> of(Path path) {
    if (!Files.isRegularFile(path) && (Manifest.existsIn(path) || !RecordingFolder.is(path))) {
      return manifest(path).map(Manifest::kind);
    }
    String name = Text.lower(String.valueOf(path.getFileName()));
    if (name.matches(".*\\.(nii|nii\\.gz|mg[hz]|dcm|tiff?|nrrd|hdr|img)")) {
      return Optional.of(IMAGE);
    }
    return Optional.of(name.matches(".*([-_](epo|ave)\\.fif(\\.gz)?|\\.avg)") ? TRIALS : RECORDING);
  }

  /** Empty for a damaged result too, which is not worth offering. */
  static Optional<Manifest> manifest(Path folder) {
    try {
      return Manifest.existsIn(folder) ? Optional.of(Manifest.read(folder)) : Optional.empty();
    } catch (InputException e) {
      return Optional.empty();
    }
  }
}
