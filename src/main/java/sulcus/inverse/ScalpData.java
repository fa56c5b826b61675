package sulcus.inverse;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.core.Monitor;
import sulcus.geometry.Points;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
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
        contrast.quantity(Quantity.ofFilter("", "V", 1)).unit());
  }

  /** The same at a problem's electrodes, or else at its magnetometers or axial gradiometers. */
  public static Optional<ScalpData> of(InverseProblem problem, Monitor monitor) {
    Contrast data = problem.data();
    Sensors sensors = Sensors.of(problem.leadField().channels());
    return Stream.of(ChannelType.EEG, ChannelType.MAG)
        .filter(type -> sensors.indices(c -> c.type() == type).length > 0)
        .findFirst()
        .map(
            type -> {
              int[] rows = sensors.indices(c -> c.type() == type);
              InverseFilter reference =
                  new InverseFilter(
                      Conditioning.of(data.sensors()).projection().selectRows(rows), data.range());
              return new ScalpData(
                  sensors.names(rows),
                  new Points(
                      problem.leadField().sources().positions().frame(),
                      Arrays.stream(rows)
                          .mapToObj(i -> Objects.requireNonNull(sensors.get(i).position()))
                          .toList()),
                  data.image(List.of(reference), monitor),
                  data.quantity(Quantity.ofFilter("", type.unit(), 1)).unit());
            });
  }
}
