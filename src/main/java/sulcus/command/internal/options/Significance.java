package sulcus.command.internal.options;

import java.nio.file.Files;
import java.nio.file.Path;
import sulcus.core.InputException;
import sulcus.inverse.SourceEstimate;
import sulcus.io.npy.Npy;
import sulcus.io.npy.NpyArray;
import sulcus.io.result.Manifest;
import sulcus.io.result.SpectralFiles;
import sulcus.linalg.Matrix;

/** Thresholds a map by the test that lies beside it. */
public final class Significance {
  private static final String FILE = "p.npy";

  private Significance() {}

  /** The map with 0 wherever its corrected p is above a level. */
  public static SourceEstimate masked(Path resultFolder, SourceEstimate map, double p) {
    Path file = resultFolder.resolve(FILE);
    // A test's t lies in a folder of its own, below the p.
    Path beside =
        Files.exists(file) || !resultFolder.endsWith("t")
            ? file
            : resultFolder.toAbsolutePath().resolveSibling(FILE);
    if (!Files.isRegularFile(beside)) {
      throw InputException.in(
          resultFolder,
          "it has no test, which --p needs. Give a map of log-power, a group's map, or a seed's"
              + " links.");
    }
    double[] levels =
        NpyArray.open(beside).shape().size() > 2 ? new double[0] : Npy.read(beside).data();
    Matrix values = map.values();
    if (levels.length != values.data().length
        || Manifest.read(resultFolder).kind().equals(SpectralFiles.SPECTRUM)) {
      throw InputException.in(
          resultFolder,
          "its test is not of this map's sources and times, so --p cannot threshold it. View its"
              + " folder significant.");
    }
    return new SourceEstimate(
        map.sources(),
        map.times(),
        Matrix.of(
            values.rows(),
            values.columns(),
            (s, t) -> levels[s * values.columns() + t] <= p ? values.get(s, t) : 0),
        map.measures(),
        map.title());
  }
}
