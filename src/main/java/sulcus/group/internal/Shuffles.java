package sulcus.group.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import sulcus.group.Relabellings;
import sulcus.linalg.Matrix;

/**
 * The ways in which residuals could as well have met the rows of a design if there were no effect.
 * The first way is the true one.
 *
 * @param ways for each residual, the row of the design that it meets, counted from 1, and negative
 *     if its sign changes
 * @param leastP the least p that a test can give
 * @param exhaustive whether more draws would find no other way
 */
public record Shuffles(Kind kind, List<int[]> ways, double leastP, boolean exhaustive) {
  /** What is done to the residuals. */
  public enum Kind {
    BETWEEN_PEOPLE,
    WITHIN_PEOPLE,
    SIGNS
  }

  public static Shuffles of(Relabellings labels) {
    int people = labels.weights().columns();
    if (labels.first() == 0) {
      return signs(labels, IntStream.range(0, people).toArray());
    }
    List<int[]> ways = new ArrayList<>();
    for (int way = 0; way < labels.count(); way++) {
      int[] next = {labels.first(), 0};
      ways.add(
          Arrays.stream(labels.weights().row(way))
              .mapToInt(first -> ++next[(int) first])
              .toArray());
    }
    return new Shuffles(Kind.BETWEEN_PEOPLE, ways, labels.leastP(), labels.exhaustive());
  }

  /** All rows of a person change their sign together; {@code person} counts from 0. */
  public static Shuffles signs(int[] person, int most, long seed) {
    return signs(
        Relabellings.ofOneSample(Arrays.stream(person).max().orElseThrow() + 1, most, seed),
        person);
  }

  private static Shuffles signs(Relabellings labels, int[] person) {
    return new Shuffles(
        Kind.SIGNS,
        IntStream.range(0, labels.count())
            .mapToObj(
                way ->
                    IntStream.range(0, person.length)
                        .map(row -> (row + 1) * (int) labels.weights().get(way, person[row]))
                        .toArray())
            .toList(),
        labels.leastP(),
        labels.exhaustive());
  }

  /**
   * Exchanges among the rows that share a block.
   *
   * @param design rows × columns; exchanges between equal rows change nothing
   */
  static Shuffles exchanges(Kind kind, int[] block, Matrix design, int most, long seed) {
    List<int[]> blocks =
        IntStream.of(block)
            .distinct()
            .mapToObj(
                b -> IntStream.range(0, block.length).filter(row -> block[row] == b).toArray())
            .toList();
    SplittableRandom random = new SplittableRandom(seed);
    List<int[]> ways = new ArrayList<>();
    for (int way = 0; way < most; way++) {
      int[] order = IntStream.rangeClosed(1, block.length).toArray();
      for (int[] rows : way == 0 ? List.<int[]>of() : blocks) {
        for (int k = rows.length - 1; k > 0; k--) {
          int other = rows[random.nextInt(k + 1)];
          int held = order[rows[k]];
          order[rows[k]] = order[other];
          order[other] = held;
        }
      }
      ways.add(order);
    }
    double distinct = Math.exp(blocks.stream().mapToDouble(rows -> logOrders(design, rows)).sum());
    return new Shuffles(kind, ways, 1 / Math.min(most, distinct), false);
  }

  private static double logOrders(Matrix design, int[] rows) {
    return CombinatoricsUtils.factorialLog(rows.length)
        - Arrays.stream(rows)
            .mapToObj(row -> Arrays.toString(design.row(row)))
            .collect(Collectors.groupingBy(text -> text, Collectors.counting()))
            .values()
            .stream()
            .mapToDouble(count -> CombinatoricsUtils.factorialLog(count.intValue()))
            .sum();
  }

  public int count() {
    return ways.size();
  }
}
