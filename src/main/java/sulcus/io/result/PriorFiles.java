package sulcus.io.result;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import sulcus.fmri.Prior;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Formats;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;

/** A prior's folder. */
public final class PriorFiles {
  public static final String KIND = "prior";

  private static final String VALUES = "values.npy";
  private static final String COUPLING = "coupling.npy";

  private PriorFiles() {}

  /** Writes the files, and gives what {@code sulcus.json} must hold. */
  public static Map<String, Object> write(Path folder, Prior prior) {
    Npy.write(folder.resolve(VALUES), prior.values());
    if (prior.coupling() != null) {
      Npy.write(folder.resolve(COUPLING), prior.coupling());
    }
    Map<String, Object> results = SourceFiles.write(folder, prior.sources());
    results.put("active_sources", prior.active().length);
    results.put("coupling", prior.coupling() != null);
    int peak = prior.peak();
    results.putAll(EstimateFiles.placeOf(prior.sources(), peak));
    results.put("peak_value", prior.values()[peak]);
    results.put("peak_position_mm", prior.sources().positions().get(peak).toArray());
    return results;
  }

  public static Prior read(Path folder) {
    Manifest manifest = Manifest.read(folder, KIND);
    Path coupling = folder.resolve(COUPLING);
    return Formats.guarded(
        folder,
        "prior",
        () ->
            new Prior(
                SourceFiles.read(folder, manifest),
                Npy.read(folder.resolve(VALUES)).data(),
                Files.exists(coupling) ? Npy.read(coupling) : null));
  }

  /** The prior as a map with one column, which can be drawn and exported as estimates are. */
  public static SourceEstimate asEstimate(Prior prior) {
    return new SourceEstimate(
        prior.sources(),
        new double[] {0},
        Matrix.wrap(prior.values().length, 1, prior.values()),
        Quantity.weight("fMRI weight"),
        "fMRI prior");
  }
}
