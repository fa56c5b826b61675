package sulcus.inverse.bayes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.SourceAreas;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * Discs of even current density along the cortex, of several sizes about any source. Any thread may
 * ask for them.
 */
final class Discs {
  /** From one radius to the next the area grows by half. */
  private static final double GROWTH = Math.sqrt(1.5);

  private static final double LEAST_RADIUS_MM = 3;

  /** On a finer cortex, centres are left out until each has about this area. */
  private static final double CENTRE_MM2 = 20;

  /**
   * The discs about one centre.
   *
   * @param sources nearest first
   * @param counts how many of them each disc holds
   */
  record Nest(int[] sources, int[] counts) {}

  private final SourceSpace space;
  private final Matrix fields;
  private final double[] areas;
  private final double[] radii;
  private final int stride;
  private final IntFunction<Map<Integer, Double>> distances;
  private final Map<Integer, Nest> nests = new ConcurrentHashMap<>();

  /** {@code fields} is sources × rank, and whitened. */
  Discs(SourceSpace space, Matrix fields, double greatestRadiusMm) {
    this.space = space;
    this.fields = fields;
    areas = SourceAreas.of(space).orElseThrow();
    radii =
        DoubleStream.concat(
                DoubleStream.of(0),
                DoubleStream.iterate(
                    greatestRadiusMm,
                    radius -> radius >= LEAST_RADIUS_MM,
                    radius -> radius / GROWTH))
            .sorted()
            .toArray();
    stride = (int) Math.max(1, CENTRE_MM2 / Arrays.stream(areas).average().orElseThrow());
    distances =
        CorticalSmoothing.along(Objects.requireNonNull(space.surface()), space, greatestRadiusMm);
  }

  Matrix fields() {
    return fields;
  }

  double areaOf(int source) {
    return areas[source];
  }

  /** Those whose centres lie within a straight distance of a source. */
  List<Nest> near(int source, double reachMm) {
    Vec3 here = space.positions().get(source);
    int[] centres =
        IntStream.range(0, space.size())
            .filter(
                s ->
                    (s == source || s % stride == 0)
                        && space.positions().get(s).distance(here) <= reachMm
                        && areas[s] > 0)
            .toArray();
    return Parallel.map(
        "", centres.length, Monitor.SILENT, i -> nests.computeIfAbsent(centres[i], this::nest));
  }

  private Nest nest(int centre) {
    List<Map.Entry<Integer, Double>> near =
        distances.apply(centre).entrySet().stream()
            .sorted(
                Comparator.comparingDouble(
                    entry -> entry.getKey() == centre ? -1 : entry.getValue()))
            .toList();
    return new Nest(
        near.stream().mapToInt(Map.Entry::getKey).toArray(),
        Arrays.stream(radii)
            .mapToInt(
                radius ->
                    (int)
                        near.stream()
                            .filter(entry -> entry.getKey() == centre || entry.getValue() <= radius)
                            .count())
            .distinct()
            .toArray());
  }
}
