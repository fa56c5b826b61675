package sulcus.inverse;

import java.util.List;
import sulcus.core.Monitor;
import sulcus.geometry.Points;
import sulcus.linalg.Matrix;
import sulcus.signal.Sensors;

/**
 * What the electrodes measured, as an estimate's input: average-referenced, with its times.
 *
 * @param positions the electrodes, in the estimate's frame
 * @param values electrodes × times
 */
public record ScalpData(List<String> names, Points positions, Matrix values, String unit) {
  public ScalpData {
    names = List.copyOf(names);
    if (names.size() != positions.size() || names.size() != values.rows()) {
      throw new IllegalArgumentException("Each electrode needs a name, a position and a row");
    }
  }

  /** The same measure as the contrast's, taken at its electrodes. */
  public static ScalpData of(Contrast contrast, Points positions, Monitor monitor) {
    Sensors sensors = contrast.sensors();
    InverseFilter reference =
        new InverseFilter(Conditioning.of(sensors).projection(), contrast.range());
    return new ScalpData(
        sensors.names(),
        positions,
        contrast.image(List.of(reference), monitor),
        contrast.unit("V"));
  }
}
