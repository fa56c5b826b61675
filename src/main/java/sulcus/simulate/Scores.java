package sulcus.simulate;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;

/** How near an estimate comes to the truth. */
public final class Scores {
  private Scores() {}

  /** ‖estimate − truth‖ / ‖truth‖, over all sources and the estimate's times. */
  public static double relativeError(SourceEstimate estimate, SourceEstimate truth) {
    int count = truth.sources().size();
    boolean same =
        estimate.unit().equals(truth.unit())
            && estimate.sources().size() == count
            && IntStream.range(0, count)
                .allMatch(
                    s ->
                        estimate
                                .sources()
                                .normals()
                                .get(s)
                                .distance(truth.sources().normals().get(s))
                            < 1e-3);
    if (!same) {
      throw new InputException(
          "‘estimate’ and ‘truth’ differ in their sources or units. Make the estimate with ‘image’"
              + " potential, on the simulation's head.");
    }
    int[] columns = Arrays.stream(estimate.times()).mapToInt(truth::nearestSample).toArray();
    for (int t = 0; t < columns.length; t++) {
      if (Math.abs(truth.times()[columns[t]] - estimate.times()[t]) > 1e-5) {
        throw new InputException(
            "‘truth’ has no sample at "
                + Text.number(estimate.times()[t])
                + " s. Give the truth of the simulation that was imaged.");
      }
    }
    Matrix expected = truth.values().selectColumns(columns);
    if (expected.norm() == 0) {
      throw new InputException(
          "‘truth’ is zero at the times of ‘estimate’. Image a ‘time range’ at which the sources"
              + " are active.");
    }
    return estimate.values().minus(expected).norm() / expected.norm();
  }

  /** Twice the number of shared items over the sum of both counts. */
  public static double dice(int[] found, int[] truth) {
    Set<Integer> wanted = Arrays.stream(truth).boxed().collect(Collectors.toSet());
    return 2.0
        * Arrays.stream(found).filter(wanted::contains).count()
        / (found.length + truth.length);
  }

  /** The sources that are not zero at all times. */
  public static int[] active(SourceEstimate estimate) {
    double[] energies = estimate.values().rowDots(estimate.values());
    return IntStream.range(0, energies.length).filter(s -> energies[s] > 0).toArray();
  }
}
