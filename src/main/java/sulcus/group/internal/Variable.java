package sulcus.group.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Text;

/**
 * A column of a design: a covariate, or a factor with levels.
 *
 * @param levels none for a covariate
 * @param values each row's number, or the index of its level
 */
public record Variable(String name, List<String> levels, double[] values) {
  public static Variable factor(String name, List<String> levels, List<String> cells) {
    return new Variable(name, levels, cells.stream().mapToDouble(levels::indexOf).toArray());
  }

  public boolean isFactor() {
    return !levels.isEmpty();
  }

  /** Whether it sorts the rows into kinds, as a factor does and a covariate of two values. */
  boolean sorts() {
    return isFactor() || Arrays.stream(values).distinct().count() <= 2;
  }

  public String text(int row) {
    return isFactor() ? levels.get((int) values[row]) : Text.number(values[row], 7);
  }

  /**
   * Its columns in a model. A covariate is taken about the people's mean. A factor's sum to 0 over
   * its levels, and the first one's coefficient is level {@code plus} minus level {@code minus}.
   */
  List<double[]> columns(int plus, int minus, int[] person) {
    if (!isFactor()) {
      double mean = Arrays.stream(GroupModel.means(values, person)).average().orElseThrow();
      return List.of(Arrays.stream(values).map(value -> value - mean).toArray());
    }
    List<double[]> columns = new ArrayList<>();
    columns.add(Arrays.stream(values).map(v -> v == plus ? 0.5 : v == minus ? -0.5 : 0).toArray());
    IntStream.range(0, levels.size())
        .filter(level -> level != plus && level != minus)
        .forEach(
            level ->
                columns.add(
                    Arrays.stream(values)
                        .map(v -> v == level ? 1 : v == plus || v == minus ? -0.5 : 0)
                        .toArray()));
    return columns;
  }
}
